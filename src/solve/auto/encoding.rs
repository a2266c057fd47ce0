//! Pieces as variables of the exact solver: for each pair, a choice among the ways to keep them apart.

use super::solver::{ALWAYS, Atom, Edge, ORIGIN, Signed, Solver};
use crate::layout::{AXES, AreaKind, Footprint, Rect, X, Y};
use crate::problem::{Problem, Rule, Spot};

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
    piece: usize,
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
    /// Two pieces whose order settles which mirror image of a layout is looked for.
    mirror_pair: Option<[usize; 2]>,
    consistent: bool,
    /// The way that each choice last went.
    phases: Vec<Signed>,
    mode: u32,
    negate: bool,
}

fn fixed_outline(rect: Rect<i64>) -> Outline {
    AXES.map(|s| [(ORIGIN, rect.min[s]), (ORIGIN, rect.max[s])])
}

fn are_twins(problem: &Problem, a: usize, b: usize) -> bool {
    let [first, second] = [a, b].map(|piece| &problem.pieces[piece].poses);
    first.len() == second.len() && first.iter().all(|pose| second.iter().any(|other| other.footprint == pose.footprint))
}

impl<'a> Encoding<'a> {
    /// `free` lists the pieces that may be added, the first to come last.
    pub fn new(problem: &'a Problem, ceiling: i64, free: &[usize]) -> Self {
        let mut solver = Solver::new();
        solver.nogoods.growth = crate::solve::tune("AG", 1.03);
        solver.nogoods.depth = crate::solve::tune("MD", 3.0) as u32;
        let height = solver.variable(0, ceiling.max(0));
        let pins = problem.pieces.iter().filter_map(|piece| Some((piece.poses[0].footprint, piece.pin?))).map(
            |(footprint, at)| Shape {
                body: Some(fixed_outline(footprint.body(at))),
                envelope: fixed_outline(footprint.envelope(at)),
                has_clearance: footprint != Footprint::bare(footprint.size),
            },
        );
        let blocks = problem.blocks.iter().map(|block| Shape {
            body: (block.kind == AreaKind::Obstacle).then(|| fixed_outline(block.rect)),
            envelope: fixed_outline(block.rect),
            has_clearance: false,
        });
        let fixed: Vec<Shape> = pins.chain(blocks).collect();

        let mut footprints = problem.pieces.iter().flat_map(|piece| &piece.poses).map(|pose| pose.footprint);
        let symmetric = fixed.is_empty()
            && footprints.all(|it| it.low == it.high && (problem.rule == Rule::Separation || it.low == [0; 2]));
        let unique = |&piece: &usize| free.iter().filter(|&&other| are_twins(problem, piece, other)).count() == 1;
        let mut largest = free.iter().rev().copied().take(if symmetric { 30 } else { 0 }).filter(unique);
        let mirror_pair = largest.next().zip(largest.next()).map(<[usize; 2]>::from);
        Self {
            problem,
            solver,
            height,
            ceiling,
            choices: Vec::new(),
            members: Vec::new(),
            fixed,
            mirror_pair,
            consistent: true,
            phases: Vec::new(),
            mode: crate::solve::tune("MO", 0.0) as u32,
            negate: crate::solve::tune("NE", 0.0) > 0.0,
        }
    }

    pub fn piece_count(&self) -> usize {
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
        self.phases.push(ORIGIN);
        self.choices.push(switches);
    }

    /// Returns false if no layout is left under the ceiling.
    pub fn add_piece(&mut self, piece: usize) -> bool {
        self.solver.backtrack(0);
        let member = self.member(piece);
        let fixed = std::mem::take(&mut self.fixed);
        let in_reach = |shape: &&Shape| shape.envelope[Y][0].1 < self.ceiling;
        for shape in fixed.iter().filter(in_reach).collect::<Vec<_>>() {
            self.keep_apart(shape, &member.shape, [false; 2]);
        }
        let mut members = std::mem::take(&mut self.members);
        for earlier in &members {
            // Of two twins the earlier is taken to be no higher, and of the mirror pair, to follow on neither axis.
            let twins = are_twins(self.problem, earlier.piece, piece);
            let mirrored = self.mirror_pair == Some([earlier.piece, piece]);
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
    fn member(&mut self, piece: usize) -> Member {
        let footprints: Vec<Footprint<i64>> =
            self.problem.pieces[piece].poses.iter().map(|pose| pose.footprint).collect();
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
        Member { piece, shape, poses }
    }

    /// `never_follows` names the axes along which `a` is known not to come after `b`.
    fn keep_apart(&mut self, a: &Shape, b: &Shape, never_follows: [bool; 2]) {
        let demands: Vec<[Outline; 2]> = [a.body.map(|body| [body, b.envelope]), b.body.map(|body| [a.envelope, body])]
            .into_iter()
            .flatten()
            .collect();
        // Clearances can cross only where both have some.
        let separately = self.problem.rule == Rule::Occlusion && a.has_clearance && b.has_clearance;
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
                if self.negate && orders.len() == 1 {
                    let [first, second] = orders[0];
                    let off = self.solver.variable(0, 1);
                    self.order((second.0, second.1 + 1), first, off);
                    self.solver.forbid(vec![Atom::on(off).not(), Atom::on(switch).not()]);
                    self.solver.forbid(vec![Atom::on(off), Atom::on(switch)]);
                }
                orders.into_iter().for_each(|[first, second]| self.order(first, second, switch));
                switches.push(switch);
            }
            self.choose_among(switches);
        }
    }

    /// Settles the open choice that has figured most in recent conflicts. `None` when all are settled.
    pub fn next_decision(&mut self) -> Option<Atom> {
        let solver = &self.solver;
        let activity = |switch: Signed| solver.nogoods.activity[switch as usize / 2];
        let mut best: Option<(f64, usize, Signed)> = None;
        for (index, switches) in self.choices.iter().enumerate() {
            if let Some(&on) = switches.iter().find(|&&switch| solver.bound(switch) > 0) {
                self.phases[index] = on;
                continue;
            }
            let open = || switches.iter().copied().filter(|&switch| solver.bound(switch ^ 1) < 0);
            let top = open().max_by(|&a, &b| activity(a).total_cmp(&activity(b)))?;
            let score = match self.mode & 3 {
                0 => activity(top),
                1 => switches.iter().map(|&s| activity(s)).sum::<f64>() / open().count() as f64,
                _ => switches.iter().map(|&s| activity(s)).sum::<f64>(),
            };
            if best.is_none_or(|best| score > best.0) {
                best = Some((score, index, top));
            }
        }
        let (_, index, top) = best?;
        let phase = self.phases[index];
        Some(Atom::on(if self.mode & 4 == 0 && phase != ORIGIN && solver.bound(phase ^ 1) < 0 { phase } else { top }))
    }

    /// The layout at the lower bounds, once every choice is settled.
    pub fn spots(&self) -> Vec<Spot> {
        let mut spots: Vec<Spot> =
            self.problem.pieces.iter().map(|piece| Spot { at: piece.pin.unwrap_or_default(), pose: 0 }).collect();
        for Member { piece, shape, poses } in &self.members {
            let corner = shape
                .body
                .unwrap_or(shape.envelope)
                .map(|[(variable, offset), _]| self.solver.bound(variable) + offset);
            spots[*piece] =
                Spot { at: corner, pose: poses.iter().position(|&pose| self.solver.bound(pose) > 0).unwrap_or(0) };
        }
        spots
    }
}
