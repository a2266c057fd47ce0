//! The list of everything in the room, with the tray of items that are not placed yet.

use crate::app::assist::legal::nearest_place;
use crate::app::editing::edit::{Edit, Selection};
use crate::files::reading::text::counted;
use crate::layout::{AreaKind, Layout, Placement, Report, Target};
use crate::scene::Look;
use crate::ui::canvas::Carried;
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use crate::ui::plan;
use egui::{Atom, AtomExt, Button, Color32, Key, Margin, Modifiers, Response, RichText, Sense, TextEdit, Ui, vec2};
use std::collections::HashMap;

const ROW_HEIGHT: f32 = 24.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Order {
    #[default]
    Added,
    Name,
    Size,
}

#[derive(Default)]
pub struct ItemList {
    order: Order,
    query: String,
    /// Where a range that is picked with Shift starts.
    anchor: Option<Target>,
}

enum Row {
    Heading(String),
    Thing(Target),
}

/// A full-width row with a colour chip, a name and a note. It can be clicked or dragged.
pub(super) fn list_row(ui: &mut Ui, selected: bool, chip: Color32, name: &str, note: &str) -> Response {
    let label = (Atom::default().atom_size(vec2(12.0, 12.0)), name.atom_shrink(true));
    let row = Button::selectable(selected, label).right_text(RichText::new(note).size(11.0).weak()).truncate();
    let row = ui
        .add(row.sense(Sense::click_and_drag()).min_size(vec2(ui.available_width(), ROW_HEIGHT)))
        .accessible_name(name);
    ui.painter().rect_filled(
        egui::Rect::from_center_size(row.rect.left_center() + vec2(12.0, 0.0), vec2(10.0, 10.0)),
        2,
        chip,
    );
    row
}

/// Enter selects all that it finds.
pub(super) fn search(ui: &mut Ui, name: &str, query: &mut String, width: f32, layout: &Layout, actions: &mut Actions) {
    let field = TextEdit::singleline(query).hint_text("Search; Enter selects").margin(Margin::symmetric(6, 4));
    let field = ui.add(field.desired_width(width)).accessible_name(name);
    let field = field.on_hover_text("Looks in names, asset numbers, notes and groups");
    if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !query.trim().is_empty() {
        actions.push(Action::Select(layout.matching(query).into_iter().map(Target::Item).collect()));
        query.clear();
    }
}

