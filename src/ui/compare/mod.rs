//! The Compare view: guided lessons, the formulations as mathematics, and runs of the user's own.

mod bench;
mod explanations;
mod generator;
mod keeping;
mod lesson;
mod page;
mod results;
mod setup;
mod shelf;
mod triples;

pub use explanations::explanation;
pub use generator::Generator;

use super::commands::actions::Actions;
use super::commands::command::Command;
use super::figure;
use super::kit::{notation, widgets};
use super::shell::file_picker::FilePicker;
use super::shell::messages;
use crate::app::editing::editor::Editor;
use crate::app::runs::comparison::Comparison;
use crate::files::teaching::comparison::{Grid, MOST_RUNS};
use crate::ideal::bench::Bench;
use egui::{Button, CentralPanel, Context, Panel, ScrollArea, Ui};
use lesson::{LessonView, Wish};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Page {
    #[default]
    Lessons,
    Formulations,
    Runs,
}

#[derive(Default)]
pub struct CompareView {
    page: Page,
    shelf: shelf::Shelf,
    pub lesson: Option<LessonView>,
    bench: Bench,
    bench_view: bench::BenchView,
    grid: Grid,
    pub comparison: Comparison,
    results: results::Results,
    picker: FilePicker<keeping::Errand>,
    keeper: keeping::Keeper,
}

impl CompareView {
    /// Takes in what the solvers have sent. A lesson's runs go before the user's own, and never beside them.
    pub fn follow(&mut self, ctx: &Context) {
        if let Some(lesson) = &mut self.lesson {
            lesson.course.follow(ctx, self.comparison.running().is_some());
        }
        self.comparison.follow(ctx, self.lesson.as_ref().is_some_and(|lesson| lesson.course.is_running()));
    }

    pub fn undo_clearing(&mut self) {
        self.comparison.restore();
        self.page = Page::Runs;
    }

    pub fn ui(&mut self, ui: &mut Ui, editor: &Editor, actions: &mut Actions) {
        let (frame, wide) = (widgets::panel_frame(ui), (ui.available_width() * 0.28).clamp(264.0, 400.0));
        let widths = widgets::pane_widths(ui, [264.0, 520.0], 645.0);
        Panel::left("compare side").frame(frame).default_size(wide).size_range(widths).show(ui, |ui| {
            let pages = [(Page::Lessons, "Lessons"), (Page::Formulations, "Formulations"), (Page::Runs, "Runs")];
            widgets::segmented(ui, &mut self.page, &pages);
            match self.page {
                Page::Lessons => self.lesson_panel(ui),
                Page::Formulations => self.bench_panel(ui),
                Page::Runs => self.runs_panel(ui, editor, actions),
            }
        });
        if self.page == Page::Lessons && self.lesson.is_some() {
            notation::key_panel(ui);
        }
        CentralPanel::default().frame(frame).show(ui, |ui| figure::stage(ui, |ui| self.stage(ui)));
    }

    fn stage(&mut self, ui: &mut Ui) {
        match (self.page, &mut self.lesson) {
            (Page::Lessons, Some(lesson)) => lesson.stage(ui),
            (Page::Lessons, None) => self.lesson = self.shelf.cards(ui).map(|lesson| LessonView::new(lesson, 0)),
            (Page::Formulations, _) => self.bench_view.ui(ui, &mut self.bench, false),
            (Page::Runs, _) if self.comparison.runs().is_empty() => explanations::overview(ui),
            (Page::Runs, _) => self.results.ui(ui, &mut self.comparison, true),
        }
    }

    fn lesson_panel(&mut self, ui: &mut Ui) {
        let Some(lesson) = &mut self.lesson else {
            if self.shelf.introduction(ui) {
                self.picker.open(ui.ctx(), keeping::Errand::OpenLesson, "Open a lesson", &["json"]);
            }
            return;
        };
        let next = self.shelf.after(&lesson.course.lesson);
        match lesson.panel(ui, self.shelf.number(&lesson.course.lesson), next.is_some()) {
            Some(Wish::AllLessons) => self.lesson = None,
            Some(Wish::NextLesson) => self.lesson = next.map(|lesson| LessonView::new(lesson, 0)),
            Some(Wish::KeepRuns(runs)) if self.comparison.runs().len() + runs.len() > MOST_RUNS => {
                messages::remark(ui.ctx(), format!("A comparison holds at most {MOST_RUNS} runs; clear yours first"));
            }
            Some(Wish::KeepRuns(runs)) => {
                self.comparison.adopt(&runs);
                self.page = Page::Runs;
            }
            None => {}
        }
    }

    fn bench_panel(&mut self, ui: &mut Ui) {
        widgets::footer(ui, "bench footer", |ui| ui.horizontal(figure::export_button));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            widgets::hint(
                ui,
                "These are the rows that the solvers use. Drag the rectangles, or move 2 with the arrow keys. \
                 Slide an indicator, or click its name to flip it. Green is where the rows let 2 lie.",
            );
            bench::sizes(ui, &mut self.bench);
            ui.separator();
            widgets::section(ui, "Key");
            notation::key(ui);
        });
    }

    fn runs_panel(&mut self, ui: &mut Ui, editor: &Editor, actions: &mut Actions) {
        widgets::footer(ui, "runs footer", |ui| {
            setup::queue_button(ui, &self.grid, editor, &mut self.comparison);
            if !self.comparison.runs().is_empty() {
                ui.horizontal(|ui| progress(ui, &mut self.comparison));
            }
            ui.horizontal(|ui| self.file_buttons(ui, actions));
        });
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| setup::show(ui, &mut self.grid, editor, actions));
    }

    fn file_buttons(&mut self, ui: &mut Ui, actions: &mut Actions) {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 7.0;
        if ui.button("Open…").on_hover_text("Open a saved comparison").clicked() {
            self.picker.open(ui.ctx(), keeping::Errand::Open, "Open a comparison", &["json"]);
        }
        if ui.button("Save…").on_hover_text("Save the set-up and the runs, to hand out (Ctrl+S)").clicked() {
            self.save(ui.ctx());
        }
        let clear = ui.add_enabled(!self.comparison.runs().is_empty(), Button::new("Clear"));
        if clear.on_hover_text("Stop, and empty the table").on_disabled_hover_text("There are no runs").clicked() {
            self.comparison.clear();
            self.results = Default::default();
        }
        actions.button(ui, Command::Undo, Button::new("Undo"));
    }
}

/// How far the runs have got, and the button that stops or resumes them.
fn progress(ui: &mut Ui, comparison: &mut Comparison) {
    let (all, due) = (comparison.runs().len(), comparison.due());
    ui.label(format!("{} of {} done", all - due, widgets::counted(all, "run")));
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if comparison.is_busy() {
            if ui.button("Stop").on_hover_text("End this run, and let the others wait").clicked() {
                comparison.stop();
            }
        } else if due > 0 && ui.button("Resume").on_hover_text("Do the runs that wait or were stopped").clicked() {
            comparison.resume();
            ui.ctx().request_repaint();
        }
    });
}
