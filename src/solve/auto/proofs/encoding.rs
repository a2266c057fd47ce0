//! Items as variables of the exact solver: for each pair, a choice among the ways to keep them apart.

use super::differences::{ALWAYS, Atom, Edge, ORIGIN, Signed, Solver};
use super::symmetry::{are_twins, mirror_pair};
use crate::layout::{AXES, Footprint, Rect, X, Y};
use crate::problem::{ClearanceRule, Problem, Spot};

/// A variable plus a constant.
type Point = (Signed, i64);

/// The start and the end of a rectangle on each axis.
type Outline = [[Point; 2]; 2];

struct Shape {
    /// A zone has none.
    body: Option<Outline>,
    envelope: Outline,
    has_clearance: bool,
}

struct Member {
    item: usize,
    shape: Shape,
    /// One for each pose; at least one is on.
    poses: Vec<Signed>,
}

pub struct Encoding<'a> {
    problem: &'a Problem,
    pub solver: Solver,
    pub height: Signed,
    /// Nothing higher than this is looked for.
    pub ceiling: i64,
    /// At least one switch of each is on.
    pub choices: Vec<Vec<Signed>>,
    members: Vec<Member>,
    fixed: Vec<Shape>,
    /// Two items whose order settles which mirror image of a layout is looked for.
    mirror_pair: Option<[usize; 2]>,
    consistent: bool,
}

fn fixed_outline(rect: Rect<i64>) -> Outline {
    AXES.map(|s| [(ORIGIN, rect.min[s]), (ORIGIN, rect.max[s])])
}

impl<'a> Encoding<'a> {
    /// `free` lists the items that may be added, in their order.
    pub fn new(problem: &'a Problem, ceiling: i64, free: &[usize]) -> Self {
        let mut solver = Solver::new();
        let height = solver.variable(0, ceiling.max(0));
        let fixed = problem.fixed().map(|(object, at)| Shape {
            body: object.body(Spot { at, pose: 0 }).map(fixed_outline),
            envelope: fixed_outline(object.footprint().envelope(at)),
            has_clearance: *object.footprint() != Footprint::bare(object.footprint().size),
        });
        Self {
            problem,
            solver,
            height,
            ceiling,
            choices: Vec::new(),
            members: Vec::new(),
            fixed: fixed.collect(),
            mirror_pair: mirror_pair(problem, free),
            consistent: true,
        }
    }

    pub fn item_count(&self) -> usize {
        self.members.len()
    }

    /// Returns false if no layout is that low.
    pub fn lower_ceiling(&mut self, ceiling: i64) -> bool {
        if ceiling < self.ceiling {
            self.ceiling = ceiling;
            self.solver.backtrack(0);
            self.consistent &= self.solver.forbid(vec![Atom { signed: self.height, value: ceiling + 1 }]);
        }
        self.consistent
    }

    /// While `switch` is on, `first` is at most `second`.
    fn order(&mut self, first: Point, second: Point, switch: Signed) {
        self.consistent &=
            self.solver.add_edge(Edge { from: first.0, to: second.0, weight: first.1 - second.1, switch });
    }

    fn choose_among(&mut self, switches: Vec<Signed>) {
        self.consistent &= self.solver.forbid(switches.iter().map(|&switch| Atom::on(switch).not()).collect());
        self.choices.push(switches);
    }

    /// Returns false if no layout is left under the ceiling.
    pub fn add_item(&mut self, item: usize) -> bool {
        self.solver.backtrack(0);
        let member = self.member(item);
        let fixed = std::mem::take(&mut self.fixed);
        let in_reach = |shape: &&Shape| shape.envelope[Y][0].1 < self.ceiling;
        for shape in fixed.iter().filter(in_reach).collect::<Vec<_>>() {
            self.keep_apart(shape, &member.shape, [false; 2]);
        }
        let mut members = std::mem::take(&mut self.members);
        for earlier in &members {
            // Of two twins the earlier is taken to be no higher, and of the mirror pair, to follow on neither axis.
            let twins = are_twins(self.problem, earlier.item, item);
            let mirrored = self.mirror_pair == Some([earlier.item, item]);
            if let (true, Some(first), Some(second)) = (twins, earlier.shape.body, member.shape.body) {
                self.order(first[Y][0], second[Y][0], ALWAYS);
            }
            self.keep_apart(&earlier.shape, &member.shape, [mirrored, mirrored || twins]);
        }
        members.push(member);
        (self.fixed, self.members) = (fixed, members);
        self.consistent
    }

