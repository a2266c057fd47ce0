//! A picture in which the user marks a distance and the room's corner.

use super::texture::Texture;
use crate::layout::{Picture, Pixel, Rect, X, Y};
use crate::ui::kit::camera::Camera;
use crate::ui::kit::theme;
use crate::ui::plan::Plan;
use egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Sense, Shape, Stroke, Ui, vec2};

/// The picture keeps its own colours in both themes, and so do the marks on it.
const DISTANCE: Color32 = Color32::from_rgb(0x25, 0x63, 0xcf);
const CORNER: Color32 = Color32::from_rgb(0x0b, 0x7a, 0x62);
const REACH: f32 = 12.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Distance,
    Corner,
}

pub struct Marking {
    pub tool: Tool,
    /// The two ends of the known distance, then the room's bottom-left corner.
    pub marks: [Option<Pixel>; 3],
    size: [f64; 2],
    texture: Texture,
    /// Its world is the picture, a metre to the pixel. It fits the picture until the user moves it.
    camera: Option<Camera>,
    dragged: Option<usize>,
}

impl Marking {
    pub fn new(ctx: &egui::Context, picture: &Picture) -> Self {
        let (size, texture) = (picture.pixels.map(f64::from), Texture::load(ctx, picture, false));
        Self { tool: Tool::Distance, marks: [None; 3], size, texture, camera: None, dragged: None }
    }

    /// `room` is the room's outline in the picture, once the scale is known. Returns whether the distance was completed.
    pub fn ui(&mut self, ui: &mut Ui, size: egui::Vec2, room: Option<[Pixel; 2]>) -> bool {
        let (viewport, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Picture to mark"));
        let whole = Rect { min: [0.0; 2], max: self.size };
        let mut camera = self.camera.unwrap_or_else(|| Camera::fitting(viewport, viewport.shrink(12.0), &whole));
        camera.viewport = viewport;
        let completed = self.take_input(ui, &response, &mut camera);

        let plan = Plan::new(ui, camera);
        plan.painter.rect_filled(viewport, theme::RADIUS, plan.palette.canvas);
        plan.painter.rect_filled(camera.screen_rect(&whole), 0, Color32::WHITE);
        self.texture.paint(&plan, &whole, 1.0);
        if let Some([a, b]) = room.map(|corners| corners.map(|corner| self.on_screen(&camera, corner))) {
            let outline = [a, egui::pos2(b.x, a.y), b, egui::pos2(a.x, b.y), a];
            plan.painter.rect_filled(egui::Rect::from_two_pos(a, b), 0, CORNER.gamma_multiply(0.08));
            plan.painter.extend(Shape::dashed_line(&outline, Stroke::new(1.5, CORNER), 7.0, 4.0));
        }
        let marks = self.marks.map(|mark| Some(self.on_screen(&camera, mark?)));
        if let Some((start, end)) = marks[0].zip(marks[1].or(response.hover_pos())) {
            plan.painter.line_segment([start, end], Stroke::new(2.0, DISTANCE));
        }
        for (mark, (name, color, side)) in
            marks.into_iter().zip([("A", DISTANCE, -1.0), ("B", DISTANCE, -1.0), ("0, 0", CORNER, 1.0)])
        {
            let Some(at) = mark else { continue };
            plan.painter.circle_stroke(at, 7.0, Stroke::new(4.5, Color32::WHITE));
            plan.painter.circle_stroke(at, 7.0, Stroke::new(2.0, color));
            plan.painter.circle_filled(at, 1.5, color);
            let tag =
                egui::Rect::from_center_size(at + vec2(0.0, 20.0 * side), vec2(12.0 + 5.0 * name.len() as f32, 16.0));
            plan.painter.rect_filled(tag, 4, color);
            plan.painter.text(tag.center(), Align2::CENTER_CENTER, name, theme::bold(11.0), Color32::WHITE);
        }
        completed
    }

    fn on_screen(&self, camera: &Camera, [x, y]: Pixel) -> Pos2 {
        camera.screen_from_world([x, self.size[Y] - y])
    }

    fn in_picture(&self, camera: &Camera, point: Pos2) -> Pixel {
        let [x, y] = camera.world_from_screen(point);
        [x.clamp(0.0, self.size[X]), (self.size[Y] - y).clamp(0.0, self.size[Y])]
    }

    fn take_input(&mut self, ui: &Ui, response: &egui::Response, camera: &mut Camera) -> bool {
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return false };
        let near = |point: Pos2| {
            (0..3).find(|&index| {
                self.marks[index].is_some_and(|mark| self.on_screen(camera, mark).distance(point) < REACH)
            })
        };
        ui.ctx().set_cursor_icon(if near(pointer).is_some() { CursorIcon::Grab } else { CursorIcon::Crosshair });
        if response.drag_started() {
            let pressed = ui.input(|input| input.pointer.press_origin());
            self.dragged = pressed.and_then(near).filter(|_| response.dragged_by(PointerButton::Primary));
        }
        let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
        match self.dragged.filter(|_| response.dragged()) {
            Some(index) => self.marks[index] = Some(self.in_picture(camera, pointer)),
            None if response.dragged() || zoom != 1.0 => {
                camera.pan(response.drag_delta());
                camera.zoom_at(pointer, zoom);
                self.camera = Some(*camera);
            }
            None => {}
        }
        if !response.clicked() {
            return false;
        }
        let at = Some(self.in_picture(camera, pointer));
        match (self.tool, self.marks) {
            (Tool::Corner, _) => self.marks[2] = at,
            (Tool::Distance, [Some(_), None, _]) => {
                (self.marks[1], self.tool) = (at, Tool::Corner);
                return true;
            }
            (Tool::Distance, _) => (self.marks[0], self.marks[1]) = (at, None),
        }
        false
    }
}
