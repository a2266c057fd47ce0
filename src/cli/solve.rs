//! `elbowroom solve`

use super::input::Input;
use super::output::Output;
use super::{Answer, Failure, Switch, print, stop_on_interrupt, warn};
use crate::files::document::{areas, decimal, number};
use crate::files::reading::soundness;
use crate::files::{FileError, export};
use crate::layout::{AreaKind, Cost, Laying, Layout, Measure, Objective, Placement, Target, Unit, X, Y};
use crate::problem::ClearanceRule;
use crate::solve::{Alternative, Engine, Event, Method, Outcome, Progress, Request, Settings, Status, Toggle, solve};
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::value::RawValue;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// [default: auto, or su if the engine or a toggle is changed]
    #[arg(long)]
    method: Option<Method>,
    /// What solves a formulation [default: tree]
    #[arg(long)]
    engine: Option<Engine>,
    /// Add cutting planes
    #[arg(long, default_value = "on")]
    cuts: Switch,
    /// Look for layouts near the LP solution
    #[arg(long, default_value = "on")]
    heuristics: Switch,
    /// Replace the eight bound rows of each pair by plain bounds
    #[arg(long, default_value = "off")]
    static_bounds: Switch,
    /// Add the rows that make precedence transitive
    #[arg(long, default_value = "off")]
    sequence_pairs: Switch,
    /// Branch on pairs of large items first
    #[arg(long, default_value = "off")]
    branching: Switch,
    #[command(flatten)]
    limits: Limits,
    /// Move or turn at most this many of the placed items
    #[arg(long, value_name = "K")]
    most_moves: Option<usize>,
    /// Let the solver lay up to this many aisles, and measure transport along the aisles
    #[arg(long, value_name = "N")]
    lay_aisles: Option<usize>,
    /// The width of those aisles [default: the layout's own]
    #[arg(long, value_name = "LENGTH")]
    aisle_width: Option<String>,
    /// If not everything fits, place as much body area as can be
    #[arg(long)]
    partial: bool,
    /// Also offer up to two clearly different layouts of nearly the same transport, and save all as variants
    #[arg(long)]
    variants: bool,
    /// Save the solved layout: as a document, or in any format of `convert`
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// The settings that are not part of a method.
#[derive(clap::Args)]
pub struct Limits {
    /// What to minimise [default: flow where the layout has flows, and otherwise height]
    #[arg(long)]
    objective: Option<Objective>,
    #[arg(long, value_enum, default_value_t)]
    rule: ClearanceRule,
    /// Stop after this long; `inf` for no limit [default: 10 for auto, none for a formulation]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Stop after this many search nodes
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Use at most this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0).ok_or("expected zero or more seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Limits {
    pub fn apply(&self, settings: Settings) -> Settings {
        Settings {
            rule: self.rule,
            objective: self.objective,
            time_limit: self.time_limit.or(settings.time_limit),
            node_limit: self.node_limit,
            threads: self.threads.map(usize::from),
            seed: self.seed,
            ..settings
        }
    }
}

impl Arguments {
    /// Either flag may be left out where the layout says it.
    fn allow_aisles(&self, layout: &mut Layout) -> Result<(), String> {
        if self.lay_aisles.is_none() && self.aisle_width.is_none() {
            return Ok(());
        }
        if self.input.measure.is_some_and(|measure| measure != Measure::Aisles) {
            return Err("--lay-aisles and --aisle-width measure along the aisles; leave out --measure".to_owned());
        }
        let width = self.aisle_width.as_ref().map(|text| layout.unit.parse(text)).transpose();
        let width = width.map_err(|error| format!("--aisle-width: {error}"))?.or(layout.lay_aisles.map(|it| it.width));
        let width = width.filter(|it| it.is_positive()).ok_or("--lay-aisles needs an --aisle-width above zero")?;
        let most = self.lay_aisles.or(layout.lay_aisles.map(|it| it.most)).ok_or("--aisle-width needs --lay-aisles")?;
        layout.set_laying(Some(Laying { width, most }));
        soundness::require(layout)
    }

    fn settings(&self) -> Settings {
        let switches = [self.cuts, self.heuristics, self.static_bounds, self.sequence_pairs, self.branching];
        let toggles = (Toggle::ALL.into_iter().zip(switches))
            .fold(crate::solve::Toggles::default(), |toggles, (toggle, switch)| {
                toggles.with(toggle, switch == Switch::On)
            });
        let wants_formulation = self.engine.is_some() || toggles.switched().next().is_some();
        let method = self.method.unwrap_or(if wants_formulation { Method::Su } else { Method::Auto });
        self.limits.apply(Settings {
            engine: self.engine.unwrap_or_default(),
            toggles,
            most_moves: self.most_moves,
            partial: self.partial,
            alternatives: self.variants,
            ..Settings::new(method)
        })
    }
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let (mut layout, source) = arguments.input.read()?;
    arguments.allow_aisles(&mut layout).map_err(|cause| FileError::new(&arguments.input.file, cause))?;
    let output = arguments.output.as_ref().map(|path| Output::new(path, &source)).transpose()?;
    let request = Request { layout, settings: arguments.settings() };
    let layout = &request.layout;
    let line = ProgressBar::new_spinner();
    let solved = solve(&request, &stop_on_interrupt()?, &mut |event| {
        if let Event::Progress(progress) = event {
            line.set_message(progress_text(layout.unit, request.settings.objective_for(layout), &progress));
        }
    });
    line.finish_and_clear();
    let outcome = solved.map_err(|error| FileError::new(&arguments.input.file, error))?;

