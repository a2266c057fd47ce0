//! Many runs as one line for each method and set of toggles, with their spread and their performance profile.

use super::Run;
use crate::solve::Method;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Metric {
    #[default]
    Nodes,
    Seconds,
    Gap,
}

/// A case is an instance with one start, objective, seed and limit.
pub struct Summary<'a> {
    /// By method, and then in the order in which their toggles were first run.
    pub lines: Vec<Line<'a>>,
    /// For each case, its place in every line. A line that lacks it has none.
    cases: Vec<Vec<Option<&'a Run>>>,
    /// Runs on cases that some line lacks. Counting them would favour the lines that got the easy ones.
    pub left_out: usize,
    /// False if the lines have no case in common, so that each is summed up over its own.
    pub is_fair: bool,
}

/// Never empty.
pub struct Line<'a> {
    pub runs: Vec<&'a Run>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// Geometric for nodes and seconds, which differ by factors.
    pub mean: f64,
    /// The least value, the three quartiles and the greatest.
    pub quartiles: [f64; 5],
}

impl Metric {
    pub fn title(self) -> &'static str {
        match self {
            Self::Nodes => "Nodes",
            Self::Seconds => "Time",
            Self::Gap => "Gap",
        }
    }

    /// A run counts as at least one node and a millisecond, so that ratios exist. Auto's nodes are of another kind.
    pub fn of(self, run: &Run) -> Option<f64> {
        let last = run.latest();
        match self {
            Self::Nodes => (run.settings.method != Method::Auto).then_some(last.stats.nodes.max(1) as f64),
            Self::Seconds => Some(last.seconds.max(1e-3)),
            Self::Gap => Some(100.0 * last.gap().unwrap_or(if run.is_proved() { 0.0 } else { 1.0 })),
        }
    }

    pub fn spread<'a>(self, runs: impl IntoIterator<Item = &'a Run>) -> Option<Spread> {
        let mut values: Vec<f64> = runs.into_iter().filter_map(|run| self.of(run)).collect();
        values.sort_by(f64::total_cmp);
        let (last, count) = (values.len().checked_sub(1)?, values.len() as f64);
        let quartile = |quarter: usize| {
            let (below, part) = (last * quarter / 4, (last * quarter % 4) as f64 / 4.0);
            values[below] + part * (values[(below + 1).min(last)] - values[below])
        };
        let mean = match self {
            Self::Gap => values.iter().sum::<f64>() / count,
            _ => (values.iter().map(|value| value.ln()).sum::<f64>() / count).exp(),
        };
        Some(Spread { mean, quartiles: std::array::from_fn(quartile) })
    }
}

impl Line<'_> {
    pub fn proved(&self) -> usize {
        self.runs.iter().filter(|run| run.is_proved()).count()
    }

    pub fn spread(&self, metric: Metric) -> Option<Spread> {
        metric.spread(self.runs.iter().copied())
    }
}

impl<'a> Summary<'a> {
    /// Of the runs that reached their end. Where one was repeated, the latest counts.
    pub fn of(runs: impl IntoIterator<Item = &'a Run>) -> Self {
        let runs: Vec<&Run> = runs.into_iter().filter(|run| run.status().is_some()).collect();
        let key = |run: &Run| (run.settings.method as u8, run.settings.engine as u8, run.settings.toggles);
        let mut keys = Vec::new();
        for run in &runs {
            if !keys.contains(&key(run)) {
                keys.push(key(run));
            }
        }
        keys.sort_by_key(|&(method, engine, _)| (method, engine));
        let mut cases: Vec<(&Run, Vec<Option<&Run>>)> = Vec::new();
        for &run in &runs {
            let place = cases.iter().position(|(first, _)| first.shares_case(run)).unwrap_or_else(|| {
                cases.push((run, vec![None; keys.len()]));
                cases.len() - 1
            });
            keys.iter().position(|other| *other == key(run)).inspect(|&line| cases[place].1[line] = Some(run));
        }
        let (whole, partial): (Vec<_>, Vec<_>) =
            cases.into_iter().map(|(_, case)| case).partition(|case| case.iter().all(Option::is_some));
        let is_fair = !whole.is_empty() || partial.is_empty();
        let (cases, left_out) =
            if is_fair { (whole, partial.iter().flatten().flatten().count()) } else { (partial, 0) };
        let line = |line: usize| Line { runs: cases.iter().filter_map(|case| case[line]).collect() };
        Self { lines: (0..keys.len()).map(line).collect(), cases, left_out, is_fair }
    }

