//! A clause-learning solver for choices among difference constraints, in exact integers.
//!
//! Every fact is a bound, "variable ≥ value", and learned nogoods speak of bounds too. No value is ever enumerated,
//! so fine units cost no more than coarse ones.
//! That is lazy clause generation (Ohrimenko, Stuckey and Codish, 2009).

use super::nogoods::Nogoods;

/// A variable or its negative, so that every bound is a lower bound. The two are neighbours in every table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signed(u32);

pub const NEVER: u32 = u32::MAX;
/// Fixed at zero.
pub const ORIGIN: Signed = Signed(0);
/// A switch that is always on.
pub const ALWAYS: Signed = Signed(2);

/// Bounds creep round a cycle of items until they cross, which for very thin items in a large room has no end in sight.
const LONGEST_TRAIL: usize = 1_000_000;

/// `signed ≥ value`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom {
    pub signed: Signed,
    pub value: i64,
}

impl Signed {
    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn variable(self) -> usize {
        self.index() / 2
    }
}

impl Atom {
    pub fn on(switch: Signed) -> Self {
        Self { signed: switch, value: 1 }
    }

    pub fn not(self) -> Self {
        Self { signed: self.signed.negated(), value: 1 - self.value }
    }
}

/// While `switch` is on, `to ≥ from + weight`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: Signed,
    pub to: Signed,
    pub switch: Signed,
    pub weight: i64,
}

#[derive(Clone, Copy)]
pub enum Reason {
    Decision,
    /// The edge pushed the bound.
    Pushed(Edge),
    /// The edge's switch is off, because these two bounds leave no room for it.
    NoRoom([Atom; 2]),
    Nogood(u32),
}

#[derive(Clone, Copy)]
pub struct Change {
    pub signed: Signed,
    pub previous: u32,
    pub before: i64,
    pub level: u32,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Solver {
    pub lower: Vec<i64>,
    pub root: Vec<i64>,
    pub latest: Vec<u32>,
    pub trail: Vec<Change>,
    pub level_starts: Vec<usize>,
    pub nogoods: Nogoods,
    /// Atoms that all hold and cannot hold together.
    pub conflict: Vec<Atom>,
    /// The edges out of a variable, or under a switch.
    edges: Vec<Vec<Edge>>,
    propagated: usize,
}

impl Solver {
    pub fn new() -> Self {
        let mut solver = Self::default();
        solver.variable(0, 0);
        solver.variable(1, 1);
        solver
    }

    pub fn variable(&mut self, least: i64, most: i64) -> Signed {
        self.lower.extend([least, -most]);
        self.root.extend([least, -most]);
        self.latest.extend([NEVER; 2]);
        self.edges.extend([Vec::new(), Vec::new()]);
        self.nogoods.add_variable();
        Signed(self.lower.len() as u32 - 2)
    }

    pub fn bound(&self, signed: Signed) -> i64 {
        self.lower[signed.index()]
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.bound(atom.signed) >= atom.value
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    /// Only at the root. Returns false if that leaves no solution.
    pub fn add_edge(&mut self, edge: Edge) -> bool {
        let mirror = Edge { from: edge.to.negated(), to: edge.from.negated(), ..edge };
        for edge in [edge, mirror] {
            self.edges[edge.from.index()].push(edge);
            self.edges[edge.switch.index()].push(edge);
        }
        self.follow(edge) && self.follow(mirror)
    }

    pub fn decide(&mut self, atom: Atom) {
        self.level_starts.push(self.trail.len());
        if !self.holds(atom) {
            self.set(atom, Reason::Decision);
        }
    }

    /// The atom must be neither true nor false yet.
    pub fn set(&mut self, atom: Atom, reason: Reason) {
        let index = atom.signed.index();
        let change = Change {
            signed: atom.signed,
            previous: self.latest[index],
            before: self.lower[index],
            level: self.level() as u32,
            reason,
        };
        (self.lower[index], self.latest[index]) = (atom.value, self.trail.len() as u32);
        self.trail.push(change);
        if change.level == 0 {
            self.root[index] = atom.value;
        }
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for change in self.trail.drain(start..).rev() {
            (self.lower[change.signed.index()], self.latest[change.signed.index()]) = (change.before, change.previous);
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
        self.nogoods.propagated = self.nogoods.propagated.min(start);
    }

    /// Propagation was cut short, and the solver is of no more use.
    pub fn is_overrun(&self) -> bool {
        self.trail.len() > LONGEST_TRAIL
    }

    /// Returns false on a conflict. Edges go first: they are cheap, and give the most general explanations.
    pub fn propagate(&mut self) -> bool {
        loop {
            while let Some(&Change { signed, .. }) = self.trail.get(self.propagated) {
                if self.is_overrun() {
                    return true;
                }
                self.propagated += 1;
                let current = self.latest[signed.index()] as usize == self.propagated - 1;
                if current
                    && !(0..self.edges[signed.index()].len())
                        .all(|index| self.follow(self.edges[signed.index()][index]))
                {
                    return false;
                }
            }
            if self.nogoods.propagated == self.trail.len() {
                return true;
            }
            if !self.propagate_nogoods() {
                return false;
            }
        }
    }

    #[inline(always)]
    fn follow(&mut self, edge: Edge) -> bool {
        let reached = self.bound(edge.from) + edge.weight;
        let (on, overshoot) = (self.bound(edge.switch) > 0, reached + self.bound(edge.to.negated()));
        if overshoot > 0 {
            if on || self.bound(edge.switch.negated()) < 0 {
                // The spare is shared between the two bounds, to keep both as general as can be.
                let value = self.bound(edge.from) - (overshoot - 1) / 2;
                let ends = [
                    Atom { signed: edge.from, value },
                    Atom { signed: edge.to.negated(), value: 1 - value - edge.weight },
                ];
                if on {
                    self.conflict.clear();
                    self.conflict.extend([ends[0], ends[1], Atom::on(edge.switch)]);
                    return false;
                }
                self.set(Atom::on(edge.switch).not(), Reason::NoRoom(ends));
            }
        } else if on && reached > self.bound(edge.to) {
            self.set(Atom { signed: edge.to, value: reached }, Reason::Pushed(edge));
        }
        true
    }
}
