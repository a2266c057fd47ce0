//! How far apart the objects of a small room must be, while their poses are still open: the least over those poses.
//!
//! Distances run between anchors. An anchor lies in the middle of a body grown by half its clearances, where a half
//! turn changes the leads least, so they say much even while the pose is open.

use super::distances::{Distances, Order, UNBOUNDED};
use crate::layout::{AXES, Footprint, X, Y};
use crate::problem::{ClearanceRule, Object, Problem, Role, Spot};

/// One bit for each pose that an object may still take.
#[derive(Clone, Copy, PartialEq)]
pub struct Poses(u8);

/// How far something reaches from its anchor along one axis, each way.
#[derive(Clone, Copy, PartialEq)]
struct Span {
    before: f32,
    after: f32,
}

/// An object in one pose.
struct Shape {
    body: [Span; 2],
    envelope: [Span; 2],
    /// From the body's corner.
    anchor: [i64; 2],
    /// The grown body's size. Poses that share it are half turns of each other.
    grown: [i64; 2],
}

/// The objects in all their poses. They count the items and then the blocks.
pub struct Shapes<'a> {
    problem: &'a Problem,
    shapes: Vec<Vec<Shape>>,
}

#[derive(Clone)]
pub struct Leads<const N: usize> {
    pub poses: [Poses; N],
    /// Each pair needs one way from each table. The occlusion rule has two, since each body may clear the other's
    /// envelope along another axis.
    pub tables: Vec<Distances<N>>,
}

impl Poses {
    fn each(self) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(Some(self.0), |bits| Some(bits & (bits - 1)).filter(|&rest| rest > 0))
            .map(|bits| bits.trailing_zeros() as usize)
    }

    pub fn are_open(self) -> bool {
        self.0.count_ones() > 1
    }
}

impl Shape {
    fn new(object: &Object, Footprint { size, low, high }: Footprint<i64>) -> Self {
        let anchor = AXES.map(|s| (2 * size[s] + high[s] - low[s]).div_euclid(4));
        let spans = |low: [i64; 2], high: [i64; 2]| {
            AXES.map(|s| Span { before: (anchor[s] + low[s]) as f32, after: (size[s] + high[s] - anchor[s]) as f32 })
        };
        let no_body = [Span { before: -UNBOUNDED / 2.0, after: -UNBOUNDED / 2.0 }; 2];
        let body = if object.role == Role::Zone { no_body } else { spans([0; 2], [0; 2]) };
        Self { body, envelope: spans(low, high), anchor, grown: AXES.map(|s| 2 * size[s] + low[s] + high[s]) }
    }
}

impl<'a> Shapes<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let shapes = |object: &Object| object.poses.iter().map(|pose| Shape::new(object, pose.footprint)).collect();
        Self { problem, shapes: problem.barriers().iter().map(shapes).collect() }
    }

    fn of(&self, object: usize, poses: Poses) -> impl Iterator<Item = &Shape> + Clone {
        poses.each().map(move |pose| &self.shapes[object][pose])
    }

    /// With every pose open.
    pub fn leads<const N: usize>(&self) -> Leads<N> {
        let has_clearance = |item: &&Object| *item.footprint() != Footprint::bare(item.footprint().size);
        let may_cross = self.problem.rule == ClearanceRule::Occlusion
            && self.problem.items().iter().filter(has_clearance).count() > 1;
        let mut leads = Leads {
            poses: std::array::from_fn(|object| Poses((1 << self.shapes.get(object).map_or(1, Vec::len)) - 1)),
            // Pairs that need no parting keep a lead that always holds.
            tables: vec![Distances::new(-UNBOUNDED); 1 + usize::from(may_cross)],
        };
        let all = leads.poses;
        self.problem.free().for_each(|item| self.narrow(&mut leads, item, all[item]));
        leads
    }

    /// Leaves a free item only these poses, and raises its leads to suit.
    pub fn narrow<const N: usize>(&self, leads: &mut Leads<N>, item: usize, poses: Poses) {
        leads.poses[item] = poses;
        for other in (0..self.shapes.len()).filter(|&other| other != item) {
            for (from, to, axis) in [(item, other, X), (other, item, X), (item, other, Y), (other, item, Y)] {
                let (mut body_first, mut envelope_first, mut both) = (UNBOUNDED, UNBOUNDED, UNBOUNDED);
                for leader in self.of(from, leads.poses[from]) {
                    for follower in self.of(to, leads.poses[to]) {
                        let of_body = leader.body[axis].after + follower.envelope[axis].before;
                        let of_envelope = leader.envelope[axis].after + follower.body[axis].before;
                        (body_first, envelope_first) = (body_first.min(of_body), envelope_first.min(of_envelope));
                        both = both.min(of_body.max(of_envelope));
                    }
                }
                let order = |lead: f32| Order { axis, from, to, lead };
                match &mut leads.tables[..] {
                    // The first table keeps the earlier object's body out of the later one's envelope.
                    [first, second] => {
                        first.set(order(if from < to { body_first } else { envelope_first }));
                        second.set(order(if from < to { envelope_first } else { body_first }));
                    }
                    tables => tables[0].set(order(both)),
                }
            }
        }
    }

    /// What keeps an object on its pin, or inside the walls and under a height. `corner` is the room's.
    pub fn confinement(&self, object: usize, poses: Poses, corner: usize, height: i64) -> [Order; 4] {
        let [across, up] = AXES.map(|axis| {
            let least = |reach: fn(&Span) -> f32| {
                self.of(object, poses).map(|it| reach(&it.envelope[axis])).fold(UNBOUNDED, f32::min)
            };
            let [lowest, highest] = match self.problem.objects[object].pin {
                Some(at) => [(at[axis] + self.shapes[object][0].anchor[axis]) as f32; 2],
                None => {
                    [least(|span| span.before), [self.problem.width, height][axis] as f32 - least(|span| span.after)]
                }
            };
            [
                Order { axis, from: corner, to: object, lead: lowest },
                Order { axis, from: object, to: corner, lead: -highest },
            ]
        });
        [across[0], across[1], up[0], up[1]]
    }

    /// Parts open poses in two: by quarter turns if they differ so, and otherwise the first from the rest.
    pub fn split(&self, object: usize, poses: Poses) -> [Poses; 2] {
        let (shapes, first) = (&self.shapes[object], poses.0.trailing_zeros() as usize);
        let alike = poses
            .each()
            .filter(|&pose| shapes[pose].grown == shapes[first].grown)
            .fold(0, |bits, pose| bits | 1 << pose);
        let part = if alike == poses.0 { 1 << first } else { alike };
        [Poses(part), Poses(poses.0 & !part)]
    }

    /// Once its pose is chosen.
    pub fn spot(&self, object: usize, poses: Poses, anchor: [f32; 2]) -> Spot {
        let pose = poses.0.trailing_zeros() as usize;
        Spot { at: AXES.map(|s| anchor[s] as i64 - self.shapes[object][pose].anchor[s]), pose }
    }
}
