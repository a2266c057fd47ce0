//! The runs of a comparison, and their summary, as CSV.

use crate::files::table::cells::names::to_cell;
use crate::files::{Content, FileError, write};
use crate::layout::Cost;
use crate::solve::experiment::{Metric, Run, Summary};
use crate::solve::{Method, Settings, Toggle};
use serde::Serialize;
use std::path::Path;

/// The factors at which the performance profile is given.
pub const FACTORS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];

/// Released columns keep their places, so new ones go last. What does not apply is empty.
#[derive(Default, Serialize)]
pub struct RunRow {
    #[serde(serialize_with = "as_text")]
    pub instance: String,
    method: String,
    pub engine: Option<String>,
    cuts: Option<&'static str>,
    heuristics: Option<&'static str>,
    static_bounds: Option<&'static str>,
    sequence_pairs: Option<&'static str>,
    branching: Option<&'static str>,
    pub status: &'static str,
    pub rows: Option<u64>,
    pub columns: Option<u64>,
    pub binaries: Option<u64>,
    pub root_bound: Option<String>,
    pub height: Option<String>,
    pub bound: String,
    gap: Option<String>,
    pub nodes: u64,
    iterations: Option<u64>,
    pub cuts_added: Option<u64>,
    pub seconds: String,
    objective: &'static str,
    pub cost: Option<String>,
    pub seed: u64,
    start: &'static str,
    pub start_cost: Option<String>,
}

#[derive(Default, Serialize)]
pub struct SummaryRow {
    method: String,
    engine: Option<String>,
    toggles: String,
    runs: usize,
    proved: usize,
    nodes_mean: Option<f64>,
    nodes_least: Option<f64>,
    nodes_lower_quartile: Option<f64>,
    nodes_upper_quartile: Option<f64>,
    nodes_most: Option<f64>,
    seconds_mean: Option<f64>,
    seconds_least: Option<f64>,
    seconds_lower_quartile: Option<f64>,
    seconds_upper_quartile: Option<f64>,
    seconds_most: Option<f64>,
    gap_mean: Option<f64>,
    nodes_within_1: f64,
    nodes_within_2: f64,
    nodes_within_4: f64,
    nodes_within_8: f64,
    seconds_within_1: f64,
    seconds_within_2: f64,
    seconds_within_4: f64,
    seconds_within_8: f64,
}

/// A name that looks like a formula stays text in a spreadsheet.
fn as_text<S: serde::Serializer>(name: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&to_cell(name))
}

fn engine(settings: &Settings) -> Option<String> {
    (settings.method != Method::Auto).then(|| settings.engine.title().to_lowercase())
}

impl RunRow {
    /// None until the run has reached its end.
    pub fn of(run: &Run) -> Option<Self> {
        let (settings, last, size, unit) = (&run.settings, run.latest(), run.findings.size, run.instance.layout.unit);
        let milp = settings.method != Method::Auto;
        let [cuts, heuristics, static_bounds, sequence_pairs, branching] =
            Toggle::ALL.map(|toggle| milp.then_some(if settings.toggles[toggle] { "on" } else { "off" }));
        let rounded = |bound: Cost| Cost::of_height(bound.length().rounded_to(unit.one() / 1000));
        Some(Self {
            instance: run.instance.name.clone(),
            method: settings.method.title().to_lowercase(),
            engine: engine(settings),
            cuts,
            heuristics,
            static_bounds,
            sequence_pairs,
            branching,
            status: run.status()?.key(),
            rows: size.map(|size| size.rows),
            columns: size.map(|size| size.columns),
            binaries: size.map(|size| size.binaries),
            root_bound: last.stats.root_bound.map(|bound| rounded(bound).decimal(unit)),
            height: last.height.map(|height| unit.decimal(height)),
            bound: last.bound.decimal(unit),
            gap: last.gap().map(|gap| format!("{gap:.4}")),
            nodes: last.stats.nodes,
            iterations: milp.then_some(last.stats.iterations),
            cuts_added: last.stats.cuts,
            seconds: format!("{:.3}", last.seconds),
            objective: run.objective().key(),
            cost: last.cost.map(|cost| cost.decimal(unit)),
            seed: settings.seed,
            start: run.instance.start.key(),
            start_cost: run.findings.start.map(|cost| cost.decimal(unit)),
        })
    }
}

