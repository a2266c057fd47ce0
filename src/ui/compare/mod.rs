//! The Compare view.

mod explanations;
mod generator;

pub use explanations::explanation;
pub use generator::Generator;

use super::actions::Actions;
use crate::app::editor::Editor;

#[derive(Default)]
pub struct CompareView {}

impl CompareView {
    pub fn follow(&mut self, _ctx: &egui::Context) {}

    pub fn ui(&mut self, ui: &mut egui::Ui, editor: &Editor, _actions: &mut Actions) {
        egui::CentralPanel::default().show(ui, |ui| ui.label(&editor.name));
    }
}
