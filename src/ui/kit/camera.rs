//! The mapping between the room, in metres with y up, and the screen.

use crate::layout::{AXES, Length, Rect, X, Y};
use egui::{Pos2, Vec2, pos2};

/// A rectangle in metres, for drawing. Without a unit, one unit is a metre.
pub type WorldRect = Rect<f64>;

/// Shapes are cut this far outside the view, where 32-bit screen coordinates are still precise.
const OVERSCAN: f32 = 4000.0;

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub viewport: egui::Rect,
    centre: [f64; 2],
    /// Points to the metre.
    scale: f64,
}

pub fn world(rect: &Rect) -> WorldRect {
    rect.map(Length::metres)
}

impl Camera {
    /// Shows `bounds` as large as fits in `frame`, which lies inside the viewport.
    pub fn fitting(viewport: egui::Rect, frame: egui::Rect, bounds: &WorldRect) -> Self {
        let room = [frame.width(), frame.height()].map(|points| f64::from(points.max(20.0)));
        let [across, up] = AXES.map(|s| room[s] / (bounds.max[s] - bounds.min[s]).max(1e-9));
        let mut camera =
            Self { viewport, centre: AXES.map(|s| (bounds.min[s] + bounds.max[s]) / 2.0), scale: across.min(up) };
        camera.pan(frame.center() - viewport.center());
        camera
    }

    pub fn screen_from_world(&self, [x, y]: [f64; 2]) -> Pos2 {
        let offset = [(x - self.centre[X]) * self.scale, (self.centre[Y] - y) * self.scale];
        let point = pos2(self.viewport.center().x + offset[X] as f32, self.viewport.center().y + offset[Y] as f32);
        self.viewport.expand(OVERSCAN).clamp(point)
    }

    pub fn world_from_screen(&self, point: Pos2) -> [f64; 2] {
        let offset = point - self.viewport.center();
        [self.centre[X] + f64::from(offset.x) / self.scale, self.centre[Y] - f64::from(offset.y) / self.scale]
    }

    pub fn screen_rect(&self, rect: &WorldRect) -> egui::Rect {
        egui::Rect::from_two_pos(self.screen_from_world(rect.min), self.screen_from_world(rect.max))
    }

    pub fn point(&self, at: [Length; 2]) -> Pos2 {
        self.screen_from_world(at.map(Length::metres))
    }

    pub fn rect(&self, rect: &Rect) -> egui::Rect {
        self.screen_rect(&world(rect))
    }

    pub fn lengths_at(&self, point: Pos2) -> [Length; 2] {
        self.world_from_screen(point).map(Length::from_metres)
    }

    /// The length that this many points cover.
    pub fn length_of(&self, points: f32) -> Length {
        Length::from_metres(f64::from(points) / self.scale)
    }

    pub fn view(&self) -> Rect {
        Rect::spanning(self.lengths_at(self.viewport.min), self.lengths_at(self.viewport.max))
    }

    pub fn pan(&mut self, by: Vec2) {
        self.centre = self.world_from_screen(self.viewport.center() - by);
    }

    /// Keeps the picture still while everything in the room gets other coordinates.
    pub fn follow_shift(&mut self, by: [Length; 2]) {
        self.centre = AXES.map(|s| self.centre[s] + by[s].metres());
    }

    pub fn zoom_at(&mut self, point: Pos2, factor: f32) {
        let anchor = self.world_from_screen(point);
        self.scale = (self.scale * f64::from(factor)).clamp(1e-7, 1e7);
        let drifted = self.world_from_screen(point);
        self.centre = AXES.map(|s| self.centre[s] + anchor[s] - drifted[s]);
    }
}
