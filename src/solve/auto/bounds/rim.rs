//! The floor that is lost along the walls, where an item's whole clearance lies in the room but only part is grown.
//!
//! Take a rim of some depth round the room. A grown item that stands at a wall covers at most its length times what
//! its ungrown clearance leaves of that depth. Only the four items in the corners can do so at two walls.

use super::growth::{Growth, HALVES};
use crate::layout::{AXES, Footprint, Rect, X, Y};
use crate::problem::Problem;

const MOST_DEPTHS: usize = 12;

/// An item in one pose, in half steps.
struct Grown {
    size: [i64; 2],
    /// How near it can come to the low and to the high wall, by axis.
    standoffs: [[i64; 2]; 2],
}

impl Grown {
    fn new(growth: &Growth, footprint: &Footprint<i64>) -> Self {
        let standoffs = AXES.map(|s| {
            let [low, high] = growth.margins(footprint, s);
            [HALVES * footprint.low[s] - low, HALVES * footprint.high[s] - high]
        });
        Self { size: growth.size(footprint), standoffs }
    }

    /// Its area outside the rim at the least: if it stands at one wall, and if it stands in a corner.
    fn inner_areas(&self, depth: i64, room: [i64; 2]) -> [i128; 2] {
        let [across, up] = AXES.map(|s| self.standoffs[s].map(|it| area([(depth - it).max(0), self.size[1 - s]])));
        let whole = area(self.size);
        // Items thinner than the rim can share a corner, and long ones can reach two facing walls.
        if AXES.iter().any(|&s| self.size[s] < depth || self.size[s] + 2 * depth > room[s]) {
            return [whole - across.iter().chain(&up).sum::<i128>(); 2];
        }
        let [across, up] = [across, up].map(|[low, high]| low.max(high));
        [whole - across.max(up), whole - across - up]
    }
}

fn area(size: [i64; 2]) -> i128 {
    i128::from(size[X]) * i128::from(size[Y])
}

/// The floor, in half steps, that the free items and the rim need in any layout of at least this height. None of it
/// is in the rectangles that are `taken`.
pub fn floor_needed(problem: &Problem, growth: &Growth, taken: &[Rect<i64>], height: i64) -> i128 {
    let poses =
        |item: usize| problem.objects[item].poses.iter().map(|pose| Grown::new(growth, &pose.footprint)).collect();
    let items: Vec<Vec<Grown>> = problem.free().map(poses).collect();
    let room = [problem.width, height].map(|wall| HALVES * wall);
    let mut depths: Vec<i64> = items.iter().flatten().flat_map(|it| it.standoffs).flatten().collect();
    depths.retain(|&depth| 2 * depth <= room[X].min(room[Y]));
    depths.sort_unstable();
    depths.dedup();
    let needed = |depth: i64| {
        let (mut total, mut corner_gains) = (area([depth, open_wall(taken, depth, room)]), Vec::new());
        for poses in &items {
            let least = |place: usize| poses.iter().map(|it| it.inner_areas(depth, room)[place]).min().unwrap_or(0);
            total += least(0);
            corner_gains.push(least(0) - least(1));
        }
        corner_gains.sort_unstable();
        total - corner_gains.iter().rev().take(4).sum::<i128>()
    };
    depths.iter().step_by(depths.len().div_ceil(MOST_DEPTHS).max(1)).copied().chain([0]).map(needed).max().unwrap_or(0)
}

/// The length of the rim where nothing fixed reaches into it. The top wall may be at any height from `room[Y]` up.
fn open_wall(taken: &[Rect<i64>], depth: i64, room: [i64; 2]) -> i64 {
    let along = |s: usize| {
        let covered = |is_near: &dyn Fn(&Rect<i64>) -> bool| {
            let lengths =
                taken.iter().filter(|rect| is_near(rect)).map(|rect| rect.max[s].min(room[s]) - rect.min[s].max(0));
            lengths.fold(0, |sum: i64, length| sum.saturating_add(length.max(0)))
        };
        let length = if s == X { room[X] } else { room[Y] - 2 * depth };
        let [low, high] =
            [covered(&|rect| rect.min[1 - s] < depth), covered(&|rect| rect.max[1 - s] > room[1 - s] - depth)];
        (length - low).max(0) + (length - high).max(0)
    };
    along(X) + along(Y)
}
