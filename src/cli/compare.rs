//! `elbowroom compare`

use super::input::Reading;
use super::solve::Limits;
use super::solve_report::progress_text;
use super::{Answer, Failure, Switch, print, stop_on_interrupt, warn};
use crate::files::reading::text::counted;
use crate::files::teaching::results::{self, FACTORS, RunRow, SummaryRow};
use crate::files::{Content, Destination, FileError};
use crate::solve::experiment::{Experiment, Instance, Metric, Run, Start, Summary, grid, with_seeds};
use crate::solve::{Engine, Event, Method, Settings, Toggle, Toggles, solve};
use indicatif::ProgressBar;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args)]
#[command(
    after_help = "Lists are separated by commas: --cuts on,off runs both. Without a limit, each run gets 60 seconds."
)]
pub struct Arguments {
    /// Layouts, instances or names of samples
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[arg(long, value_delimiter = ',', default_value = "su,ru,sb-l,sb-m")]
    method: Vec<Method>,
    #[arg(long, value_delimiter = ',', default_value = "tree")]
    engine: Vec<Engine>,
    /// One of the paper's experiments, in place of the five toggles
    #[arg(long, conflicts_with_all = ["cuts", "heuristics", "static_bounds", "sequence_pairs", "branching"])]
    experiment: Option<Experiment>,
    #[arg(long, value_delimiter = ',', default_value = "on")]
    cuts: Vec<Switch>,
    #[arg(long, value_delimiter = ',', default_value = "on")]
    heuristics: Vec<Switch>,
    #[arg(long, value_delimiter = ',', default_value = "off")]
    static_bounds: Vec<Switch>,
    #[arg(long, value_delimiter = ',', default_value = "off")]
    sequence_pairs: Vec<Switch>,
    #[arg(long, value_delimiter = ',', default_value = "off")]
    branching: Vec<Switch>,
    #[command(flatten)]
    limits: Limits,
    /// Repeat each run with this many seeds, from --seed on
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The first layout to beat
    #[arg(long, default_value = "drawn")]
    start: Start,
    /// Print one line for each method and set of toggles, over all files and seeds, in place of the runs
    #[arg(long)]
    summary: bool,
    /// Print CSV instead of a table
    #[arg(long)]
    csv: bool,
    /// Also keep the finished rows in this CSV file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    fn runs(&self) -> Vec<Settings> {
        let wanted = [&self.cuts, &self.heuristics, &self.static_bounds, &self.sequence_pairs, &self.branching];
        let asked_for = |toggles: &Toggles| {
            Toggle::ALL
                .into_iter()
                .zip(wanted)
                .all(|(toggle, switches)| switches.iter().any(|&it| (it == Switch::On) == toggles[toggle]))
        };
        let toggles = self
            .experiment
            .map_or_else(|| Toggles::every_combination().filter(asked_for).collect(), Experiment::toggles);
        let mut base = self.limits.apply(Settings::new(Method::Su));
        base.time_limit = base.time_limit.or(base.node_limit.is_none().then_some(Duration::from_secs(60)));
        let mut runs = Vec::new();
        for run in
            self.engine.iter().flat_map(|&engine| grid(&self.method, &toggles, &Settings { engine, ..base.clone() }))
        {
            if !runs.contains(&run) {
                runs.push(run);
            }
        }
        with_seeds(&runs, self.seeds)
    }
}

/// The widths of the columns of text. Those of numbers are all alike.
struct Table {
    instance: usize,
    toggles: usize,
    has_seeds: bool,
}

fn numbers<const N: usize>(cells: [String; N]) -> String {
    cells.map(|cell| format!(" {cell:>9}")).concat()
}

