//! The machines as a table, to search, edit and paste into.

use super::Desk;
use crate::app::editing::edit::{Edit, Selection};
use crate::files::reading::soundness;
use crate::layout::{Layout, Target};
use crate::ui::commands::actions::Action;
use crate::ui::design::field::{COLUMNS, Field};
use crate::ui::design::items::search;
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use egui::{Button, Event, Label, RichText, ScrollArea, Ui, vec2};

const ROW_HEIGHT: f32 = 25.0;
const NUMBER_WIDTH: f32 = 34.0;
const GAP: f32 = 2.0;

#[derive(Default)]
pub struct MachineTable {
    query: String,
}

impl MachineTable {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk<'_>, selection: &Selection) {
        let layout = desk.layout;
        ui.horizontal(|ui| {
            search(ui, "Search the table", &mut self.query, 180.0, layout, desk.actions);
            widgets::hint(ui, "Cells that you paste fill the table from the cell that you are in.");
        });
        let items = layout.matching(&self.query);
        take_paste(ui, desk, &items);
        ui.spacing_mut().item_spacing = vec2(GAP, 1.0);
        let share = (ui.available_width() - NUMBER_WIDTH - 16.0) / COLUMNS.iter().map(|(_, share)| share).sum::<f32>();
        ui.horizontal(|ui| {
            ui.add_space(NUMBER_WIDTH + GAP);
            for (field, shares) in COLUMNS {
                ui.add_sized(
                    [share * shares - GAP, 16.0],
                    Label::new(RichText::new(field.name(layout)).size(11.0).weak()).truncate(),
                );
            }
        });
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, items.len(), |ui, rows| {
            for &item in &items[rows] {
                let own: Selection = [Target::Item(item)].into();
                ui.horizontal(|ui| {
                    let number =
                        Button::selectable(own.is_subset(selection), RichText::new((item + 1).to_string()).size(11.0));
                    if ui
                        .add_sized([NUMBER_WIDTH, ROW_HEIGHT], number)
                        .accessible_name(format!("Select row {}", item + 1))
                        .clicked()
                    {
                        desk.actions.push(Action::Select(vec![Target::Item(item)]));
                    }
                    for (column, (_, shares)) in COLUMNS.into_iter().enumerate() {
                        let left = desk.fields.show(ui, Field::Cell(item, column), layout, &own, share * shares - GAP);
                        desk.actions.queue.extend(left);
                    }
                });
            }
        });
    }
}

/// A block of cells goes to the table, before the field would take it as one text.
fn take_paste(ui: &Ui, desk: &mut Desk<'_>, items: &[usize]) {
    let Some(Field::Cell(item, column)) = desk.fields.focused(ui.ctx()) else { return };
    let is_block = |event: &mut Event| matches!(event, Event::Paste(text) if text.trim_end().contains(['\t', '\n']));
    let Some(Event::Paste(text)) = ui.input_mut(|input| input.events.extract_if(.., is_block).last()) else { return };
    let below = &items[items.iter().position(|&it| it == item).unwrap_or(items.len())..];
    match filled(desk.layout, below, column, &text) {
        Ok(layout) => desk.edit(Edit::Replace("Paste into the table".to_owned(), Box::new(layout))),
        Err(cause) => messages::remark(ui.ctx(), format!("Nothing was pasted: {cause}")),
    }
}

fn filled(layout: &Layout, items: &[usize], first_column: usize, text: &str) -> Result<Layout, String> {
    let rows: Vec<&str> = text.trim_end_matches(['\r', '\n']).lines().collect();
    if rows.len() > items.len() {
        return Err("there are more rows than machines from here on. To add machines, paste on the plan".to_owned());
    }
    let mut filled = layout.clone();
    for (row, (line, &item)) in (1..).zip(rows.into_iter().zip(items)) {
        for (column, cell) in (first_column..).zip(line.split('\t')) {
            let (field, _) = COLUMNS.get(column).ok_or("there are more columns than the table has from here on")?;
            let mut own: Selection = [Target::Item(item)].into();
            let done = field.edit(cell, &filled, &own).and_then(|edit| edit.apply(&mut filled, &mut own));
            done.map_err(|cause| format!("pasted row {row}, {}: {cause}", field.name(layout).to_lowercase()))?;
        }
    }
    soundness::require(&filled).map(|()| filled)
}
