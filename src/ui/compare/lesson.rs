//! A lesson: its words in the side panel, and the step's exhibit on the stage.

use super::bench::{BenchView, Writing};
use super::page;
use super::results::Results;
use super::triples::Gallery;
use crate::app::lesson::Course;
use crate::files::teaching::lesson::{Exhibit, Lesson, Step};
use crate::solve::experiment::Run;
use crate::ui::figure;
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::{notation, widgets};
use crate::ui::verify::Specimen;
use egui::{Align, Button, Color32, Frame, Label, Layout, RichText, ScrollArea, Ui};
use std::sync::Arc;

pub struct LessonView {
    pub course: Course,
    stage: Stage,
    /// Whether this step's conclusion has been scrolled to.
    conclusion_seen: bool,
}

/// The state of the exhibit in view. A step begins with a fresh one.
enum Stage {
    Bench(Box<BenchView>),
    Page,
    Idealness(Box<Specimen>),
    Triples(Gallery),
    Runs(Box<Results>),
}

pub enum Wish {
    AllLessons,
    NextLesson,
    KeepRuns(Vec<Run>),
}

impl Stage {
    fn of(step: &Step) -> Self {
        match &step.show {
            Exhibit::Symbols(_) => Self::Bench(BenchView::new(Writing::Symbols).into()),
            Exhibit::Numbers(_) => Self::Bench(BenchView::new(Writing::Numbers).into()),
            Exhibit::Page(_) => Self::Page,
            Exhibit::Shadows { .. } | Exhibit::Models { .. } | Exhibit::Omatic { .. } | Exhibit::Proof(_) => {
                Self::Idealness(Box::default())
            }
            Exhibit::MisreadTriples => Self::Triples(Gallery::misread()),
            Exhibit::Triples(formulation) => Self::Triples(Gallery::of(*formulation)),
            Exhibit::Runs { view, of } => Self::Runs(Box::new(Results::showing(*view, of.clone()))),
        }
    }
}

impl LessonView {
    pub fn new(lesson: Arc<Lesson>, step: usize) -> Self {
        let course = Course::new(lesson, step);
        Self { stage: Stage::of(course.step()), course, conclusion_seen: false }
    }

    fn go_to(&mut self, ui: &Ui, step: usize) {
        self.course.go_to(step);
        (self.stage, self.conclusion_seen) = (Stage::of(self.course.step()), self.course.conclusion().is_some());
        ui.ctx().request_repaint();
    }

    pub fn stage(&mut self, ui: &mut Ui) {
        let lesson = self.course.lesson.clone();
        let place = self.course.place();
        let step = &lesson.steps[place];
        ui.push_id((&lesson.title, place), |ui| match &mut self.stage {
            Stage::Bench(view) => view.ui(ui, self.course.bench(), true),
            Stage::Page => page::show(ui, &step.title, self.course.page()),
            Stage::Idealness(specimen) => specimen.ui(ui, &step.show),
            Stage::Triples(gallery) => gallery.ui(ui),
            Stage::Runs(results) => self.course.comparison().into_iter().for_each(|it| results.ui(ui, it, false)),
        });
    }

