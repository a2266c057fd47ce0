//! Where an item may stand among aisles: off them, off the approaches of others, and with an approach of its own.

use super::super::floor::{Floor, Passages};
use super::super::moves::Mover;
use super::map::Point;
use crate::layout::{AXES, Rect, Side};
use crate::problem::{Pose, Spot};

const FAR: i64 = 1 << 60;

/// The corners from which one side of a pose faces one lane.
#[derive(Clone, Copy)]
pub struct Frontage {
    pub range: Rect<i64>,
    side: Side,
    /// Of the approach's width.
    half: i64,
    /// Where the lane's near edge lies.
    edge: i64,
}

impl Frontage {
    /// The corner that is as near to the lane as can be, and along it as near to a point.
    pub fn flush_near(&self, point: Point) -> Point {
        self.side.of(&self.range).clamp(point)
    }

    /// The corners from which the approach would cross a rectangle.
    fn shadow(&self, pose: &Pose, hindrance: &Rect<i64>) -> Option<Rect<i64>> {
        let (Side { axis, high }, size) = (self.side, pose.footprint.size);
        let along = 1 - axis;
        let mut shadow = Rect { min: [-FAR; 2], max: [FAR; 2] };
        shadow.min[along] = hindrance.min[along] - self.half - size[along] / 2;
        shadow.max[along] = hindrance.max[along] + self.half - size[along] / 2;
        if high {
            shadow.max[axis] = hindrance.max[axis] - size[axis];
        } else {
            shadow.min[axis] = hindrance.min[axis];
        }
        let is_on_this_side = if high { hindrance.min[axis] < self.edge } else { hindrance.max[axis] > self.edge };
        is_on_this_side.then_some(shadow)
    }
}

impl Floor<'_> {
    /// `None` if the lane's edge is shorter than the approach is wide.
    pub fn frontage(&self, pose: &Pose, side: Side, lane: usize) -> Option<Frontage> {
        let berths = self.berths.as_ref()?;
        let (rect, along) = (&berths.map.lanes[lane], 1 - side.axis);
        let (half, edge) = (berths.half_approach(pose, side, rect), side.opposite().edge(rect));
        let own = if berths.is_strict(lane) { pose.footprint.envelope([0; 2]) } else { pose.footprint.body([0; 2]) };
        let mut range = Rect { min: [-FAR; 2], max: [FAR; 2] };
        range.min[along] = rect.min[along] + half - pose.footprint.size[along] / 2;
        range.max[along] = rect.max[along] - half - pose.footprint.size[along] / 2;
        (if side.high { &mut range.max } else { &mut range.min })[side.axis] = edge - side.edge(&own);
        (range.min[along] <= range.max[along]).then_some(Frontage { range, side, half, edge })
    }

    pub fn lane_count(&self) -> usize {
        self.berths.as_ref().map_or(0, |berths| berths.map.lanes.len())
    }

    /// What no approach of an item may cross: the other bodies, the obstacles, and the claims of others.
    fn hindrances(&self, item: usize) -> impl Iterator<Item = Rect<i64>> {
        let bodies = self.solids.iter().filter(move |&&other| other != item).map(|&other| self.body(other));
        let rivals = self.claimants.iter().filter(move |&&it| it != item).filter_map(|&it| Some((it, self.spot(it)?)));
        bodies.chain(rivals.flat_map(|(rival, spot)| self.problem.pose(rival, spot).claimed_floors(spot.at)))
    }

    /// Of an item that otherwise obeys the rules.
    pub fn is_clear(&self, item: usize, spot: Spot, approach: &Rect<i64>) -> bool {
        let is_own = self.claimants.is_empty() && self.problem.objects[item].envelope(spot).holds(approach);
        is_own || approach.width() == 0 || !self.hindrances(item).any(|hindrance| hindrance.overlaps(approach))
    }

    /// Calls `visit` with each region that a laid aisle, or the approach of another item, closes to a pose's corner.
    pub fn each_way_closed(&self, item: usize, pose: &Pose, mut visit: impl FnMut(Rect<i64>)) {
        let Some(berths) = &self.berths else { return };
        let [body, envelope] = [pose.footprint.body([0; 2]), pose.footprint.envelope([0; 2])];
        berths.laid().iter().for_each(|lane| visit(envelope.moves_onto(lane)));
        for (other, berth) in berths.of_items.iter().enumerate() {
            let Some(berth) = berth.as_ref().filter(|it| other != item && it.approach.width() > 0) else { continue };
            visit(body.moves_onto(&berth.approach));
            if pose.has_claims() {
                pose.claimed_floors([0; 2]).for_each(|floor| visit(floor.moves_onto(&berth.approach)));
            }
        }
    }

    /// Adds to `closed` what the aisles close within a range.
    pub fn close_ways(
        &self,
        item: usize,
        pose: &Pose,
        frontage: Option<&Frontage>,
        range: &Rect<i64>,
        closed: &mut Vec<Rect<i64>>,
    ) {
        let mut close = |region: Rect<i64>| {
            if region.overlaps(range) {
                closed.push(region);
            }
        };
        self.each_way_closed(item, pose, &mut close);
        if let Some(frontage) = frontage {
            self.hindrances(item).filter_map(|hindrance| frontage.shadow(pose, &hindrance)).for_each(close);
        }
    }

    /// Whether an item on this spot keeps off the ways, and has an approach if it needs one.
    pub fn obeys_aisles(&mut self, item: usize, spot: Spot) -> bool {
        if self.berths.is_none() {
            return true;
        }
        let (pose, mut is_closed) = (self.problem.pose(item, spot), false);
        self.each_way_closed(item, pose, |region| is_closed |= region.surrounds(spot.at));
        self.work += 2 * self.free.len();
        if is_closed || !pose.needs_aisle() {
            return !is_closed;
        }
        let berth = if self.spot(item) == Some(spot) { self.berth(item) } else { self.berth_at(item, spot) };
        berth.is_some_and(|berth| self.is_clear(item, spot, &berth.approach))
    }

    /// The line along which an item's corner can slide and keep its berth, as far as the next laid aisle.
    pub fn track(&self, item: usize, spot: Spot) -> Option<Rect<i64>> {
        let (berth, pose) = (self.berth(item)?, self.problem.pose(item, spot));
        let (mut track, along) = (self.frontage(pose, berth.side, berth.lane)?.range, 1 - berth.side.axis);
        track.min[1 - along] = spot.at[1 - along];
        track.max[1 - along] = spot.at[1 - along];
        for region in self.laid().iter().map(|lane| pose.footprint.envelope([0; 2]).moves_onto(lane)) {
            if !region.overlaps_along(&track, 1 - along) {
                continue;
            }
            if region.min[along] >= spot.at[along] {
                track.max[along] = track.max[along].min(region.min[along]);
            } else {
                track.min[along] = track.min[along].max(region.max[along]);
            }
        }
        Some(track)
    }
}

