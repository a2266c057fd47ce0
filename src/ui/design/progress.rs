//! A solve as it goes: its verdict, its curves, and the scrubber over its incumbents.

use crate::app::run::Run;
use crate::layout::{Layout, Unit};
use crate::solve::Status;
use crate::ui::actions::Actions;
use crate::ui::command::Command;
use crate::ui::curves::{self, Curve};
use crate::ui::theme::Palette;
use crate::ui::widgets;
use egui::{Align, Button, RichText, Ui, vec2};

pub fn show(ui: &mut Ui, run: &mut Run, layout: &Layout, actions: &mut Actions) {
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            if run.shown().is_some() {
                let keep = if run.is_running() { Button::new("Keep") } else { widgets::primary_button(ui, "Keep") };
                actions.button(ui, Command::Keep, keep.min_size(vec2(64.0, 0.0)));
            }
            actions.button(ui, Command::Discard, Button::new(if run.shown().is_some() { "Discard" } else { "Close" }));
            ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
                ui.label(widgets::strong(verdict(run)));
                if let Some(change) = run.height_change(layout) {
                    let latest = run.trace.latest();
                    let (method, nodes) = (run.settings.method.title(), latest.stats.nodes);
                    ui.label(change);
                    ui.add(
                        egui::Label::new(
                            RichText::new(format!("{method} · {nodes} nodes · {:.1} s", latest.seconds)).weak(),
                        )
                        .truncate(),
                    );
                }
            });
        });
    });
    match &run.trace.end {
        _ if run.is_stale() => drop(widgets::hint(
            ui,
            "The layout has changed since this solve began, and your edit stands. Solve again, or undo to get the result back.",
        )),
        Some(Err(cause)) => drop(widgets::warning(ui, widgets::sentence(cause))),
        Some(Ok(outcome)) => {
            outcome.reason.iter().for_each(|reason| drop(widgets::warning(ui, reason)));
            outcome.notes.iter().for_each(|note| drop(widgets::hint(ui, note)));
        }
        None => {}
    }
    if run.shown().is_some() {
        ui.allocate_ui(vec2(ui.available_width(), 120.0), |ui| plots(ui, run, layout.unit));
        scrubber(ui, run);
    }
}

fn verdict(run: &Run) -> &'static str {
    match &run.trace.end {
        _ if run.is_stale() => "Out of date",
        None if run.was_stopped() => "Stopping…",
        None => "Solving…",
        Some(Err(_)) => "Not solved",
        Some(Ok(outcome)) => match outcome.status {
            Status::Optimal if run.scrubbed.is_some() => "An earlier layout",
            Status::Optimal if run.forgoes_turns() => "Optimal without turning",
            Status::Optimal => "Proven optimal",
            Status::Infeasible => "It does not fit",
            _ if run.was_stopped() => "Stopped",
            Status::Feasible => "Best found",
            Status::Unknown => "No layout found in time",
        },
    }
}

fn plots(ui: &mut Ui, run: &Run, unit: Unit) {
    let (palette, curve) = (Palette::of(ui.ctx()), &run.trace.curve);
    let marker = run.scrubbed.and(run.shown()).map(|incumbent| incumbent.seconds);
    let suffix = if unit == Unit::None { String::new() } else { format!(" {}", unit.key()) };
    let caption = |ui: &mut Ui, parts: &[(String, egui::Color32)]| {
        ui.spacing_mut().interact_size.y = 14.0;
        ui.horizontal(|ui| {
            parts.iter().for_each(|(text, color)| drop(ui.label(RichText::new(text).size(11.0).color(*color))))
        });
    };
    let latest = run.trace.latest();
    ui.columns_const(|[left, right]| {
        let heights = curve.iter().filter_map(|point| Some([point.seconds, unit.number(point.height?)]));
        let bounds = curve.iter().map(|point| [point.seconds, unit.number(point.bound)]);
        let bound =
            Curve { style: egui_plot::LineStyle::dashed_dense(), ..Curve::steps("Bound", palette.good, bounds) };
        let height = format!("— height {}", unit.format(latest.height.unwrap_or_default()));
        caption(left, &[(height, palette.accent), (format!("- - bound {}", unit.format(latest.bound)), palette.good)]);
        curves::plot(
            left,
            "Height and bound over time",
            [" s", &suffix],
            false,
            vec![Curve::steps("Height", palette.accent, heights), bound],
            marker,
        );

        let gaps = curve.iter().filter_map(|point| Some([point.seconds, 100.0 * point.gap()?]));
        caption(right, &[(format!("— gap {:.1}%", 100.0 * latest.gap().unwrap_or_default()), palette.notice)]);
        curves::plot(
            right,
            "Gap over time",
            [" s", "%"],
            true,
            vec![Curve::steps("Gap", palette.notice, gaps)],
            marker,
        );
    });
}

fn scrubber(ui: &mut Ui, run: &mut Run) {
    let last = run.trace.incumbents.len() - 1;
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
