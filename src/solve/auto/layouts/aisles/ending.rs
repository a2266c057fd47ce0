//! Ends each laid aisle where a person would: at a crossing, a door, or the last machine that it serves. One that no
//! flow needs is taken out.

use super::super::floor::Floor;
use super::LaneMaker;
use crate::layout::{Rect, Side};

impl Floor<'_> {
    /// The places within `reach` where a laid aisle could end on one side: past each lane and door that meets it, and
    /// past each item that faces it. That is past its whole body if `is_generous`, and else past its landing.
    pub fn stops(&self, index: usize, side: Side, reach: &Rect<i64>, is_generous: bool) -> Vec<i64> {
        let Some(berths) = &self.berths else { return Vec::new() };
        let own = berths.aisles.drawn.len() + index;
        let facing = (0..berths.of_items.len()).filter_map(|item| {
            let berth = self.berth(item).filter(|berth| berth.lane == own && berth.side.axis != side.axis)?;
            Some(if is_generous { berth.approach.union(&self.body(item)) } else { berth.approach })
        });
        let met = self.joints(index).filter_map(|other| other.junction(reach));
        met.chain(facing).map(|rect| side.edge(&rect).clamp(reach.min[side.axis], reach.max[side.axis])).collect()
    }

    /// What a laid aisle may meet: the other lanes, the doors and the sites.
    fn joints(&self, index: usize) -> impl Iterator<Item = &Rect<i64>> {
        self.berths.iter().flat_map(move |berths| {
            let own = berths.aisles.drawn.len() + index;
            let lanes = berths.map.lanes.iter().enumerate().filter(move |&(lane, _)| lane != own).map(|(_, rect)| rect);
            lanes.chain(berths.aisles.sites.iter().map(|(_, site)| site)).chain(&berths.aisles.doors)
        })
    }

    /// Keeps other laid aisles if everything can stay where it is, at no more cost.
    fn relays_for_nothing(&mut self, laid: &[Rect<i64>]) -> bool {
        let mark = self.mark();
        let stays = |floor: &mut Self, item: usize| floor.spot(item).is_none_or(|spot| floor.obeys_aisles(item, spot));
        let is_free = self.lay(laid)
            && self.excess <= mark.excess + 0.5
            && self.stranded().is_empty()
            && self.free.clone().into_iter().all(|item| stays(self, item));
        if is_free {
            self.commit();
        } else {
            self.undo_to(mark);
        }
        is_free
    }
}

pub fn end_lanes(floor: &mut Floor<'_>) {
    let Some(maker) = LaneMaker::new(floor.problem) else { return };
    for index in (0..floor.laid().len()).rev() {
        let mut fewer = floor.laid().to_vec();
        fewer.remove(index);
        floor.relays_for_nothing(&fewer);
    }
    // A crossing that one lane no longer reaches lets the other end sooner too.
    for index in (0..floor.laid().len()).chain(0..floor.laid().len()) {
        for high in [false, true] {
            end_lane(floor, &maker, index, Side { axis: floor.laid()[index].lengthwise(), high });
        }
    }
}

/// At the first stop that costs nothing. That may lie a little further on, as where it ends halfway over a crossing.
fn end_lane(floor: &mut Floor<'_>, maker: &LaneMaker<'_>, index: usize, side: Side) {
    let (mut laid, axis) = (floor.laid().to_vec(), side.axis);
    let now = laid[index];
    let longest = maker.longest(axis, now.min[1 - axis], now.min[axis]).filter(|longest| longest.holds(&now));
    let reach = longest.and_then(|longest| longest.contact(&now.grown(2 * maker.width))).unwrap_or(now);
    let mut stops = floor.stops(index, side, &reach, true);
    // It crosses whatever it meets.
    let lies_in = |stop: i64, joint: &Rect<i64>| {
        joint.junction(&reach).is_some_and(|it| it.min[axis] <= stop && stop <= it.max[axis] && stop != side.edge(&it))
    };
    stops.sort_by_cached_key(|&stop| {
        (floor.joints(index).any(|it| lies_in(stop, it)), if side.high { stop } else { -stop })
    });
    for stop in stops {
        (if side.high { &mut laid[index].max } else { &mut laid[index].min })[axis] = stop;
        if laid[index].size()[axis] >= maker.width && floor.relays_for_nothing(&laid) {
            return;
        }
    }
}
