//! Branch and bound under every rule, depth first. Items come in one at a time and take their cheapest positions.
//! Only where two of them then collide, or one is cut off, does the search branch on how to mend that.

use super::passage::{self, Order};
use crate::layout::geometry::reach::Reach;
use crate::layout::{AXES, Rect, Side, X, Y};
use crate::problem::{GridCost, Link, Network, Plan, Problem, Spot, TrueCost};
use crate::stop::Stop;

#[derive(Clone)]
struct Node<'a> {
    network: Network<'a>,
    /// How many of the order's items are in.
    entered: usize,
    bound: GridCost,
}

/// `item` has its corner in a region that `other` closes.
struct Collision {
    item: usize,
    other: usize,
    region: Rect<i64>,
    depth: i64,
}

pub struct Descent<'a> {
    problem: &'a Problem,
    /// The items that may move, as they come in.
    order: Vec<usize>,
    /// Along these axes, the first item may be taken to be no further than the second.
    mirrors: [bool; 2],
    /// By the number of items that are in: the least that the other links can cost.
    outside: Vec<GridCost>,
    open: Vec<Node<'a>>,
    /// The least bound of all that was left unsearched: beyond a cutoff, or under a leaf that costs more than its bound.
    pub least_cut: GridCost,
    /// The least that the movers' moves cost. The nodes' bounds are of the transport alone.
    paid: GridCost,
    reach: Reach<i64>,
}

impl<'a> Descent<'a> {
    /// The free items that are not `movers` stay at home, where they must be legal among themselves.
    pub fn new(problem: &'a Problem, movers: &[usize]) -> Self {
        let mut network = Network::new(problem, &problem.blank_spots());
        for item in problem.free().filter(|item| !movers.contains(item)) {
            network.fix(item, problem.objects[item].home.unwrap_or_default());
        }
        let order = order_of_entry(problem, movers);
        let mut outside = vec![0; order.len() + 1];
        for link in &problem.links {
            match order.iter().rposition(|item| link.ends.contains(item)) {
                Some(last) => outside[..=last].iter_mut().for_each(|cost| *cost += link.cost_over(link.least)),
                None => network.pull(link),
            }
        }
        let root = network.solve().map(|cost| Node { network, entered: 0, bound: cost + outside[0] });
        Self {
            problem,
            order,
            outside,
            mirrors: AXES.map(|s| problem.may_be_mirrored(s)),
            open: Vec::from_iter(root),
            least_cut: GridCost::MAX,
            paid: movers.iter().map(|&item| problem.least_price(item)).sum(),
            reach: Reach::default(),
        }
    }

