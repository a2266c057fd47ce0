//! Saves, opens and remembers what the view is asked.

use super::case::Case;
use super::{VerifyView, vertices};
use crate::app::storage::desk::Desk;
use crate::files::models::model_reader;
use crate::files::teaching::verify_setup::{ModelText, Source, VerifySetup};
use crate::files::{self, FileError};
use crate::ui::figure;
use crate::ui::kit::notation;
use crate::ui::shell::background::Task;
use crate::ui::shell::messages;
use egui::{Context, Ui};
use std::path::{Path, PathBuf};

const DESK_FILE: &str = "verify.json";

pub enum Errand {
    OpenModel,
    Open,
    Save,
}

impl VerifyView {
    pub fn restored(ctx: &Context, desk: Option<&Desk>) -> Self {
        let mut view = Self::default();
        match desk.and_then(|desk| desk.read(DESK_FILE, VerifySetup::open)) {
            Some(Ok(setup)) => view.take_up(setup),
            Some(Err(error)) => messages::failure(ctx, "The last Verify set-up was not restored", error),
            None => {}
        }
        Self { kept: Some(view.setup()), ..view }
    }

    /// Call it every frame, whichever view is shown.
    pub fn follow_files(&mut self, ctx: &Context) {
        match self.picker.show(ctx) {
            Some((Errand::OpenModel, path)) => self.open_model(ctx, path),
            Some((Errand::Open, path)) => self.open(ctx, &path),
            Some((Errand::Save, path)) => {
                match files::write(&path, files::Content::VerifySetup, self.setup().write()) {
                    Ok(()) => messages::remark(ctx, format!("Saved {}", path.display())),
                    Err(error) => messages::failure(ctx, "The set-up was not saved", error),
                }
            }
            None => {}
        }
    }

    /// Call it every frame.
    pub fn keep(&mut self, desk: &Desk) {
        let setup = self.setup();
        if self.kept.as_ref() != Some(&setup) {
            self.kept = Some(setup.clone());
            desk.keep(DESK_FILE, move || setup.write());
        }
    }

    pub fn save(&mut self, ctx: &Context) {
        self.picker.save(ctx, Errand::Save, "Save the set-up", "verify.json");
    }

    pub fn open(&mut self, ctx: &Context, path: &Path) {
        match VerifySetup::open(path) {
            Ok(setup) => self.take_up(setup),
            Err(error) => messages::failure(ctx, "The set-up was not opened", error),
        }
    }

    pub(super) fn file_buttons(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if ui.button("Open…").on_hover_text("Open a saved set-up").clicked() {
                self.picker.open(ui.ctx(), Errand::Open, "Open a set-up", &["json"]);
            }
            if ui.button("Save…").on_hover_text("Save these numbers and this view, to hand out (Ctrl+S)").clicked() {
                self.save(ui.ctx());
            }
            figure::export_button(ui);
            notation::key_button(ui);
        });
    }

    pub(super) fn setup(&self) -> VerifySetup {
        VerifySetup {
            source: self.form.source,
            pair: self.form.pair.clone(),
            names: self.form.names.clone(),
            parameters: self.form.parameters.clone(),
            model: self.model_text.clone(),
            variant: self.variant,
            tab: self.tab,
            axes: self.projection.axes.clone(),
            vertex: self.vertices.wanted.clone(),
        }
    }

    fn take_up(&mut self, setup: VerifySetup) {
        let VerifySetup { source, pair, names, parameters, model, variant, tab, axes, vertex } = setup;
        (self.form.source, self.form.pair, self.form.names, self.form.parameters) = (source, pair, names, parameters);
        (self.variant, self.tab, self.projection.axes) = (variant, tab, axes);
        (self.vertices, self.model_path, self.model_text) = (vertices::Browser::at(vertex), None, model);
        self.model = Task::default();
    }

    pub(super) fn open_model(&mut self, ctx: &Context, path: PathBuf) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.model = Task::default();
        self.model_text = match model_reader::small_text(&path) {
            Ok(text) => Some(ModelText { name, text: text.into() }),
            Err(cause) => {
                self.model.latest = Some(Err(FileError::new(&path, cause)));
                None
            }
        };
        (self.form.source, self.model_path) = (Source::Model, Some(path));
        ctx.request_repaint();
    }

    /// A model can take long, so it is judged only once it is in view.
    pub(super) fn judge_model(&mut self, ctx: &Context) {
        let waits = self.form.source == Source::Model && self.model.latest.is_none() && !self.model.is_running();
        if let Some(ModelText { name, text }) = self.model_text.clone().filter(|_| waits) {
            self.model = Task::spawn(ctx, move |stop, send| {
                let system = model_reader::read(&text).map_err(|cause| FileError::new(Path::new(&name), cause));
                send(system.map(|system| Case::of_model(name, system, stop)));
            });
        }
    }
}
