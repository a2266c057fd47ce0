//! A lower bound on the transport from the room that items take: they cannot all be close to their partners at once.
//! `docs/bounds.md` has the derivation. Only `points`, `inequality`, `certificate` and `interval` must be right for the
//! bound to be true. The other files search for a good certificate.

mod certificate;
mod inequality;
mod interval;
mod matrix;
mod points;
mod relaxation;
mod separation;
#[cfg(test)]
mod tests;

use super::growth::HALVES;
use crate::problem::{GridCost, Link, Problem};
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;
use points::Points;
use relaxation::Relaxation;

const SHARE: f64 = 0.3;
/// Its share if other bounds are higher after two checks.
const SHARE_BEHIND: f64 = 0.1;
const ROUNDS_BETWEEN_CHECKS: usize = 8;
/// It has stalled once doubling its rounds has closed less than this share of the gap.
const LEAST_GAIN: f64 = 0.01;
/// The first number of rounds at which that is asked.
const FEWEST_ROUNDS: usize = 64;

pub struct Spreading {
    relaxation: Relaxation,
    rounds: usize,
    /// Of the links alone, without their legs: now, and when the rounds were last a power of two.
    bound: GridCost,
    earlier_bound: GridCost,
}

impl Spreading {
    pub fn new(problem: &Problem) -> Option<Self> {
        Self::of_links(problem, &problem.links)
    }

    fn of_links(problem: &Problem, links: &[Link]) -> Option<Self> {
        Some(Self { relaxation: Relaxation::new(Points::new(problem, links)?), rounds: 0, bound: 0, earlier_bound: 0 })
    }

    /// No layout makes some of a problem's links cost less, between their terminals.
    pub fn least_cost_of(problem: &Problem, links: &[Link], rounds: usize) -> GridCost {
        let Some(mut spreading) = Self::of_links(problem, links) else { return 0 };
        (0..rounds).for_each(|_| spreading.advance());
        spreading.bound
    }

    fn advance(&mut self) {
        self.relaxation.advance(self.rounds);
        self.rounds += 1;
        if self.rounds.is_multiple_of(ROUNDS_BETWEEN_CHECKS) {
            let proven = self.relaxation.certificate().bound(&self.relaxation.points).unwrap_or_default();
            self.bound = self.bound.max((proven / HALVES as f64).ceil() as GridCost);
        }
    }
}

impl Strategy for Spreading {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        self.advance();
        let bound = board.problem.legs_cost + self.bound;
        board.raise_bound(bound);
        if self.rounds.is_power_of_two() {
            let gain = self.bound - std::mem::replace(&mut self.earlier_bound, self.bound);
            let gap = board.cost().map_or(0, |cost| cost.on_grid() - bound);
            if self.rounds >= FEWEST_ROUNDS && gain as f64 <= LEAST_GAIN * gap as f64 {
                return 0.0;
            }
        }
        if self.rounds >= 2 * ROUNDS_BETWEEN_CHECKS && bound < board.bound() { SHARE_BEHIND } else { SHARE }
    }
}