impl ItemList {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        layout: &Layout,
        selection: &Selection,
        report: Option<&Report>,
        actions: &mut Actions,
    ) {
        search(ui, "Search the items", &mut self.query, f32::INFINITY, layout, actions);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::section(ui, "Sort");
            ui.add_space(4.0);
            for (order, title) in [(Order::Added, "added"), (Order::Name, "name"), (Order::Size, "size")] {
                ui.selectable_value(&mut self.order, order, RichText::new(title).size(12.0))
                    .accessible_name(format!("Sort by {title}"));
            }
        });
        let rows = self.rows(layout);
        let faults = report.iter().flat_map(|report| &report.violations).filter(|finding| !finding.areas.is_empty());
        let faults: HashMap<Target, _> =
            faults.flat_map(|finding| finding.targets().map(|target| (target, finding.kind))).collect();
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
            for row in &rows[range] {
                match row {
                    Row::Heading(title) => drop(ui.horizontal(|ui| widgets::section(ui, title))),
                    Row::Thing(target) => {
                        let row = thing(ui, layout, selection, *target, actions);
                        if row.clicked() {
                            let modifiers = ui.input(|input| input.modifiers);
                            actions.push(Action::Select(self.picked(&rows, layout, selection, *target, modifiers)));
                        }
                        if let Some(&kind) = faults.get(target) {
                            plan::badge(ui.painter(), row.rect.left_center() + vec2(12.0, 0.0), kind);
                        }
                    }
                }
            }
        });
    }

    /// Shift adds the rows from the last one that was clicked, and Ctrl adds or removes one.
    fn picked(
        &mut self,
        rows: &[Row],
        layout: &Layout,
        selection: &Selection,
        target: Target,
        modifiers: Modifiers,
    ) -> Vec<Target> {
        let things: Vec<Target> =
            rows.iter().filter_map(|row| if let Row::Thing(it) = row { Some(*it) } else { None }).collect();
        let place = |target: Target| things.iter().position(|&it| it == target);
        let range = self
            .anchor
            .replace(target)
            .filter(|_| modifiers.shift && !selection.is_empty())
            .and_then(place)
            .zip(place(target));
        let members: Selection = layout.members(target).collect();
        let picked = match range {
            Some((from, to)) => selection | &things[from.min(to)..=from.max(to)].iter().copied().collect(),
            None if !modifiers.shift && !modifiers.command => members,
            None if members.is_subset(selection) => selection - &members,
            None => selection | &members,
        };
        picked.into_iter().collect()
    }

    fn rows(&self, layout: &Layout) -> Vec<Row> {
        let mut items = layout.matching(&self.query);
        let is_found =
            |&target: &Target| layout.name(target).to_lowercase().contains(&self.query.trim().to_lowercase());
        match self.order {
            Order::Added => {}
            Order::Name => items.sort_by_cached_key(|&item| {
                // So that "Saw 2" comes before "Saw 10".
                let name = layout.items[item].name.to_lowercase();
                (name.trim_end_matches(char::is_numeric).to_owned(), name.len(), name)
            }),
            Order::Size => {
                let area =
                    |item: usize| layout.items[item].footprint.size.iter().map(|side| side.metres()).product::<f64>();
                items.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
            }
        }
        let (placed, tray): (Vec<_>, Vec<_>) =
            items.into_iter().map(Target::Item).partition(|&it| layout.body(it).is_some());
        let areas = layout.targets().skip(layout.items.len()).filter(is_found).collect();
        let groups = (0..layout.groups.len()).map(Target::Group).filter(is_found).collect();
        let parts =
            [("Tray: not placed yet", tray), ("Items", placed), ("Groups", groups), ("Building and areas", areas)];
        let part = |(title, targets): (&str, Vec<Target>)| {
            [Row::Heading(format!("{title} ({})", targets.len()))]
                .into_iter()
                .chain(targets.into_iter().map(Row::Thing))
        };
        parts.into_iter().filter(|(_, targets)| !targets.is_empty()).flat_map(part).collect()
    }
}

fn thing(ui: &mut Ui, layout: &Layout, selection: &Selection, target: Target, actions: &mut Actions) -> Response {
    let members: Selection = layout.members(target).collect();
    let selected = members.is_subset(selection);
    let (chip, note) = match target {
        Target::Item(index) if layout.items[index].pinned => {
            (theme::color(layout.items[index].tint()), "pinned".to_owned())
        }
        Target::Item(index) => {
            (theme::color(layout.items[index].tint()), layout.unit.format_size(layout.items[index].standing().size))
        }
        Target::Area(AreaKind::Aisle, index) => {
            (theme::color(Look::AISLE.tint), if layout.aisles[index].laid { "laid aisle" } else { "aisle" }.to_owned())
        }
        Target::Area(kind, _) => {
            (Palette::of(ui.ctx()).weak.gamma_multiply([1.0, 0.35, 0.6, 0.2][kind as usize]), kind.noun().to_owned())
        }
        Target::Group(_) => (Palette::of(ui.ctx()).accent, counted(layout.members(target).count(), "item")),
    };
    let mut row = list_row(ui, selected, chip, layout.name(target), &note);
    match (layout.body(target), target) {
        (Some(body), _) if row.double_clicked() => actions.push(Action::Reveal(body)),
        (None, Target::Item(item)) => {
            row = row.on_hover_text("Drag it into the room, or double-click to put it in a free spot");
            row.dnd_set_drag_payload(Carried::Unplaced(item));
            if row.double_clicked() {
                let own = &layout.items[item];
                let in_corner = Placement { item, position: own.standing().low, rotation: own.rotation };
                let placement = nearest_place(layout, item, Default::default()).unwrap_or(in_corner);
                actions.push(Action::Edit(Edit::PlaceAt(placement)));
            }
        }
        _ => {}
    }
    row
}
