//! A point of a pair's relaxation, as two rectangles in the region.

use super::case::Question;
use crate::formulation::WAYS;
use crate::ideal::rational::approximate;
use crate::ideal::{Rational, Variant, Vertex};
use crate::layout::AXES;
use crate::ui::camera::WorldRect;
use crate::ui::pattern::Pattern;
use crate::ui::plan::{Figure, Plan};
use crate::ui::{theme, widgets};
use egui::{Sense, Stroke, Ui, WidgetInfo, vec2};

const CAPTION_HEIGHT: f32 = 52.0;

/// Fills `ui` with the drawing and a caption.
pub fn ui(ui: &mut Ui, question: &Question, vertex: &Vertex) {
    let height = (ui.available_height() - CAPTION_HEIGHT).clamp(80.0, ui.available_width().max(80.0));
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Image, true, "The two objects at this vertex"));

    let data = &question.data;
    let rounded = |values: &[Rational; 2]| values.each_ref().map(approximate);
    // Without sizes, both objects are drawn as large as the smaller margin allows.
    let implied = AXES.map(|s| approximate((&data.margin[0][s]).min(&data.margin[1][s])).max(0.0));
    let region = match &question.pair {
        Some(pair) => WorldRect { min: [0.0; 2], max: rounded(&pair.region) },
        None => WorldRect {
            min: AXES.map(|s| approximate((&data.lb[0][s]).min(&data.lb[1][s])) - implied[s] / 2.0),
            max: AXES.map(|s| approximate((&data.ub[0][s]).max(&data.ub[1][s])) + implied[s] / 2.0),
        },
    };
    let palette = theme::Palette::of(ui.ctx());
    let mut figures = [0, 1].map(|k| {
        let body = question.pair.as_ref().map(|pair| &pair.bodies[k]);
        let [size, low, high] =
            body.map_or([implied, [0.0; 2], [0.0; 2]], |it| [&it.size, &it.low, &it.high].map(rounded));
        let centre = AXES.map(|s| approximate(&vertex.point[Variant::centre_column(k, s)]));
        let grown = |low: [f64; 2], high: [f64; 2]| WorldRect {
            min: AXES.map(|s| centre[s] - size[s] / 2.0 - low[s]),
            max: AXES.map(|s| centre[s] + size[s] / 2.0 + high[s]),
        };
        let (tint, label) = (palette.series([0, 3][k]), question.names[k].as_str());
        Figure { body: grown([0.0; 2], [0.0; 2]), envelope: grown(low, high), tint, label, pinned: false }
    });
    let bounds = figures.iter().fold(region, |all, figure| WorldRect {
        min: AXES.map(|s| all.min[s].min(figure.envelope.min[s])),
        max: AXES.map(|s| all.max[s].max(figure.envelope.max[s])),
    });
    ui.painter().rect_filled(area, theme::RADIUS, palette.canvas);
    let plan = Plan::fitted(ui, area.shrink(4.0), &bounds);
    plan.floor(&region);
    let [first, second] = figures.map(|figure| plan.camera.screen_rect(&figure.body));

    if first.center().distance(second.center()) < 16.0 {
        [figures[0].label, figures[1].label] = ["", "1, 2"];
    }
    plan.figures(&figures, 0.8);
    let overlap = first.intersect(second);
    if overlap.size().min_elem() > 1.0 {
        Pattern::Crosshatch.fill(&plan.painter, [(overlap, palette.broken.gamma_multiply(0.25))]);
        plan.dashed_outline(overlap, Stroke::new(1.2, palette.broken));
    }
    plan.walls(&region, true);
    widgets::hint(ui, caption(question, vertex));
}

fn caption(question: &Question, vertex: &Vertex) -> String {
    let centre = |object: usize, axis: usize| &vertex.point[Variant::centre_column(object, axis)];
    let holding = WAYS.into_iter().filter(|way| {
        centre(way.leader, way.axis) + &question.data.margin[way.leader][way.axis] <= *centre(way.follower(), way.axis)
    });
    let places: Vec<String> = holding
        .map(|way| format!("{} is {} {}", way.leader + 1, ["left of", "below"][way.axis], way.follower() + 1))
        .collect();
    let story = match (places.is_empty(), vertex.is_fractional()) {
        (true, _) => "Neither object precedes the other, yet the relaxation allows it.".to_owned(),
        (false, true) => format!("{}, but the indicators commit to no one choice.", places.join(" and ")),
        (false, false) => format!("A true layout: {}.", places.join(" and ")),
    };
    if question.pair.is_some() { story } else { story + " The sizes drawn are those that P suggests." }
}
