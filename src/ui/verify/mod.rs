//! The Verify view.

use crate::layout::Layout;

#[derive(Default)]
pub struct VerifyView {}

impl VerifyView {
    /// Fills the window below the menu bar. `selection` holds the items selected in Design.
    pub fn ui(&mut self, ui: &mut egui::Ui, layout: &Layout, selection: &[usize]) {
        egui::CentralPanel::default()
            .show(ui, |ui| ui.label(format!("{} of {} items selected", selection.len(), layout.items.len())));
    }
}
