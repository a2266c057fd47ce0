//! The cheapest positions for items whose poses and orders are chosen. The two axes are independent then.

use super::tension::{Paths, Tension};
use super::{GridCost, Link, Precedence, Problem, Spacing, Spot};
use crate::layout::{AXES, Rect, Side, X, Y};

const ORIGIN: usize = 0;
/// Under the height objective, this node lies above every item and is pulled down.
const TOP: usize = 1;
const FIRST_ITEM: usize = 2;

/// An offset from the corner of an object that is in, or else from the room's.
pub type Point = (Option<usize>, [i64; 2]);

#[derive(Clone, Copy, PartialEq)]
enum Stance {
    Absent,
    Fixed(Spot),
    Loose { pose: usize },
}

#[derive(Clone)]
pub struct Network<'a> {
    problem: &'a Problem,
    axes: [Tension; 2],
    stances: Vec<Stance>,
    /// What links between fixed objects cost, or `None` once a demand on fixed objects has failed.
    fixed_cost: Option<GridCost>,
}

impl<'a> Network<'a> {
    /// No free item is in it yet. Where the cost leaves a choice, they will stay near `start`.
    pub fn new(problem: &'a Problem, start: &[Spot]) -> Self {
        let mut axes = AXES.map(|s| Tension::new([0].into_iter().chain(start.iter().map(|spot| spot.at[s]))));
        if problem.objective.is_height() {
            axes[Y].add_constraint(ORIGIN, TOP, problem.tallest_item());
            axes[Y].add_distance_cost(ORIGIN, TOP, 0, 1);
        }
        let stances = problem.items().iter().map(|item| item.pinned_spot().map_or(Stance::Absent, Stance::Fixed));
        Self { problem, axes, stances: stances.collect(), fixed_cost: Some(problem.legs_cost) }
    }

    /// Brings in an item that stays on a spot.
    pub fn fix(&mut self, item: usize, spot: Spot) {
        self.stances[item] = Stance::Fixed(spot);
        self.keep_under_top(item, spot.pose);
    }

    /// Brings in an item whose corner may be anywhere in `stand`.
    pub fn release(&mut self, item: usize, pose: usize, stand: &Rect<i64>) {
        self.stances[item] = Stance::Loose { pose };
        AXES.into_iter().for_each(|s| self.confine(item, None, s, [stand.min[s], stand.max[s]]));
        self.keep_under_top(item, pose);
    }

    fn keep_under_top(&mut self, item: usize, pose: usize) {
        if self.problem.objective.is_height() {
            let (node, offset) = self.anchor(Some(item), Y);
            let top = self.problem.objects[item].poses[pose].footprint.envelope([0; 2]).max[Y];
            self.axes[Y].add_constraint(node, TOP, offset + top);
        }
    }

    pub fn is_loose(&self, object: usize) -> bool {
        matches!(self.stances.get(object), Some(Stance::Loose { .. }))
    }

    /// As of the last solve.
    pub fn spot(&self, object: usize) -> Option<Spot> {
        match self.stances.get(object) {
            None => self.problem.objects[object].pinned_spot(),
            Some(Stance::Absent) => None,
            Some(&Stance::Fixed(spot)) => Some(spot),
            Some(&Stance::Loose { pose }) => {
                Some(Spot { at: AXES.map(|s| self.axes[s].at(FIRST_ITEM + object)), pose })
            }
        }
    }

    pub fn spots(&self) -> Option<Vec<Spot>> {
        (0..self.stances.len()).map(|item| self.spot(item)).collect()
    }

    /// The node that an object's corner hangs on, and how far from it. Without an object, the room's corner.
    fn anchor(&self, object: Option<usize>, axis: usize) -> (usize, i64) {
        match object {
            Some(item) if self.is_loose(item) => (FIRST_ITEM + item, 0),
            _ => (ORIGIN, object.and_then(|object| self.spot(object)).map_or(0, |spot| spot.at[axis])),
        }
    }

