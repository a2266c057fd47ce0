//! The line at the foot of the Design view.

use crate::app::editing::editor::Editor;
use crate::app::runs::run::Shown;
use crate::layout::{Cost, FindingKind, Layout, Unit, Ways};
use crate::ui::canvas::Canvas;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets::counted;
use egui::{Align, Label, RichText, Ui};

pub fn show(ui: &mut Ui, editor: &Editor, shown: Option<Shown<'_>>, in_view: &Layout, canvas: &Canvas) {
    let (layout, report, palette) = (editor.layout(), editor.report(), Palette::of(ui.ctx()));
    let unplaced = report.violations.iter().filter(|finding| finding.kind == FindingKind::Unplaced).count();
    let (verdict, color) = match report.violations.len() - unplaced {
        _ if shown.is_some() => ("Solver's layout, valid".to_owned(), palette.accent),
        0 if unplaced > 0 => (format!("{} not placed", counted(unplaced, "item")), palette.notice),
        0 if report.is_outstanding => ("Checking…".to_owned(), palette.weak),
        0 => ("✓ Valid".to_owned(), palette.good),
        broken => (
            format!(
                "× {}{}",
                counted(broken, "broken rule"),
                if report.truncated || report.is_outstanding { " or more" } else { "" }
            ),
            palette.broken,
        ),
    };
    let transport = canvas.survey.ways().and_then(Ways::cost).filter(|_| !layout.flows.is_empty());
    let mut facts = transport.map(|cost| format!("· {} ", layout.transport_in_period(cost))).unwrap_or_default();
    let money = layout.costs.as_ref().zip(transport);
    facts.extend(money.map(|(rates, cost)| format!("· {} a year ", rates.format(rates.money(cost)))));
    if shown.map_or(layout.usual_objective(), |shown| shown.run.objective).is_height() {
        facts.push_str(&format!("· uses {}", layout.unit.format(in_view.height())));
        facts.extend(layout.room.height.map(|limit| format!(" of {}", layout.unit.format(limit))));
    }
    facts.truncate(facts.trim_end().len());
    facts.extend(shown.filter(|it| !it.run.settings.weighs_moves()).and_then(|it| room_to_improve(it, layout.unit)));
    ui.horizontal(|ui| {
        ui.label(RichText::new(verdict).size(12.0).color(color));
        ui.label(RichText::new(facts).size(12.0));
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            let advice = format!("{} · grid {}", canvas.advice(), layout.unit.format(canvas.grid(layout.unit).snap));
            ui.add(Label::new(RichText::new(advice).size(12.0).weak()).truncate());
        });
    });
}

fn room_to_improve(shown: Shown<'_>, unit: Unit) -> Option<String> {
    let figures = shown.figures();
    let objective = shown.run.objective;
    let proviso = if shown.run.forgoes_turns() { " without turning" } else { "" };
    Some(match figures.cost? - figures.bound {
        excess if excess > Cost::ZERO => {
            format!(" · at most {} more {} could be saved{proviso}", objective.format(unit, excess), objective.noun())
        }
        _ => format!(" · the best possible{proviso}"),
    })
}
