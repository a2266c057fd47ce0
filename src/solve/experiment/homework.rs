//! A student's own instance: the first in a seeded series on which the four formulations clearly differ.

use super::{Experiment, Instance, Metric, Run, Start, grid};
use crate::layout::{Unit, generate};
use crate::solve::{Event, Method, Settings, Toggle, solve};
use crate::stop::Stop;
use std::sync::Arc;

/// Narrower than the paper's strip, so that few items need several rows.
const WIDTH: i128 = 60;
/// Without toggles, every tree has at least this many nodes, and the largest is this many times the smallest.
const LEAST_NODES: f64 = 100.0;
const LEAST_SPREAD: f64 = 2.0;
/// Every run ends with a proof within this, in a few seconds.
const MOST_NODES: u64 = 5000;
const MOST_CANDIDATES: usize = 200;

pub struct Homework {
    pub seed: u32,
    /// Each formulation plain, with static bounds, with priorities and with sequence pairs. All are proved.
    pub runs: Vec<Run>,
}

fn settings() -> Vec<Settings> {
    let mut toggles = Experiment::Variants.toggles();
    toggles.retain(|set| !(set[Toggle::SequencePairs] && set[Toggle::Branching]));
    let base = Settings { node_limit: Some(MOST_NODES), ..Settings::new(Method::Su) };
    toggles.into_iter().flat_map(|set| grid(&Method::ALL[1..], &[set], &base)).collect()
}

/// None unless it ends with a proof.
fn proved(mut run: Run, stop: &Stop) -> Option<Run> {
    let outcome = solve(&run.request(), stop, &mut |event| {
        if matches!(event, Event::Incumbent(_)) {
            Arc::make_mut(&mut run.findings).absorb(event);
        }
    });
    Arc::make_mut(&mut run.findings).conclude(outcome.map_err(|error| error.to_string()));
    run.is_proved().then_some(run)
}

impl Homework {
    pub const ITEMS: usize = 8;

    /// Node counts repeat exactly, so a seed always gives the same instance. None if it was stopped, or found none.
    pub fn new(seed: u32, stop: &Stop) -> Option<Self> {
        let mut series = fastrand::Rng::with_seed(seed.into());
        let candidates = (0..MOST_CANDIDATES).take_while(|_| !stop.requested()).map(|_| {
            let mut layout = generate(Self::ITEMS, series.u64(..));
            layout.room.width = Unit::None.one() * WIDTH;
            (1..).zip(&mut layout.items).for_each(|(number, item)| item.name = format!("{number}"));
            Arc::new(Instance::new(&format!("Homework {seed}"), &layout, Start::Greedy))
        });
        candidates.filter_map(|instance| Self::telling_runs(&instance, stop)).next().map(|runs| Self { seed, runs })
    }

    fn telling_runs(instance: &Arc<Instance>, stop: &Stop) -> Option<Vec<Run>> {
        let mut all = settings().into_iter().map(|settings| proved(Run::new(instance, settings), stop));
        let is_large = |run: &Run| Metric::Nodes.of(run) >= Some(LEAST_NODES);
        let mut runs: Vec<Run> = all.by_ref().take(4).map(|run| run.filter(is_large)).collect::<Option<_>>()?;
        let [least, .., most] = Metric::Nodes.spread(&runs)?.quartiles;
        (most >= LEAST_SPREAD * least).then_some(())?;
        runs.extend(all.collect::<Option<Vec<_>>>()?);
        Some(runs)
    }

    pub fn instance(&self) -> &Arc<Instance> {
        &self.runs[0].instance
    }

    /// The four runs of each formulation, the plain one first.
    pub fn by_formulation(&self) -> [Vec<&Run>; 4] {
        std::array::from_fn(|formulation| self.runs.iter().skip(formulation).step_by(4).collect())
    }
}
