//! The floor, the walls with their doors, obstacles, zones and aisles.

use super::Plan;
use crate::files::reading::text::excerpt;
use crate::layout::{AreaKind, Rect, Swing};
use crate::scene::{Building, Look};
use crate::ui::kit::camera::{WorldRect, world};
use crate::ui::kit::pattern::Pattern;
use crate::ui::kit::theme;
use egui::emath::GuiRounding;
use egui::{Align2, Color32, Mesh, Shape, Stroke, StrokeKind, vec2};

const WALL_WIDTH: f32 = 2.5;

impl Plan {
    pub fn floor(&self, floor: &WorldRect) {
        self.painter.rect_filled(self.camera.screen_rect(floor), 0, self.palette.floor);
    }

    /// Fills rectangles with one opaque colour, so that no seam or overlap shows.
    pub fn shade(&self, rects: impl IntoIterator<Item = egui::Rect>, color: Color32) {
        let mut mesh = Mesh::default();
        for rect in rects.into_iter().filter(|rect| rect.is_positive() && rect.intersects(self.camera.viewport)) {
            mesh.add_colored_rect(rect.round_to_pixels(self.painter.pixels_per_point()), color);
        }
        self.painter.add(mesh);
    }

    /// The rectangles overlap, so the rim is what shows of larger ones underneath.
    pub fn walkway(&self, floor: &[Rect]) {
        let rects: Vec<egui::Rect> = floor.iter().map(|rect| self.camera.rect(rect)).collect();
        self.shade(rects.iter().copied(), self.palette.walkway.lerp_to_gamma(self.palette.good, 0.4));
        self.shade(rects.iter().map(|rect| rect.shrink(1.0)), self.palette.walkway);
    }

    /// Takes what an outline leaves out off the floor.
    pub fn cut_outs(&self, outside: &[Rect]) {
        self.shade(outside.iter().map(|rect| self.camera.rect(rect).expand(1.0)), self.palette.canvas);
    }

    /// Those of an open strip rise as far as `floor` does.
    pub fn walls(&self, building: &Building, floor: &WorldRect) {
        if building.is_open {
            let rect = self.camera.screen_rect(floor);
            let corners = vec![rect.left_top(), rect.left_bottom(), rect.right_bottom(), rect.right_top()];
            self.painter.line(corners, Stroke::new(WALL_WIDTH, self.palette.weak));
        } else {
            let ends = building.corners.iter().zip(building.corners.iter().cycle().skip(1));
            let walls = ends.map(|(&from, &to)| self.camera.rect(&Rect::spanning(from, to)));
            self.shade(walls.map(|wall| wall.expand(WALL_WIDTH / 2.0)), self.palette.weak);
        }
        for swing in &building.swings {
            let opening = self.camera.rect(&swing.opening);
            if opening.expand(opening.size().max_elem()).intersects(self.camera.viewport) {
                self.swing(swing, self.palette.weak);
            }
        }
    }

    /// The opening in the wall, and the leaves with their arcs.
    pub fn swing(&self, swing: &Swing, color: Color32) {
        let opening = [swing.opening.min, swing.opening.max].map(|end| self.camera.point(end));
        self.painter.line_segment(opening, Stroke::new(2.0 * WALL_WIDTH, self.palette.floor));
        if swing.leaves.is_empty() {
            self.painter.extend(Shape::dashed_line(&opening, Stroke::new(1.5, color), 4.0, 3.0));
        }
        for leaf in &swing.leaves {
            let arc = leaf.arc().map(|point| self.camera.screen_from_world(point)).collect();
            self.painter.line(arc, Stroke::new(1.0, color));
            self.painter
                .line_segment([leaf.hinge, leaf.open].map(|end| self.camera.point(end)), Stroke::new(2.0, color));
        }
    }

    /// The floor of the aisles, as one surface.
    pub fn lanes(&self, lanes: impl IntoIterator<Item = WorldRect>) {
        let wash = if self.palette.dark { 0.6 } else { 1.0 } * Look::AISLE.wash;
        let color = self.palette.floor.lerp_to_gamma(theme::color(Look::AISLE.tint), wash);
        self.shade(lanes.into_iter().map(|lane| self.camera.screen_rect(&lane)), color);
    }

    /// The aisles with their painted edges and their names.
    pub fn aisles(&self, building: &Building) {
        self.lanes(building.aisles().map(|aisle| world(&aisle.area.rect)));
        let paint = theme::color(Look::AISLE.tint).lerp_to_gamma(Color32::BLACK, 0.15);
        let edges = building.kerbs.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
        self.shade(edges.map(|(&from, &to)| self.camera.rect(&Rect::spanning(from, to)).expand(0.8)), paint);
        for aisle in building.aisles() {
            let (place, name) = (self.camera.rect(&aisle.name_place()), excerpt(&aisle.area.name));
            let texts = [aisle.caption(name.clone(), building.unit), name];
            let label =
                texts.iter().find_map(|text| self.label(place, &text.replace(' ', "\u{a0}"), self.palette.weak));
            self.painter.extend(label.map(|(text, _)| text.into()));
        }
    }

    /// All but the aisles.
    pub fn areas(&self, building: &Building) {
        for ground in building.areas_from_below().filter(|ground| ground.kind != AreaKind::Aisle) {
            let rect = self.camera.rect(&ground.area.rect);
            if !rect.intersects(self.camera.viewport) {
                continue;
            }
            let look = ground.look();
            let tint = theme::color(look.tint);
            let edge = Stroke::new(1.0, tint.lerp_to_gamma(self.palette.text, 0.4));
            // The same wash is far stronger on a dark floor.
            let wash = if self.palette.dark && !look.is_solid() { 0.6 * look.wash } else { look.wash };
            self.painter.rect_filled(rect, 0, tint.gamma_multiply(wash));
            if look.is_hatched {
                Pattern::Hatch.fill(&self.painter, [(rect, edge.color.gamma_multiply(0.3))]);
            }
            if look.is_dashed {
                self.dashed_outline(rect, edge);
            } else {
                self.painter.rect_stroke(rect, 0, edge, StrokeKind::Inside);
            }
            if ground.is_stood_on() && !ground.area.name.is_empty() && rect.size().min_elem() > 24.0 {
                let corner = rect.left_top() + vec2(0.0, -3.0);
                self.tag(corner, Align2::LEFT_BOTTOM, &excerpt(&ground.area.name), edge.color);
                continue;
            }
            let ink = if look.is_solid() { Color32::WHITE } else { self.palette.weak };
            self.painter.extend(self.label(rect, &ground.area.name, ink).map(|(text, _)| text.into()));
        }
    }
}
