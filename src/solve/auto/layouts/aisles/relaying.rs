//! The moves that change the laid aisles. Whatever a change leaves illegal is lifted and put back.

use super::super::moves::Mover;
use crate::layout::{AXES, Rect, Side};
use crate::problem::Spot;

impl Mover<'_> {
    /// Moves a lane sideways together with the rows that face it, or with one of them.
    pub fn slide_lane(&mut self, limit: f64) -> bool {
        let laid = self.floor.laid().to_vec();
        let Some(index) = self.random.choice(0..laid.len()) else { return false };
        let (own, along) = (self.floor.lane_count() - laid.len() + index, laid[index].lengthwise());
        let towards = Side { axis: 1 - along, high: self.random.bool() };
        // The row that the lane moves towards may stay, if it stands back.
        let staying = (self.random.u8(..4) == 0).then_some(towards.opposite());
        let mut carried: Vec<(usize, Spot)> = Vec::new();
        for item in self.floor.free.clone() {
            let faces = self.floor.berth(item).filter(|it| it.lane == own && it.side.axis == towards.axis);
            let is_on_wall = self.floor.problem.objects[item].poses[0].wall.is_some();
            if faces.is_some_and(|berth| Some(berth.side) != staying) && !is_on_wall {
                carried.extend(self.floor.spot(item).map(|spot| (item, spot)));
                self.floor.set(item, None);
            }
        }
        let Some(maker) = &self.lanes else { return false };
        let sign = if towards.high { 1 } else { -1 };
        let by = match self.random.u8(..4) {
            0 => sign * (self.random.f64().powi(2) * 2.0 * maker.width as f64) as i64,
            1 => maker.any_offset(along, &laid, &mut self.random) - laid[index].min[towards.axis],
            _ => sign * self.room_to_slide(&laid[index], &carried, towards),
        };
        let Some(slid) = maker.slid(&laid, index, by).filter(|_| by != 0 && by.abs() <= 3 * maker.width) else {
            return false;
        };
        carried.iter_mut().for_each(|(_, spot)| spot.at[towards.axis] += by);
        self.relay(&slid, &carried, limit)
    }

    /// How far a lane and some lifted items can go before one of them meets something.
    fn room_to_slide(&self, lane: &Rect<i64>, carried: &[(usize, Spot)], towards: Side) -> i64 {
        let (problem, Side { axis, high }) = (self.floor.problem, towards);
        let room = Rect::at([0; 2], [problem.width, self.floor.ceiling]);
        let mut least = (towards.edge(&room) - towards.edge(lane)).abs();
        let mut meet = |at: [i64; 2], region: Rect<i64>| {
            let ahead = if high { region.min[axis] - at[axis] } else { at[axis] - region.max[axis] };
            if ahead >= 0 && region.overlaps_along(&Rect::point(at), 1 - axis) {
                least = least.min(ahead);
            }
        };
        let standing =
            || problem.barriers().iter().enumerate().filter_map(|(it, object)| Some((object, self.floor.spot(it)?)));
        for (object, spot) in standing().filter(|(object, _)| object.role.is_solid()) {
            meet([0; 2], lane.moves_onto(&object.envelope(spot)));
        }
        for &(item, spot) in carried {
            let pose = problem.pose(item, spot);
            let envelope = pose.footprint.envelope([0; 2]);
            standing()
                .for_each(|(object, at)| object.closes(at, pose, problem.rule, &mut |region| meet(spot.at, region)));
            let walls = towards
                .of(&room)
                .grown(room.size()[1 - axis])
                .moved(AXES.map(|s| i64::from(s == axis) * if high { 1 } else { -1 } * room.size()[1 - axis]));
            let others = self.floor.laid().iter().filter(|&other| other != lane);
            others.chain([&walls]).for_each(|other| meet(spot.at, envelope.moves_onto(other)));
        }
        least
    }

    /// Adds a lane, removes one, does both, or moves one of its ends.
    pub fn relay_lane(&mut self, limit: f64) -> bool {
        let mut laid = self.floor.laid().to_vec();
        let Some(maker) = &self.lanes else { return false };
        self.floor.work += 2000;
        match (self.random.choice(0..laid.len()), self.random.u8(..8)) {
            (Some(index), 0..5) => {
                let Some(changed) = self.with_another_end(index) else { return false };
                laid[index] = changed;
            }
            (Some(index), 5) => _ = laid.remove(index),
            (index, _) => {
                if let Some(index) = index.filter(|_| laid.len() >= maker.most || self.random.bool()) {
                    laid.remove(index);
                }
                let Some(added) = maker.any_lane(&laid, &mut self.random) else { return false };
                laid.push(added);
            }
        }
        let are_sensible = self.lanes.as_ref().is_some_and(|maker| maker.are_sensible(&laid));
        are_sensible && laid != self.floor.laid() && self.relay(&laid, &[], limit)
    }

    /// One end goes as far as it can, or to a place where something meets the lane.
    fn with_another_end(&mut self, index: usize) -> Option<Rect<i64>> {
        let (old, maker) = (self.floor.laid()[index], self.lanes.as_ref()?);
        let side = Side { axis: old.lengthwise(), high: self.random.bool() };
        let (axis, offset) = (side.axis, old.min[1 - side.axis]);
        let longest = maker.longest(axis, offset, old.min[axis])?;
        let mut stops = self.floor.stops(index, side, &longest, false);
        let ahead = |at: i64| (at - side.edge(&old)) * if side.high { 1 } else { -1 };
        stops.extend([side.edge(&longest), self.random.i64(longest.min[axis]..=longest.max[axis])]);
        stops.retain(|&stop| stop != side.edge(&old));
        stops.sort_unstable_by_key(|&stop| ahead(stop).abs());
        let stop = *stops.get((self.random.f64().powi(2) * stops.len() as f64) as usize)?;
        let ends = if side.high { [old.min[axis], stop] } else { [stop, old.max[axis]] };
        Some(Rect::lane(axis, offset, maker.width, ends))
            .filter(|it| ends[1] - ends[0] >= maker.width && maker.is_free(it))
    }

    /// The `carried` items are lifted already, and go to their new spots if those are legal.
    fn relay(&mut self, laid: &[Rect<i64>], carried: &[(usize, Spot)], limit: f64) -> bool {
        if !self.floor.lay(laid) {
            return false;
        }
        self.lifted.clear();
        self.origins.clear();
        for index in 0..self.floor.free.len() {
            let item = self.floor.free[index];
            if let Some(spot) = self.floor.spot(item).filter(|&spot| !self.floor.obeys_aisles(item, spot)) {
                self.floor.set(item, None);
                self.lifted.push(item);
                self.origins.push(spot);
            }
        }
        for &(item, spot) in carried {
            if self.floor.is_legal(item, spot) {
                self.floor.set(item, Some(spot));
            } else {
                self.lifted.push(item);
                self.origins.push(spot);
            }
        }
        self.order_lifted(0);
        self.floor.excess <= limit && self.recreate(None, limit)
    }
}
