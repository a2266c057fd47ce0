//! The paper's greedy rows, extended to pins, obstacles and zones.

use super::{ClearanceRule, Problem, Spot, lowest_free_point};
use crate::layout::{Footprint, Rect, Side, X, Y};

/// With more pairs of free and fixed things, the rows simply start above all that is fixed, so that they stay quick.
const MOST_FIXED_PAIRS: usize = 2_000_000;

/// How far bodies and envelopes reach along one axis. Whatever starts beyond both is separated from them all.
#[derive(Clone, Copy, Default)]
struct Front {
    body: i64,
    envelope: i64,
}

impl Front {
    fn next(self, footprint: &Footprint<i64>, axis: usize) -> i64 {
        self.envelope.max(self.body + footprint.low[axis])
    }

    fn pass(&mut self, footprint: &Footprint<i64>, corner: i64, axis: usize) {
        self.body = self.body.max(corner + footprint.size[axis]);
        self.envelope = self.envelope.max(corner + footprint.size[axis] + footprint.high[axis]);
    }
}

impl Problem {
    /// The lower of the rows by rising and by falling envelope height. It may exceed the room's height.
    pub fn greedy(&self) -> Vec<Spot> {
        self.lower_rows(0)
    }

    fn lower_rows(&self, margin: i64) -> Vec<Spot> {
        let mut order: Vec<usize> = self.free().collect();
        order.sort_by_key(|&item| self.objects[item].footprint().extent(Y));
        let rising = self.rows(&order, margin);
        order.reverse();
        let falling = self.rows(&order, margin);
        if self.height(&rising) < self.height(&falling) { rising } else { falling }
    }

    /// Where there is a walkway, rows that leave room for it: first on each item's working side and below it, and
    /// then all round. They suit rooms too large to be filled item by item, and may break other rules.
    pub fn rows_with_lanes(&self) -> impl Iterator<Item = Vec<Spot>> {
        let width = self.walkway.as_ref().map(|walkway| walkway.width);
        width
            .into_iter()
            .flat_map(move |width| [false, true].map(|all_round| self.with_lanes(width, all_round)))
            .flatten()
    }

    /// `None` if an item is then too wide for the room.
    fn with_lanes(&self, width: i64, all_round: bool) -> Option<Vec<Spot>> {
        let mut spaced = self.clone();
        for item in self.free() {
            let pose = &mut spaced.objects[item].poses[0];
            let working = Side::ALL.into_iter().zip(pose.working).find(|&(_, works)| works).map(|(side, _)| side);
            let needs_lane = |side: &Side| all_round || *side == Side::BOTTOM || Some(*side) == working;
            for side in Side::ALL.into_iter().filter(needs_lane) {
                let clearances = if side.high { &mut pose.footprint.high } else { &mut pose.footprint.low };
                clearances[side.axis] = clearances[side.axis].max(width);
            }
        }
        // A lane along each side wall joins the rows.
        let margin = if all_round { 0 } else { width };
        let fits = |item: usize| spaced.objects[item].footprint().extent(X) + 2 * margin <= self.width;
        self.free().all(fits).then(|| spaced.lower_rows(margin))
    }

    /// `margin` stays free along both side walls.
    fn rows(&self, order: &[usize], margin: i64) -> Vec<Spot> {
        let mut spots = self.blank_spots();
        let (mut floor, mut ceiling, mut cursor) = (Front::default(), Front::default(), Front::default());
        let above_all = order.len() * self.fixed().count() > MOST_FIXED_PAIRS;
        if above_all {
            let top = self.fixed().map(|(object, at)| object.footprint().envelope(at).max[Y]).max().unwrap_or(0);
            floor = Front { body: top, envelope: top };
            ceiling = floor;
        }
        for &item in order {
            let footprint = self.objects[item].footprint();
            let lowest_in = |range: Rect<i64>| {
                let mut blocked =
                    if above_all { Vec::new() } else { self.fixed_keep_outs(footprint, ClearanceRule::Separation) };
                blocked.retain(|rect| rect.overlaps_along(&range, Y));
                lowest_free_point(&mut blocked, &range)
            };
            let mut room = self.corner_range(footprint, i64::MAX);
            room.min[X] += margin;
            room.max[X] -= margin;
            let corner = [cursor.next(footprint, X).max(room.min[X]), floor.next(footprint, Y)];
            let rest_of_row = Rect { min: corner, max: [room.max[X], corner[Y]] };
            let at = lowest_in(rest_of_row).unwrap_or_else(|| {
                (floor, cursor) = (ceiling, Front::default());
                let above = Rect { min: [room.min[X], floor.next(footprint, Y)], ..room };
                lowest_in(above).unwrap_or(above.min)
            });
            cursor.pass(footprint, at[X], X);
            ceiling.pass(footprint, at[Y], Y);
            spots[item].at = at;
        }
        spots
    }
}
