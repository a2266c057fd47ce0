//! The catalogue of things to drag in.

use super::items::list_row;
use crate::app::storage::catalogue::{Catalogue, typical};
use crate::layout::{Item, Layout, Side};
use crate::ui::canvas::{Canvas, Carried};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::{theme, widgets};
use crate::ui::shell::messages;
use egui::{Margin, TextEdit, Ui};

pub fn show(
    ui: &mut Ui,
    catalogue: &mut Catalogue,
    query: &mut String,
    layout: &Layout,
    canvas: &Canvas,
    actions: &mut Actions,
) {
    let search =
        TextEdit::singleline(query).hint_text("Search").margin(Margin::symmetric(6, 4)).desired_width(f32::INFINITY);
    ui.add(search).accessible_name("Search the catalogue");
    widgets::hint(ui, "Typical values, not safety advice. Check each machine's manual and your local rules.");
    let (query, unit) = (query.to_lowercase(), layout.unit);
    let groups = [("Mine", catalogue.own.clone())].into_iter().chain(typical(unit));
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, (group, mut entries)) in groups.enumerate() {
            entries.retain(|entry| entry.name.to_lowercase().contains(&query));
            if !entries.is_empty() {
                ui.horizontal(|ui| widgets::section(ui, group));
            }
            for entry in entries {
                let row = list_row(
                    ui,
                    false,
                    theme::color(entry.tint()),
                    &entry.name,
                    &unit.format_size(entry.standing().size),
                );
                let row = row.on_hover_ui(|ui| describe(ui, &entry, layout, index == 0));
                row.dnd_set_drag_payload(Carried::New(entry.clone().into()));
                if index == 0 {
                    let delete_pressed = row.has_focus()
                        && ui.input(|input| input.modifiers.shift && input.key_pressed(egui::Key::Delete));
                    let mut remove = delete_pressed;
                    row.context_menu(|ui| remove |= ui.button("Remove from my catalogue").clicked());
                    if remove && let Err(error) = catalogue.remove(&entry.name) {
                        messages::failure(ui.ctx(), "The catalogue was not changed", error);
                    }
                }
                if row.clicked() && !row.double_clicked() {
                    actions.push(Action::Edit(canvas.add_in_view(layout, Some(entry))));
                }
            }
        }
    });
}

fn describe(ui: &mut Ui, entry: &Item, layout: &Layout, own: bool) {
    let sides = Side::ALL.map(|side| {
        format!("{} {}", side.title().to_lowercase(), layout.unit.format(side.clearance(&entry.standing())))
    });
    ui.label(widgets::strong(&entry.name));
    ui.label(format!("Clearance: {}", sides.join(", ")));
    entry.wall.inspect(|_| drop(ui.label("It stands against a wall.")));
    widgets::hint(
        ui,
        if own {
            "Drag it in or click. Right-click or Shift+Delete removes it."
        } else {
            "Drag it in, or click to add it."
        },
    );
}
