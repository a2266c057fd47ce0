//! A layout that grows from the floor up, as a skyline of bodies grown by half their clearances.
//!
//! The skyline only says where to go on and what is wasted. Whether an item may stand somewhere is decided against
//! the true bodies and envelopes near the top.

use crate::layout::{Footprint, Rect, X, Y};
use crate::problem::{Problem, Spot};

const FAR: i64 = 1 << 61;

#[derive(Clone, Copy)]
struct Segment {
    left: i64,
    right: i64,
    level: i64,
}

#[derive(Clone, Copy)]
struct Placed {
    body: Rect<i64>,
    envelope: Rect<i64>,
}

/// How far bodies and envelopes reach towards a gap from one side.
#[derive(Clone, Copy)]
struct Wall {
    body: i64,
    envelope: i64,
}

/// The lowest stretch of the skyline, with all that an item in it could offend.
pub struct Gap {
    index: usize,
    pub left: i64,
    pub right: i64,
    pub level: i64,
    /// The skyline's levels on its left and on its right.
    pub rims: [i64; 2],
    walls: [Wall; 2],
    below: Vec<Placed>,
    fixed: Vec<Placed>,
}

pub struct Stack {
    width: i64,
    /// The deepest clearance, and the tallest envelope.
    deepest: i64,
    tallest: i64,
    skyline: Vec<Segment>,
    /// What is placed and not yet buried.
    near_top: Vec<Placed>,
    fixed: Vec<Placed>,
}

/// Two such rectangles never overlap under the separation rule.
pub fn grown(footprint: &Footprint<i64>, at: [i64; 2]) -> Rect<i64> {
    let Footprint { size, low, high } = footprint;
    Rect {
        min: [at[X] - low[X] / 2, at[Y] - low[Y] / 2],
        max: [at[X] + size[X] + high[X] / 2, at[Y] + size[Y] + high[Y] / 2],
    }
}

impl Placed {
    /// Where it forbids a body's corner under the separation rule, which is safe under the other too.
    #[inline(always)]
    fn keep_out(&self, Footprint { size, low, high }: &Footprint<i64>, axis: usize) -> [i64; 2] {
        let Self { body, envelope } = self;
        [
            envelope.min[axis].min(body.min[axis] - high[axis]) - size[axis],
            envelope.max[axis].max(body.max[axis] + low[axis]),
        ]
    }
}

impl Gap {
    /// Where an item comes to rest against one side, if it fits.
    #[inline(always)]
    pub fn rest(&self, footprint: &Footprint<i64>, on_right: bool) -> Option<[i64; 2]> {
        let ([left, right], Footprint { size, low, high }) = (self.walls, footprint);
        let mut range = [left.envelope.max(left.body + low[X]), right.envelope.min(right.body - high[X]) - size[X]];
        while range[0] <= range[1] {
            let x = range[usize::from(on_right)];
            let covers = |placed: &&Placed, axis: usize, at: i64| {
                let [from, to] = placed.keep_out(footprint, axis);
                from < at && at < to
            };
            let under = self.below.iter().filter(|placed| covers(placed, X, x));
            let y =
                under.fold(low[Y].max(self.level + low[Y] / 2), |y, placed| y.max(placed.keep_out(footprint, Y)[1]));
            let Some(blocker) = self.fixed.iter().find(|it| covers(it, X, x) && covers(it, Y, y)) else {
                return Some([x, y]);
            };
            range[usize::from(on_right)] = blocker.keep_out(footprint, X)[usize::from(!on_right)];
        }
        None
    }

    pub fn area_under(&self, level: i64) -> f64 {
        (self.right - self.left) as f64 * (level - self.level) as f64
    }

    /// The next level at which the gap is wider or something fixed has ended.
    pub fn next_level(&self) -> i64 {
        let tops = self.fixed.iter().map(|fixed| fixed.envelope.max[Y]).filter(|&top| top > self.level);
        tops.chain(self.rims).min().unwrap_or(FAR)
    }
}

