//! What to solve with.

use crate::formulation::{Formulation, ModelOptions};
use crate::layout::{Amount, Arrangement};
use crate::layout::{Constraint, Layout, Measure, Objective};
use crate::problem::Pricing;
use crate::problem::{ClearanceRule, Demands};
use serde::{Deserialize, Serialize};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Auto,
    Su,
    Ru,
    SbL,
    SbM,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    /// Elbowroom's branch and cut, which honours every toggle
    #[default]
    Tree,
    /// HiGHS's own branch and cut, as a reference
    Highs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Toggle {
    Cuts,
    Heuristics,
    StaticBounds,
    SequencePairs,
    Branching,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Toggles([bool; 5]);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub method: Method,
    pub engine: Engine,
    pub toggles: Toggles,
    pub rule: ClearanceRule,
    /// Without one, the transport where the layout has flows, and otherwise the height.
    pub objective: Option<Objective>,
    /// At most this many placed items may be moved or turned.
    pub most_moves: Option<usize>,
    /// These three are for Auto, which runs in this process.
    #[serde(skip)]
    pub pricing: Pricing,
    /// Find the best layout for each number of moves. Each is an incumbent.
    #[serde(skip)]
    pub by_moves: bool,
    /// One more layout to start from. Moves still count from the request's own.
    #[serde(skip)]
    pub start: Option<Arrangement>,
    /// If not everything can be placed, place as much as can be.
    pub partial: bool,
    /// Also look for layouts that are nearly as good and clearly different.
    pub alternatives: bool,
    pub time_limit: Option<Duration>,
    pub node_limit: Option<u64>,
    /// At most this many; all cores if there is no number.
    pub threads: Option<usize>,
    pub seed: u64,
}

impl Method {
    pub const ALL: [Self; 5] = [Self::Auto, Self::Su, Self::Ru, Self::SbL, Self::SbM];

    pub fn formulation(self) -> Option<Formulation> {
        (self as usize).checked_sub(1).map(|index| Formulation::ALL[index])
    }

    pub fn title(self) -> &'static str {
        self.formulation().map_or("Auto", Formulation::title)
    }
}

impl Engine {
    pub const ALL: [Self; 2] = [Self::Tree, Self::Highs];

    pub fn title(self) -> &'static str {
        match self {
            Self::Tree => "Tree",
            Self::Highs => "HiGHS",
        }
    }

    /// Why this engine can only leave a toggle at its default, if that is so.
    pub fn cannot_switch(self, toggle: Toggle) -> Option<&'static str> {
        match (self, toggle) {
            (Self::Highs, Toggle::Cuts) => Some("HiGHS cannot switch off its root cuts; use the tree engine"),
            (Self::Highs, Toggle::Branching) => Some("HiGHS has no branching priorities; use the tree engine"),
            _ => None,
        }
    }
}

impl Toggle {
    pub const ALL: [Self; 5] = [Self::Cuts, Self::Heuristics, Self::StaticBounds, Self::SequencePairs, Self::Branching];

    pub fn title(self) -> &'static str {
        match self {
            Self::Cuts => "Cuts",
            Self::Heuristics => "Heuristics",
            Self::StaticBounds => "Static bounds",
            Self::SequencePairs => "Sequence pairs",
            Self::Branching => "Branching",
        }
    }
}

impl Default for Toggles {
    fn default() -> Self {
        Self([true, true, false, false, false])
    }
}

impl Toggles {
    pub fn with(mut self, toggle: Toggle, on: bool) -> Self {
        self[toggle] = on;
        self
    }

    pub fn every_combination() -> impl Iterator<Item = Self> {
        (0..32).map(|bits| Self(std::array::from_fn(|place| bits >> (4 - place) & 1 == 1)))
    }

    /// The toggles that are not at their default.
    pub fn switched(self) -> impl Iterator<Item = Toggle> {
        Toggle::ALL.into_iter().filter(move |&toggle| self[toggle] != Self::default()[toggle])
    }
}

impl std::ops::Index<Toggle> for Toggles {
    type Output = bool;
    fn index(&self, toggle: Toggle) -> &bool {
        &self.0[toggle as usize]
    }
}

impl std::ops::IndexMut<Toggle> for Toggles {
    fn index_mut(&mut self, toggle: Toggle) -> &mut bool {
        &mut self.0[toggle as usize]
    }
}

