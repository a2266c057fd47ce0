//! A comparison as a file: the grid that was set up, the instances, and each run with what it found.

use super::handout::{self, Kind};
use crate::files::reading::limits;
use crate::files::{FileError, document};
use crate::formulation::ModelSize;
use crate::layout::{Arrangement, Cost, Length, Objective, Placement, Rotation, check};
use crate::solve::experiment::{End, Findings, Instance, Run, Start, TOGGLE_WORDS};
use crate::solve::{Engine, Method, Progress, Settings, Stats, Status, Toggle, Toggles, TreeNode};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

pub const MOST_RUNS: usize = 1000;
const MOST_BYTES: usize = 512 * limits::MEGABYTE;
const ENDS: [End; 6] = [
    End::Reached(Status::Optimal),
    End::Reached(Status::Feasible),
    End::Reached(Status::Infeasible),
    End::Reached(Status::Unknown),
    End::Stopped,
    End::Refused,
];

/// The runs that the set-up panel would queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Grid {
    pub methods: Vec<Method>,
    /// For each toggle: on, off, or with neither, both.
    pub toggles: [Option<bool>; 5],
    pub engine: Engine,
    /// Random instances in place of the open layout.
    pub random: bool,
    pub random_items: usize,
    pub random_count: u64,
    pub seeds: u64,
    pub start: Start,
    pub objective: Objective,
    pub seconds: u64,
    pub node_limit: Option<u64>,
}

#[derive(Clone, Default)]
pub struct SavedComparison {
    pub grid: Grid,
    pub runs: Vec<Run>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ComparisonFile {
    elbowroom: Kind,
    version: u32,
    grid: Grid,
    instances: Vec<InstanceFile>,
    runs: Vec<RunFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct InstanceFile {
    name: String,
    start: Start,
    document: Box<RawValue>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RunFile {
    /// Its place among the instances.
    instance: usize,
    method: Method,
    engine: Engine,
    toggles: Vec<String>,
    objective: Objective,
    seed: u64,
    seconds: Option<f64>,
    node_limit: Option<u64>,
    hidden: bool,
    /// None if it is still to run.
    found: Option<FindingsFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FindingsFile {
    end: String,
    notes: Vec<String>,
    size: Option<ModelSize>,
    start: Option<Cost>,
    root_bound: Option<Cost>,
    cuts: Option<u64>,
    /// Seconds, nodes, iterations, cost and bound.
    curve: Vec<(f64, u64, u64, Option<Cost>, Cost)>,
    placements: Vec<([Length; 2], Rotation)>,
    relaxation: Option<(i64, Vec<f64>)>,
    tree: Vec<TreeNode>,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            methods: Method::ALL[1..].to_vec(),
            toggles: Toggle::ALL.map(|toggle| Some(Toggles::default()[toggle])),
            engine: Engine::Tree,
            random: false,
            random_items: 9,
            random_count: 5,
            seeds: 1,
            start: Start::Greedy,
            objective: Objective::Flow,
            seconds: 10,
            node_limit: None,
        }
    }
}

/// The toggles of these words on, and the others off.
pub fn toggles<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Toggles, String> {
    let plain = Toggle::ALL.into_iter().fold(Toggles::default(), |all, toggle| all.with(toggle, false));
    words.into_iter().filter(|word| *word != "plain").try_fold(plain, |all, word| {
        let place = TOGGLE_WORDS.iter().position(|known| *known == word);
        let unknown =
            || format!("`{}` is not plain, {}", crate::files::reading::text::excerpt(word), TOGGLE_WORDS.join(", "));
        Ok(all.with(Toggle::ALL[place.ok_or_else(unknown)?], true))
    })
}

impl SavedComparison {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        handout::open(path, MOST_BYTES, Self::read)
    }

    pub fn read(text: &str) -> Result<Self, String> {
        limits::size(text.len(), MOST_BYTES, "the comparison")?;
        let file: ComparisonFile = Kind::Comparison.parse_large(text)?;
        limits::count(file.runs.len(), MOST_RUNS, "runs")?;
        let instance = |(number, InstanceFile { name, start, document }): (usize, _)| {
            let layout = document::read(document.get()).map_err(|cause| format!("instance {number}: {cause}"))?;
            Ok(Arc::new(Instance::new(&name, &layout, start)))
        };
        let instances = (1..).zip(file.instances).map(instance).collect::<Result<Vec<_>, String>>()?;
        let run = |(number, run): (usize, RunFile)| run.read(&instances).map_err(|it| format!("run {number}: {it}"));
        Ok(Self { grid: file.grid, runs: (1..).zip(file.runs).map(run).collect::<Result<_, _>>()? })
    }

    pub fn write(&self) -> String {
        let mut instances: Vec<&Arc<Instance>> = Vec::new();
        let mut runs = Vec::new();
        for run in &self.runs {
            let known = instances.iter().position(|known| Arc::ptr_eq(known, &run.instance));
            runs.push(RunFile::of(run, known.unwrap_or(instances.len())));
            instances.extend(known.is_none().then_some(&run.instance));
        }
        let instance = |it: &Arc<Instance>| {
            let document = RawValue::from_string(document::write(&it.layout)).expect("a document is JSON");
            InstanceFile { name: it.name.clone(), start: it.start, document }
        };
        let (grid, instances) = (self.grid.clone(), instances.into_iter().map(instance).collect());
        let file = ComparisonFile { elbowroom: Kind::Comparison, version: handout::VERSION, grid, instances, runs };
        serde_json::to_string(&file).expect("no map has other keys than strings") + "\n"
    }
}

impl RunFile {
    fn of(run: &Run, instance: usize) -> Self {
        let Settings { method, engine, toggles, seed, time_limit, node_limit, .. } = run.settings;
        let words = Toggle::ALL.into_iter().zip(TOGGLE_WORDS).filter(|(toggle, _)| toggles[*toggle]);
        let (found, stats) = (&run.findings, run.latest().stats);
        let sample = |it: &Progress| (it.seconds, it.stats.nodes, it.stats.iterations, it.cost, it.bound);
        let found = found.end.map(|end| FindingsFile {
            end: end.key().to_owned(),
            notes: found.notes.clone(),
            size: found.size,
            start: found.start,
            root_bound: stats.root_bound,
            cuts: stats.cuts,
            curve: found.curve.iter().map(sample).collect(),
            placements: found.arrangement.placements.iter().map(|it| (it.position, it.rotation)).collect(),
            relaxation: found.relaxation.clone(),
            tree: found.nodes.clone(),
        });
        let (toggles, seconds) = (words.map(|it| it.1.to_owned()).collect(), time_limit.map(|it| it.as_secs_f64()));
        let (objective, hidden) = (run.objective(), run.hidden);
        Self { instance, method, engine, toggles, objective, seed, seconds, node_limit, hidden, found }
    }

