//! A lower bound on the transport. Small groups of items are solved exactly, each with the room to itself, and a
//! linear program adds up what they prove without counting any link twice.

use super::legs::Legs;
use crate::problem::{GridCost, Problem};
use crate::solve::auto::board::Board;
use crate::solve::auto::proofs::least_cost;
use crate::solve::auto::turns::Strategy;
use crate::stop::Stop;
use fastrand::Rng;
use std::collections::HashSet;

const MOST_LINKS: usize = 4000;
const MOST_IN_A_GROUP: usize = 6;
const NODES_PER_GROUP: u64 = 20_000;
const SHARE: f64 = 0.15;
/// Groups grow by an item once a round gains less than this share of the bound.
const LEAST_GAIN: f64 = 0.002;

pub struct TransportBound<'a> {
    problem: &'a Problem,
    legs: Legs,
    random: Rng,
    links_of: Vec<Vec<usize>>,
    /// A round grows one group from each free item. These are still to come.
    seeds: Vec<usize>,
    size: usize,
    tried: HashSet<Vec<usize>>,
    bound: GridCost,
}

impl<'a> TransportBound<'a> {
    pub fn new(problem: &'a Problem, stop: &Stop, seed: u64) -> Option<Self> {
        let legs = (problem.links.len() <= MOST_LINKS).then(|| Legs::new(problem, stop))??;
        let mut links_of = vec![Vec::new(); problem.objects.len()];
        for (index, link) in problem.links.iter().enumerate() {
            link.ends.into_iter().for_each(|end| links_of[end].push(index));
        }
        let random = Rng::with_seed(seed);
        Some(Self { problem, legs, random, links_of, seeds: Vec::new(), size: 2, tried: HashSet::new(), bound: 0 })
    }

    /// Takes in the items with the heaviest links to the group, where the LP still has those links short.
    fn grow(&mut self, seed: usize) -> Vec<usize> {
        let (problem, mut group) = (self.problem, vec![seed]);
        let mut appeal = vec![0.0; problem.objects.len()];
        while let Some(&last) = group.last().filter(|_| group.len() < self.size) {
            for &index in &self.links_of[last] {
                let link = &problem.links[index];
                let shortness = (link.least as f64 + 1.0) / (self.legs.lengths[index] + 1.0);
                appeal[link.partner(last)] += link.weight as f64 * shortness.powi(3) * (0.3 + self.random.f64());
            }
            let candidates = problem.free().filter(|item| appeal[*item] > 0.0 && !group.contains(item));
            let Some(next) = candidates.max_by(|&a, &b| appeal[a].total_cmp(&appeal[b])) else { break };
            group.push(next);
        }
        group.sort_unstable();
        group
    }

    fn cut(&mut self, group: &[usize], board: &Board<'_>) {
        let problem = self.problem;
        let is_fixed = |end: &usize| problem.objects[*end].pin.is_some();
        let mut links: Vec<usize> = group.iter().flat_map(|&item| &self.links_of[item]).copied().collect();
        links.retain(|&link| problem.links[link].ends.iter().all(|end| group.contains(end) || is_fixed(end)));
        links.sort_unstable();
        links.dedup();
        let is_held = links.iter().any(|&link| problem.links[link].ends.iter().any(is_fixed))
            || group.iter().any(|&item| problem.objects[item].poses[0].is_held());
        let part = if is_held { problem.part(group) } else { problem.bare_part(group) };
        let assumed: f64 = links.iter().map(|&it| problem.links[it].weight as f64 * self.legs.lengths[it]).sum();
        let (enough, mut nodes) = ((assumed * 1.001) as GridCost, NODES_PER_GROUP);
        let cost = least_cost(&part, enough, &mut nodes, board.stop);
        board.count_nodes(NODES_PER_GROUP - nodes);
        if cost > enough {
            self.legs.add_cut(&links, cost);
        }
    }
}

impl Strategy for TransportBound<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        if let Some(seed) = self.seeds.pop() {
            let group = self.grow(seed);
            if self.tried.insert(group.clone()) {
                self.cut(&group, board);
            }
            // A large room's round is long, and what it has found so far should count if the time ends.
            if !self.seeds.len().is_multiple_of(16) || self.seeds.is_empty() {
                return SHARE;
            }
        }
        let Some(bound) = self.legs.solve() else { return 0.0 };
        board.raise_bound(bound);
        if self.seeds.is_empty() {
            let gain = (bound - std::mem::replace(&mut self.bound, bound)) as f64;
            self.size += usize::from(gain <= LEAST_GAIN * bound as f64);
            self.seeds = self.problem.free().collect();
        }
        if self.size > MOST_IN_A_GROUP { 0.0 } else { SHARE }
    }
}