fn cell(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

impl Table {
    fn line(&self, [instance, method, toggles]: [&str; 3], cells: [String; 14], seed: String) -> String {
        let seed = if self.has_seeds { numbers([seed]) } else { String::new() };
        format!("{instance:0$}  {method:10}  {toggles:1$}  {2}{seed}", self.instance, self.toggles, numbers(cells))
    }

    fn header(&self) -> String {
        let headings = [
            "status",
            "rows",
            "columns",
            "binaries",
            "root",
            "height",
            "bound",
            "gap",
            "nodes",
            "cuts",
            "seconds",
            "objective",
            "cost",
            "start",
        ];
        self.line(["instance", "method", "toggles"], headings.map(str::to_owned), "seed".to_owned())
    }

    fn row(&self, run: &Run, row: RunRow) -> String {
        let cells = [
            row.status.to_owned(),
            cell(row.rows),
            cell(row.columns),
            cell(row.binaries),
            cell(row.root_bound),
            cell(row.height),
            row.bound,
            cell(run.latest().gap().map(|gap| format!("{:.1}%", 100.0 * gap))),
            row.nodes.to_string(),
            cell(row.cuts_added),
            row.seconds,
            run.objective().key().to_owned(),
            cell(row.cost),
            cell(row.start_cost),
        ];
        let method = format!("{} {}", run.settings.method.title(), cell(row.engine));
        self.line([&row.instance, &method, &run.settings.toggle_summary()], cells, row.seed.to_string())
    }

    fn summary(&self, summary: &Summary<'_>) -> String {
        let line =
            |method: &str, toggles: &str, cells: String| format!("{method:12}  {toggles:0$}{cells}\n", self.toggles);
        let headings = ["proved", "nodes", "least", "most", "seconds", "least", "most", "gap"].map(str::to_owned);
        let mut text = line("method", "toggles", numbers(headings) + &FACTORS.map(|it| format!("{it:>5}×")).concat());
        for (index, own) in summary.lines.iter().enumerate() {
            let spread = |metric: Metric, digits: usize| {
                let three = own.spread(metric).map(|it| [it.mean, it.quartiles[0], it.quartiles[4]]);
                numbers(three.map(|three| three.map(|value| format!("{value:.digits$}"))).unwrap_or_default())
            };
            let share = |factor: f64| format!("{:>5.0}%", 100.0 * summary.share_within(index, Metric::Nodes, factor));
            let cells = [
                numbers([format!("{}/{}", own.proved(), own.runs.len())]),
                spread(Metric::Nodes, 0),
                spread(Metric::Seconds, 3),
                numbers([cell(own.spread(Metric::Gap).map(|gap| format!("{:.1}%", gap.mean)))]),
                FACTORS.map(share).concat(),
            ];
            text += &line(&own.runs[0].solver(), &own.runs[0].settings.toggle_summary(), cells.concat());
        }
        text + "Nodes and seconds are geometric means. The last columns give the share of the cases that were proved\n\
                within that factor of the fewest nodes."
    }
}

fn print_summary(arguments: &Arguments, table: &Table, runs: &[Run]) -> Result<(), Failure> {
    let summary = Summary::of(runs);
    if !summary.is_fair {
        warn("No case was finished by every line, so the lines cannot be compared.");
    } else if summary.left_out > 0 {
        warn(format!("Left out, since not every line finished their case: {}.", counted(summary.left_out, "run")));
    }
    print(if arguments.csv { results::table(&SummaryRow::all(&summary)) } else { table.summary(&summary) }.trim_end())
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let grid = arguments.runs();
    if let Some(reason) = grid.iter().find_map(Settings::refusal) {
        return Err(reason.into());
    }
    let mut instances = Vec::new();
    let mut inputs = Vec::new();
    for file in &arguments.files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let (layout, source) = arguments.reading.read(file)?;
        instances.push((file, Arc::new(Instance::new(&name, &layout, arguments.start))));
        inputs.extend(source.files);
    }
    let output = arguments.output.as_ref().map(|path| Destination::new(path, Content::Results, &inputs)).transpose()?;
    let table = Table {
        instance: instances.iter().map(|(_, it)| it.name.chars().count()).fold(8, usize::max),
        toggles: grid.iter().map(|run| run.toggle_summary().len()).fold(7, usize::max),
        has_seeds: arguments.seeds > 1,
    };
    let (stop, line, mut done) = (stop_on_interrupt()?, ProgressBar::new_spinner(), Vec::new());
    let keep = |done: &[Run]| output.iter().try_for_each(|output| output.write(results::runs_table(done)));
    keep(&done)?;
    let mut is_kept = true;
    if !arguments.summary {
        print(if arguments.csv { results::table::<RunRow>(&[]) } else { table.header() }.trim_end())?;
    }
    let (total, mut answer) = (instances.len() * grid.len(), Ok(Answer::Yes));
    let runs = instances.iter().flat_map(|(file, it)| grid.iter().map(move |run| (file, Run::new(it, run.clone()))));
    for (number, (file, mut run)) in (1..).zip(runs) {
        let solved = solve(&run.request(), &stop, &mut |event| match event {
            Event::Progress(progress) => {
                let progress = progress_text(run.instance.layout.unit, run.objective(), &progress);
                line.set_message(format!("{number} of {total}, {}: {progress}", run.settings.method.title()));
            }
            Event::Incumbent(_) => Arc::make_mut(&mut run.findings).absorb(event),
            Event::Insight(_) => {}
        });
        if stop.requested() {
            line.suspend(|| warn(format!("Interrupted after {} of {total} runs.", done.len())));
            answer = Ok(Answer::Unknown);
            break;
        }
        match solved {
            Ok(outcome) => Arc::make_mut(&mut run.findings).conclude(Ok(outcome)),
            Err(error) => {
                let (method, toggles) = (run.settings.method.title(), run.settings.toggle_summary());
                line.suspend(|| warn(format!("Skipped {method} with {toggles}: {}", FileError::new(file, error))));
                answer = Err("some runs were refused".into());
            }
        }
        if let Some(row) = RunRow::of(&run).filter(|_| !arguments.summary) {
            line.suspend(|| print(&if arguments.csv { results::line(row) } else { table.row(&run, row) }))?;
        }
        done.push(run);
        done.retain(|run| run.status().is_some());
        let kept = keep(&done);
        if let (true, Err(error)) = (std::mem::replace(&mut is_kept, kept.is_ok()), kept) {
            line.suspend(|| warn(format!("The runs go on, although {error}")));
        }
    }
    line.finish_and_clear();
    let kept = output.filter(|_| !is_kept).map(|output| output.write_or_set_aside(results::runs_table(&done)));
    if arguments.summary {
        print_summary(arguments, &table, &done)?;
    }
    kept.transpose()?;
    answer
}
