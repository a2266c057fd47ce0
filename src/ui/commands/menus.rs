//! The bar at the top of the window.

use super::actions::{Action, Actions};
use super::command::{Command, MENUS, View};
use crate::app::editing::editor::Editor;
use crate::files::samples::SAMPLES;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Layout, Margin, Panel, Ui, UiBuilder, vec2};
use std::path::PathBuf;

pub fn bar(ui: &mut Ui, view: View, editor: &Editor, recent: &[PathBuf], actions: &mut Actions) {
    Panel::top("menus").frame(widgets::panel_frame(ui).inner_margin(Margin::symmetric(8, 6))).show(ui, |ui| {
        let row = egui::Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), 26.0));
        let part =
            |from: f32, to: f32| UiBuilder::new().max_rect(egui::Rect::from_x_y_ranges(from..=to, row.y_range()));
        let (tabs_left, tabs_right) = (row.center().x - 104.0, row.center().x + 160.0);
        ui.scope_builder(part(row.left(), tabs_left), |ui| {
            egui::MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding.x = 6.0;
                ui.spacing_mut().item_spacing.x = 2.0;
                for (title, groups) in MENUS {
                    ui.menu_button(title, |ui| menu(ui, groups, recent, actions));
                }
            });
        });
        ui.scope_builder(part(tabs_left, tabs_right), |ui| {
            let mut chosen = view;
            let views = [(View::Design, "Design"), (View::Compare, "Compare solvers"), (View::Verify, "Verify")];
            if widgets::segmented(ui, &mut chosen, &views) {
                actions.push(Action::Command(Command::Show(chosen)));
            }
        });
        ui.scope_builder(part(tabs_right, row.right() - 6.0).layout(Layout::right_to_left(Align::Center)), |ui| {
            if editor.is_modified() {
                ui.colored_label(Palette::of(ui.ctx()).accent, "• edited").on_hover_text("There are unsaved changes");
            }
            ui.add(egui::Label::new(egui::RichText::new(&editor.name).weak()).truncate());
        });
    });
}

fn menu(ui: &mut Ui, groups: &[&[Command]], recent: &[PathBuf], actions: &mut Actions) {
    ui.set_min_width(230.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 8.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &command in *group {
            actions.menu_entry(ui, command);
            if command == Command::Open {
                file_lists(ui, recent, actions);
            }
        }
    }
}

fn file_lists(ui: &mut Ui, recent: &[PathBuf], actions: &mut Actions) {
    ui.menu_button("Open recent", |ui| {
        for path in recent {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                actions.push(Action::Open(path.clone()));
            }
        }
        if recent.is_empty() {
            ui.weak("No files yet");
        }
    });
    ui.menu_button("Samples", |ui| {
        for sample in SAMPLES {
            if ui.button(sample.title).clicked() {
                actions.push(Action::Command(Command::OpenSample(sample)));
            }
        }
    });
}
