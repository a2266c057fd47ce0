//! Lessons: a few steps, each with a question, something to try, and a conclusion that is worked out from what happened.

mod exhibit;
mod page;
#[cfg(test)]
mod tests;
mod wording;

pub use exhibit::{Exhibit, Model, View};
pub use page::Block;
pub use wording::{Condition, Fact, Measure, Scope, Sentence, Subject, Value};

use super::comparison::{MOST_RUNS, toggles};
use super::handout::{self, Kind};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::files::samples::Sample;
use crate::files::{FileError, document};
use crate::ideal::bench::{Bench, Side};
use crate::layout::{Unit, generate};
use crate::solve::experiment::{Instance, Start, grid, with_seeds};
use crate::solve::{Method, Settings};
use serde::Deserialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

const BUILT_IN: [&str; 13] = [
    include_str!("../../../../assets/lessons/problem.json"),
    include_str!("../../../../assets/lessons/disjunction.json"),
    include_str!("../../../../assets/lessons/unary-binary.json"),
    include_str!("../../../../assets/lessons/idealness.json"),
    include_str!("../../../../assets/lessons/static-bounds.json"),
    include_str!("../../../../assets/lessons/root-bound.json"),
    include_str!("../../../../assets/lessons/search-tree.json"),
    include_str!("../../../../assets/lessons/sequence-pairs.json"),
    include_str!("../../../../assets/lessons/cuts-heuristics.json"),
    include_str!("../../../../assets/lessons/enhancements.json"),
    include_str!("../../../../assets/lessons/ideal-o-matic.json"),
    include_str!("../../../../assets/lessons/errata.json"),
    include_str!("../../../../assets/lessons/recap.json"),
];
const MOST_STEPS: usize = 30;
const MOST_RANDOM_ITEMS: usize = 100;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    #[serde(rename = "elbowroom")]
    _kind: Kind,
    #[serde(default, rename = "version")]
    _version: u32,
    pub title: String,
    pub summary: String,
    /// Documents, by the names that runs use.
    #[serde(default)]
    layouts: BTreeMap<String, Box<RawValue>>,
    pub steps: Vec<Step>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub title: String,
    pub text: String,
    pub question: String,
    #[serde(rename = "try")]
    pub task: String,
    pub show: Exhibit,
    /// Without any, those of the last step that has some.
    pub runs: Option<Runs>,
    /// What the student is to bring about on the bench.
    pub goal: Option<Goal>,
    pub conclusion: Vec<Sentence>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    pub reached: Condition,
    /// One way to reach it, for a student who asks: the centres, and each side's indicators.
    centres: Option<[[f64; 2]; 2]>,
    #[serde(default)]
    indicators: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Runs {
    /// Samples, or the lesson's own layouts.
    #[serde(default)]
    layouts: Vec<String>,
    random: Option<Random>,
    methods: Option<Vec<Method>>,
    /// Each such as `plain` or `cuts+heur`.
    toggles: Vec<String>,
    seeds: Option<u16>,
    node_limit: Option<u64>,
    seconds: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Random {
    items: usize,
    width: u16,
    seeds: Vec<u64>,
}

impl Goal {
    pub fn answer(&self, start: &Bench) -> Bench {
        let side = |(index, side): (usize, &Side)| Side {
            indicators: self.indicators.get(index).unwrap_or(&side.indicators).clone(),
            ..side.clone()
        };
        let sides = start.sides.iter().enumerate().map(side).collect();
        Bench { centres: self.centres.unwrap_or(start.centres), sides, ..start.clone() }
    }
}

impl Runs {
    pub fn grid(&self) -> Result<Vec<Settings>, String> {
        let sets = self.toggles.iter().map(|set| toggles(set.split('+').map(str::trim)));
        let (sets, methods) =
            (sets.collect::<Result<Vec<_>, _>>()?, self.methods.as_deref().unwrap_or(&Method::ALL[1..]));
        let instances = self.layouts.len() + self.random.as_ref().map_or(0, |random| random.seeds.len());
        let seeds = self.seeds.unwrap_or(1);
        match [instances, methods.len(), sets.len(), seeds.into()].into_iter().fold(1, usize::saturating_mul) {
            0 => return Err("there is nothing to run; name at least one layout, method and set of toggles".to_owned()),
            count => limits::count(count, MOST_RUNS, "runs")?,
        }
        let time_limit = Some(Duration::from_secs(self.seconds.unwrap_or(60).into()));
        let base = Settings { time_limit, node_limit: self.node_limit, ..Settings::new(Method::Su) };
        Ok(with_seeds(&grid(methods, &sets, &base), seeds.into()))
    }
}

impl Lesson {
    pub fn built_in() -> Vec<Self> {
        BUILT_IN.iter().map(|text| Self::read(text).expect("the lessons are read by a test")).collect()
    }

    pub fn open(path: &Path) -> Result<Self, FileError> {
        handout::open(path, limits::MEGABYTE, Self::read)
    }

    pub fn read(text: &str) -> Result<Self, String> {
        let lesson: Self = Kind::Lesson.parse(text)?;
        limits::count(lesson.steps.len(), MOST_STEPS, "steps")?;
        lesson.steps.first().ok_or("steps: a lesson needs at least one")?;
        for (index, step) in lesson.steps.iter().enumerate() {
            lesson.check(index).map_err(|cause| format!("step {} ({}): {cause}", index + 1, excerpt(&step.title)))?;
        }
        Ok(lesson)
    }

    /// The runs that a step rests on, with the step that names them.
    pub fn runs_for(&self, step: usize) -> Option<(usize, &Runs)> {
        let own = &self.steps[step];
        let needed =
            matches!(own.show, Exhibit::Runs { .. }) || own.facts().any(|it| it.measure.scope() == Scope::Runs);
        (0..=step).rev().find_map(|index| Some((index, self.steps[index].runs.as_ref()?))).filter(|_| needed)
    }

    pub fn instances(&self, runs: &Runs) -> Result<Vec<Instance>, String> {
        let named = |name: &String| {
            let layout = match (self.layouts.get(name), Sample::named(name)) {
                (Some(own), _) => document::read(own.get()).map_err(|cause| format!("{}: {cause}", excerpt(name)))?,
                (None, Some(sample)) => sample.layout(),
                (None, None) => return Err(format!("`{}` is no sample, and not among `layouts`", excerpt(name))),
            };
            Ok(Instance::new(name, &layout, Start::Greedy))
        };
        let mut instances = runs.layouts.iter().map(named).collect::<Result<Vec<_>, _>>()?;
        if let Some(Random { items, width, seeds }) = &runs.random {
            limits::count(*items, MOST_RANDOM_ITEMS, "random items")?;
            instances.extend(seeds.iter().map(|&seed| {
                let mut layout = generate(*items, seed);
                layout.room.width = Unit::None.one() * i128::from(*width.max(&1));
                Instance::new(&format!("Random {seed}"), &layout, Start::Greedy)
            }));
        }
        Ok(instances)
    }

    /// A teacher hears of a mistake when the lesson is opened, and not in front of the class.
    fn check(&self, index: usize) -> Result<(), String> {
        let step = &self.steps[index];
        if let Some(runs) = &step.runs {
            runs.grid().and_then(|_| self.instances(runs))?;
        }
        let grid = self.runs_for(index).map(|(_, runs)| runs.grid()).transpose()?.unwrap_or_default();
        let is_run = |subject: &Subject| grid.iter().any(|settings| subject.covers(settings));
        let (bench, movable) = (step.show.bench(), step.show.is_bench());
        step.show.check()?;
        match (&step.goal, bench.filter(|_| movable)) {
            (Some(goal), Some(bench)) => goal.answer(bench).check().map_err(|cause| format!("goal: {cause}"))?,
            (Some(_), None) => return Err("a goal needs `symbols` or `numbers` on show".to_owned()),
            (None, _) => {}
        }
        if matches!(&step.show, Exhibit::Runs { of, .. } if !is_run(&of.clone().unwrap_or_default())) {
            return Err("it shows a run that no `runs` of this step or an earlier one asks for".to_owned());
        }
        for Fact { measure, subject, written } in step.facts() {
            let needs_no_side = matches!(measure, Measure::Overlap | Measure::Intrusions);
            let on_bench = |bench: &Bench| needs_no_side || subject.side(bench).is_some();
            let lack = match measure.scope() {
                Scope::Bench if !bench.is_some_and(|it| movable && on_bench(it)) => "that formulation on the bench",
                Scope::Pair | Scope::Triples if subject.variant().is_none() => "a formulation, such as `su+static`",
                Scope::Runs if !is_run(subject) => "a run of that kind",
                _ => continue,
            };
            return Err(format!("`{}` needs {lack}", excerpt(written)));
        }
        Ok(())
    }
}

impl Step {
    fn facts(&self) -> impl Iterator<Item = &Fact> {
        let of_goal = self.goal.iter().flat_map(|goal| goal.reached.facts());
        self.conclusion.iter().flat_map(Sentence::facts).chain(of_goal).chain(self.show.facts())
    }
}
