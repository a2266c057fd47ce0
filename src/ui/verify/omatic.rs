//! The Ideal O'Matic at work: its rounds, its covers, and whether it agrees with enumeration.

use super::case::Case;
use super::{columns, notation};
use crate::ideal::Verdict;
use crate::ideal::omatic::{self, Cover, Run, Source};
use crate::ideal::rational::approximate;
use crate::ui::figure::{Chart, Ink, Panel, Scale, Series};
use crate::ui::kit::widgets;
use crate::ui::shell::background::Task;
use egui::{Checkbox, Context, Label, RichText, ScrollArea, Ui};

/// Older rounds leave the list, which is laid out in every frame.
const MOST_ROUNDS_LISTED: usize = 200;

pub struct OmaticTab {
    from_lemmas: bool,
    /// One for each card that it was run on.
    runs: Vec<(Case, Task<Run>)>,
}

impl Default for OmaticTab {
    fn default() -> Self {
        Self { from_lemmas: true, runs: Vec::new() }
    }
}

impl OmaticTab {
    /// With a run under way.
    pub fn started(ctx: &Context, case: &Case, from_lemmas: bool) -> Self {
        Self { from_lemmas, runs: vec![(case.clone(), start(ctx, case, from_lemmas))] }
    }

    /// Stops and forgets the runs on numbers or models that are gone.
    pub fn keep_only(&mut self, cases: &[Case]) {
        self.runs.retain(|(case, _)| cases.contains(case));
    }

    pub fn ui(&mut self, ui: &mut Ui, case: &Case) {
        let place = self.runs.iter().position(|(known, _)| known == case).unwrap_or_else(|| {
            self.runs.push((case.clone(), Task::default()));
            self.runs.len() - 1
        });
        let task = &mut self.runs[place].1;
        task.poll();
        ui.horizontal(|ui| controls(ui, case, task, &mut self.from_lemmas));
        let Some(run) = &task.latest else {
            ui.set_max_width(ui.available_width().min(640.0));
            widgets::hint(
                ui,
                "The paper's way to look for a fractional vertex. A MILP picks as many tight rows as a vertex \
                 needs, so that the penalty Φ is as large as it can be.",
            );
            widgets::hint(
                ui,
                "If the rows that it picks are dependent, the point need not be a vertex. A second MILP finds a \
                 smallest dependent set, that set is forbidden by a cover, and the next round begins.",
            );
            widgets::hint(
                ui,
                "HiGHS solves both in floating point. Every cover, and the final vertex, is confirmed in rationals.",
            );
            return;
        };
        if task.is_running() {
            ui.label(widgets::strong(format!("Round {}…", run.rounds.len() + 1)));
        } else {
            headline(ui, case, run);
        }
        let [mut left, mut right] = columns(ui, [1.7, 1.0]);
        ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show(&mut left, |ui| log(ui, case, run));
        if run.rounds.len() > 1 {
            bounds(&mut right, case, run);
        }
    }
}

/// The verdict comes first. That two methods agree on it is no good news about the formulation.
fn headline(ui: &mut Ui, case: &Case, run: &Run) {
    let summary = widgets::sentence(&run.summary(&case.found));
    if run.agrees_with(&case.found) != Some(true) {
        widgets::warning(ui, summary);
        return;
    }
    let words = match case.found.verdict() {
        Verdict::Ideal => "Ideal: no vertex has a penalty",
        Verdict::NotIdeal => "Not ideal: it found a fractional vertex",
        other => other.title(),
    };
    ui.label(notation::verdict_text(ui, case.found.verdict(), words));
    widgets::hint(ui, summary);
}

fn controls(ui: &mut Ui, case: &Case, task: &mut Task<Run>, from_lemmas: &mut bool) {
    let lemmas = case.variant().filter(|&variant| omatic::has_lemma_covers(variant));
    let run = (ui.add_enabled(!task.is_running(), widgets::primary_button(ui, "Run the Ideal O'Matic")))
        .on_hover_text("Maximise the penalty over the vertices with HiGHS")
        .on_disabled_hover_text("It is running");
    let mut ticked = *from_lemmas && lemmas.is_some();
    let tick = (ui.add_enabled(lemmas.is_some(), Checkbox::new(&mut ticked, "Start from the lemmas' covers")))
        .on_hover_text("Forbid the dependent sets that the paper lists, before the first round")
        .on_disabled_hover_text("The paper lists covers only for SU, RU and SB-M with dynamic bounds");
    if tick.changed() {
        *from_lemmas = ticked;
    }
    task.stop_button(ui);
    if run.clicked() {
        *task = start(ui.ctx(), case, ticked);
    }
}

