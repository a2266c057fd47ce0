//! Every broken rule in plain words, each with the smallest move that mends it.

use crate::app::assist::mend::{Advice, Adviser};
use crate::app::editing::editor::Editor;
use crate::app::runs::derived::Derived;
use crate::layout::{Finding, FindingKind, Report};
use crate::stop::Stop;
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use crate::ui::plan;
use egui::{Button, RichText, Sense, Ui, vec2};

const MOST_LISTED: usize = 60;

#[derive(Default)]
pub struct Problems {
    /// By place in the list, for a revision. It grows from the top.
    advice: Derived<u64, Vec<Advice>>,
}

/// Items that are not placed yet are listed in the tray instead.
fn listed(report: &Report) -> impl Iterator<Item = &Finding> {
    report.violations.iter().filter(|finding| finding.kind != FindingKind::Unplaced).chain(&report.notices)
}

/// Flows that have no way for one reason share a row, which is the first one's. Each row comes with how many more it has.
fn rows(report: &Report) -> Vec<(&Finding, usize)> {
    let mut rows: Vec<(&Finding, usize)> = Vec::new();
    for finding in listed(report) {
        let is_alike =
            |first: &Finding| [first.kind, finding.kind] == [FindingKind::NoWay; 2] && first.areas == finding.areas;
        match rows.iter().take(MOST_LISTED).position(|(first, _)| is_alike(first)) {
            Some(row) => rows[row].1 += 1,
            None => rows.push((finding, 0)),
        }
    }
    rows
}

pub fn any(report: &Report) -> bool {
    listed(report).next().is_some()
}

impl Problems {
    pub fn ui(&mut self, ui: &mut Ui, editor: &Editor, actions: &mut Actions) {
        let rows = rows(editor.report());
        self.advice.forget_all_but(editor.report_revision());
        if !editor.in_gesture() {
            self.advice.follow(ui.ctx(), editor.report_revision(), || {
                let findings: Vec<Finding> =
                    rows.iter().take(MOST_LISTED).map(|&(finding, _)| finding.clone()).collect();
                let layout = editor.layout().clone();
                move |stop: &Stop, send: &dyn Fn(Vec<Advice>)| {
                    let (mut adviser, mut advice) = (Adviser::new(&layout), Vec::new());
                    for finding in findings.iter().take_while(|_| !stop.requested()) {
                        advice.push(adviser.advise(finding, stop));
                        send(advice.clone());
                    }
                }
            });
        }
        let (count, notices) = (listed(editor.report()).count(), editor.report().notices.len());
        let parts = [(count - notices, "problem"), (notices, "notice")].into_iter().filter(|&(count, _)| count > 0);
        widgets::section(ui, &parts.map(|(count, noun)| widgets::counted(count, noun)).collect::<Vec<_>>().join(", "));
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for (index, &(finding, more)) in rows.iter().take(MOST_LISTED).enumerate() {
                ui.horizontal_top(|ui| {
                    ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
                    ui.spacing_mut().button_padding = vec2(5.0, 3.0);
                    let (sign, _) = ui.allocate_exact_size(vec2(18.0, 22.0), Sense::hover());
                    plan::badge(ui.painter(), sign.center(), finding.kind);
                    ui.vertical(|ui| self.row(ui, index, (finding, more), editor, actions));
                });
            }
            if rows.len() > MOST_LISTED {
                widgets::hint(ui, format!("and {} more", rows.len() - MOST_LISTED));
            }
        });
    }

    fn row(
        &self,
        ui: &mut Ui,
        index: usize,
        (finding, more): (&Finding, usize),
        editor: &Editor,
        actions: &mut Actions,
    ) {
        let layout = editor.layout();
        let words = Button::selectable(false, RichText::new(finding.describe(layout)).size(12.0)).wrap();
        let words = ui.add(words).on_hover_text("Show it");
        if words.clicked() {
            let items = finding.targets().filter_map(|target| layout.items[target.item()?].envelope());
            actions.push(Action::Select(finding.targets().collect()));
            actions.queue.extend(items.reduce(|all, envelope| all.union(&envelope)).map(Action::Reveal));
        }
        let note = |ui: &mut Ui, text: &str| drop(ui.horizontal(|ui| (ui.add_space(5.0), widgets::hint(ui, text))));
        if more > 0 {
            note(ui, &format!("The same stops {}", widgets::counted(more, "more flow")));
        }
        let advice = self.advice.latest().and_then(|advice| advice.get(index));
        let Some(Advice { cause, mend }) = advice.filter(|_| finding.kind != FindingKind::Crossing) else { return };
        cause.iter().for_each(|cause| note(ui, cause));
        let Some(mend) = mend else {
            let is_for_solver = finding.kind == FindingKind::NoWay && layout.laying().is_some();
            return note(
                ui,
                if is_for_solver { "Solve lays the aisles" } else { "No single move was found that mends this" },
            );
        };
        let offer = RichText::new(&mend.description).size(12.0).color(Palette::of(ui.ctx()).accent);
        if ui.add(Button::selectable(false, offer).wrap()).on_hover_text("It breaks no other rule").clicked() {
            actions.push(Action::Edit(mend.edit.clone()));
        }
    }
}
