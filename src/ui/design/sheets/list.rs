//! The flows as rows that can be edited, beside their plot.

use super::{Desk, plot};
use crate::app::editing::edit::{Edit, Selection};
use crate::app::editing::relations;
use crate::layout::{Amount, AreaKind, Cost, Flow, Haul, Layout, Measure, Target};
use crate::ui::commands::actions::Action;
use crate::ui::commands::command::Command;
use crate::ui::design::field::{Field, Place};
use crate::ui::design::prompt::DIRECT;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Button, ComboBox, Label, Rect, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};
use std::cmp::Reverse;

const ROW_HEIGHT: f32 = 26.0;
/// A narrower drawer has no room for the plot.
const PLOT_FROM: f32 = 640.0;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    From,
    To,
    Amount,
    Distance,
    Cost,
}

#[derive(Default)]
pub struct FlowList {
    /// Without one, the flows are in the order that they were entered.
    sorted_by: Option<Column>,
    /// The ends picked for a new flow.
    new: [Option<Target>; 2],
    /// The flow whose amount gets the keyboard, once it is in the list.
    added: Option<Haul>,
}

/// Lays one row out, and gives each column's cell to `fill`. The last two are for a check box and a button.
fn cells(ui: &mut Ui, width: f32, has_direct: bool, mut fill: impl FnMut(&mut Ui, usize)) -> Rect {
    let (row, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
    let direct = if has_direct { 48.0 } else { 0.0 };
    let name = (width - 226.0 - direct) / 2.0;
    let mut left = row.left();
    for (index, width) in
        [name, name, 62.0, 64.0, 72.0, direct, 28.0].into_iter().enumerate().filter(|&(_, it)| it > 0.0)
    {
        let cell = Rect::from_min_size(egui::pos2(left, row.top()), vec2(width - 4.0, ROW_HEIGHT));
        let layout = if index < 3 { egui::Layout::left_to_right } else { egui::Layout::right_to_left };
        fill(&mut ui.new_child(UiBuilder::new().max_rect(cell).layout(layout(Align::Center))), index);
        left += width;
    }
    row
}

/// What can be an end of a flow: all but aisles, obstacles and regions. A file may still name the last two.
pub fn stations(layout: &Layout) -> impl Iterator<Item = Target> {
    let is_used = |target: &Target| layout.flows.iter().any(|flow| flow.haul().ends.contains(target));
    layout.named().filter(move |target| {
        !matches!(target, Target::Area(AreaKind::Obstacle | AreaKind::Region | AreaKind::Aisle, _)) || is_used(target)
    })
}

fn end_picker(ui: &mut Ui, name: &str, layout: &Layout, end: Option<Target>, other: Option<Target>) -> Option<Target> {
    let text = end.map_or(RichText::new(name).weak(), |end| RichText::new(layout.name(end))).size(12.0);
    let mut picked = None;
    let picker = ComboBox::from_id_salt(name).width(ui.available_width()).truncate().height(300.0).selected_text(text);
    let picker = picker.show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for target in stations(layout).filter(|&target| Some(target) != other) {
            if ui.selectable_label(end == Some(target), layout.name(target)).clicked() {
                picked = Some(target);
            }
        }
    });
    picker.response.accessible_name(name);
    picked
}

impl Desk<'_> {
    /// Whether it matters which flows are direct.
    fn has_direct(&self) -> bool {
        self.layout.measure != Measure::Direct || self.flows.iter().any(|flow| flow.direct)
    }
}

