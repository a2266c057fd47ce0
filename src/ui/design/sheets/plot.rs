//! Amount against distance. A good plan keeps its points near the axes: much goes a short way, and little goes far.

use super::Desk;
use crate::layout::{Cost, Flow, Unit};
use crate::ui::commands::actions::Action;
use crate::ui::figure::{Axes, Ink, Scale, Sketch};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Pos2, Rect, Sense, Stroke, Ui, Vec2, vec2};
use std::cmp::Reverse;
use std::collections::HashSet;

const MOST_WORST: usize = 5;
const REACH: f32 = 12.0;
const FEW_POINTS: usize = 300;
const CROWD_DOT: f32 = 4.0;

/// The dearest flows, the dearest first. They are at most a third of all.
pub fn worst(desk: &Desk<'_>) -> Vec<Flow> {
    let mut priced: Vec<(Cost, Flow)> = desk.flows.iter().filter_map(|flow| Some((desk.cost(flow)?, *flow))).collect();
    priced.sort_by_key(|&(cost, _)| Reverse(cost));
    let count = MOST_WORST.min(priced.len().div_ceil(3));
    priced.into_iter().take(count).filter(|&(cost, _)| cost > Cost::ZERO).map(|(_, flow)| flow).collect()
}

pub fn show(ui: &mut Ui, desk: &mut Desk<'_>, worst: &[Flow]) {
    let (layout, palette, unit) = (desk.layout, Palette::of(ui.ctx()), desk.layout.unit.for_transport());
    let point = |flow: &Flow| Some([unit.number(desk.length(flow)?), flow.amount.number()]);
    let points: Vec<([f64; 2], &Flow)> = desk.flows.iter().filter_map(|flow| Some((point(flow)?, flow))).collect();
    let Some(last) = worst.last().and_then(|flow| desk.cost(flow)) else { return };
    let share = worst.iter().filter_map(|flow| desk.cost(flow)).sum::<Cost>().ratio(desk.ways.cost_so_far());
    widgets::hint(ui, format!("Amount by distance: the worst {} cost {:.0}%", worst.len(), 100.0 * share));

    let mut sketch = Sketch::new(ui, "Amount against distance", ui.available_size(), Sense::CLICK);
    let [across, up] = [0, 1].map(|axis| Scale::from_zero(points.iter().map(|(point, _)| point[axis])));
    let suffix = match unit {
        Unit::M => " m",
        Unit::Ft => " ft",
        _ => "",
    };
    let area = sketch.area;
    let axes = Axes::draw(&mut sketch, area, [across.with_suffix(suffix), up], [""; 2]);

    // All flows beyond this curve cost more than those within it.
    let right = points.iter().map(|(point, _)| point[0]).fold(0.0, f64::max);
    let curve = (1..=80).map(|step| right * f64::from(step) / 80.0).map(|x| axes.at([x, last.number(unit) / x]));
    sketch.line(curve.filter(|&point| axes.frame.contains(point)), Ink::Notice.pen(1.0).dashed());
    // A crowd would hide itself and slow the frame, so each small square gets one dot.
    let mut taken = HashSet::new();
    for at in points.iter().map(|&(point, _)| axes.at(point)) {
        if points.len() <= FEW_POINTS {
            sketch.disc(at, 2.8, Ink::Accent.faded(0.55));
        } else if taken.insert([at.x, at.y].map(|value| (value / CROWD_DOT) as i32)) {
            sketch.fill(Rect::from_center_size(at, Vec2::splat(CROWD_DOT - 1.0)), Ink::Accent.faded(0.55));
        }
    }
    let mut numbered: Vec<Pos2> = Vec::new();
    for (rank, at) in (1..).zip(worst.iter().filter_map(point).map(|point| axes.at(point))) {
        // A number that would hide another steps down from its point.
        let mut places = (0..MOST_WORST).map(|step| at + vec2(0.0, 14.0 * step as f32));
        let place = places.find(|place| numbered.iter().all(|other| other.distance(*place) > 13.0)).unwrap_or(at);
        sketch.disc(place, 7.0, Ink::Notice);
        sketch.text(place, &format!("{rank}"), Ink::Paper.text(10.0).bold().centred());
        numbered.push(place);
    }

    let response = sketch.finish("Each dot is one flow. A large amount over a long distance costs most.");
    let away = |point: [f64; 2]| response.hover_pos().map_or(f32::INFINITY, |pointer| axes.at(point).distance(pointer));
    let near = points.iter().filter(|(point, _)| away(*point) < REACH);
    if let Some(&(point, flow)) = near.min_by(|a, b| away(a.0).total_cmp(&away(b.0))) {
        ui.painter().circle_stroke(axes.at(point), 8.0, Stroke::new(1.5, palette.accent));
        desk.pointed = Some(flow.haul());
        desk.actions.queue.extend(response.clicked().then(|| Action::PickFlow(flow.haul())));
        let cost = desk.cost(flow).unwrap_or_default().format(layout.unit);
        response.on_hover_text_at_pointer(format!("{} → {}: {cost}", layout.name(flow.from), layout.name(flow.to)));
    }
}