    /// `number` is the lesson's on the shelf.
    pub fn panel(&mut self, ui: &mut Ui, number: usize, has_successor: bool) -> Option<Wish> {
        let (lesson, place) = (self.course.lesson.clone(), self.course.place());
        let mut wish =
            widgets::footer(ui, "lesson footer", |ui| ui.horizontal(|ui| self.buttons(ui, has_successor)).inner);
        ui.horizontal(|ui| {
            if ui.button("‹").accessible_name("All lessons").on_hover_text("All lessons").clicked() {
                wish = Some(Wish::AllLessons);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.menu_button("⋯", |ui| wish = wish.take().or(self.more(ui))).response.accessible_name("More");
                notation::key_button(ui);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(
                        Label::new(RichText::new(format!("{number}. {}", lesson.title)).size(12.0).weak()).truncate(),
                    );
                });
            });
        });
        let step = &lesson.steps[place];
        // A bar that took room of its own would wrap the text anew, just as the conclusion is scrolled to.
        ui.spacing_mut().scroll =
            egui::style::ScrollStyle { floating_allocated_width: 0.0, ..egui::style::ScrollStyle::thin() };
        ScrollArea::vertical().id_salt((&lesson.title, place)).auto_shrink(false).show(ui, |ui| {
            let palette = Palette::of(ui.ctx());
            ui.set_max_width(ui.available_width() - 4.0);
            ui.add(Label::new(RichText::new(&step.title).font(theme::bold(15.0))).wrap());
            notation::prose(ui, &step.text);
            passage(ui, "Question", &step.question, palette.accent);
            passage(ui, "Try", &step.task, palette.weak);
            if let Some(conclusion) = self.course.conclusion() {
                let shown = passage(ui, "Conclusion", conclusion, palette.good);
                if !std::mem::replace(&mut self.conclusion_seen, true) {
                    shown.scroll_to_me(None);
                }
            }
        });
        wish
    }

    fn more(&mut self, ui: &mut Ui) -> Option<Wish> {
        figure::export_button(ui);
        let runs = self.course.comparison().map(|comparison| comparison.runs().to_vec());
        let keep = (ui.add_enabled(runs.is_some(), Button::new("Add to my runs")))
            .on_hover_text("Copy this step's runs to the Runs page, where they are kept and can be saved")
            .on_disabled_hover_text("This step has no runs");
        runs.filter(|_| keep.clicked()).map(Wish::KeepRuns)
    }

    /// The last button always leads on: it runs, concludes, or turns the page.
    fn buttons(&mut self, ui: &mut Ui, has_successor: bool) -> Option<Wish> {
        let (place, count) = (self.course.place(), self.course.lesson.steps.len());
        ui.spacing_mut().item_spacing.x = 4.0;
        for (sign, name, step) in
            [("←", "Previous step", place.checked_sub(1)), ("→", "Skip this step", Some(place + 1))]
        {
            let step = step.filter(|&step| step < count);
            let button = ui.add_enabled(step.is_some(), Button::new(sign)).accessible_name(name).on_hover_text(name);
            if let Some(step) = step.filter(|_| button.on_disabled_hover_text("The lesson ends here").clicked()) {
                self.go_to(ui, step);
            }
            if sign == "←" {
                ui.weak(format!("{}/{count}", place + 1));
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.lead_on(ui, has_successor)).inner
    }

    fn lead_on(&mut self, ui: &mut Ui, has_successor: bool) -> Option<Wish> {
        let mut primary = |text: &str| ui.add(widgets::primary_button(ui, text)).clicked();
        if let Some(comparison) = self.course.comparison().filter(|comparison| comparison.due() > 0) {
            let (all, due) = (comparison.runs().len(), comparison.due());
            if comparison.is_busy() {
                if ui.button(format!("Stop at {} of {all}", all - due)).clicked() {
                    comparison.stop();
                }
            } else if primary(&format!("Start {}", widgets::counted(due, "run"))) {
                comparison.resume();
                ui.ctx().request_repaint();
            }
            return None;
        }
        let next = Some(self.course.place() + 1).filter(|&next| next < self.course.lesson.steps.len());
        match (self.course.conclusion(), next) {
            // A student who is to try something is not led to the answer.
            (None, _) if self.course.step().goal.is_some() => {
                let asked = ui.button("Show me").on_hover_text("Set the bench to one answer").clicked();
                asked.then(|| self.course.reveal());
            }
            (None, _) if primary("Conclude") => self.course.reveal(),
            (Some(_), Some(next)) if primary("Next step") => self.go_to(ui, next),
            (Some(_), None) if has_successor => return primary("Next lesson").then_some(Wish::NextLesson),
            (Some(_), None) => return primary("Finish").then_some(Wish::AllLessons),
            _ => {}
        }
        None
    }
}

/// A paragraph with a coloured rule beside it.
fn passage(ui: &mut Ui, title: &str, text: &str, color: Color32) -> egui::Response {
    let frame = Frame::new().inner_margin(egui::Margin { left: 10, ..egui::Margin::ZERO }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.label(RichText::new(title).font(theme::bold(12.0)).color(color));
        ui.spacing_mut().item_spacing.y = 4.0;
        for paragraph in text.lines() {
            notation::prose(ui, paragraph);
        }
    });
    let rect = frame.response.rect;
    ui.painter().rect_filled(rect.with_max_x(rect.left() + 3.0), 1, color.gamma_multiply(0.7));
    frame.response
}
