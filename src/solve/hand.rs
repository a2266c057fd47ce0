//! The layout that the user made. While it is valid, only a cheaper one replaces it.

use super::{Outcome, Status};
use crate::layout::{Cost, Item, Layout, Objective, Report, Target, check};
use crate::problem::{ClearanceRule, Demands, Problem};

pub struct Hand<'a> {
    layout: &'a Layout,
    pub cost: Cost,
    /// Whether clearances cross in it where the problem's rule forbids that.
    pub crosses: bool,
}

/// Whether the problem allows every crossing in a report. Under the separation rule it allows those between pins, and
/// when moves are limited, those between any items that stay.
pub fn may_cross(problem: &Problem, report: &Report, stays: impl Fn(usize) -> bool) -> bool {
    let is_held = |item: usize| problem.objects[item].pin.is_some() || (problem.most_moves.is_some() && stays(item));
    let mut items = report.crossings().flat_map(|crossing| crossing.targets()).filter_map(Target::item);
    problem.rule == ClearanceRule::Occlusion || (!report.truncated && items.all(is_held))
}

impl<'a> Hand<'a> {
    /// `None` if it breaks a rule, or an item stands in a rotation that it is not allowed, or a laid aisle is not.
    pub fn of(layout: &'a Layout, problem: &Problem) -> Option<Self> {
        let may_stay = |item: &Item| item.position.is_some() && item.choices(false) == [item.rotation];
        let report = (layout.items.iter().all(may_stay) && layout.allows_its_laid_aisles())
            .then(|| check(layout))
            .filter(Report::is_valid)?;
        Some(Self {
            layout,
            cost: report.cost_under(problem.objective)?,
            crosses: !may_cross(problem, &report, |_| true),
        })
    }

    pub fn keep_unless_beaten(&self, demands: Demands, outcome: &mut Outcome) {
        let (layout, objective) = (self.layout, demands.objective);
        if outcome.last.cost.is_some_and(|cost| cost < self.cost || (self.crosses && cost == self.cost)) {
            return;
        }
        if self.crosses {
            let found = outcome.last.cost.map_or("none that fits".to_owned(), |it| objective.format(layout.unit, it));
            let better = match objective {
                Objective::Height => "lower",
                Objective::Flow => "cheaper",
            };
            outcome.notes.push(format!(
                "The present layout stays: it is {better} because clearances cross in it, which the separation rule \
                 forbids. Under that rule the solver's best was {found}. Auto can let clearances cross."
            ));
            // The search's bound holds for the separation rule only.
            let looser = Problem::new(layout, Demands { rule: ClearanceRule::Occlusion, ..demands });
            outcome.last.bound = looser.map_or(Cost::ZERO, |problem| problem.exact_cost(problem.plain_bound()));
            outcome.rule = ClearanceRule::Occlusion;
        }
        outcome.status = if outcome.last.bound == self.cost { Status::Optimal } else { Status::Feasible };
        (outcome.last.cost, outcome.last.height) = (Some(self.cost), Some(layout.height()));
        outcome.arrangement = layout.arrangement();
    }
}
