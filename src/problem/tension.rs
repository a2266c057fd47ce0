//! The cheapest coordinates along one axis under difference constraints, in exact whole numbers.
//!
//! This is a minimum-cost tension problem. It is the dual of a minimum-cost flow, and the coordinates are that flow's
//! node potentials. It is solved by successive shortest paths (Ahuja, Magnanti and Orlin, *Network Flows*, 1993).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;
/// The capacity of a constraint: more than all weights together, so it gives way only to other constraints.
const UNBOUNDED: i128 = 1 << 100;

/// By complementary slackness its flow is `most` while its ends are less than `lead` apart, `least` while they are
/// more, and anything between when they are exactly so.
#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    lead: i64,
    flow: i128,
    least: i128,
    most: i128,
    /// The next arc at `from` and at `to`.
    next: [u32; 2],
}

#[derive(Clone, Copy)]
struct Node {
    at: i64,
    /// What flows in, less what flows out.
    excess: i128,
    first_arc: u32,
}

/// Arcs can be added to a solved one, and the next solve goes on from there.
#[derive(Clone)]
pub struct Tension {
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
}

/// The buffers of one search for an augmenting path.
#[derive(Default)]
pub struct Paths {
    /// For each node, its distance from the source, and the arc that it is reached by.
    arrivals: Vec<(i64, u32)>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
    settled: Vec<u32>,
}

impl Tension {
    /// Node 0 is the origin, and the others start at the given coordinates.
    pub fn new(start: impl Iterator<Item = i64>) -> Self {
        let nodes = [0].into_iter().chain(start).map(|at| Node { at, excess: 0, first_arc: NONE }).collect();
        Self { nodes, arcs: Vec::new() }
    }

    pub fn at(&self, node: usize) -> i64 {
        self.nodes[node].at
    }

    /// Keeps `to` at least `lead` past `from`.
    pub fn add_constraint(&mut self, from: usize, to: usize, lead: i64) {
        self.add(from, to, lead, [0, UNBOUNDED]);
    }

    /// Costs `weight` for each step that `to` is off from `lead` past `from`.
    pub fn add_distance_cost(&mut self, from: usize, to: usize, lead: i64, weight: i64) {
        self.add(from, to, lead, [-weight, weight].map(i128::from));
    }

    fn add(&mut self, from: usize, to: usize, lead: i64, [least, most]: [i128; 2]) {
        let flow = [most, 0, least][((self.at(to) - self.at(from) - lead).signum() + 1) as usize];
        let next = [from, to].map(|node| self.nodes[node].first_arc);
        for (node, push) in [(from, -flow), (to, flow)] {
            self.nodes[node].first_arc = self.arcs.len() as u32;
            self.nodes[node].excess += push;
        }
        self.arcs.push(Arc { from: from as u32, to: to as u32, lead, flow, least, most, next });
    }

    fn slack(&self, arc: &Arc) -> i64 {
        self.at(arc.to as usize) - self.at(arc.from as usize) - arc.lead
    }

    /// Returns the least cost, or `None` if the constraints contradict each other.
    pub fn solve(&mut self, paths: &mut Paths) -> Option<i128> {
        for node in 0..self.nodes.len() {
            while self.nodes[node].excess > 0 {
                self.augment(node, paths);
            }
        }
        let mut cost = 0;
        for arc in &self.arcs {
            match self.slack(arc) {
                ..0 if arc.most == UNBOUNDED => return None,
                slack => cost -= arc.flow * i128::from(slack),
            }
        }
        Some(cost)
    }

    /// Dijkstra's search from a node with an excess to one with a deficit, with each arc's slack as its length.
    /// The potentials then rise so that the path has no slack.
    fn augment(&mut self, source: usize, paths: &mut Paths) {
        let Paths { arrivals, queue, settled } = paths;
        arrivals.clear();
        arrivals.resize(self.nodes.len(), (i64::MAX, NONE));
        arrivals[source].0 = 0;
        settled.clear();
        queue.clear();
        queue.push(Reverse((0, source as u32)));
        // The excesses add up to zero, and the arcs that made them can carry them back, so the search ends in a sink.
        let mut sink = source;
        let mut travel = 0;
        while let Some(Reverse((distance, node))) = queue.pop() {
            if distance > arrivals[node as usize].0 {
                continue;
            }
            sink = node as usize;
            travel = distance;
            if self.nodes[sink].excess < 0 {
                break;
            }
            settled.push(node);
            let mut index = self.nodes[sink].first_arc;
            while let Some(arc) = self.arcs.get(index as usize) {
                let (other, can_carry, slack, next) = match arc.from == node {
                    true => (arc.to, arc.flow < arc.most, self.slack(arc), arc.next[0]),
                    false => (arc.from, arc.flow > arc.least, -self.slack(arc), arc.next[1]),
                };
                if can_carry && distance + slack < arrivals[other as usize].0 {
                    arrivals[other as usize] = (distance + slack, index);
                    queue.push(Reverse((distance + slack, other)));
                }
                index = next;
            }
        }
        settled.iter().for_each(|&node| self.nodes[node as usize].at += travel - arrivals[node as usize].0);
        let origin = self.nodes[0].at;
        if origin != 0 {
            self.nodes.iter_mut().for_each(|node| node.at -= origin);
        }
        self.push_flow(source, sink, arrivals);
    }

    fn push_flow(&mut self, source: usize, sink: usize, arrivals: &[(i64, u32)]) {
        let mut flow = self.nodes[source].excess.min(-self.nodes[sink].excess);
        let mut node = sink;
        while let Some(arc) = self.arcs.get(arrivals[node].1 as usize) {
            let forward = arc.to as usize == node;
            flow = flow.min(if forward { arc.most - arc.flow } else { arc.flow - arc.least });
            node = if forward { arc.from } else { arc.to } as usize;
        }
        node = sink;
        while let Some(arc) = self.arcs.get_mut(arrivals[node].1 as usize) {
            let forward = arc.to as usize == node;
            arc.flow += if forward { flow } else { -flow };
            node = if forward { arc.from } else { arc.to } as usize;
        }
        self.nodes[source].excess -= flow;
        self.nodes[sink].excess += flow;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_solve_is_as_cheap_as_any_whole_coordinates() {
        let (mut random, mut paths, mut contradictions) = (fastrand::Rng::with_seed(6), Paths::default(), 0);
        for _ in 0..200 {
            let mut tension = Tension::new([0; 3].map(|_| random.i64(-9..9)).into_iter());
            (1..4).for_each(|node| {
                [(0, node, 0), (node, 0, -6)].into_iter().for_each(|(a, b, lead)| tension.add_constraint(a, b, lead))
            });
            let mut costs: Vec<([i64; 4], i64)> =
                (0..343).map(|code| ([0, code % 7, code / 7 % 7, code / 49], 0)).collect();
            while !costs.is_empty() && tension.arcs.len() < 16 {
                let (from, lead, weight) = (random.usize(..4), random.i64(-3..4), random.i64(0..9));
                let to = (from + random.usize(1..4)) % 4;
                if weight < 3 {
                    tension.add_constraint(from, to, lead);
                    costs.retain(|(at, _)| at[to] - at[from] >= lead);
                } else {
                    tension.add_distance_cost(from, to, lead, weight);
                    costs.iter_mut().for_each(|(at, cost)| *cost += weight * (at[to] - at[from] - lead).abs());
                }
                assert_eq!(tension.solve(&mut paths), costs.iter().map(|&(_, cost)| cost.into()).min());
            }
            contradictions += usize::from(costs.is_empty());
        }
        assert!(contradictions > 10);
    }
}
