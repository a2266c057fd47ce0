//! What a layout costs, and what only bounds that from below.
//!
//! Searches steer by the direct cost, which splits by axis and by link. A result counts at its true cost alone.

use super::{Link, Plan, Problem, Spot};
use crate::layout::{Cost, Haul, Length, Objective, Paths};

/// A bound, a cutoff or a direct cost: a height in steps, or the sum of each link's weight times its distance in steps.
pub type GridCost = i128;

/// What a whole layout costs. Only [`Problem::true_cost`] makes one, so no bound can pass for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TrueCost(GridCost);

impl TrueCost {
    pub fn on_grid(self) -> GridCost {
        self.0
    }

    /// Whether a lower bound proves that nothing under it is cheaper.
    pub fn meets(self, bound: GridCost) -> bool {
        self.0 <= bound
    }

    /// The greatest cost that would be an improvement.
    pub fn cutoff(self) -> GridCost {
        self.0 - 1
    }
}

impl Problem {
    /// Whatever a layout costs beyond its direct cost, such as a detour or the price of a move, is added here.
    /// `None` if a trip has no way.
    pub fn true_cost(&self, plan: &Plan) -> Option<TrueCost> {
        self.measured(plan).map(|cost| TrueCost(cost + self.price_of(&plan.spots)))
    }

    fn measured(&self, plan: &Plan) -> Option<GridCost> {
        let Some(judge) = &self.judge else { return Some(self.direct_cost(&plan.spots)) };
        let layout = judge.arranged(&plan.arrangement(self));
        let mut paths = Paths::of(&layout, layout.measure);
        let cost = |link: &Link| {
            let [from, to] = link.ends.map(|end| self.objects[end].target);
            let route = paths.measure(Haul { ends: [from?, to?], direct: link.is_direct }).ok()?;
            Some(GridCost::from(link.weight) * route.length.steps(self.step))
        };
        match self.objective {
            Objective::Flow => self.links.iter().map(cost).sum(),
            Objective::Height => {
                let has_ways = !layout.trips().into_iter().any(|trip| paths.is_cut_off(trip));
                has_ways.then(|| self.direct_cost(&plan.spots))
            }
        }
    }

    /// Whether the true cost can be more than the direct one.
    pub fn has_detours(&self) -> bool {
        self.judge.is_some() && self.objective.counts_transport()
    }

    /// With every link measured straight between its terminals. The true cost is never less.
    pub fn direct_cost(&self, spots: &[Spot]) -> GridCost {
        let distance = |link: &Link| self.distance(link, link.ends.map(|end| self.spot(end, spots)));
        match self.objective {
            Objective::Height => self.height(spots).into(),
            Objective::Flow => {
                self.legs_cost + self.links.iter().map(|link| link.cost_over(distance(link))).sum::<GridCost>()
            }
        }
    }

    /// A bound that needs no search.
    pub fn plain_bound(&self) -> GridCost {
        match self.objective {
            Objective::Height => self.tallest_item().into(),
            Objective::Flow => {
                self.legs_cost + self.links.iter().map(|link| link.cost_over(link.least)).sum::<GridCost>()
            }
        }
    }

    /// Without the prices of its moves.
    pub fn figure_of(&self, plan: &Plan, cost: TrueCost) -> Cost {
        self.exact_cost(cost.0 - self.price_of(&plan.spots))
    }

    pub fn exact_cost(&self, cost: GridCost) -> Cost {
        let cost = cost / self.cost_scale;
        self.amount_step.cost_over(Length::from_ticks(self.step.ticks().saturating_mul(cost)))
    }

    /// For values from a relaxation.
    pub fn fractional_cost(&self, cost: f64) -> Cost {
        self.exact_cost(self.cost_scale).times_fraction(cost / self.cost_scale as f64)
    }
}
