//! The Verify view: is a formulation ideal for these two objects, for all of them, or is this model?

mod all_sizes;
mod background;
mod case;
mod drawing;
mod form;
mod notation;
mod omatic;
mod projection;
#[cfg(test)]
mod tests;
mod verdicts;
mod vertices;

use super::file_picker::FilePicker;
use super::theme::Palette;
use super::widgets;
use crate::files::{FileError, model_reader};

use crate::ideal::{Example, Variant};
use crate::layout::Layout;
use background::{Derived, Task};
use case::{Case, Question};
use egui::{CentralPanel, Context, Panel, ScrollArea, Ui};
use form::{Form, Request, Source};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    Vertices,
    Projection,
    Omatic,
    AllSizes,
}

pub struct VerifyView {
    form: Form,
    /// The eight verdicts, in the order of [`Variant::all`].
    pair_cases: Derived<Question, [Case; 8]>,
    variant: Variant,
    model_path: Option<PathBuf>,
    model: Task<Result<Case, FileError>>,
    picker: FilePicker<()>,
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
        if let Some(((), path)) = self.picker.show(&ctx) {
            self.open_model(&ctx, path);
        }
        self.model.poll();
        let frame = widgets::panel_frame(ui);
        Panel::left("verify form").resizable(false).exact_size(276.0).frame(frame).show(ui, |ui| {
            let form =
                ScrollArea::vertical().show(ui, |ui| self.form.ui(ui, layout, selection, self.model_path.as_deref()));
            match form.inner {
                Some(Request::Example(example)) => self.load(example),
                Some(Request::ChooseModel) => self.picker.open(&ctx, (), "Open a model", &["lp", "mps"]),
                Some(Request::ReadModel(path)) => self.open_model(&ctx, path),
                None => {}
            }
        });
        CentralPanel::default().frame(frame.inner_margin(16)).show(ui, |ui| {
            let case = match self.form.question() {
                Some(question) => {
                    let cases = self.pair_cases.get(&ctx, question, Question::judge).map(|(_, cases)| cases);
                    verdicts::grid(ui, cases, &mut self.variant);
                    cases.and_then(|cases| cases.iter().find(|case| case.variant() == Some(self.variant))).cloned()
                }
                None => verdicts::model(ui, &self.model),
            };
            if let Some(case) = case {
                ui.add_space(8.0);
                self.details(ui, &case);
            }
        });
    }

    fn open_model(&mut self, ctx: &Context, path: PathBuf) {
        self.form.source = Source::Model;
        self.model_path = Some(path.clone());
        self.model = Task::spawn(ctx, move |stop, send| {
            let title = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            send(model_reader::open(&path).map(|system| Case::of_model(title, system, stop)));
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
        self.omatic.retire_unless(case);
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

/// Splits what is left of `ui` into columns with these shares of its width.
fn columns<const N: usize>(ui: &mut Ui, shares: [f32; N]) -> [Ui; N] {
    const GUTTER: f32 = 18.0;
    let area = ui.available_rect_before_wrap();
    let unit = (area.width() - GUTTER * (N - 1) as f32).max(0.0) / shares.iter().sum::<f32>();
    std::array::from_fn(|index| {
        let left = area.left() + unit * shares[..index].iter().sum::<f32>() + GUTTER * index as f32;
        let rect = egui::Rect::from_x_y_ranges(left.round()..=(left + unit * shares[index]).round(), area.y_range());
        ui.new_child(egui::UiBuilder::new().id_salt(("column", index, N)).max_rect(rect))
    })
}

/// A plot that always shows all of its data, and so has no panning or zooming.
fn still_plot<'a>(ui: &Ui, name: &str) -> egui_plot::Plot<'a> {
    let plot = egui_plot::Plot::new(name).grid_color(Palette::of(ui.ctx()).line);
    let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    plot.allow_axis_zoom_drag(false).allow_double_click_reset(false).show_crosshair(false).show_x(false).show_y(false)
}