impl Stack {
    pub fn new(problem: &Problem) -> Self {
        let footprints = || problem.items().iter().flat_map(|item| &item.poses).map(|pose| pose.footprint);
        let fixed = problem.fixed().map(|(object, at)| {
            let spot = Spot { at, pose: 0 };
            Placed {
                body: object.body(spot).unwrap_or(Rect { min: [FAR; 2], max: [-FAR; 2] }),
                envelope: object.envelope(spot),
            }
        });
        Self {
            width: problem.width,
            deepest: footprints().flat_map(|it| [it.low, it.high]).flatten().max().unwrap_or(0),
            tallest: footprints().map(|it| it.extent(Y)).max().unwrap_or(0),
            skyline: vec![Segment { left: 0, right: problem.width, level: 0 }],
            near_top: Vec::new(),
            fixed: fixed.collect(),
        }
    }

    pub fn lowest_gap(&mut self) -> Gap {
        let index = (0..self.skyline.len()).min_by_key(|&index| self.skyline[index].level).unwrap_or(0);
        let (Segment { left, right, level }, deepest) = (self.skyline[index], self.deepest);
        for list in [&mut self.near_top, &mut self.fixed] {
            list.retain(|placed| placed.envelope.max[Y] + deepest > level);
        }
        // An item's body stays between the gap's ends and above its level, so nothing outside this can offend it.
        let reach = Rect { min: [left, level], max: [right, level + self.tallest + 2 * deepest] }.grown(deepest);
        let mut gap = Gap {
            index,
            left,
            right,
            level,
            rims: [index.wrapping_sub(1), index + 1].map(|next| self.skyline.get(next).map_or(FAR, |it| it.level)),
            walls: [Wall { body: 0, envelope: left }, Wall { body: self.width, envelope: right }],
            below: Vec::new(),
            fixed: self.fixed.iter().filter(|fixed| fixed.envelope.overlaps(&reach)).copied().collect(),
        };
        for placed @ Placed { body, envelope } in
            self.near_top.iter().filter(|it| it.envelope.overlaps_along(&reach, X))
        {
            let [on_left, on_right] = &mut gap.walls;
            if (body.max[Y] + envelope.max[Y]) / 2 <= level {
                gap.below.push(*placed);
            } else if body.min[X] + body.max[X] < left + right {
                *on_left =
                    Wall { body: on_left.body.max(body.max[X]), envelope: on_left.envelope.max(envelope.max[X]) };
            } else {
                *on_right =
                    Wall { body: on_right.body.min(body.min[X]), envelope: on_right.envelope.min(envelope.min[X]) };
            }
        }
        gap
    }

    pub fn raise(&mut self, gap: &Gap, level: i64) {
        self.skyline[gap.index].level = level;
        self.merge();
    }

    /// What is left of the gap on the side that the item rests against is given up.
    pub fn place(&mut self, gap: &Gap, footprint: &Footprint<i64>, at: [i64; 2], on_right: bool) {
        let (grown, old) = (grown(footprint, at), self.skyline[gap.index]);
        let edge = (if on_right { grown.min[X] } else { grown.max[X] }).clamp(old.left, old.right);
        let [left_level, right_level] = if on_right { [old.level, grown.max[Y]] } else { [grown.max[Y], old.level] };
        let parts =
            [Segment { right: edge, level: left_level, ..old }, Segment { left: edge, level: right_level, ..old }];
        self.skyline.splice(gap.index..=gap.index, parts.into_iter().filter(|part| part.left < part.right));
        self.near_top.push(Placed { body: footprint.body(at), envelope: footprint.envelope(at) });
        self.merge();
    }

    fn merge(&mut self) {
        self.skyline.dedup_by(|next, kept| {
            kept.right = if next.level == kept.level { next.right } else { kept.right };
            next.level == kept.level
        });
    }
}
