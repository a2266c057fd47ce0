//! The Ideal O'Matic at work: its rounds, its covers, and whether it agrees with enumeration.

use super::background::Task;
use super::case::Case;
use super::{columns, notation, still_plot};
use crate::ideal::omatic::{self, Cover, Run, Source};
use crate::ideal::rational::approximate;
use crate::ui::theme::Palette;
use crate::ui::widgets;
use egui::{Checkbox, Label, RichText, ScrollArea, Ui};
use egui_plot::{AxisHints, HLine, Line, LineStyle, Points};

/// Older rounds leave the list, which is laid out in every frame.
const MOST_ROUNDS_LISTED: usize = 200;

pub struct OmaticTab {
    from_lemmas: bool,
    case: Option<Case>,
    run: Task<Run>,
}

impl Default for OmaticTab {
    fn default() -> Self {
        Self { from_lemmas: true, case: None, run: Task::default() }
    }
}

impl OmaticTab {
    /// Stops and forgets a run on anything but `case`.
    pub fn retire_unless(&mut self, case: &Case) {
        if self.case.take_if(|known| known != case).is_some() {
            self.run = Task::default();
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, case: &Case) {
        self.run.poll();
        ui.horizontal(|ui| self.controls(ui, case));
        let Some(run) = &self.run.latest else {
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
        let palette = Palette::of(ui.ctx());
        let (sign, color) = match run.agrees_with(&case.found) {
            Some(true) => ("✓ ", palette.good),
            Some(false) => ("✗ ", palette.notice),
            None => ("", palette.text),
        };
        if run.agrees_with(&case.found) == Some(true) && case.found.fractional_count() > 0 {
            widgets::warning(ui, "Not ideal: the optimum is above zero, so some vertex is fractional.");
        }
        if self.run.is_running() {
            ui.label(widgets::strong(format!("Round {}…", run.rounds.len() + 1)));
        } else {
            ui.add(
                Label::new(
                    widgets::strong(format!("{sign}{}", widgets::sentence(&run.summary(&case.found)))).color(color),
                )
                .wrap(),
            );
        }
        let [mut left, mut right] = columns(ui, [1.7, 1.0]);
        ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show(&mut left, |ui| log(ui, case, run));
        if run.rounds.len() > 1 {
            bounds(&mut right, case, run);
        }
    }

    fn controls(&mut self, ui: &mut Ui, case: &Case) {
        let lemmas = case.variant().filter(|&variant| omatic::has_lemma_covers(variant));
        let start = (ui.add_enabled(!self.run.is_running(), widgets::primary_button(ui, "Run the Ideal O'Matic")))
            .on_hover_text("Maximise the penalty over the vertices with HiGHS")
            .on_disabled_hover_text("It is running");
        let mut ticked = self.from_lemmas && lemmas.is_some();
        let tick = (ui.add_enabled(lemmas.is_some(), Checkbox::new(&mut ticked, "Start from the lemmas' covers")))
            .on_hover_text("Forbid the dependent sets that the paper lists, before the first round")
            .on_disabled_hover_text("The paper lists covers only for SU, RU and SB-M with dynamic bounds");
        if tick.changed() {
            self.from_lemmas = ticked;
        }
        self.run.stop_button(ui);
        if start.clicked() {
            let (case, lemmas) = (self.case.insert(case.clone()).clone(), lemmas.filter(|_| ticked));
            self.run = Task::spawn(ui.ctx(), move |stop, send| {
                let start = lemmas.map_or(Vec::new(), |variant| omatic::lemma_covers(variant, &case.system));
                send(Run { start: start.clone(), ..Run::default() });
                send(omatic::run(&case.system, start, stop, &mut |run| send(run.clone())));
            });
        }
    }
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
        entry(ui, format!("Round {}: Φ ≤ {:.3}, {outcome}", index + 1, round.bound), &round.covers);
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
    let palette = Palette::of(ui.ctx());
    widgets::hint(ui, "The bound on Φ in each round. The dashed line is enumeration's answer.");
    let points: Vec<[f64; 2]> =
        (1..).zip(&run.rounds).map(|(number, round)| [f64::from(number), round.bound]).collect();
    let plot =
        still_plot(ui, "bounds").include_y(0.0).include_y(1.0).include_x(0.0).include_x(points.len() as f64 + 1.0);

    let whole_rounds = |mark: egui_plot::GridMark, _: &_| {
        if mark.value.fract() == 0.0 && mark.value > 0.0 { mark.value.to_string() } else { String::new() }
    };
    let plot =
        plot.custom_x_axes(vec![AxisHints::new_x().label("Round").formatter(whole_rounds).label_spacing(16.0..=20.0)]);
    let shown = plot.show(ui, |plot| {
        if let Some(penalty) = case.found.max_penalty() {
            plot.hline(HLine::new("", approximate(penalty)).color(palette.good).style(LineStyle::dashed_loose()));
        }
        plot.line(Line::new("", points.clone()).color(palette.accent).width(1.5));
        plot.points(Points::new("", points).color(palette.accent).radius(3.0));
    });
    shown.response.accessible_name("The bound in each round");
}
