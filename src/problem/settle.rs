//! Makes a strip's layout look deliberate: items rest against walls and neighbours, and none is turned for nothing.

use super::{Problem, Spot};
use crate::layout::{Footprint, Rect, X, Y};

/// Pair comparisons that one settling may spend, about a tenth of a second.
const BUDGET: usize = 8_000_000;
const MOST_OBJECTS_TIDIED: usize = 300;
const TIDYING_ROUNDS: usize = 4;

impl Problem {
    /// Calls `visit` with each region that is closed to the corner of `item` with this footprint.
    fn each_keep_out(&self, item: usize, footprint: &Footprint<i64>, spots: &[Spot], mut visit: impl FnMut(Rect<i64>)) {
        for (other, object) in self.barriers().iter().enumerate().filter(|&(other, _)| other != item) {
            object.keep_outs(self.spot(other, spots), footprint, self.rule, &mut visit);
        }
    }

    /// Slides items down and left until none can move. No item rises.
    pub fn settled(&self, mut spots: Vec<Spot>) -> Vec<Spot> {
        debug_assert!(self.is_strip(), "this would pull items off their walls and flows");
        let mut free: Vec<usize> = self.free().collect();
        let passes = BUDGET / (free.len() * self.barriers().len()).max(1);
        let mut still = 0;
        for axis in [Y, X].into_iter().cycle().take(passes) {
            free.sort_by_key(|&item| spots[item].at[axis]);
            still += 1;
            for &item in &free {
                let (at, footprint) = (spots[item].at, self.footprint(item, spots[item]));
                let mut rest = footprint.low[axis];
                self.each_keep_out(item, footprint, &spots, |rect| {
                    if rect.max[axis] <= at[axis]
                        && rect.min[1 - axis] < at[1 - axis]
                        && at[1 - axis] < rect.max[1 - axis]
                    {
                        rest = rest.max(rect.max[axis]);
                    }
                });
                if rest < at[axis] {
                    (spots[item].at[axis], still) = (rest, 0);
                }
            }
            if still == 2 {
                break;
            }
        }
        spots
    }

    /// Whether [`Self::tidied`] is quick enough to run after a stop.
    pub fn is_quick_to_tidy(&self) -> bool {
        self.barriers().len() <= MOST_OBJECTS_TIDIED
    }

    /// Turns back every item that has room in its first pose under the same height, and settles them all.
    pub fn tidied(&self, spots: Vec<Spot>) -> Vec<Spot> {
        let mut spots = self.settled(spots);
        for _ in 0..TIDYING_ROUNDS {
            let (height, before) = (self.height(&spots), spots.clone());
            for item in (0..spots.len()).filter(|&item| before[item].pose != 0) {
                let (footprint, mut blocked) = (self.objects[item].footprint(), Vec::new());
                self.each_keep_out(item, footprint, &spots, |rect| blocked.push(rect));
                if let Some(at) = lowest_free_point(&mut blocked, &self.corner_range(footprint, height)) {
                    spots[item] = Spot { at, pose: 0 };
                }
            }
            if spots == before {
                break;
            }
            spots = self.settled(spots);
        }
        spots
    }
}

/// The lowest, and then leftmost, point of `range` that is strictly inside none of the rectangles.
pub fn lowest_free_point(blocked: &mut [Rect<i64>], range: &Rect<i64>) -> Option<[i64; 2]> {
    blocked.sort_unstable_by_key(|rect| rect.min[X]);
    let mut y = range.min[Y];
    while y <= range.max[Y] {
        // Passing a covered level, the next that can be free is where one of the covering rectangles ends.
        let (mut x, mut next_level) = (range.min[X], i64::MAX);
        for rect in blocked.iter() {
            if rect.min[X] >= x {
                break;
            }
            if rect.surrounds([x, y]) {
                (x, next_level) = (rect.max[X], next_level.min(rect.max[Y]));
            }
        }
        if x <= range.max[X] {
            return Some([x, y]);
        }
        y = Some(next_level).filter(|&level| level < i64::MAX)?;
    }
    None
}
