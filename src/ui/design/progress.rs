//! A solve as it goes: its verdict, its curves, and the scrubber over its incumbents.

use crate::app::editing::editor::Editor;
use crate::app::runs::run::Run;
use crate::layout::{Cost, Objective, Unit};
use crate::solve::{Progress, Status};
use crate::ui::commands::actions::Actions;
use crate::ui::commands::command::Command;
use crate::ui::figure::{Ink, Series};
use crate::ui::kit::curves;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Button, RichText, Ui, vec2};

pub fn show(ui: &mut Ui, run: &mut Run, editor: &Editor, actions: &mut Actions) {
    let unit = editor.layout().unit;
    heading(ui, run, editor, actions);
    match run.ending() {
        _ if run.is_stale(editor) => {
            let text = "The layout has changed since this solve began, and your edit stands. Solve again, or undo to \
                        get the result back.";
            widgets::hint(ui, text);
            return;
        }
        Some(Err(cause)) => drop(widgets::warning(ui, widgets::sentence(cause))),
        Some(Ok(ending)) => {
            ending.reason.into_iter().for_each(|reason| drop(widgets::warning(ui, reason)));
            ending.notes.iter().for_each(|note| drop(widgets::hint(ui, note)));
        }
        None => {}
    }
    let Some(shown) = run.shown(editor) else {
        if matches!(run.ending(), Some(Ok(_))) && !run.settings.partial {
            actions.button(ui, Command::PlaceWhatFits, Button::new("Place what fits"));
        }
        return;
    };
    let left_out = shown.names_left_out();
    if !left_out.is_empty() {
        ui.label(format!("Left out, and in the tray if you keep this: {}.", listed(&left_out)));
        return;
    }
    if run.settings.most_moves.is_some() {
        let moved = shown.names_moved();
        ui.label(if moved.is_empty() { "Nothing moves.".to_owned() } else { format!("Move {}.", listed(&moved)) });
    }
    let figures = shown.figures();
    alternatives(ui, run, unit);
    ui.allocate_ui(vec2(ui.available_width(), 120.0), |ui| plots(ui, run, figures, unit));
    scrubber(ui, run);
}

fn heading(ui: &mut Ui, run: &Run, editor: &Editor, actions: &mut Actions) {
    let shown = run.shown(editor);
    let verdict = |ui: &mut Ui| {
        ui.label(widgets::strong(verdict(run, editor)));
        if let Some(shown) = shown {
            let Progress { stats, seconds, .. } = shown.figures();
            let effort = format!("{} · {} · {seconds:.1} s", run.settings.method.title(), widgets::nodes(stats.nodes));
            ui.label(shown.change());
            ui.add(egui::Label::new(RichText::new(effort).weak()).truncate());
        }
    };
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            if shown.is_some() {
                let keep = if run.is_running() { Button::new("Keep") } else { widgets::primary_button(ui, "Keep") };
                actions.button(ui, Command::Keep, keep.min_size(vec2(64.0, 0.0)));
            }
            actions.button(ui, Command::Discard, Button::new(if shown.is_some() { "Discard" } else { "Close" }));
            ui.with_layout(egui::Layout::left_to_right(Align::Center), verdict);
        });
    });
}

