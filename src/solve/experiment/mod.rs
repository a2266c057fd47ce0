//! Grids of runs over formulations and toggles, what each run found, and their summary.

mod homework;
mod run;
mod study;
mod summary;
mod triples;

pub use homework::Homework;
pub use run::{End, Findings, Instance, Run, Start};
pub use study::Study;
pub use summary::{Line, Metric, Summary};
pub use triples::{Choice, Triples, Verdict};

use super::{Method, Settings, Toggle, Toggles};

/// For the toggles, in their order.
pub const TOGGLE_WORDS: [&str; 5] = ["cuts", "heur", "static", "seq", "branch"];

/// The paper's two experiments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Experiment {
    /// Cuts on and off, by heuristics on and off
    Cuts,
    /// Without cuts and heuristics: plain, static bounds, branching, sequence pairs, and the last two together
    Variants,
}

impl Experiment {
    pub fn toggles(self) -> Vec<Toggles> {
        use Toggle::*;
        let plain = Toggles::default().with(Cuts, false).with(Heuristics, false);
        let switched_on: &[&[Toggle]] = match self {
            Self::Cuts => &[&[], &[Heuristics], &[Cuts], &[Cuts, Heuristics]],
            Self::Variants => &[&[], &[StaticBounds], &[Branching], &[SequencePairs], &[SequencePairs, Branching]],
        };
        switched_on.iter().map(|on| on.iter().fold(plain, |toggles, &toggle| toggles.with(toggle, true))).collect()
    }
}

/// Each method under each set of toggles. Auto has no toggles, so it runs once.
pub fn grid(methods: &[Method], toggles: &[Toggles], base: &Settings) -> Vec<Settings> {
    let runs = |&method: &Method| match method {
        Method::Auto => {
            vec![Settings { method, engine: Default::default(), toggles: Default::default(), ..base.clone() }]
        }
        _ => toggles.iter().map(|&toggles| Settings { method, toggles, ..base.clone() }).collect(),
    };
    methods.iter().flat_map(runs).collect()
}

impl Settings {
    /// `cuts + branch`: the toggles that are on.
    pub fn toggle_summary(&self) -> String {
        let words = Toggle::ALL.into_iter().zip(TOGGLE_WORDS);
        let on: Vec<&str> = words.filter(|(toggle, _)| self.toggles[*toggle]).map(|(_, word)| word).collect();
        match self.method {
            Method::Auto => String::new(),
            _ if on.is_empty() => "plain".to_owned(),
            _ => on.join(" + "),
        }
    }
}

/// The whole grid for each of `count` seeds, from its own seed on.
pub fn with_seeds(grid: &[Settings], count: u64) -> Vec<Settings> {
    let seeded = |offset| grid.iter().map(move |run| Settings { seed: run.seed.wrapping_add(offset), ..run.clone() });
    (0..count).flat_map(seeded).collect()
}