impl Settings {
    /// Auto answers in seconds by default; a formulation runs until it has a proof.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            engine: Engine::default(),
            toggles: Toggles::default(),
            rule: ClearanceRule::default(),
            objective: None,
            most_moves: None,
            pricing: Pricing::Free,
            by_moves: false,
            start: None,
            partial: false,
            alternatives: false,
            time_limit: (method == Method::Auto).then_some(Duration::from_secs(10)),
            node_limit: None,
            threads: None,
            seed: 0,
        }
    }

    pub fn model_options(&self) -> Option<ModelOptions> {
        Some(ModelOptions {
            formulation: self.method.formulation()?,
            static_bounds: self.toggles[Toggle::StaticBounds],
            sequence_pairs: self.toggles[Toggle::SequencePairs],
        })
    }

    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub fn objective_for(&self, layout: &Layout) -> Objective {
        self.objective.unwrap_or_else(|| layout.usual_objective())
    }

    pub fn demands(&self, layout: &Layout) -> Demands {
        let turning = self.method == Method::Auto;
        Demands {
            objective: self.objective_for(layout),
            rule: self.rule,
            turning,
            most_moves: self.most_moves,
            pricing: self.pricing,
        }
    }

    /// Whether it matters where things stand today.
    pub fn counts_moves(&self) -> bool {
        self.most_moves.is_some() || self.weighs_moves()
    }

    /// Whether moves are set against the transport that they save.
    pub fn weighs_moves(&self) -> bool {
        self.pricing != Pricing::Free || self.by_moves
    }

    /// Why these settings cannot be honoured, if they cannot. No setting is ever ignored.
    pub fn refusal(&self) -> Option<&'static str> {
        let mut switched = self.toggles.switched();
        if self.method == Method::Auto {
            (switched.next().is_some() || self.engine != Engine::default())
                .then_some("the engine and the five toggles belong to SU, RU, SB-L and SB-M; Auto has none")
        } else if self.rule == ClearanceRule::Occlusion {
            Some("the four formulations model the separation rule only; use Auto for the occlusion rule")
        } else if self.counts_moves() {
            Some("the four formulations have no rows that count moves; use Auto to limit them")
        } else if self.partial {
            Some("the four formulations place every item; use Auto to place what fits")
        } else if self.alternatives {
            Some("the four formulations look for one layout; use Auto for variants")
        } else {
            switched.find_map(|toggle| self.engine.cannot_switch(toggle))
        }
    }

    /// The same for a layout: no rule of it is ever ignored either.
    pub fn refusal_for(&self, layout: &Layout) -> Option<String> {
        self.refusal()
            .or_else(|| self.objective_refusal(layout))
            .map(str::to_owned)
            .or_else(|| self.rule_refusal(layout))
            .or_else(|| self.move_refusal(layout))
    }

    fn move_refusal(&self, layout: &Layout) -> Option<String> {
        let cause = match self.pricing {
            _ if !self.weighs_moves() => return None,
            _ if !self.objective_for(layout).counts_transport() => "moves pay by saving transport; minimise that",
            _ if self.by_moves && (self.alternatives || self.partial || self.pricing != Pricing::Free) => {
                "what is worth moving is found for every number of moves; leave out the payback, variants and --partial"
            }
            Pricing::Payback(Amount::ZERO) => "nothing pays back in no time; give a number of years above zero",
            Pricing::Payback(_) => return layout.lack_for_payback(),
            _ => return None,
        };
        Some(cause.to_owned())
    }

    fn objective_refusal(&self, layout: &Layout) -> Option<&'static str> {
        match self.objective_for(layout) {
            Objective::Height => self.alternatives.then_some("variants are offered for the least transport only"),
            Objective::Flow => (layout.flows.is_empty())
                .then_some("there are no flows, so no transport to minimise; add some, or minimise the height"),
        }
    }

    fn rule_refusal(&self, layout: &Layout) -> Option<String> {
        self.method.formulation()?;
        if layout.measure != Measure::Direct {
            let cause = "the four formulations measure transport directly, since a way round machines is not linear in \
                         their positions; use Auto, or the measure `direct`";
            return Some(cause.to_owned());
        }
        let lacks_rows = |constraint: &Constraint| constraint.binds(layout) && !constraint.has_milp_rows();
        let rule = layout.rules().find(|rule| rule.constraints(layout).iter().any(lacks_rows))?;
        let sentence = rule.sentence(layout);
        Some(format!("the four formulations have no rows for the rule that {sentence}; use Auto, or remove the rule"))
    }
}
