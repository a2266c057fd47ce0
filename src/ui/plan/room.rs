//! The floor, the walls with their doors, obstacles and zones.

use super::Plan;
use crate::layout::{AreaKind, Layout, Rect};
use crate::ui::camera::WorldRect;
use crate::ui::pattern::Pattern;
use crate::ui::theme::Palette;
use egui::emath::GuiRounding;
use egui::{Color32, Mesh, Shape, Stroke, StrokeKind};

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
    pub fn cut_outs(&self, layout: &Layout) {
        let floor = self.camera.rect(&layout.floor());
        let past_the_rim = |rect: egui::Rect| rect.expand(1.0).intersect(floor.expand(1.0));
        self.shade(layout.outside().iter().map(|rect| past_the_rim(self.camera.rect(rect))), self.palette.canvas);
    }

    /// An open strip has no top wall.
    pub fn walls(&self, floor: &WorldRect, closed: bool) {
        let (rect, stroke) = (self.camera.screen_rect(floor).expand(1.0), Stroke::new(WALL_WIDTH, self.palette.weak));
        let corners = vec![rect.left_top(), rect.left_bottom(), rect.right_bottom(), rect.right_top()];
        self.painter.add(if closed { Shape::closed_line(corners, stroke) } else { Shape::line(corners, stroke) });
    }

    pub fn walls_and_doors(&self, layout: &Layout, floor: &WorldRect) {
        match &layout.outline {
            Some(outline) => {
                let walls = outline.walls().map(|wall| self.camera.rect(&wall).expand(WALL_WIDTH / 2.0));
                self.shade(walls, self.palette.weak);
            }
            None => self.walls(floor, layout.room.height.is_some()),
        }
        for door in layout.doors.iter().filter(|door| self.camera.rect(&door.rect).intersects(self.camera.viewport)) {
            self.swing(layout, &door.rect, self.palette.weak);
        }
    }

    /// The opening in the wall, and the leaves with their arcs.
    pub fn swing(&self, layout: &Layout, door: &Rect, color: Color32) {
        let Some(swing) = layout.swing(door) else { return };
        let opening = [swing.opening.min, swing.opening.max].map(|end| self.camera.point(end));
        self.painter.line_segment(opening, Stroke::new(2.0 * WALL_WIDTH, self.palette.floor));
        if swing.leaves.is_empty() {
            self.painter.extend(Shape::dashed_line(&opening, Stroke::new(1.5, color), 4.0, 3.0));
        }
        for leaf in swing.leaves {
            let arc = leaf.arc().map(|point| self.camera.screen_from_world(point)).collect();
            self.painter.line(arc, Stroke::new(1.0, color));
            self.painter
                .line_segment([leaf.hinge, leaf.open].map(|end| self.camera.point(end)), Stroke::new(2.0, color));
        }
    }

    /// All that is fixed: what the outline leaves out, zones, doors and obstacles.
    pub fn areas(&self, layout: &Layout) {
        self.cut_outs(layout);
        self.zones_and_obstacles(layout);
    }

    pub fn zones_and_obstacles(&self, layout: &Layout) {
        let Palette { weak, floor, text, .. } = self.palette;
        for kind in [AreaKind::Region, AreaKind::Zone, AreaKind::Door, AreaKind::Obstacle] {
            for area in layout.areas(kind) {
                let rect = self.camera.rect(&area.rect);
                if !rect.intersects(self.camera.viewport) {
                    continue;
                }
                let fill =
                    if kind == AreaKind::Obstacle { weak.lerp_to_gamma(text, 0.25) } else { weak.gamma_multiply(0.07) };
                self.painter.rect_filled(rect, 0, fill);
                match kind {
                    AreaKind::Zone if area.strict => {
                        Pattern::Hatch.fill(&self.painter, [(rect, weak.gamma_multiply(0.3))]);
                        self.painter.rect_stroke(rect, 0, Stroke::new(1.0, weak), StrokeKind::Middle);
                    }
                    AreaKind::Zone => {
                        Pattern::Dots.fill(&self.painter, [(rect, weak.gamma_multiply(0.3))]);
                        self.dashed_outline(rect, Stroke::new(1.0, weak));
                    }
                    AreaKind::Door | AreaKind::Region => {
                        self.dashed_outline(rect, Stroke::new(1.0, weak.gamma_multiply(0.45)))
                    }
                    AreaKind::Obstacle => {}
                }
                let name = self.label(rect, &area.name, if kind == AreaKind::Obstacle { floor } else { weak });
                self.painter.extend(name.map(|(text, _)| text.into()));
            }
        }
    }
}
