//! What an engine is given and what it reports, in the problem's grid steps.

use super::{Engine, Insight, Method, Settings, Source, Stats, auto, highs, tree};
use crate::formulation::Model;
use crate::problem::{Problem, Spot};
use crate::stop::Stop;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub problem: Problem,
    pub settings: Settings,
    /// Valid, except that it may be higher than the room.
    pub start: Vec<Spot>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Message {
    Layout(Vec<Spot>, Source),
    /// No layout that fits the room is lower. A bound above the room's height proves that none exists.
    Bound(i64),
    Stats(Stats),
    Insight(Insight),
    Failed(String),
}

pub type Outbox<'a> = &'a (dyn Fn(Message) + Sync);

impl Task {
    /// Runs until there is a proof, the node limit is reached or a stop is requested. The caller keeps the time.
    pub fn run(&self, stop: &Stop, send: Outbox<'_>) {
        let result = match (self.settings.method, self.settings.engine) {
            (Method::Auto, _) => auto::run(self, stop, send),
            (_, Engine::Tree) => tree::run(self, stop, send),
            (_, Engine::Highs) => highs::run(self, stop, send),
        };
        if let Err(cause) = result {
            send(Message::Failed(cause));
        }
    }

    /// The greatest height worth looking at.
    pub fn ceiling(&self) -> i64 {
        self.problem.height(&self.start).min(self.problem.height_limit.unwrap_or(i64::MAX))
    }

    pub fn start_fits(&self) -> bool {
        self.problem.height(&self.start) == self.ceiling()
    }

    pub fn model(&self) -> Result<Model, String> {
        let options = self.settings.model_options().ok_or("Auto has no MILP model")?;
        let scale = Model::solver_scale(&self.problem, self.ceiling());
        Model::new(&self.problem, options, self.ceiling(), scale).map_err(|error| error.to_string())
    }
}