fn start(ctx: &Context, case: &Case, from_lemmas: bool) -> Task<Run> {
    let (case, lemmas) = (case.clone(), case.variant().filter(|_| from_lemmas));
    Task::spawn(ctx, move |stop, send| {
        let start = lemmas.map_or(Vec::new(), |variant| omatic::lemma_covers(variant, &case.system));
        send(Run { start: start.clone(), ..Run::default() });
        send(omatic::run(&case.system, start, stop, &mut |run| send(run.clone())));
    })
}

fn log(ui: &mut Ui, case: &Case, run: &Run) {
    ui.spacing_mut().item_spacing.y = 3.0;
    let entry = |ui: &mut Ui, title: String, covers: &[Cover]| {
        ui.add_space(4.0);
        widgets::section(ui, &title);
        for cover in covers {
            let tip = match cover.source {
                Source::Lemma => "From a lemma. These multiples of the rows' left-hand sides cancel exactly",
                Source::Separation => "A smallest circuit. These multiples of the rows' left-hand sides cancel exactly",
                Source::Elimination => "Found by exact elimination, since HiGHS's circuit did not hold in rationals",
                Source::Rounding => "In rationals these rows do not meet where HiGHS saw them meet",
            };
            ui.add(Label::new(RichText::new(cover.text(&case.system)).monospace().size(11.0)).wrap())
                .on_hover_text(tip);
        }
    };
    if !run.redundant.is_empty() {
        widgets::hint(
            ui,
            format!("Left out, since other rows imply them: {}", case.system.row_names(&run.redundant).join(", ")),
        );
    }
    if !run.start.is_empty() {
        entry(ui, format!("From the lemmas: {}", widgets::counted(run.start.len(), "cover")), &run.start);
    }
    for (index, round) in run.rounds.iter().enumerate().skip(run.rounds.len().saturating_sub(MOST_ROUNDS_LISTED)) {
        let outcome = if round.covers.is_empty() {
            "which settles it".to_owned()
        } else {
            widgets::counted(round.covers.len(), "new cover")
        };
        // An upper bound is rounded up, except for the noise of floating point.
        let bound = (1000.0 * round.bound - 1e-3).ceil().abs() / 1000.0;
        entry(ui, format!("Round {}: Φ ≤ {bound:.3}, {outcome}", index + 1), &round.covers);
    }
    if let Some(vertex) = &run.vertex {
        entry(ui, format!("Confirmed in rationals: a vertex with Φ = {}", vertex.penalty), &[]);
        let values = case
            .system
            .variables
            .iter()
            .zip(&vertex.point)
            .map(|(variable, value)| format!("{} = {value}", variable.name));
        ui.add(Label::new(notation::variables(ui, case, &values.collect::<Vec<_>>().join(",  "))).wrap());
    }
}

fn bounds(ui: &mut Ui, case: &Case, run: &Run) {
    let points: Vec<[f64; 2]> =
        (1..).zip(&run.rounds).map(|(number, round)| [f64::from(number), round.bound]).collect();
    let last = points.len() as f64;
    let scales = [Scale::from_zero([last, 5.0]), Scale::from_zero(points.iter().map(|point| point[1]).chain([1.0]))];
    let enumerated = case.found.max_penalty().map(approximate).map(|penalty| Series {
        dashed: true,
        ..Series::new("By enumeration", Ink::Weak, [[0.0, penalty], [last, penalty]])
    });
    let series = [Series::new("Bound on Φ", Ink::Accent, points)].into_iter().chain(enumerated).collect();
    let panels = vec![Panel { title: String::new(), series }];
    let explanation = "The largest penalty that the Ideal O'Matic still allows. Each cover can only lower it.";
    Chart {
        title: "The bound in each round",
        explanation,
        scales,
        axis_titles: ["Round", ""],
        panels,
        legend: true,
        marker: None,
    }
    .show(ui);
}
