//! The drawing to click in, with the room that was found.

use super::choices::{Choices, Piece, layer_title};
use crate::layout::geometry::rect_set::RectSet;
use crate::layout::underlay::drawing::{in_lengths, in_metres, rect_in_metres};
use crate::layout::underlay::linework::clipped;
use crate::layout::{Drawing, Frame, Length, Rect};
use crate::tracing::FoundRoom;
use crate::ui::kit::camera::{Camera, world};
use crate::ui::kit::theme;
use crate::ui::plan::Plan;
use crate::ui::transfer::paint_drawing;
use egui::{Color32, CursorIcon, Mesh, Pos2, Sense, Shape, Stroke, Ui};
use kurbo::Point;

/// Its world is the drawing as it was drawn, with a metre for each of its units.
#[derive(Default)]
pub struct Preview {
    /// It fits the drawing until the user moves it.
    camera: Option<Camera>,
    /// Of the layers that were shown when it was worked out.
    bounds: Option<(Vec<bool>, Rect)>,
}

impl Preview {
    pub fn ui(&mut self, ui: &mut Ui, size: egui::Vec2, choices: &mut Choices, room: Option<&FoundRoom>) {
        let (viewport, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Drawing to click in"));
        // Starting at a point of the drawing keeps the numbers small.
        let origin = choices.drawing.lines.strokes().first().map_or(Point::ZERO, |stroke| stroke.points[0]);
        let drawing = Drawing { frame: Frame { origin, ..Frame::plain(Length::METRE) }, ..choices.drawing.clone() };
        self.bounds.take_if(|(shown, _)| *shown != drawing.shown);
        let (_, bounds) =
            self.bounds.get_or_insert_with(|| (drawing.shown.clone(), drawing.bounds().unwrap_or_default()));
        let mut camera =
            self.camera.unwrap_or_else(|| Camera::fitting(viewport, viewport.shrink(16.0), &world(bounds)));
        camera.viewport = viewport;
        if let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
            if response.dragged() || zoom != 1.0 {
                camera.pan(response.drag_delta());
                camera.zoom_at(pointer, zoom);
                self.camera = Some(camera);
            }
            if let Some(layer) = layer_at(&drawing, &camera, pointer).filter(|_| !response.dragged()) {
                let title = layer_title(&drawing.lines.layers[layer]);
                response.clone().on_hover_text_at_pointer(format!("Layer {title}. Right-click to switch it off"));
                if response.secondary_clicked() {
                    choices.hide(layer);
                }
            }
            if response.clicked() {
                let [x, y] = camera.world_from_screen(pointer);
                click(choices, room, Point::new(x + origin.x, y + origin.y), camera.length_of(3.0).metres());
            }
        }

        let plan = Plan::new(ui, camera);
        let on_screen = |at: Point| camera.screen_from_world([at.x - origin.x, at.y - origin.y]);
        plan.painter.rect_filled(viewport, theme::RADIUS, plan.palette.canvas);
        paint_drawing(&plan, Some(&drawing), "preview");
        if let Some(room) = room {
            let drawing_from_room = room.frame.drawing_from_room();
            paint_room(&plan, room, choices, |at| on_screen(drawing_from_room * in_metres(at)));
        }
        if let Some(at) = choices.at {
            plan.painter.circle(on_screen(at), 4.0, plan.palette.accent, Stroke::new(1.5, plan.palette.floor));
        }
    }
}

fn layer_at(drawing: &Drawing, camera: &Camera, pointer: Pos2) -> Option<usize> {
    let near = rect_in_metres(&Rect::point(camera.lengths_at(pointer)).grown(camera.length_of(3.0)));
    let room_from_drawing = drawing.frame.room_from_drawing();
    let is_near = |line: kurbo::Line| clipped(room_from_drawing * line, near).is_some();
    drawing.strokes_near(near).find(|(_, stroke)| stroke.lines().any(is_near)).map(|(_, stroke)| stroke.layer)
}

/// On a door or an obstacle it leaves that out or takes it back. Elsewhere it looks for a room.
fn click(choices: &mut Choices, room: Option<&FoundRoom>, at: Point, reach: f64) {
    let piece = room.and_then(|room| {
        let spot = Rect::point(in_lengths(room.frame.room_from_drawing() * at));
        let reach = Length::from_metres(reach * room.frame.scale.metres());
        Piece::all(room).find(|(_, rect)| rect.grown(reach).holds(&spot))
    });
    match piece {
        Some((piece, _)) => choices.toggle(piece),
        None => choices.at = Some(at),
    }
}

fn paint_room(plan: &Plan, room: &FoundRoom, choices: &Choices, on_screen: impl Fn([Length; 2]) -> Pos2) {
    let (palette, outline) = (plan.palette, &room.outline);
    let floor = RectSet::around(outline.bounds(), outline.outside().iter().copied());
    let mut mesh = Mesh::default();
    for rect in floor.unwrap_or_default().rects() {
        let first = mesh.vertices.len() as u32;
        rect.corners()
            .into_iter()
            .for_each(|at| mesh.colored_vertex(on_screen(at), palette.accent.gamma_multiply(0.14)));
        mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
    plan.painter.add(mesh);
    let walls = outline.walls().map(|wall| [wall.min, wall.max].map(&on_screen));
    plan.painter.extend(walls.map(|wall| Shape::line_segment(wall, Stroke::new(2.0, palette.accent))));
    for (piece, rect) in Piece::all(room) {
        let color = if matches!(piece, Piece::Door(_)) { palette.good } else { palette.text };
        let (fill, edge) = match choices.left_out.contains(&piece) {
            true => (Color32::TRANSPARENT, color.gamma_multiply(0.35)),
            false => (color.gamma_multiply(0.35), color),
        };
        plan.painter.add(Shape::convex_polygon(rect.corners().map(&on_screen).into(), fill, Stroke::new(1.0, edge)));
    }
}
