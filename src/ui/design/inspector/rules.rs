//! Fronts, walls, regions, switches, in and out points, and what holds between two things.

use super::{FIELD_WIDTH, Inspector, row};
use crate::app::editing::edit::Edit;
use crate::app::editing::relations::{Pair, haul_between};
use crate::files::reading::text::excerpt;
use crate::layout::rules::{SWITCHES, limits_text};
use crate::layout::{AXES, Access, DistanceRule, Item, Port, Side};
use crate::layout::{Annotation, AreaKind, Layout, Length, Rect, Target, Unit};
use crate::ui::commands::actions::Action;
use crate::ui::commands::command::Command;
use crate::ui::design::field::{Field, Place};
use crate::ui::design::sheets::stations;
use crate::ui::kit::widgets;
use egui::{AtomExt, Button, Checkbox, ComboBox, Label, RichText, Ui, vec2};

const MOST_THINGS_LISTED: usize = 200;
const MOST_RULES_LISTED: usize = 40;

/// Returns what was picked. `values` holds each selected item's.
fn picker<T: Copy + PartialEq>(
    ui: &mut Ui,
    [name, about]: [&str; 2],
    values: &[T],
    choices: &[(T, &str)],
) -> Option<T> {
    let shared = choices.iter().find(|(choice, _)| values.iter().all(|value| value == choice));
    let mut picked = None;
    let picker =
        ComboBox::from_id_salt(name).width(2.0 * FIELD_WIDTH + 6.0).selected_text(shared.map_or("mixed", |it| it.1));
    let picker = picker.show_ui(ui, |ui| {
        for (choice, title) in choices {
            if ui.selectable_label(shared.is_some_and(|it| it.0 == *choice), *title).clicked() {
                picked = Some(*choice);
            }
        }
    });
    picker.response.accessible_name(name).on_hover_text(about);
    picked
}

