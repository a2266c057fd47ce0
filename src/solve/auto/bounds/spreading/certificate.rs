//! The proof of a bound. Its check trusts nothing of how it was found: any numbers at all give a true bound, or none.

use super::inequality::{Floors, Inequality};
use super::interval::Interval;
use super::points::{Points, all_pairs};
use std::rc::Rc;

/// Up to here no product overflows.
const MOST_MAGNITUDE: f64 = 1e60;

pub struct Certificate<'a> {
    /// Each with its multiplier.
    pub inequalities: Vec<(&'a Inequality, f64)>,
    /// Each has a charge `q` for every point but the last, whose charge makes their sum zero.
    /// Then `Σ −q[a] q[b] distance(a, b) ≥ 0` over all pairs.
    pub charges: Vec<Vec<f64>>,
}

impl Certificate<'_> {
    /// No layout's sum of weights times distances is less. The inequalities and the charges account for a part of each
    /// pair's weight, and the rest counts at the distance that is worst for it.
    pub fn bound(&self, points: &Rc<Points>) -> Option<f64> {
        let floors = Floors::new(points.clone());
        let mut rest: Vec<Interval> = points.pairs.iter().map(|pair| Interval::whole(pair.weight)).collect();
        let mut bound = Interval::ZERO;
        for &(inequality, multiplier) in &self.inequalities {
            ((0.0..MOST_MAGNITUDE).contains(&multiplier) && inequality.is_well_formed(points)).then_some(())?;
            inequality.terms(points, |pair, weight| rest[pair] = rest[pair] - weight * multiplier);
            bound = bound + floors.of(inequality) * multiplier;
        }
        for given in &self.charges {
            (given.len() + 1 == points.count() && given.iter().all(|it| it.abs() < MOST_MAGNITUDE)).then_some(())?;
            let mut charges: Vec<Interval> = given.iter().copied().map(Interval::exact).collect();
            charges.push(Interval::ZERO - charges.iter().copied().sum());
            for (rest, [a, b]) in rest.iter_mut().zip(all_pairs(points.count())) {
                *rest = *rest + charges[a] * charges[b];
            }
        }
        for (&rest, pair) in rest.iter().zip(&points.pairs) {
            bound = bound + (rest * Interval::whole(pair.least)).min(rest * Interval::whole(pair.most));
        }
        Some(bound.low)
    }
}
