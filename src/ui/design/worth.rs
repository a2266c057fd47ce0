//! What is worth moving: the saving for each number of moves, as a curve and a list. A click shows that plan.

use crate::app::editing::edit::Edit;
use crate::layout::{Balance, Layout, Rates, Today};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use egui::{Align2, Button, Pos2, RichText, ScrollArea, Sense, Stroke, Ui, pos2, vec2};

const CURVE_HEIGHT: f32 = 130.0;

/// In money a year if there are rates, and otherwise in transport.
fn saving_text(layout: &Layout, point: &Balance) -> String {
    layout
        .costs
        .as_ref()
        .map_or_else(|| point.saving.format(layout.unit), |rates| rates.format(rates.money(point.saving)))
}

/// Returns the point that was clicked.
pub fn show(ui: &mut Ui, today: &Today, points: &[Balance], shown: usize, actions: &mut Actions) -> Option<usize> {
    let layout = &today.layout;
    ui.label(widgets::strong("What is worth moving"));
    let mut picked = curve(ui, layout, points, shown);
    if layout.costs.is_none()
        && ui.button("Put it in money").on_hover_text("With usual rates, which you can correct on the right").clicked()
    {
        actions.push(Action::Select(Vec::new()));
        actions.push(Action::Edit(Edit::Costs(Some(Rates::usual(layout.unit)))));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        widgets::section(ui, if layout.costs.is_some() { "Moves, saving a year, payback" } else { "Moves and saving" });
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, point) in points.iter().enumerate() {
            let text = RichText::new(format!("{:>2}   {}", point.moves, saving_text(layout, point))).size(12.0);
            let payback = layout.costs.as_ref().map(|rates| point.payback_text(rates)).unwrap_or_default();
            let row = Button::selectable(index == shown, text).right_text(RichText::new(payback).size(12.0).weak());
            let row = ui.add(row.min_size(vec2(ui.available_width(), 22.0)));
            if row.accessible_name(point.describe(layout)).on_hover_text(point.describe(layout)).clicked() {
                picked = Some(index);
            }
        }
        ui.add_space(6.0);
        let forced = points.first().filter(|first| first.moves > 0 && !today.report.is_valid());
        let forced = forced.map(|first| format!(" The fewest moves found that obey them are {}.", first.moves));
        today
            .caveat()
            .into_iter()
            .for_each(|caveat| _ = widgets::hint(ui, caveat + forced.as_deref().unwrap_or_default()));
    });
    picked
}

fn curve(ui: &mut Ui, layout: &Layout, points: &[Balance], shown: usize) -> Option<usize> {
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), CURVE_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Saving by the number of moves"));
    let (palette, painter, plot) = (Palette::of(ui.ctx()), ui.painter_at(area), area.shrink2(vec2(8.0, 20.0)));
    let (first, last) = (points.first()?, points.last()?);
    let saving = |point: &Balance| point.saving.number(layout.unit) as f32;
    let [low, high] = [saving(first).min(0.0), saving(last).max(0.0)];
    let y = |saving: f32| plot.bottom() - plot.height() * (saving - low) / (high - low).max(f32::MIN_POSITIVE);
    let [fewest, most] = [first.moves.min(last.moves.saturating_sub(1)), last.moves.max(1)];
    let x = |point: &Balance| egui::remap(point.moves as f32, fewest as f32..=most as f32, plot.x_range());
    let places: Vec<Pos2> = points.iter().map(|point| pos2(x(point), y(saving(point)))).collect();
    painter.hline(plot.x_range(), y(0.0), Stroke::new(1.0, palette.weak.gamma_multiply(0.5)));
    painter.line(places.clone(), Stroke::new(1.8, palette.accent));
    for (index, &at) in places.iter().enumerate() {
        let (radius, fill) = if index == shown { (5.0, palette.accent) } else { (3.0, palette.panel) };
        painter.circle(at, radius, fill, Stroke::new(1.5, palette.accent));
    }
    painter.text(area.right_top(), Align2::RIGHT_TOP, saving_text(layout, last), theme::small(), palette.weak);
    painter.text(area.left_bottom(), Align2::LEFT_BOTTOM, fewest, theme::small(), palette.weak);
    painter.text(
        area.right_bottom(),
        Align2::RIGHT_BOTTOM,
        widgets::counted(last.moves, "move"),
        theme::small(),
        palette.weak,
    );
    let click = response.interact_pointer_pos().filter(|_| response.clicked())?;
    (0..places.len()).min_by(|&a, &b| places[a].distance(click).total_cmp(&places[b].distance(click)))
}