impl Inspector<'_> {
    /// Sides are named as the items stand.
    pub(super) fn sides(&mut self, ui: &mut Ui, items: &[&Item]) {
        let front = |item: &&Item| match item.access {
            Access::Side(side) => Access::Side(side.turned(item.rotation)),
            access => access,
        };
        let sides = Side::ALL.map(|side| (Access::Side(side), side.title()));
        let fronts =
            [&[(Access::Deepest, "Deepest clearance")], &sides[..], &[(Access::None, "Needs no access")]].concat();
        row(ui, "Front", |ui| {
            let words = ["Front", "The side that a walkway must lead to"];
            let picked = picker(ui, words, &items.iter().map(front).collect::<Vec<_>>(), &fronts);
            picked.into_iter().for_each(|access| self.edit(Edit::Access(access)));
        });
        let on_wall: Vec<_> = items.iter().map(|item| item.wall.map(|side| side.turned(item.rotation))).collect();
        let walls = [&[(None, "Stands anywhere")], &Side::ALL.map(|side| (Some(side), side.title()))[..]].concat();
        row(ui, "On a wall", |ui| {
            let words = ["Side on a wall", "This side, with its clearance, must lie on a wall or an obstacle"];
            picker(ui, words, &on_wall, &walls).into_iter().for_each(|side| self.edit(Edit::AgainstWall(side)));
        });
    }

    /// The rules that all selected items get at once.
    pub(super) fn wishes(&mut self, ui: &mut Ui, items: &[&Item]) {
        let (layout, selection) = (self.layout, self.selection);
        let group = layout.group_of(selection).filter(|_| items.len() > 1);
        if items.len() > 1 && group.is_none_or(|group| layout.groups[group].at_most.is_none()) {
            row(ui, "", |ui| _ = self.actions.button(ui, Command::KeepTogether, Button::new("Keep together")));
        }
        self.region(ui, items);
        row(ui, "Away", |ui| {
            let list = ComboBox::from_id_salt("away").width(2.0 * FIELD_WIDTH + 6.0).selected_text("Keep away from…");
            let list = list.show_ui(ui, |ui| {
                let doors = (0..layout.doors.len()).map(|door| Target::Area(AreaKind::Door, door));
                let others = stations(layout).filter(|it| !matches!(it, Target::Area(AreaKind::Door, _)));
                let is_apart = |&thing: &Target| !layout.members(thing).any(|it| selection.contains(&it));
                for thing in doors.chain(others).filter(is_apart).take(MOST_THINGS_LISTED) {
                    if ui.selectable_label(false, name_and_place(layout, thing)).clicked() {
                        let usual = if layout.unit.is_imperial() { Unit::Ft.one() * 15 } else { Length::METRE * 5 };
                        self.edit(Edit::KeepAway(thing, usual));
                    }
                }
            });
            list.response.accessible_name("Keep away from");
        });
        let kept = group.map(Target::Group).or(selection.first().copied().filter(|_| items.len() == 1));
        for rule in layout
            .distances
            .iter()
            .filter(|it| Some(it.between[0]) == kept && it.at_least.is_some())
            .take(MOST_RULES_LISTED)
        {
            row(ui, "", |ui| {
                self.field(ui, Field::AtLeast(rule.between), FIELD_WIDTH);
                ui.add(
                    Label::new(RichText::new(format!("from {}", layout.name(rule.between[1]))).size(12.0)).truncate(),
                );
            });
        }
        self.switches(ui);
    }

    fn region(&mut self, ui: &mut Ui, items: &[&Item]) {
        let regions = &self.layout.regions;
        if regions.is_empty() {
            return;
        }
        let named = regions.iter().enumerate().map(|(index, region)| (Some(index), region.name.as_str()));
        let choices: Vec<_> = [(None, "Anywhere in the room")].into_iter().chain(named).collect();
        let bound: Vec<_> = items.iter().map(|item| item.within).collect();
        row(ui, "Region", |ui| {
            if let Some(region) = picker(ui, ["Region", "The body must lie wholly in it"], &bound, &choices) {
                self.edit(Edit::Within(region));
            }
        });
    }

    /// A check box for each switch that something selected has.
    pub(super) fn switches(&mut self, ui: &mut Ui) {
        for switch in SWITCHES {
            let values: Vec<bool> = self.selection.iter().filter_map(|&it| switch.get(self.layout, it)).collect();
            if values.is_empty() {
                continue;
            }
            let mut is_on = !values.contains(&false);
            let is_mixed = !is_on && values.contains(&true);
            let check_box = Checkbox::new(&mut is_on, switch.label).indeterminate(is_mixed);
            if ui.add(check_box).on_hover_text(switch.about).changed() {
                self.edit(Edit::Switch(switch, is_on));
            }
        }
    }

    pub(super) fn ports(&mut self, ui: &mut Ui) {
        for (port, label) in Port::ALL.into_iter().zip(["In", "Out"]) {
            row(ui, label, |ui| AXES.into_iter().for_each(|axis| self.field(ui, Field::Port(port, axis), FIELD_WIDTH)));
        }
    }

    pub(super) fn relations(&mut self, ui: &mut Ui, pair @ [first, second]: Pair) {
        let layout = self.layout;
        ui.add(Label::new(widgets::strong(format!("{} and {}", layout.name(first), layout.name(second)))).truncate());
        row(ui, "Distance", |ui| {
            [Field::AtLeast(pair), Field::AtMost(pair)].into_iter().for_each(|it| self.field(ui, it, FIELD_WIDTH))
        });
        if let Some((first, second)) = layout.body(first).zip(layout.body(second)) {
            row(ui, "", |ui| {
                drop(widgets::hint(ui, format!("They are {} apart", layout.unit.format(first.gap(&second)))))
            });
        }
        for (label, ends) in [("Flow", pair), ("", [second, first])] {
            row(ui, label, |ui| {
                self.field(ui, Field::Amount(haul_between(layout, ends), Place::Inspector), 64.0);
                ui.add(Label::new(RichText::new(format!("to {}", layout.name(ends[1]))).size(12.0)).truncate());
            });
        }
        ui.separator();
    }

    /// Those of the one selected thing, or all of the room's.
    pub(super) fn distance_rules(&mut self, ui: &mut Ui) {
        let (layout, selection) = (self.layout, self.selection);
        let listed = |rule: &&DistanceRule| selection.iter().all(|target| rule.between.contains(target));
        let rules: Vec<&DistanceRule> = layout.distances.iter().filter(listed).collect();
        if selection.len() > 1 || (rules.is_empty() && layout.items.len() < 2) {
            return;
        }
        ui.separator();
        widgets::section(ui, "Distance rules");
        ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
        for rule in rules.iter().take(MOST_RULES_LISTED) {
            let others = rule.between.into_iter().filter(|target| !selection.contains(target));
            let names = others.map(|target| layout.name(target)).collect::<Vec<_>>().join(" and ");
            ui.horizontal(|ui| {
                ui.allocate_ui(vec2(ui.available_width() - 28.0, 24.0), |ui| {
                    let entry =
                        Button::selectable(false, RichText::new(&names).size(12.0).atom_shrink(true)).truncate();
                    let entry = entry.right_text(RichText::new(limits_text(layout.unit, rule)).size(12.0).weak());
                    if ui
                        .add(entry.min_size(ui.available_size()))
                        .accessible_name(format!("Distance to {names}"))
                        .clicked()
                    {
                        self.actions.push(Action::Select(rule.between.into()));
                    }
                });
                if widgets::remove_button(ui, &format!("Remove the distance to {names}")).clicked() {
                    self.edit(Edit::Distance(rule.between, [None; 2]));
                }
            });
        }
        match rules.len() {
            0 => drop(widgets::hint(ui, "Select two things to keep them near or apart.")),
            count if count > MOST_RULES_LISTED => {
                drop(widgets::hint(ui, format!("and {} more", count - MOST_RULES_LISTED)))
            }
            _ => {}
        }
    }
}

/// A drawing's doors are only numbered, so a note beside one tells which it is.
fn name_and_place(layout: &Layout, thing: Target) -> String {
    let door = layout.body(thing).filter(|_| matches!(thing, Target::Area(AreaKind::Door, _)));
    let notes = layout.annotations.iter().filter_map(|annotation| match annotation {
        Annotation::Note(at, text) => Some((door?.gap(&Rect::spanning(*at, *at)), text)),
        Annotation::Dimension(_) => None,
    });
    let beside = notes.min().filter(|&(gap, _)| gap <= Length::METRE * 5);
    layout.name(thing).to_owned() + &beside.map(|(_, text)| format!(", by {}", excerpt(text))).unwrap_or_default()
}