impl SummaryRow {
    pub fn all(summary: &Summary<'_>) -> Vec<Self> {
        (0..summary.lines.len()).map(|line| Self::of(summary, line)).collect()
    }

    fn of(summary: &Summary<'_>, index: usize) -> Self {
        let (line, rounded) = (&summary.lines[index], |value: f64| (value * 1e4).round() / 1e4);
        let [nodes, seconds] = [Metric::Nodes, Metric::Seconds].map(|metric| line.spread(metric));
        let [nodes_least, nodes_lower_quartile, _, nodes_upper_quartile, nodes_most] =
            std::array::from_fn(|quarter| nodes.map(|it| it.quartiles[quarter]));
        let [seconds_least, seconds_lower_quartile, _, seconds_upper_quartile, seconds_most] =
            std::array::from_fn(|quarter| seconds.map(|it| rounded(it.quartiles[quarter])));
        let profile = |metric: Metric| FACTORS.map(|factor| rounded(summary.share_within(index, metric, factor)));
        let [nodes_within_1, nodes_within_2, nodes_within_4, nodes_within_8] = profile(Metric::Nodes);
        let [seconds_within_1, seconds_within_2, seconds_within_4, seconds_within_8] = profile(Metric::Seconds);
        let settings = &line.runs[0].settings;
        Self {
            method: settings.method.title().to_lowercase(),
            engine: engine(settings),
            toggles: settings.toggle_summary(),
            runs: line.runs.len(),
            proved: line.proved(),
            nodes_mean: nodes.map(|it| rounded(it.mean)),
            nodes_least,
            nodes_lower_quartile,
            nodes_upper_quartile,
            nodes_most,
            seconds_mean: seconds.map(|it| rounded(it.mean)),
            seconds_least,
            seconds_lower_quartile,
            seconds_upper_quartile,
            seconds_most,
            gap_mean: line.spread(Metric::Gap).map(|it| rounded(it.mean / 100.0)),
            nodes_within_1,
            nodes_within_2,
            nodes_within_4,
            nodes_within_8,
            seconds_within_1,
            seconds_within_2,
            seconds_within_4,
            seconds_within_8,
        }
    }
}

fn written<R: Serialize>(rows: &[R], headed: bool) -> String {
    let mut writer = csv::WriterBuilder::new().has_headers(headed).from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.serialize(row)).expect("a row is flat, and memory takes any text");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

pub fn line<R: Serialize>(row: R) -> String {
    written(&[row], false).trim_end().to_owned()
}

/// With the header, even if there is no row.
pub fn table<R: Serialize + Default>(rows: &[R]) -> String {
    let header = written(&[R::default()], true);
    format!("{}\n{}", header.lines().next().unwrap_or_default(), written(rows, false))
}

pub fn save_runs(path: &Path, runs: &[Run]) -> Result<(), FileError> {
    write(path, Content::Results, runs_table(runs))
}

pub fn runs_table(runs: &[Run]) -> String {
    table(&runs.iter().filter_map(RunRow::of).collect::<Vec<_>>())
}

pub fn save_summary(path: &Path, summary: &Summary<'_>) -> Result<(), FileError> {
    write(path, Content::Results, table(&SummaryRow::all(summary)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_cell_of_text() {
        let line = line(RunRow { instance: "=a,\"b\"".to_owned(), ..RunRow::default() });
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes());
        let record = reader.records().next().unwrap().unwrap();
        assert_eq!((&record[0], record.len()), ("'=a,\"b\"", table::<RunRow>(&[]).split(',').count()));
    }
}
