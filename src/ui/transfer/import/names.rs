//! The names in a flow table that the layout lacks, and what each is to mean.

use super::grid;
use crate::files::reading::text::excerpt;
use crate::files::table::flows::Unknown;
use crate::layout::{Layout, Target};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Button, ComboBox, ScrollArea, Ui};
use std::collections::BTreeMap;

pub const HEIGHT: f32 = 88.0;

type Meanings = BTreeMap<String, Option<Target>>;

/// The names that are asked about, and those that were, so that an answer can be changed.
#[derive(Default)]
pub struct Asked(Vec<Unknown>);

impl Asked {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn follow(&mut self, unknown: &[Unknown], meanings: &Meanings) {
        let is_in = |list: &[Unknown], name: &str| list.iter().any(|unknown| unknown.name == name);
        self.0.retain(|it| meanings.contains_key(&it.name) || is_in(unknown, &it.name));
        let new: Vec<Unknown> = unknown.iter().filter(|it| !is_in(&self.0, &it.name)).cloned().collect();
        self.0.extend(new);
    }

    pub fn show(&self, ui: &mut Ui, meanings: &mut Meanings, layout: &Layout) {
        let close: Vec<&Unknown> = self.0.iter().filter(|it| it.is_close && !meanings.contains_key(&it.name)).collect();
        ui.horizontal(|ui| {
            widgets::section(ui, &format!("The layout lacks {}", widgets::counted(self.0.len(), "name")));
            if close.len() > 1 && ui.button(format!("Use the {} close matches", close.len())).clicked() {
                meanings.extend(close.iter().map(|unknown| (unknown.name.clone(), unknown.nearest)));
            }
        });
        let rows = |ui: &mut Ui| {
            for pair in self.0.chunks(2) {
                ui.columns(2, |halves| {
                    for (ui, unknown) in halves.iter_mut().zip(pair) {
                        let answer = meanings.get(&unknown.name).copied();
                        let chosen = ui.horizontal(|ui| question(ui, unknown, answer, layout)).inner;
                        meanings.extend(chosen.map(|target| (unknown.name.clone(), target)));
                    }
                });
            }
        };
        ui.scope(|ui| {
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ScrollArea::vertical().id_salt("names").auto_shrink([false, true]).max_height(HEIGHT).show(ui, rows);
        });
    }
}

/// Returns a new answer.
fn question(ui: &mut Ui, unknown: &Unknown, answer: Option<Option<Target>>, layout: &Layout) -> Option<Option<Target>> {
    let title = match answer {
        None => widgets::strong(format!("⚠ {}", excerpt(&unknown.name))).color(Palette::of(ui.ctx()).notice),
        Some(_) => widgets::strong(excerpt(&unknown.name)),
    };
    grid::text_cell(ui, 130.0, title);
    let chosen = target_choice(ui, &unknown.name, answer, layout);
    let offered = unknown.nearest.filter(|_| answer.is_none());
    let offer = |&it: &Target| ui.add(Button::new(format!("Use {}", excerpt(layout.name(it)))).truncate()).clicked();
    offered.filter(offer).map(Some).or(chosen)
}

/// Returns a new answer. A layout may have thousands of names, so only those in view are laid out.
fn target_choice(ui: &mut Ui, name: &str, answer: Option<Option<Target>>, layout: &Layout) -> Option<Option<Target>> {
    let title = |it: Option<Target>| it.map_or("Nothing: leave it out".to_owned(), |it| excerpt(layout.name(it)));
    let list = ComboBox::from_id_salt(("name", name)).selected_text(answer.map_or("Choose…".to_owned(), title));
    let list = list.width(180.0).truncate().height(330.0).show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let all: Vec<Option<Target>> =
            [None].into_iter().chain(layout.targets().filter(|it| !it.is_aisle()).map(Some)).collect();
        let rows = ScrollArea::vertical().max_height(300.0).show_rows(
            ui,
            ui.spacing().interact_size.y,
            all.len(),
            |ui, shown| {
                let clicked =
                    all[shown].iter().filter(|&&it| ui.selectable_label(answer == Some(it), title(it)).clicked());
                clicked.fold(None, |_, &it| Some(it))
            },
        );
        rows.inner
    });
    list.response.accessible_name(format!("Meaning of {}", excerpt(name)));
    list.inner.flatten()
}
