//! One run from the inside: its layout, its root relaxation or its search tree.

use super::relaxation::Study;
use super::{explanation, rows, tree};
use crate::app::comparison::Entry;
use crate::solve::{Engine, Method};
use crate::ui::camera::world;
use crate::ui::plan::Plan;
use crate::ui::widgets;
use egui::{Sense, Ui, vec2};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Layout,
    Relaxation,
    Tree,
}

#[derive(Default)]
pub struct Inspection {
    tab: Tab,
    /// For the entry with this id.
    study: Option<(u64, Study)>,
    pair: Vec<usize>,
    node: Option<u32>,
}

impl Inspection {
    /// The relaxation and the tree need more of the window than a layout does.
    pub fn is_looking_inside(&self) -> bool {
        self.tab != Tab::Layout
    }

    /// Returns whether the user is looking into this run, so that the view should not move on to the next.
    pub fn ui(&mut self, ui: &mut Ui, entry: &Entry) -> bool {
        ui.horizontal(|ui| {
            widgets::segmented(
                ui,
                &mut self.tab,
                &[(Tab::Layout, "Layout"), (Tab::Relaxation, "Root relaxation"), (Tab::Tree, "Search tree")],
            );
            ui.add(egui::Label::new(widgets::strong(entry.title())).truncate());
        });
        if self.tab == Tab::Layout {
            layout(ui, entry);
            return false;
        }
        if self.study.as_ref().is_none_or(|(id, _)| *id != entry.id) {
            self.study = Study::of(entry).map(|study| (entry.id, study));
            self.node = None;
        }
        match &self.study {
            Some((_, study)) if self.tab == Tab::Tree => tree::show(ui, entry, study, &mut self.node),
            Some((_, study)) => {
                self.pair.retain(|&object| object < study.model.objects.len());
                study.show_relaxation(ui, &mut self.pair);
                rows::show(ui, study, &mut self.pair);
            }
            None => drop(widgets::hint(ui, why_not(entry))),
        }
        ui.ui_contains_pointer() && ui.input(|input| input.pointer.any_click())
    }
}

fn why_not(entry: &Entry) -> &'static str {
    match (entry.settings.method, entry.settings.engine) {
        (Method::Auto, _) => "Auto solves no MILP, so it has no relaxation and no such tree.",
        (_, Engine::Highs) => "HiGHS keeps its relaxation and its tree to itself. Run the tree engine to see them.",
        _ if entry.trace.end.is_none() => "The root relaxation is not solved yet.",
        _ => "There is nothing to draw: the root relaxation was not solved, or it has too many items to show.",
    }
}

fn layout(ui: &mut Ui, entry: &Entry) {
    if let Some(formulation) = entry.settings.method.formulation() {
        widgets::hint(ui, explanation(formulation));
    }
    match &entry.trace.end {
        Some(Err(cause)) => drop(widgets::warning(ui, widgets::sentence(cause))),
        Some(Ok(outcome)) => {
            outcome.reason.iter().chain(&outcome.notes).for_each(|note| drop(widgets::warning(ui, note)))
        }
        None => {}
    }
    let Some(best) = entry.trace.incumbents.last() else { return };
    let layout = entry.layout.with_placements(&best.placements);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), ui.available_height().max(60.0)), Sense::hover());
    let plan = Plan::fitted(ui, area, &world(&layout.bounds()));
    plan.layout(&layout);
    plan.level(
        layout.room.width,
        best.height,
        &format!("uses {}", layout.unit.format(best.height)),
        plan.palette.accent,
        true,
    );
}
