//! The Verify view: is a formulation ideal for these two objects, for all of them, or is this model?

mod all_sizes;
mod case;
mod drawing;
mod form;
mod notation;
mod omatic;
mod projection;
mod proof;
mod setup;
mod side_by_side;
mod specimen;
#[cfg(test)]
mod tests;
mod verdicts;
mod vertices;

pub use specimen::Specimen;

use super::figure;
use super::kit::notation::key_panel;
use super::kit::theme::Palette;
use super::kit::widgets::{self, columns};
use super::shell::background::Task;
use super::shell::file_picker::FilePicker;
use crate::app::runs::derived::Derived;
use crate::files::FileError;
use crate::files::teaching::verify_setup::{ModelText, Tab, VerifySetup};
use crate::ideal::{Example, Variant};
use crate::layout::Layout;
use case::{Case, Question};
use egui::{CentralPanel, Panel, ScrollArea, Ui};
use form::{Form, Request};
use setup::Errand;
use std::path::PathBuf;

pub struct VerifyView {
    form: Form,
    /// The eight verdicts, in the order of [`Variant::all`].
    pair_cases: Derived<Question, [Case; 8]>,
    variant: Variant,
    model_path: Option<PathBuf>,
    model_text: Option<ModelText>,
    model: Task<Result<Case, FileError>>,
    picker: FilePicker<Errand>,
    /// What the desk was last given.
    kept: Option<VerifySetup>,
    tab: Tab,
    vertices: vertices::Browser,
    projection: projection::ProjectionTab,
    omatic: omatic::OmaticTab,
    all_sizes: all_sizes::AllSizesTab,
}

impl Default for VerifyView {
    fn default() -> Self {
        Self {
            form: Form::default(),
            pair_cases: Derived::default(),
            variant: Example::SbL.variant(),
            model_path: None,
            model_text: None,
            kept: None,
            model: Task::default(),
            picker: FilePicker::default(),
            tab: Tab::Vertices,
            vertices: vertices::Browser::at(Example::SbL.published_vertex()),
            projection: Default::default(),
            omatic: Default::default(),
            all_sizes: Default::default(),
        }
    }
}

impl VerifyView {
    /// `selection` holds the items that are selected in Design.
    pub fn ui(&mut self, ui: &mut Ui, layout: &Layout, selection: &[usize]) {
        let ctx = ui.ctx().clone();
        self.model.poll();
        self.judge_model(&ctx);
        let frame = widgets::panel_frame(ui);
        let widths = widgets::pane_widths(ui, [276.0, 420.0], 630.0);
        Panel::left("verify form").default_size(276.0).size_range(widths).frame(frame).show(ui, |ui| {
            widgets::footer(ui, "verify files", |ui| self.file_buttons(ui));
            let form = ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| self.form.ui(ui, layout, selection, self.model_path.as_deref()));
            match form.inner {
                Some(Request::Example(example)) => self.load(example),
                Some(Request::ChooseModel) => self.picker.open(&ctx, Errand::OpenModel, "Open a model", &["lp", "mps"]),
                Some(Request::ReadModel(path)) => self.open_model(&ctx, path),
                None => {}
            }
        });
        key_panel(ui);
        CentralPanel::default().frame(frame).show(ui, |ui| {
            let case = match self.form.question() {
                Some(question) => {
                    let judged = self.pair_cases.get(&ctx, question, Question::judge_all);
                    let cases = judged.map(|(_, cases)| cases);
                    self.omatic.keep_only(cases.map_or(&[], |cases| cases));
                    verdicts::grid(ui, cases, &mut self.variant);
                    judged.inspect(|(question, _)| verdicts::failed_hypothesis(ui, question));
                    cases.and_then(|cases| cases.iter().find(|case| case.variant() == Some(self.variant))).cloned()
                }
                None => {
                    verdicts::model(ui, &self.model).inspect(|case| self.omatic.keep_only(std::slice::from_ref(case)))
                }
            };
            if let Some(case) = case {
                ui.add_space(2.0);
                figure::stage(ui, |ui| self.details(ui, &case));
            }
        });
    }

    fn load(&mut self, example: Example) {
        self.form.set_pair(Example::two_squares());
        if let Some(parameters) = example.parameters() {
            self.form.set_parameters(parameters);
        }
        (self.variant, self.tab) = (example.variant(), Tab::Vertices);
        self.vertices = vertices::Browser::at(example.published_vertex());
    }

    fn details(&mut self, ui: &mut Ui, case: &Case) {
        let tabs = [
            (Tab::Vertices, "Vertices", "Browse the corners of the relaxation"),
            (Tab::Projection, "Projection", "Plot the relaxation over its integer hull"),
            (Tab::Omatic, "Ideal O'Matic", "Search for a fractional vertex with the paper's MILP"),
            (Tab::AllSizes, "All sizes", "Prove or refute idealness for every pair of objects"),
        ];
        let tabs = &tabs[..if case.variant().is_some() { 4 } else { 3 }];
        if !tabs.iter().any(|tab| tab.0 == self.tab) {
            self.tab = Tab::Vertices;
        }
        ui.horizontal(|ui| {
            for &(tab, title, tip) in tabs {
                ui.selectable_value(&mut self.tab, tab, title).on_hover_text(tip);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(widgets::strong(&case.title).color(Palette::of(ui.ctx()).accent)).truncate());
            });
        });
        ui.separator();
        match self.tab {
            Tab::Vertices => self.vertices.ui(ui, case),
            Tab::Projection => {
                if let Some(vertex) = self.projection.ui(ui, case, self.vertices.chosen(case)) {
                    (self.vertices, self.tab) = (vertices::Browser::at(Some(vertex)), Tab::Vertices);
                }
            }
            Tab::Omatic => self.omatic.ui(ui, case),
            Tab::AllSizes => {
                if let Some(pair) = self.all_sizes.ui(ui, &mut self.variant) {
                    self.form.set_pair(pair);
                    (self.vertices, self.tab) = (vertices::Browser::default(), Tab::Vertices);
                    ui.ctx().request_repaint();
                }
            }
        }
    }
}