    /// Raises what the links that are not in yet must cost. `least_cost` gets those, and the number of items that are in.
    pub fn foresee(&mut self, mut least_cost: impl FnMut(usize, &[Link]) -> GridCost) {
        for entered in 1..self.order.len() {
            let is_outside = |link: &&Link| link.ends.iter().any(|end| self.order[entered..].contains(end));
            let links: Vec<Link> = self.problem.links.iter().filter(is_outside).copied().collect();
            self.outside[entered] = self.outside[entered].max(least_cost(entered, &links));
        }
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Visits one node, and returns it if it is a layout. Nothing dearer than `cutoff` is looked at.
    pub fn advance(&mut self, cutoff: GridCost) -> Option<(Vec<Spot>, TrueCost)> {
        let node = self.open.pop()?;
        if node.bound + self.paid > cutoff {
            self.least_cut = self.least_cut.min(node.bound + self.paid);
            return None;
        }
        let mut children = if let Some(collision) = self.deepest_collision(&node) {
            part(&node, &collision)
        } else if let Some(openings) = passage::openings(self.problem, &node.network, &mut self.reach) {
            open_one(&node, &openings)
        } else if node.entered < self.order.len() {
            self.enter(&node)
        } else {
            return self.close(&node);
        };
        children.retain_mut(|child| {
            let outside = self.outside[child.entered];
            child.network.solve().map(|cost| child.bound = child.bound.max(cost + outside)).is_some()
        });
        children.sort_by_key(|child| child.bound);
        self.open.extend(children.into_iter().rev());
        None
    }

    /// A leaf's positions are the cheapest by the direct cost. Unless the true cost agrees, others may be cheaper.
    fn close(&mut self, leaf: &Node<'_>) -> Option<(Vec<Spot>, TrueCost)> {
        let plan = Plan::from(leaf.network.spots()?);
        let cost = self.problem.true_cost(&plan);
        if !cost.is_some_and(|cost| cost.meets(leaf.bound + self.paid)) {
            self.least_cut = self.least_cut.min(leaf.bound + self.paid);
        }
        Some((plan.spots, cost?))
    }

    fn deepest_collision(&self, node: &Node<'_>) -> Option<Collision> {
        let (problem, network, mut deepest) = (self.problem, &node.network, None::<Collision>);
        for &item in &self.order[..node.entered] {
            let spot = network.spot(item)?;
            let pose = problem.pose(item, spot);
            let mut weigh = |other: usize, region: Rect<i64>| {
                let depth = AXES.map(|s| (spot.at[s] - region.min[s]).min(region.max[s] - spot.at[s]));
                let depth = depth[X].min(depth[Y]);
                if depth > deepest.as_ref().map_or(0, |it| it.depth) {
                    deepest = Some(Collision { item, other, region, depth });
                }
            };
            for (other, object) in
                problem.barriers().iter().enumerate().filter(|&(it, _)| it > item || !network.is_loose(it))
            {
                if let Some(others) = network.spot(other) {
                    object.closes(others, pose, problem.rule, &mut |region| weigh(other, region));
                }
            }
            for spacing in problem.spacings.iter().filter(|spacing| spacing.ends.contains(&item)) {
                let other = spacing.partner(item);
                let region =
                    network.spot(other).and_then(|it| spacing.too_close(pose.footprint.size, &problem.body(other, it)));
                region.into_iter().for_each(|region| weigh(other, region));
            }
        }
        deepest
    }

    /// A child for each pose of the next item, and each wall that it can stand against.
    fn enter(&self, node: &Node<'a>) -> Vec<Node<'a>> {
        let (problem, item, mut children) = (self.problem, self.order[node.entered], Vec::new());
        let joins = |ends: &[usize; 2]| {
            ends.contains(&item) && ends.iter().all(|&end| end == item || node.network.spot(end).is_some())
        };
        for (index, pose) in problem.objects[item].poses.iter().enumerate() {
            for stand in problem.stands(pose, problem.corner_range(&pose.footprint, problem.ceiling)) {
                let mut child = Node { entered: node.entered + 1, ..node.clone() };
                child.network.release(item, index, &stand);
                problem.spacings.iter().filter(|it| joins(&it.ends)).for_each(|it| child.network.tether(it));
                problem.links.iter().filter(|link| joins(&link.ends)).for_each(|link| child.network.pull(link));
                for axis in AXES.into_iter().filter(|&s| node.entered == 1 && self.mirrors[s]) {
                    let first = problem.footprint(self.order[0], node.network.spot(self.order[0]).unwrap_or_default());
                    let lead = (first.size[axis] - pose.footprint.size[axis] + 1).div_euclid(2);
                    child.network.order(Some(self.order[0]), Some(item), axis, lead);
                }
                children.push(child);
            }
        }
        children
    }
}

/// Left of the region, right of it, or else below or above it. No layout is in two children.
fn part<'a>(node: &Node<'a>, Collision { item, other, region, .. }: &Collision) -> Vec<Node<'a>> {
    let corner = node.network.spot(*other).unwrap_or_default().at;
    let child = |side: Side| {
        let mut child = node.clone();
        child.network.keep_beside(*item, *other, region, side);
        if side.axis == Y {
            child.network.confine(
                *item,
                Some(*other),
                X,
                [region.min[X] + 1, region.max[X] - 1].map(|at| at - corner[X]),
            );
        }
        child
    };
    Side::ALL.map(child).into()
}

/// Each child has one opening, and none of those before it.
fn open_one<'a>(node: &Node<'a>, openings: &[Order]) -> Vec<Node<'a>> {
    let (mut rest, mut children) = (node.clone(), Vec::new());
    for &Order { leader, follower, axis, lead } in openings {
        let mut child = rest.clone();
        child.network.order(leader, follower, axis, lead);
        children.push(child);
        rest.network.order(follower, leader, axis, 1 - lead);
    }
    children
}

/// Next is always the item with the heaviest links to those that are in, so that bounds rise early.
fn order_of_entry(problem: &Problem, movers: &[usize]) -> Vec<usize> {
    let (mut waiting, mut order) = (movers.to_vec(), Vec::new());
    let (mut total, mut inward) = (vec![0; problem.objects.len()], vec![0; problem.objects.len()]);
    for (link, end) in problem.links.iter().flat_map(|link| link.ends.map(|end| (link, end))) {
        total[end] += link.weight;
        inward[end] += if movers.contains(&link.partner(end)) { 0 } else { link.weight };
    }
    let rules = |item: usize| problem.spacings.iter().filter(|spacing| spacing.ends.contains(&item)).count();
    while !waiting.is_empty() {
        waiting.sort_by_cached_key(|&it| (inward[it], total[it], rules(it), problem.objects[it].area().to_bits()));
        let Some(next) = waiting.pop() else { break };
        let links = problem.links.iter().filter(|link| link.ends.contains(&next));
        links.for_each(|link| inward[link.partner(next)] += link.weight);
        order.push(next);
    }
    order
}

/// A bound on a small problem's cost from at most so many nodes: the least cost itself if they suffice, and
/// [`GridCost::MAX`] if there is no layout. A cost of `enough` or less ends the search.
pub fn least_cost(problem: &Problem, enough: GridCost, nodes: &mut u64, stop: &Stop) -> GridCost {
    let mut descent = Descent::new(problem, &problem.free().collect::<Vec<_>>());
    let mut best = GridCost::MAX;
    while !descent.is_done() && best > enough && *nodes > 0 && !stop.requested() {
        *nodes -= 1;
        best = descent.advance(best - 1).map_or(best, |(_, cost)| best.min(cost.on_grid()));
    }
    descent.open.iter().map(|node| node.bound).fold(best.min(descent.least_cut), GridCost::min)
}