    /// Keeps the follower's corner at least `lead` past the leader's. `None` is the room's corner.
    pub fn order(&mut self, leader: Option<usize>, follower: Option<usize>, axis: usize, lead: i64) {
        let [(from, from_offset), (to, to_offset)] = [leader, follower].map(|object| self.anchor(object, axis));
        if from != to {
            self.axes[axis].add_constraint(from, to, lead + from_offset - to_offset);
        } else if to_offset - from_offset < lead {
            self.fixed_cost = None;
        }
    }

    /// Keeps an item's corner within limits, which count from another object's corner.
    pub fn confine(&mut self, item: usize, from: Option<usize>, axis: usize, [least, most]: [i64; 2]) {
        self.order(from, Some(item), axis, least);
        self.order(Some(item), from, axis, -most);
    }

    /// Keeps an item's corner on one side of a region, which is given where `other` stands now and moves with it.
    pub fn keep_beside(&mut self, item: usize, other: usize, region: &Rect<i64>, side: Side) {
        let edge = side.edge(region) - self.spot(other).unwrap_or_default().at[side.axis];
        match side.high {
            true => self.order(Some(other), Some(item), side.axis, edge),
            false => self.order(Some(item), Some(other), side.axis, -edge),
        }
    }

    /// Keeps a spacing's greatest gap. Both ends must be in.
    pub fn tether(&mut self, spacing: &Spacing) {
        let [item, other] = spacing.ends;
        let [own, others] = spacing.ends.map(|end| self.problem.footprint(end, self.spot(end).unwrap_or_default()));
        if let Some(range) = spacing.near_enough(own.size, &others.body([0; 2])) {
            AXES.into_iter().for_each(|s| self.confine(item, Some(other), s, [range.min[s], range.max[s]]));
        }
    }

    /// Makes a link count. Both ends must be in.
    pub fn pull(&mut self, link: &Link) {
        self.pull_together([0, 1].map(|end| self.terminal(link, end)), link.weight);
    }

    /// A link's terminal at one end.
    pub fn terminal(&self, link: &Link, end: usize) -> Point {
        let object = link.ends[end];
        let pose = self.problem.pose(object, self.spot(object).unwrap_or_default());
        (Some(object), pose.terminals[link.terminals()[end] as usize])
    }

    /// Makes the distance between two points count.
    pub fn pull_together(&mut self, points: [Point; 2], weight: i64) {
        for axis in AXES {
            let [(from, from_offset), (to, to_offset)] = points.map(|(object, point)| {
                let (node, offset) = self.anchor(object, axis);
                (node, offset + point[axis])
            });
            if from != to {
                self.axes[axis].add_distance_cost(from, to, from_offset - to_offset, weight);
            } else if let Some(cost) = &mut self.fixed_cost {
                *cost += GridCost::from(weight) * GridCost::from((from_offset - to_offset).abs());
            }
        }
    }

    /// Makes every link count that has a loose end.
    pub fn pull_loose(&mut self) {
        for link in &self.problem.links {
            if link.ends.iter().any(|&end| self.is_loose(end)) {
                self.pull(link);
            }
        }
    }

    /// Moves the loose items to their cheapest positions. `None` if there are none.
    pub fn solve(&mut self) -> Option<GridCost> {
        thread_local!(static PATHS: std::cell::RefCell<Paths> = Default::default());
        PATHS.with_borrow_mut(|paths| Some(self.fixed_cost? + self.axes[X].solve(paths)? + self.axes[Y].solve(paths)?))
    }
}

impl Problem {
    /// The cheapest layout in first poses that keeps the choices, which must part every pair. `start` is a guess.
    pub fn cheapest_under(&self, choices: &[Precedence], start: &[Spot]) -> Option<Vec<Spot>> {
        if self.is_strip() {
            return self.compact(choices);
        }
        let mut network = Network::new(self, start);
        for item in self.free() {
            network.release(item, 0, &self.corner_range(self.objects[item].footprint(), self.ceiling));
        }
        choices.iter().for_each(|it| network.order(Some(it.leader), Some(it.follower), it.axis, it.lead));
        self.spacings.iter().for_each(|spacing| network.tether(spacing));
        self.links.iter().for_each(|link| network.pull(link));
        network.solve().and(network.spots())
    }
}