    /// The four edges along an axis share one variable wherever the poses agree on their distance.
    fn member(&mut self, item: usize) -> Member {
        let footprints: Vec<Footprint<i64>> =
            self.problem.objects[item].poses.iter().map(|pose| pose.footprint).collect();
        let poses: Vec<Signed> = if footprints.len() == 1 {
            vec![ALWAYS]
        } else {
            footprints.iter().map(|_| self.solver.variable(0, 1)).collect()
        };
        if poses.len() > 1 {
            self.choose_among(poses.clone());
        }
        let walls = [self.problem.width, self.ceiling.max(0)];
        let edges = AXES.map(|s| {
            let mut points = [(self.solver.variable(0, walls[s]), 0); 4];
            for part in 0..3 {
                let lengths: Vec<i64> = footprints.iter().map(|it| [it.low[s], it.size[s], it.high[s]][part]).collect();
                let ((from, offset), least) = (points[part], lengths.iter().copied().min().unwrap_or(0));
                points[part + 1] = (from, offset + least);
                if lengths.iter().any(|&length| length != least) {
                    points[part + 1] = (self.solver.variable(0, walls[s]), 0);
                    self.order((from, offset + least), points[part + 1], ALWAYS);
                    for (&length, &pose) in lengths.iter().zip(&poses).filter(|(length, _)| **length > least) {
                        self.order((from, offset + length), points[part + 1], pose);
                    }
                }
            }
            self.order(points[3], if s == X { (ORIGIN, walls[X]) } else { (self.height, 0) }, ALWAYS);
            points
        });
        let shape = Shape {
            body: Some(edges.map(|points| [points[1], points[2]])),
            envelope: edges.map(|points| [points[0], points[3]]),
            has_clearance: footprints[0] != Footprint::bare(footprints[0].size),
        };
        Member { item, shape, poses }
    }

    /// `never_follows` names the axes along which `a` is known not to come after `b`.
    fn keep_apart(&mut self, a: &Shape, b: &Shape, never_follows: [bool; 2]) {
        let demands: Vec<[Outline; 2]> = [a.body.map(|body| [body, b.envelope]), b.body.map(|body| [a.envelope, body])]
            .into_iter()
            .flatten()
            .collect();
        // Clearances can cross only where both have some.
        let separately = self.problem.rule == ClearanceRule::Occlusion && a.has_clearance && b.has_clearance;
        for group in demands.chunks(if separately { 1 } else { 2 }) {
            let mut switches = Vec::new();
            for (s, leader) in
                [(X, 0), (X, 1), (Y, 0), (Y, 1)].into_iter().filter(|&(s, leader)| leader == 0 || !never_follows[s])
            {
                let switch = self.solver.variable(0, 1);
                let mut orders: Vec<[Point; 2]> =
                    group.iter().map(|pair| [pair[leader][s][1], pair[1 - leader][s][0]]).collect();
                // Between the same two variables only the stricter order matters.
                orders.sort_by_key(|[first, second]| second.1 - first.1);
                orders.dedup_by_key(|[first, second]| (first.0, second.0));
                orders.into_iter().for_each(|[first, second]| self.order(first, second, switch));
                switches.push(switch);
            }
            self.choose_among(switches);
        }
    }

    /// Settles an open choice by the switch that has figured most in recent conflicts. `None` when all are settled.
    pub fn next_decision(&self) -> Option<Atom> {
        let (solver, mut best) = (&self.solver, (-1.0, None));
        for switches in self.choices.iter().filter(|switches| switches.iter().all(|&switch| solver.bound(switch) == 0))
        {
            for &switch in switches {
                let activity = solver.nogoods.activity[switch.variable()];
                if activity > best.0 && solver.bound(switch.negated()) < 0 {
                    best = (activity, Some(switch));
                }
            }
        }
        best.1.map(Atom::on)
    }

    /// The layout at the lower bounds, once every choice is settled.
    pub fn spots(&self) -> Vec<Spot> {
        let mut spots = self.problem.blank_spots();
        for Member { item, shape, poses } in &self.members {
            let corner = shape
                .body
                .unwrap_or(shape.envelope)
                .map(|[(variable, offset), _]| self.solver.bound(variable) + offset);
            spots[*item] =
                Spot { at: corner, pose: poses.iter().position(|&pose| self.solver.bound(pose) > 0).unwrap_or(0) };
        }
        spots
    }
}
