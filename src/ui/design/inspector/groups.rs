//! The selected group, and the groups of the selected items.

use super::{FIELD_WIDTH, Inspector, row};
use crate::app::editing::edit::Edit;
use crate::layout::{Group, Target};
use crate::ui::commands::actions::Action;
use crate::ui::commands::command::Command;
use crate::ui::design::field::Field;
use crate::ui::kit::widgets;
use egui::{Button, ComboBox, Ui};

impl Inspector<'_> {
    pub(super) fn group(&mut self, ui: &mut Ui, group: usize) {
        let count = widgets::counted(self.layout.groups[group].members.len(), "item");
        ui.horizontal(|ui| {
            ui.label(widgets::strong(format!("Group of {count}")));
            self.actions.button(ui, Command::Ungroup, Button::new("Ungroup"));
        });
        row(ui, "Name", |ui| self.field(ui, Field::GroupName, 2.0 * FIELD_WIDTH + 6.0));
        row(ui, "Apart", |ui| self.field(ui, Field::GroupGap, FIELD_WIDTH));
        widgets::hint(ui, "Its flows are shared evenly. Click a member to select it alone.");
        ui.separator();
    }

    /// Of one selected item: its groups, and those that it can join.
    pub(super) fn memberships(&mut self, ui: &mut Ui) {
        let groups = &self.layout.groups;
        let (Some(&Target::Item(item)), 1) = (self.selection.first(), self.selection.len()) else { return };
        let (joined, others): (Vec<_>, Vec<_>) =
            groups.iter().enumerate().partition(|(_, it)| it.members.contains(&item));
        for (index, group) in joined {
            row(ui, "Group", |ui| {
                let name = Button::new(&group.name).truncate();
                if ui.add_sized([2.0 * FIELD_WIDTH - 24.0, 22.0], name).on_hover_text("Select the group").clicked() {
                    self.actions.push(Action::Select(vec![Target::Group(index)]));
                }
                if widgets::remove_button(ui, &format!("Leave {}", group.name)).clicked() {
                    let members: Vec<usize> = group.members.iter().copied().filter(|&it| it != item).collect();
                    self.edit(match members.is_empty() {
                        true => Edit::Ungroup(index),
                        false => Edit::ChangeGroup(index, Group { members, ..group.clone() }),
                    });
                }
            });
        }
        if others.is_empty() {
            return;
        }
        row(ui, "", |ui| {
            let picker = ComboBox::from_id_salt("join").width(2.0 * FIELD_WIDTH + 6.0).selected_text("Join a group");
            let picker = picker.show_ui(ui, |ui| {
                for (index, group) in others {
                    if ui.selectable_label(false, &group.name).clicked() {
                        let members = [&group.members[..], &[item]].concat();
                        self.edit(Edit::ChangeGroup(index, Group { members, ..group.clone() }));
                    }
                }
            });
            picker.response.accessible_name("Join a group");
        });
    }
}