    pub fn case_count(&self) -> usize {
        self.cases.len()
    }

    /// The line's mean over that of the same method without toggles. Both rest on the same cases, so for a geometric
    /// mean this is also the mean of the paired ratios.
    pub fn against_plain(&self, line: &Line<'_>, metric: Metric) -> Option<f64> {
        let is_plain = |other: &&Line<'_>| {
            other.runs[0].solver() == line.runs[0].solver() && other.runs[0].settings.toggle_summary() == "plain"
        };
        let plain = self.lines.iter().find(is_plain).filter(|_| self.is_fair && metric != Metric::Gap)?;
        Some(line.spread(metric)?.mean / plain.spread(metric)?.mean)
    }

    /// After Dolan and Moré: for each case that the line proved, its effort over the least of any line's proof. Rising.
    pub fn ratios(&self, line: usize, metric: Metric) -> Vec<f64> {
        let effort = |run: &Option<&Run>| metric.of(run.filter(|run| run.is_proved())?);
        let ratio = |case: &Vec<_>| Some(effort(&case[line])? / case.iter().filter_map(effort).reduce(f64::min)?);
        let mut ratios: Vec<f64> = self.cases.iter().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        ratios
    }

    /// The share of the cases that the line proved within this factor of the best line.
    pub fn share_within(&self, line: usize, metric: Metric, factor: f64) -> f64 {
        self.ratios(line, metric).partition_point(|&ratio| ratio <= factor) as f64 / self.cases.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::generate;
    use crate::solve::experiment::{End, Findings, Instance, Start};
    use crate::solve::{Progress, Settings, Stats, Status};
    use std::sync::Arc;

    #[test]
    fn lines_are_compared_on_the_cases_that_all_of_them_ran() {
        let instance = Arc::new(Instance::new("three", &generate(3, 1), Start::Greedy));
        let run = |(method, seed, nodes, end)| {
            let curve = vec![Progress { stats: Stats { nodes, ..Stats::default() }, ..Progress::default() }];
            let findings = Arc::new(Findings { curve, end: Some(end), ..Findings::default() });
            Run { findings, ..Run::new(&instance, Settings { seed, ..Settings::new(method) }) }
        };
        let [proved, unproved] = [Status::Optimal, Status::Feasible].map(End::Reached);
        let runs = [
            (Method::Ru, 0, 30, proved),
            (Method::Su, 0, 10, proved),
            (Method::Su, 1, 1000, proved),
            (Method::Ru, 1, 5, unproved),
            (Method::Su, 2, 1, proved),
            (Method::Ru, 2, 1, End::Stopped),
        ]
        .map(run);
        let summary = Summary::of(&runs);
        assert_eq!((summary.case_count(), summary.left_out, summary.is_fair), (2, 1, true));
        let Spread { mean, quartiles } = summary.lines[0].spread(Metric::Nodes).unwrap();
        assert_eq!((mean.round(), quartiles), (100.0, [10.0, 257.5, 505.0, 752.5, 1000.0]));
        assert_eq!([0, 1].map(|line| summary.ratios(line, Metric::Nodes)), [vec![1.0, 1.0], vec![3.0]]);
        assert_eq!([2.0, 4.0].map(|factor| summary.share_within(1, Metric::Nodes, factor)), [0.0, 0.5]);
        assert!(!Summary::of([&runs[0], &runs[2]]).is_fair);
    }
}