fn listed(names: &[&str]) -> String {
    const MOST_NAMED: usize = 12;
    match names {
        _ if names.len() > MOST_NAMED => {
            format!("{} and {} more", names[..MOST_NAMED].join(", "), names.len() - MOST_NAMED)
        }
        [] | [_] => names.concat(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

fn alternatives(ui: &mut Ui, run: &mut Run, unit: Unit) {
    let best = run.ending().and_then(|ending| ending.ok()?.cost);
    let Some(best) = best.filter(|_| run.settings.alternatives) else { return };
    if run.alternative_costs().next().is_none() {
        widgets::hint(ui, "No clearly different layout came within a tenth of this one's transport.");
        return;
    }
    let others = run.alternative_costs().enumerate().map(|(index, cost)| (Some(index), cost));
    let choices: Vec<(Option<usize>, Cost)> = [(None, best)].into_iter().chain(others).collect();
    ui.horizontal(|ui| {
        for (number, (choice, cost)) in (1..).zip(choices) {
            let is_shown = run.alternative == choice && run.scrubbed.is_none();
            if ui.add(Button::new(format!("Variant {number}: {}", cost.format(unit))).selected(is_shown)).clicked() {
                (run.alternative, run.scrubbed) = (choice, None);
            }
        }
        widgets::hint(ui, "Keep saves them all as variants.");
    });
}

fn verdict(run: &Run, editor: &Editor) -> &'static str {
    match run.ending() {
        _ if run.is_stale(editor) => "Out of date",
        None if run.was_stopped() => "Stopping…",
        None => "Solving…",
        Some(Err(_)) => "Not solved",
        Some(Ok(ending)) => match ending.status {
            _ if run.scrubbed.is_some() => "An earlier layout",
            _ if run.alternative.is_some() => "Another good layout",
            _ if ending.is_partial => "As much as was found to fit",
            Status::Optimal if run.forgoes_turns() => "Optimal without turning",
            Status::Optimal => "Proven optimal",
            Status::Infeasible => "It does not fit",
            _ if run.was_stopped() => "Stopped",
            Status::Feasible => "Best found",
            Status::Unknown => "No layout found",
        },
    }
}

fn plots(ui: &mut Ui, run: &Run, latest: Progress, unit: Unit) {
    let palette = Palette::of(ui.ctx());
    let curve = run.curve();
    let marker = run.scrubbed.map(|_| latest.seconds);
    let (objective, shown_unit) = (run.objective, run.objective.shown_unit(unit));
    let title = match objective {
        Objective::Height => "Height",
        Objective::Flow => "Transport",
    };
    let caption = |ui: &mut Ui, parts: &[(String, egui::Color32)]| {
        ui.spacing_mut().interact_size.y = 14.0;
        ui.horizontal(|ui| {
            parts.iter().for_each(|(text, color)| drop(ui.label(RichText::new(text).size(11.0).color(*color))))
        });
    };
    ui.columns_const(|[left, right]| {
        let costs = curve.iter().filter_map(|point| Some([point.seconds, point.cost?.number(shown_unit)]));
        let bounds = curve.iter().map(|point| [point.seconds, point.bound.number(shown_unit)]);
        let bounds = Series { dashed: true, ..Series::new("Bound", Ink::Good, bounds) };
        let [cost, bound] = [latest.cost.unwrap_or_default(), latest.bound].map(|cost| objective.format(unit, cost));
        caption(
            left,
            &[(format!("— {} {cost}", objective.noun()), palette.accent), (format!("- - bound {bound}"), palette.good)],
        );
        curves::plot(
            left,
            &format!("{title} and bound over time"),
            false,
            vec![Series::new(title, Ink::Accent, costs), bounds],
            marker,
        );

        let gaps = curve.iter().filter_map(|point| Some([point.seconds, 100.0 * point.gap()?]));
        caption(right, &[(format!("— gap {:.1}%", 100.0 * latest.gap().unwrap_or_default()), palette.notice)]);
        curves::plot(right, "Gap over time", true, vec![Series::new("Gap", Ink::Notice, gaps)], marker);
    });
}

fn scrubber(ui: &mut Ui, run: &mut Run) {
    let last = run.incumbent_count() - 1;
    let mut index = run.scrubbed.unwrap_or(last).min(last);
    ui.horizontal(|ui| {
        let label = widgets::hint(ui, format!("Layout {} of {}", index + 1, last + 1));
        ui.add_space((104.0 - label.rect.width()).max(0.0));
        ui.spacing_mut().slider_width = ui.available_width();
        ui.spacing_mut().interact_size.y = 18.0;
        let slider = ui.add_enabled(last > 0, egui::Slider::new(&mut index, 0..=last).show_value(false));
        if slider
            .accessible_name("Replay the layouts")
            .on_disabled_hover_text("There is only one layout so far")
            .changed()
        {
            run.scrubbed = (index < last).then_some(index);
        }
    });
}
