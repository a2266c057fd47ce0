//! `elbowroom solve`

use super::input::Input;
use super::output::Output;
use super::solve_report::{Sums, json, progress_text, text};
use super::{Answer, Failure, Switch, print, stop_on_interrupt, warn};
use crate::files::reading::{fields, soundness};
use crate::files::{FileError, export};
use crate::layout::{Amount, Laying, Layout, Measure, Objective, Today};
use crate::problem::{ClearanceRule, Pricing};
use crate::solve::{Engine, Event, Incumbent, Method, Request, Settings, Status, Toggle, by_moves_variants, solve};
use indicatif::ProgressBar;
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
    /// Move only what pays within this many years: minimise the move costs plus that many years of transport
    #[arg(long, value_name = "YEARS", value_parser = fields::sum, allow_negative_numbers = true)]
    payback: Option<Amount>,
    /// Find the best saving for each number of moves, from the fewest that the rules force, and save all as variants
    #[arg(long)]
    worth_moving: bool,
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
            pricing: self.payback.map_or(Pricing::Free, Pricing::Payback),
            by_moves: self.worth_moving,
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
    let settings = arguments.settings();
    if settings.counts_moves() {
        layout = layout.today_with_pins();
    }
    if settings.weighs_moves() || layout.costs.is_some() {
        soundness::keep_today(&mut layout);
    }
    let request = Request { layout, settings };
    let mut curve: Vec<Incumbent> = Vec::new();
    let layout = &request.layout;
    let line = ProgressBar::new_spinner();
    let solved = solve(&request, &stop_on_interrupt()?, &mut |event| match event {
        Event::Progress(progress) => {
            line.set_message(progress_text(layout.unit, request.settings.objective_for(layout), &progress));
        }
        Event::Incumbent(point) if request.settings.by_moves => curve.push(point),
        _ => {}
    });
    line.finish_and_clear();
    let outcome = solved.map_err(|error| FileError::new(&arguments.input.file, error))?;

    // The result is saved even if it cannot be printed.
    let sums = Sums::of(layout, &outcome, &curve);
    let printed = print(&if arguments.json { json(layout, &outcome, &sums)? } else { text(layout, &outcome, &sums) });
    sums.today.iter().filter_map(Today::caveat).for_each(warn);
    for note in outcome.reason.iter().filter(|_| arguments.json).chain(&outcome.notes) {
        warn(note);
    }
    if let Some(output) = output
        && outcome.has_layout()
    {
        let mut solved = outcome.applied_to(layout);
        soundness::add_variants(&mut solved, outcome.variants(layout)).into_iter().for_each(warn);
        soundness::add_variants(&mut solved, by_moves_variants(&layout.today(), &curve)).into_iter().for_each(warn);
        output.write(&solved, &export::Options::usual(&solved, arguments.input.title()))?;
    }
    printed?;
    Ok(match outcome.status {
        Status::Optimal | Status::Feasible => Answer::Yes,
        Status::Infeasible => Answer::No,
        Status::Unknown => Answer::Unknown,
    })
}