/// Where the way from a partner comes into a lane, as a pull on one of an item's terminals.
#[derive(Clone, Copy)]
pub struct Arrival {
    at: [f64; 2],
    weight: f64,
    terminal: usize,
}

impl Mover<'_> {
    /// The spot on any lane that adds least to the excess, if that is at most `allowance`. Where several ways lead
    /// into a lane, each partner takes the one that is shortest to `drift`.
    pub fn cheapest_berth(
        &mut self,
        item: usize,
        drift: [f64; 2],
        mut allowance: f64,
        passages: Passages,
    ) -> Option<Spot> {
        let (poses, count) = (&self.floor.problem.objects[item].poses, self.floor.lane_count());
        let (first, mut best) = (self.random.usize(..count.max(1)), None);
        let mut arrivals = Vec::with_capacity(self.floor.ties[item].len());
        for lane in (first..count).chain(0..first) {
            let Some(outside) = self.arrivals(item, lane, drift.map(|at| at as i64), &mut arrivals) else { continue };
            for (index, pose) in poses.iter().enumerate() {
                for side in pose.served_sides() {
                    let frontage = self.floor.frontage(pose, side, lane).filter(|_| outside < allowance);
                    let Some(frontage) = frontage else { continue };
                    self.pulls.clear();
                    for &Arrival { at, weight, terminal } in &arrivals {
                        self.pulls.add(AXES.map(|s| at[s] - pose.terminals[terminal][s] as f64), [weight; 2]);
                    }
                    self.pull_faintly(drift);
                    let found = self.floor.cheapest_facing(
                        item,
                        index,
                        &self.pulls,
                        allowance - outside,
                        passages,
                        Some(&frontage),
                    );
                    if let Some((spot, cost)) = found {
                        best = Some(spot);
                        allowance = cost + outside;
                    }
                }
            }
        }
        best
    }

    /// Fills `arrivals`, and returns what the ways cost before they reach the lane, less the least that the links cost.
    /// `None` if some partner has no way there.
    fn arrivals(&mut self, item: usize, lane: usize, near: Point, arrivals: &mut Vec<Arrival>) -> Option<f64> {
        self.floor.work += 15 * self.floor.ties[item].len();
        let (floor, mut outside) = (&self.floor, 0.0);
        let berths = floor.berths.as_ref()?;
        let near = berths.map.lanes[lane].clamp(near);
        arrivals.clear();
        for tie in floor.ties[item].iter().filter(|tie| floor.stands(tie.other)) {
            let (at, length) = if tie.own_terminal.is_direct() {
                (floor.terminal_of(tie), 0)
            } else {
                let port = tie.other_terminal.port();
                let (berth, passage) = berths.way_to(tie.other, port, lane, near)?;
                let (at, length) = passage.from(berth.at[port]);
                (at.map(|at| at as f64), length + berth.leg[port])
            };
            arrivals.push(Arrival { at, weight: tie.weight, terminal: tie.own_terminal as usize });
            outside += tie.weight * (length as f64 - tie.least);
        }
        Some(outside)
    }
}