impl FlowList {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk<'_>, selection: &Selection) {
        let (whole, worst) = (ui.available_rect_before_wrap(), plot::worst(desk));
        let split = if whole.width() > PLOT_FROM { whole.right() - whole.width() * 0.34 } else { whole.right() };
        let mut list = ui.new_child(UiBuilder::new().max_rect(whole.with_max_x(split)));
        self.table(&mut list, desk, selection, &worst);
        if split < whole.right() {
            plot::show(&mut ui.new_child(UiBuilder::new().max_rect(whole.with_min_x(split + 8.0))), desk, &worst);
        }
    }

    fn table(&mut self, ui: &mut Ui, desk: &mut Desk<'_>, selection: &Selection, worst: &[Flow]) {
        let (width, rows) = (ui.available_width() - 10.0, self.rows(desk, selection));
        ui.spacing_mut().item_spacing.y = 0.0;
        cells(ui, width, desk.has_direct(), |ui, index| self.heading(ui, index));
        let mut area = ScrollArea::vertical().auto_shrink(false).max_height(ui.available_height() - ROW_HEIGHT - 4.0);
        if let Some((haul, place)) =
            self.added.take().and_then(|haul| Some((haul, rows.iter().position(|it| it.haul() == haul)?)))
        {
            area = area.vertical_scroll_offset(place as f32 * ROW_HEIGHT);
            ui.memory_mut(|memory| memory.request_focus(Field::Amount(haul, Place::Sheet).id()));
        }
        area.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
            rows[range].iter().for_each(|flow| drop(ui.push_id(flow.haul(), |ui| row(ui, width, desk, flow, worst))));
            if desk.flows.is_empty() {
                ui.add_space(8.0);
                widgets::hint(ui, "A flow is what moves between two things: trips, pallets or kilograms. Add one below, drag with the Flow tool, or paste a table.");
                ui.add_space(6.0);
                desk.actions.button(ui, Command::ImportFlows, Button::new("Import flows…"));
            }
        });
        ui.add_space(4.0);
        self.new_row(ui, width, desk, rows.len());
    }

    /// Those of the selection, if it has any.
    fn rows(&self, desk: &Desk<'_>, selection: &Selection) -> Vec<Flow> {
        let selected = desk.flows.iter().filter(|flow| flow.haul().ends.iter().any(|end| selection.contains(end)));
        let mut rows = Some(selected.copied().collect::<Vec<_>>())
            .filter(|rows| !rows.is_empty())
            .unwrap_or_else(|| desk.flows.to_vec());
        match self.sorted_by {
            Some(Column::From) => rows.sort_by_key(|flow| desk.layout.name(flow.from)),
            Some(Column::To) => rows.sort_by_key(|flow| desk.layout.name(flow.to)),
            Some(Column::Amount) => rows.sort_by_key(|flow| Reverse(flow.amount)),
            Some(Column::Distance) => rows.sort_by_cached_key(|flow| Reverse(desk.length(flow))),
            Some(Column::Cost) => rows.sort_by_cached_key(|flow| Reverse(desk.cost(flow))),
            None => {}
        }
        rows
    }

    fn heading(&mut self, ui: &mut Ui, index: usize) {
        use Column::*;
        let columns = [(From, "From"), (To, "To"), (Amount, "Amount"), (Distance, "Distance"), (Cost, "Cost")];
        if index == columns.len() {
            ui.label(RichText::new("Direct").size(12.0).weak()).on_hover_text(DIRECT);
        }
        let Some(&(column, title)) = columns.get(index) else { return };
        ui.spacing_mut().button_padding.x = 4.0;
        let (on, name) = (self.sorted_by == Some(column), format!("Sort flows by {}", title.to_lowercase()));
        let heading = ui
            .add(Button::selectable(on, RichText::new(title).size(12.0).weak()).wrap_mode(egui::TextWrapMode::Extend));
        if heading.accessible_name(&name).on_hover_text(name).clicked() {
            self.sorted_by = (!on).then_some(column);
        }
    }

    fn new_row(&mut self, ui: &mut Ui, width: f32, desk: &mut Desk<'_>, listed: usize) {
        let layout = desk.layout;
        // An undo may have taken a picked thing away.
        self.new = self.new.map(|end| end.filter(|&end| layout.targets().any(|target| target == end)));
        cells(ui, width, desk.has_direct(), |ui, index| match (index, self.new) {
            (0 | 1, new) => {
                let name = ["New flow from", "New flow to"][index];
                self.new[index] = end_picker(ui, name, layout, new[index], new[1 - index]).or(new[index]);
            }
            (2, [from, to]) => {
                let add =
                    ui.add_enabled(from.is_some() && to.is_some(), Button::new("Add")).accessible_name("Add the flow");
                if let (true, Some(from), Some(to)) =
                    (add.on_disabled_hover_text("Pick both ends first").clicked(), from, to)
                {
                    let haul = relations::haul_between(layout, [from, to]);
                    desk.edit(Edit::Flow(haul, relations::amount(layout, haul).or(Some(Amount::ONE))));
                    desk.actions.push(Action::Select(Vec::new()));
                    // A part's route goes on from where it has got to.
                    (self.new, self.added) = ([Some(to), None], Some(haul));
                }
            }
            (6, _) if listed < desk.flows.len() => {
                let text = RichText::new(format!("the selection's {listed} of {}", desk.flows.len())).size(11.0).weak();
                ui.add(Label::new(text).extend());
            }
            _ => {}
        });
    }
}

fn row(ui: &mut Ui, width: f32, desk: &mut Desk<'_>, flow: &Flow, worst: &[Flow]) {
    let (layout, haul) = (desk.layout, flow.haul());
    let words = format!("the flow from {} to {}", layout.name(flow.from), layout.name(flow.to));
    let figure = |text: Option<String>| RichText::new(text.unwrap_or_else(|| "–".to_owned())).size(12.0);
    let row = cells(ui, width, desk.has_direct(), |ui, index| match index {
        0 | 1 => {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
            let name = format!("{} of {words}", ["Start", "End"][index]);
            if let Some(end) = end_picker(ui, &name, layout, Some(haul.ends[index]), Some(haul.ends[1 - index])) {
                let ends = if index == 0 { [end, flow.to] } else { [flow.from, end] };
                desk.edit(Edit::RedirectFlow(haul, Haul { ends, ..haul }));
            }
        }
        2 => desk.fields.plain(ui, Field::Amount(haul, Place::Sheet), layout, ui.available_width(), desk.actions),
        3 => drop(ui.add(
            Label::new(figure(desk.length(flow).map(|it| Cost::of_height(it).format(layout.unit))).weak()).truncate(),
        )),
        4 => {
            let cost = figure(desk.cost(flow).map(|cost| cost.format(layout.unit)));
            ui.add(
                Label::new(if worst.contains(flow) {
                    cost.color(Palette::of(ui.ctx()).notice).underline()
                } else {
                    cost
                })
                .truncate(),
            );
        }
        5 => {
            let mut direct = flow.direct;
            let check_box = ui.checkbox(&mut direct, "").accessible_name(format!("Measure {words} directly"));
            if check_box.on_hover_text(DIRECT).changed() {
                desk.edit(Edit::RedirectFlow(haul, Haul { direct, ..haul }));
            }
        }
        _ => {
            if widgets::remove_button(ui, &format!("Remove {words}")).clicked() {
                desk.edit(Edit::Flow(haul, None));
            }
        }
    });
    if ui.rect_contains_pointer(row) {
        desk.pointed = Some(haul);
    }
}
