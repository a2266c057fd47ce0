//! The grid on the floor, and the rulers along the canvas's top and left.

use super::Grid;
use crate::layout::{AXES, Length, Unit, X, Y};
use crate::ui::kit::camera::WorldRect;
use crate::ui::plan::Plan;
use egui::epaint::TextShape;
use egui::{FontId, Pos2, Rect, Stroke, pos2, vec2};

const THICKNESS: f32 = 20.0;

/// The multiples of `step` in view along an axis, each with its place on the screen.
fn marks(plan: &Plan, axis: usize, step: Length) -> impl Iterator<Item = (Length, f32)> {
    let view = plan.camera.view();
    (view.min[axis].steps(step)..=view.max[axis].steps(step)).take(1000).map(move |count| {
        let place = plan.camera.point([step * count; 2])[axis];
        (step * count, plan.painter.round_to_pixel_center(place))
    })
}

pub fn grid(plan: &Plan, floor: &WorldRect, grid: &Grid) {
    let floor = plan.camera.screen_rect(floor).intersect(plan.camera.viewport);
    // Translucent, since it lies over the shading of the floor.
    for (step, color) in [(grid.drawn, plan.palette.grid), (grid.numbered, plan.palette.grid)] {
        for (_, x) in marks(plan, X, step).filter(|&(_, x)| floor.x_range().contains(x)) {
            plan.painter.vline(x, floor.y_range(), Stroke::new(1.0, color));
        }
        for (_, y) in marks(plan, Y, step).filter(|&(_, y)| floor.y_range().contains(y)) {
            plan.painter.hline(floor.x_range(), y, Stroke::new(1.0, color));
        }
    }
}

pub fn rulers(plan: &Plan, unit: Unit, grid: &Grid, pointer: Option<Pos2>) {
    let (painter, palette, view) = (&plan.painter, &plan.palette, plan.camera.viewport);
    let corner = Rect::from_min_size(view.min, vec2(THICKNESS, THICKNESS));
    let font = FontId::proportional(10.0);
    for axis in AXES {
        let band = if axis == X { view.with_max_y(corner.bottom()) } else { view.with_max_x(corner.right()) };
        let point = |along: f32, inset: f32| {
            if axis == X { pos2(along, band.bottom() - inset) } else { pos2(band.right() - inset, along) }
        };
        painter.rect(band, 0, palette.panel, Stroke::new(1.0, palette.line), egui::StrokeKind::Outside);
        for (at, along) in marks(plan, axis, grid.drawn) {
            let numbered = at.is_multiple_of(grid.numbered);
            let tick = [point(along, 0.0), point(along, if numbered { 9.0 } else { 3.0 })];
            painter.line_segment(tick, Stroke::new(1.0, palette.weak.gamma_multiply(0.6)));
            if numbered {
                let text = if unit.is_imperial() { unit.format(at) } else { unit.decimal(at) };
                let galley = painter.layout_no_wrap(text, font.clone(), palette.weak);
                let (shift, angle) = if axis == X { (3.0, 0.0) } else { (-3.0, -std::f32::consts::FRAC_PI_2) };
                painter
                    .add(TextShape::new(point(along + shift, THICKNESS - 3.0), galley, palette.weak).with_angle(angle));
            }
        }
        if let Some(pointer) = pointer {
            painter.line_segment(
                [point(pointer[axis], 0.0), point(pointer[axis], THICKNESS)],
                Stroke::new(1.0, palette.accent),
            );
        }
    }
    painter.rect_filled(corner, 0, palette.panel);
    if unit != Unit::None {
        painter.text(corner.center(), egui::Align2::CENTER_CENTER, unit.key(), font, palette.weak);
    }
}