    fn read(self, instances: &[Arc<Instance>]) -> Result<Run, String> {
        let instance = instances.get(self.instance).ok_or("its instance is not in the file")?;
        let time_limit = self.seconds.map(Duration::try_from_secs_f64).transpose();
        let settings = Settings {
            engine: self.engine,
            toggles: toggles(self.toggles.iter().map(String::as_str))?,
            objective: Some(self.objective),
            seed: self.seed,
            time_limit: time_limit.map_err(|_| "its time limit must be zero or more seconds")?,
            node_limit: self.node_limit,
            ..Settings::new(self.method)
        };
        let findings = self.found.map(|found| found.read(instance, self.objective)).transpose()?;
        Ok(Run { findings: findings.unwrap_or_default().into(), hidden: self.hidden, ..Run::new(instance, settings) })
    }
}

impl FindingsFile {
    /// A layout from a file is no result until it has passed the checker.
    fn read(self, instance: &Instance, objective: Objective) -> Result<Findings, String> {
        let end = ENDS.into_iter().find(|end| end.key() == self.end).ok_or("its end is no status")?;
        let placement = |(item, (position, rotation))| Placement { item, position, rotation };
        let arrangement = Arrangement::from(self.placements.into_iter().enumerate().map(placement).collect::<Vec<_>>());
        let placements = &arrangement.placements;
        let cost = self.curve.last().and_then(|sample| sample.3);
        let mut height = None;
        if cost.is_some() || !placements.is_empty() {
            let near = |it: &Placement| it.position.iter().all(|at| (-Length::LIMIT..=Length::LIMIT).contains(at));
            let whole = placements.len() == instance.layout.items.len() && placements.iter().all(near);
            let layout = whole.then(|| instance.layout.arranged(&arrangement));
            let valid = layout.filter(|layout| check(layout).is_valid() && layout.cost(objective) == cost);
            height = Some(valid.ok_or("its layout breaks a rule, or does not cost what is stated")?.height());
        }
        let in_range = |cost: Cost| cost >= Cost::ZERO;
        let parents_first = (0..).zip(&self.tree).all(|(at, node)| node.branch.map_or(at == 0, |it| it.parent < at));
        let sound = parents_first
            && self.tree.len() <= TreeNode::MOST
            && self.curve.iter().all(|sample| sample.3.is_none_or(in_range) && in_range(sample.4))
            && self.relaxation.as_ref().is_none_or(|(ceiling, _)| (0..1 << 60).contains(ceiling));
        sound.then_some(()).ok_or("its curve or its tree is damaged")?;
        let sample = |(seconds, nodes, iterations, cost, bound)| {
            let stats = Stats { nodes, iterations, cuts: self.cuts, root_bound: self.root_bound, ..Stats::default() };
            Progress { seconds, cost, height, bound, stats }
        };
        Ok(Findings {
            curve: self.curve.into_iter().map(sample).collect(),
            start: self.start,
            arrangement,
            relaxation: self.relaxation,
            nodes: self.tree,
            size: self.size,
            notes: self.notes,
            end: Some(end),
        })
    }
}