    // The result is saved even if it cannot be printed.
    let printed = print(&if arguments.json { json(layout, &outcome)? } else { text(layout, &outcome) });
    for note in outcome.reason.iter().filter(|_| arguments.json).chain(&outcome.notes) {
        warn(note);
    }
    if let Some(output) = output
        && outcome.has_layout()
    {
        let mut solved = outcome.applied_to(layout);
        soundness::add_variants(&mut solved, outcome.variants(layout)).into_iter().for_each(warn);
        output.write(&solved, &export::Options { title: arguments.input.title(), ..Default::default() })?;
    }
    printed?;
    Ok(match outcome.status {
        Status::Optimal | Status::Feasible => Answer::Yes,
        Status::Infeasible => Answer::No,
        Status::Unknown => Answer::Unknown,
    })
}

pub fn progress_text(unit: Unit, objective: Objective, progress: &Progress) -> String {
    let format = |cost: Cost| objective.format(unit, cost);
    let cost = progress.cost.map_or("no layout".to_owned(), |cost| format!("{} {}", objective.noun(), format(cost)));
    let gap = progress.gap().map_or(String::new(), |gap| format!(", gap {:.1}%", 100.0 * gap));
    let (bound, nodes, seconds) = (format(progress.bound), progress.stats.nodes, progress.seconds);
    format!("{cost}, bound {bound}{gap}, {nodes} node{}, {seconds:.2} s", if nodes == 1 { "" } else { "s" })
}

fn text(layout: &Layout, outcome: &Outcome) -> String {
    let (status, objective) = (outcome.status.key(), outcome.objective);
    let rule = if outcome.rule == ClearanceRule::Separation { "separation" } else { "occlusion" };
    let mut lines = vec![match &outcome.reason {
        Some(reason) => format!("{status}: {reason}"),
        None => format!("{status} under the {rule} rule: {}", progress_text(layout.unit, objective, &outcome.last)),
    }];
    let widest = layout.items.iter().map(|item| item.name.chars().count()).max().unwrap_or(0).min(40);
    lines.extend(outcome.arrangement.placements.iter().map(|placement| {
        let [x, y] = placement.position.map(|length| layout.unit.format(length));
        let (name, degrees) = (&layout.items[placement.item].name, placement.rotation.degrees());
        format!("  {name:widest$}  x {x:<10} y {y:<10} {degrees}°")
    }));
    lines.extend(outcome.left_out.iter().map(|&item| format!("  {:widest$}  left out", layout.items[item].name)));
    let solved = outcome.applied_to(layout);
    lines.extend(solved.aisles.iter().filter(|aisle| aisle.laid && outcome.has_layout()).map(|aisle| {
        let [x, y] = aisle.rect.min.map(|length| layout.unit.format(length));
        format!("  {:widest$}  x {x:<10} y {y:<10} {}", aisle.name, layout.unit.format_size(aisle.rect.size()))
    }));
    let costs = outcome.alternatives.iter().map(|it| objective.format(layout.unit, it.cost));
    lines.extend((2..).zip(costs).map(|(number, cost)| format!("variant {number}: {} {cost}", objective.noun())));
    lines.join("\n")
}

#[derive(Serialize)]
struct OutcomeJson<'a, Aisles> {
    status: &'static str,
    rule: ClearanceRule,
    objective: Objective,
    measure: Measure,
    cost: Option<Box<RawValue>>,
    height: Option<Box<RawValue>>,
    bound: Option<Box<RawValue>>,
    gap: Option<f64>,
    seconds: f64,
    nodes: u64,
    placements: Vec<PlacementJson<'a>>,
    aisles: Aisles,
    left_out: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<AlternativeJson<'a, Aisles>>,
    reason: &'a Option<String>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct AlternativeJson<'a, Aisles> {
    cost: Box<RawValue>,
    placements: Vec<PlacementJson<'a>>,
    aisles: Aisles,
}

#[derive(Serialize)]
struct PlacementJson<'a> {
    name: &'a str,
    x: Box<RawValue>,
    y: Box<RawValue>,
    rotation: u16,
}

fn json(layout: &Layout, outcome: &Outcome) -> serde_json::Result<String> {
    let (unit, last) = (layout.unit, &outcome.last);
    let placement = |placement: &Placement| PlacementJson {
        name: &layout.items[placement.item].name,
        x: number(unit, placement.position[X]),
        y: number(unit, placement.position[Y]),
        rotation: placement.rotation.degrees(),
    };
    let exact = |cost: Cost| decimal(cost.decimal(unit));
    // Of a partial layout, the flows between what is placed.
    let mut placed = layout.arranged(&outcome.arrangement);
    placed.remove(&outcome.left_out.iter().copied().map(Target::Item).collect());
    let alternative = |it: &Alternative| AlternativeJson {
        cost: exact(it.cost),
        placements: it.arrangement.placements.iter().map(placement).collect(),
        aisles: areas(&layout.arranged(&it.arrangement), AreaKind::Aisle),
    };
    serde_json::to_string(&OutcomeJson {
        status: outcome.status.key(),
        rule: outcome.rule,
        objective: outcome.objective,
        measure: layout.measure,
        cost: placed.ways().cost().filter(|_| outcome.has_layout()).map(exact),
        height: last.height.map(|height| number(unit, height)),
        bound: (outcome.status != Status::Infeasible).then(|| exact(last.bound)),
        gap: last.gap(),
        seconds: (last.seconds * 1e6).round() / 1e6,
        nodes: last.stats.nodes,
        placements: outcome.arrangement.placements.iter().map(placement).collect(),
        aisles: areas(&placed, AreaKind::Aisle),
        left_out: outcome.left_out.iter().map(|&item| layout.items[item].name.as_str()).collect(),
        alternatives: outcome.alternatives.iter().map(alternative).collect(),
        reason: &outcome.reason,
        notes: &outcome.notes,
    })
}
