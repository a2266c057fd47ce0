//! What transport costs, and what the register says of an item.

use super::{FIELD_WIDTH, Inspector, row};
use crate::app::editing::edit::Edit;
use crate::layout::Rates;
use crate::ui::design::field::{Field, Rate};
use crate::ui::kit::widgets;
use egui::{RichText, Ui};

impl Inspector<'_> {
    pub(super) fn costs(&mut self, ui: &mut Ui) {
        if self.layout.flows.is_empty() {
            return;
        }
        let mut is_costed = self.layout.costs.is_some();
        let about = "Turns transport into hours and money a year, from usual figures that you then correct";
        if ui.checkbox(&mut is_costed, "Costs of transport").on_hover_text(about).changed() {
            self.edit(Edit::Costs(is_costed.then(|| Rates::usual(self.layout.unit))));
        }
        let Some(rates) = &self.layout.costs else { return };
        let after = |ui: &mut Ui, text: &str| _ = ui.label(RichText::new(text).size(12.0));
        row(ui, "Flows a", |ui| {
            self.field(ui, Field::Rate(Rate::Period), 70.0);
            self.field(ui, Field::Rate(Rate::Periods), 56.0);
            after(ui, "a year");
        });
        row(ui, "Speed", |ui| {
            self.field(ui, Field::Rate(Rate::Speed), 70.0);
            after(ui, "m an hour");
        });
        row(ui, "Rate", |ui| {
            self.field(ui, Field::Rate(Rate::Hourly), 70.0);
            self.field(ui, Field::Rate(Rate::Currency), 56.0);
            after(ui, "an hour");
        });
        let mut returns_empty = rates.returns_empty;
        if ui.checkbox(&mut returns_empty, "Each trip returns empty").changed() {
            self.edit(Edit::Costs(Some(Rates { returns_empty, ..rates.clone() })));
        }
    }

    pub(super) fn register(&mut self, ui: &mut Ui) {
        row(ui, "To move", |ui| {
            self.field(ui, Field::MoveCost, FIELD_WIDTH);
            widgets::hint(ui, self.layout.costs.as_ref().map_or("its cost, once", |rates| &rates.currency));
        });
        row(ui, "Asset", |ui| self.field(ui, Field::Asset, FIELD_WIDTH));
        row(ui, "Note", |ui| self.field(ui, Field::Note, 2.0 * FIELD_WIDTH + 6.0));
    }
}
