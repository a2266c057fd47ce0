//! The primal heuristic: round the LP point one binary at a time, propagate, and repair conflicts by jumping back.
//! It has a domain of its own, so that nothing but its incumbents reaches the tree.

use super::domain::{Domain, literal};
use fastrand::Rng;

const MOST_CONFLICTS: usize = 30;

pub struct Diver {
    pub domain: Domain,
    random: Rng,
}

impl Diver {
    pub fn new(domain: Domain, seed: u64) -> Self {
        Self { domain, random: Rng::with_seed(seed) }
    }

    /// Values with every binary fixed and no row broken by the bounds, if it finds any.
    /// With an incumbent, it searches between that and the LP point.
    pub fn dive(&mut self, point: &[f64], incumbent: Option<&[f64]>, halted: impl Fn() -> bool) -> Option<Vec<f64>> {
        let domain = &mut self.domain;
        domain.forget();
        domain.backtrack(0);
        let pull = if self.random.bool() { 0.5 } else { 0.0 };
        let leaning = |column: usize| {
            incumbent.map_or(point[column], |best| point[column] + pull * (best[column] - point[column]))
        };
        let open = (0..point.len()).filter(|&column| domain.is_open_binary(column));
        let mut order: Vec<(usize, f64)> =
            open.map(|column| (column, leaning(column) + 0.2 * (self.random.f64() - 0.5))).collect();
        // A one says more than a zero wherever rows choose among binaries, so the surest ones go first.
        order.sort_by(|a, b| b.1.total_cmp(&a.1));

        let (mut next, mut conflicts) = (0, 0);
        while conflicts <= MOST_CONFLICTS && !domain.exhausted && !halted() {
            if !domain.propagate() {
                domain.backtrack(domain.nogoods.asserting_level);
                (next, conflicts) = (0, conflicts + 1);
                continue;
            }
            let Some(skipped) = order[next..].iter().position(|&(column, _)| domain.is_open_binary(column)) else {
                return Some((0..point.len()).map(|column| domain.bounds(column)[0]).collect());
            };
            next += skipped;
            domain.decide(literal(order[next].0, order[next].1 > 0.5));
        }
        None
    }
}
