//! A solve as it goes: its verdict, its curves, and the scrubber over its incumbents.

use crate::app::editing::editor::Editor;
use crate::app::runs::outlook::Outlook;
use crate::app::runs::run::Run;
use crate::layout::Today;
use crate::layout::{Cost, Objective, Unit};
use crate::solve::Method;
use crate::solve::{Progress, Status};
use crate::ui::commands::actions::Actions;
use crate::ui::commands::command::Command;
use crate::ui::figure::{Ink, Series};
use crate::ui::kit::curves;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Button, RichText, Ui, vec2};

/// `wants_curves` is the user's choice, if there is one. A planner's plan needs the room, so there they start small.
pub fn show(
    ui: &mut Ui,
    run: &mut Run,
    editor: &Editor,
    today: Option<&Today>,
    wants_curves: &mut Option<bool>,
    actions: &mut Actions,
) {
    let unit = editor.layout().unit;
    let was_large = wants_curves.unwrap_or(run.objective.is_height() || run.settings.method != Method::Auto);
    let mut is_large = was_large;
    heading(ui, run, editor, today, &mut is_large, actions);
    if is_large != was_large {
        *wants_curves = Some(is_large);
    }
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
    if run.settings.counts_moves() && !run.settings.by_moves {
        let moved = shown.names_moved();
        ui.label(if moved.is_empty() { "Nothing moves.".to_owned() } else { format!("Move {}.", listed(&moved)) });
    }
    let figures = shown.figures();
    if let Some(outlook) = Outlook::of(run.curve()).filter(|_| !run.settings.by_moves) {
        ui.add(egui::Label::new(RichText::new(outlook.describe(run.is_running())).size(11.0).weak()).truncate());
    }
    alternatives(ui, run, unit);
    if is_large && !run.settings.by_moves {
        ui.allocate_ui(vec2(ui.available_width(), 120.0), |ui| plots(ui, run, figures, unit));
        scrubber(ui, run);
    }
}

fn heading(ui: &mut Ui, run: &Run, editor: &Editor, today: Option<&Today>, is_large: &mut bool, actions: &mut Actions) {
    let shown = run.shown(editor);
    let verdict = |ui: &mut Ui| {
        ui.label(widgets::strong(verdict(run, editor)));
        if let Some(shown) = shown {
            let Progress { stats, seconds, .. } = shown.figures();
            let effort = match run.settings.method {
                Method::Auto => format!("{seconds:.1} s"),
                method => format!("{} · {} · {seconds:.1} s", method.title(), widgets::nodes(stats.nodes)),
            };
            let balance =
                today.and_then(|today| Some((shown.balance(today)?.describe(editor.layout()), today.caveat())));
            let (change, caveat) = balance.unwrap_or_else(|| (shown.change(), None));
            let change = ui.add(egui::Label::new(change).truncate());
            caveat.into_iter().for_each(|caveat| _ = change.clone().on_hover_text(caveat));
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
            if shown.is_some() && !run.settings.by_moves {
                *is_large ^= small_gap_curve(ui, run, *is_large).clicked();
            }
            ui.with_layout(egui::Layout::left_to_right(Align::Center), verdict);
        });
    });
}

/// A button that shows the gap over time, and opens the large curves.
fn small_gap_curve(ui: &mut Ui, run: &Run, is_large: bool) -> egui::Response {
    let gaps: Vec<[f32; 2]> = run.curve().iter().filter_map(|it| Some([it.seconds as f32, it.gap()? as f32])).collect();
    let seconds = gaps.last().map_or(0.0, |&[seconds, _]| seconds);
    let text = gaps.last().map_or("no gap yet".to_owned(), |[_, gap]| format!("gap {:.0}%", 100.0 * gap));
    let text = RichText::new(text).size(11.0);
    let button = ui.add(Button::selectable(is_large, "").right_text(text).min_size(vec2(124.0, 0.0)));
    let plot = egui::Rect::from_min_size(button.rect.min + vec2(6.0, 4.0), vec2(54.0, button.rect.height() - 8.0));
    let place = |&[time, gap]: &[f32; 2]| plot.lerp_inside(vec2(time / seconds.max(1e-3), 1.0 - gap));
    ui.painter().line(gaps.iter().map(place).collect(), (1.4, Palette::of(ui.ctx()).notice));
    let about = "How much better a plan could be, at most. Click for the curves and the earlier layouts.";
    button.accessible_name("Show the curves").on_hover_text(about)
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
            Status::Feasible if run.settings.by_moves => "Best found",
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
