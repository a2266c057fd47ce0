//! Curves and performance profiles, as small multiples.

use super::ink;
use crate::solve::experiment::{Metric, Run, Summary};
use crate::solve::{Engine, Progress};
use crate::ui::figure::{Chart, Ink, Panel, Scale, Series};
use crate::ui::kit::widgets;
use egui::Ui;

/// The root's own iterations would dwarf everything in the first few nodes.
const LEAST_NODES_FOR_A_RATE: u64 = 20;
/// More colours than this cannot be told apart, so further series are dashed.
const COLOURS: usize = 7;

/// What the runs of one plot have in common.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grouping {
    #[default]
    Toggles,
    Method,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Quantity {
    #[default]
    Gap,
    Best,
    Bound,
    Iterations,
}

/// A run's place in a figure of many.
pub struct Look {
    pub group: String,
    pub name: String,
    pub ink: Ink,
    dashed: bool,
}

impl Quantity {
    pub const ALL: [(Self, &str); 4] = [
        (Self::Gap, "Gap"),
        (Self::Best, "Best layout"),
        (Self::Bound, "Bound"),
        (Self::Iterations, "Iterations per node"),
    ];

    fn of(self, run: &Run, point: &Progress) -> Option<f64> {
        let (unit, stats) = (run.objective().shown_unit(run.instance.layout.unit), point.stats);
        match self {
            Self::Gap => Some(100.0 * point.gap()?),
            Self::Best => Some(point.cost?.number(unit)),
            Self::Bound => Some(point.bound.number(unit)),
            Self::Iterations => (stats.nodes >= LEAST_NODES_FOR_A_RATE && stats.iterations > 0)
                .then(|| stats.iterations as f64 / stats.nodes as f64),
        }
    }
}

impl Grouping {
    pub const ALL: [(Self, &str); 2] = [(Self::Toggles, "by toggles"), (Self::Method, "by formulation")];

    /// For each of the runs.
    pub fn looks(self, runs: &[&Run]) -> Vec<Look> {
        let mut sets: Vec<String> = Vec::new();
        let look = |run: &&Run| {
            let toggles =
                Some(run.settings.toggle_summary()).filter(|it| !it.is_empty()).unwrap_or("no toggles".into());
            if self == Self::Toggles {
                let dashed = run.settings.engine == Engine::Highs;
                return Look { group: toggles, name: run.solver(), ink: ink(&run.settings), dashed };
            }
            let place = sets.iter().position(|known| *known == toggles).unwrap_or(sets.len());
            sets.extend((place == sets.len()).then(|| toggles.clone()));
            // Grey comes first, for the plain runs that the others are measured against.
            Look { group: run.solver(), name: toggles, ink: Ink::Series(place + 5), dashed: place >= COLOURS }
        };
        runs.iter().map(look).collect()
    }
}

/// The places of the looks in each group, in the order in which the groups first appear.
pub fn groups(looks: &[Look]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (place, look) in looks.iter().enumerate() {
        match groups.iter_mut().find(|group| looks[group[0]].group == look.group) {
            Some(group) => group.push(place),
            None => groups.push(vec![place]),
        }
    }
    groups
}

fn panels(looks: &[Look], finish: impl Fn(usize, Series) -> Series) -> Vec<Panel> {
    let series = |&place: &usize| {
        let Look { name, ink, dashed, .. } = &looks[place];
        finish(place, Series { dashed: *dashed, ..Series::new(name, *ink, []) })
    };
    let panel = |it: &Vec<usize>| Panel { title: looks[it[0]].group.clone(), series: it.iter().map(series).collect() };
    groups(looks).iter().map(panel).collect()
}

fn values(panels: &[Panel], axis: usize) -> impl Iterator<Item = f64> {
    panels.iter().flat_map(|panel| &panel.series).flat_map(|series| &series.points).map(move |point| point[axis])
}

/// The runs that share the shown run's case. Returns the one that was clicked.
pub fn curves(ui: &mut Ui, all: &[Run], shown: usize, by: Grouping, what: Quantity, by_nodes: bool) -> Option<usize> {
    let places: Vec<usize> = (0..all.len()).filter(|&at| !all[at].hidden && all[at].shares_case(&all[shown])).collect();
    if places.is_empty() {
        widgets::hint(ui, "All of these runs are hidden. Tick some in the table.");
        return None;
    }
    let runs: Vec<&Run> = places.iter().map(|&place| &all[place]).collect();
    let looks = by.looks(&runs);
    let panels = panels(&looks, |index, series| {
        let along = |point: &Progress| if by_nodes { point.stats.nodes as f64 } else { point.seconds };
        let points = runs[index].findings.curve.iter().filter_map(|it| Some([along(it), what.of(runs[index], it)?]));
        Series { points: points.collect(), emphasised: places[index] == shown, ..series }
    });
    let up = match what {
        Quantity::Gap => Scale::from_zero(values(&panels, 1)).with_suffix("%"),
        Quantity::Iterations => Scale::from_zero(values(&panels, 1)),
        Quantity::Best | Quantity::Bound => Scale::linear(values(&panels, 1), 0.08),
    };
    let (name, across) = (Quantity::ALL[what as usize].1, if by_nodes { "Nodes" } else { "Seconds" });
    let title = format!("{name} against {} on {}", across.to_lowercase(), all[shown].instance.name);
    let scales = [Scale::from_zero(values(&panels, 0)), up];
    let explanation =
        "Each curve is one run. The gap is the part of the best layout's cost that the bound falls short by.";
    let chart =
        Chart { title: &title, explanation, scales, axis_titles: [across, name], panels, legend: true, marker: None };
    chart.show(ui).map(|(panel, series)| places[groups(&looks)[panel][series]])
}

pub fn profile(ui: &mut Ui, summary: &Summary<'_>, by: Grouping, metric: Metric) {
    let ratios: Vec<Vec<f64>> = (0..summary.lines.len()).map(|line| summary.ratios(line, metric)).collect();
    let worst = ratios.iter().flatten().copied().fold(2.0, f64::max) * 1.15;
    let looks = by.looks(&summary.lines.iter().map(|line| line.runs[0]).collect::<Vec<_>>());
    let panels = panels(&looks, |line, series| {
        let factors = [1.0].into_iter().chain(ratios[line].iter().copied()).chain([worst]);
        let share = |factor: f64| 100.0 * ratios[line].partition_point(|&it| it <= factor) as f64;
        Series { points: factors.map(|it| [it, share(it) / summary.case_count() as f64]).collect(), ..series }
    });
    let effort = metric.title().to_lowercase();
    let scales = [Scale::logarithmic([1.0, worst], 0.0).with_suffix("×"), Scale::from_zero([100.0]).with_suffix("%")];
    let across = format!("Within this factor of the best run's {effort}. Higher and further left is better");
    let title = format!("The performance profile by {effort}");
    let cases = widgets::counted(summary.case_count(), "case");
    let explanation = &format!("Over {cases}, after Dolan and Moré. The left edge counts the cases that a curve won.");
    Chart {
        title: &title,
        explanation,
        scales,
        axis_titles: [&across, "Cases proved"],
        panels,
        legend: true,
        marker: None,
    }
    .show(ui);
}
