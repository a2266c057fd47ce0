//! The contract between the supervisor and an engine: what it is given and what it reports, on the problem's grid.

use super::{Insight, Settings, Source, Stats};
use crate::formulation::{Model, Scale};
use crate::problem::{GridCost, Plan, Problem, Spot, TrueCost};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub problem: Problem,
    /// Its time limit is what is left of the user's.
    pub settings: Settings,
    /// A layout that obeys every rule, if one is known.
    pub start: Option<Plan>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Message {
    Layout(Plan, Source),
    /// A layout that is good, though perhaps not the best.
    Alternative(Plan),
    /// A layout that would be valid in a higher room.
    TooHigh(Vec<Spot>),
    /// No layout costs less.
    Bound(GridCost),
    /// No layout exists.
    Infeasible,
    Stats(Stats),
    Insight(Insight),
    Failed(String),
}

pub type Outbox<'a> = &'a (dyn Fn(Message) + Sync);

impl Task {
    pub fn start_cost(&self) -> Option<TrueCost> {
        self.start.as_ref().and_then(|start| self.problem.true_cost(start))
    }

    /// The greatest height worth looking at.
    pub fn ceiling(&self) -> i64 {
        let start = self.start.as_ref().filter(|_| self.problem.objective.is_height());
        start.map_or(self.problem.ceiling, |start| self.problem.height(&start.spots))
    }

    pub fn model(&self) -> Result<Model, String> {
        let options = self.settings.model_options().ok_or("Auto has no MILP model")?;
        let scale = Scale::for_solver(&self.problem, self.ceiling());
        Model::new(&self.problem, options, self.ceiling(), scale).map_err(|error| error.to_string())
    }
}
