//! The drawing to click in, with the room that was found.

use super::choices::{Choices, Piece};
use crate::layout::geometry::rect_set::RectSet;
use crate::layout::underlay::drawing::{in_lengths, in_metres, rect_in_metres};
use crate::layout::underlay::linework::clipped;
use crate::layout::{Drawing, Frame, Length, Rect};
use crate::tracing::{FoundRoom, Part};
use crate::ui::kit::camera::{Camera, world};
use crate::ui::kit::theme;
use crate::ui::plan::Plan;
use crate::ui::transfer::paint_drawing;
use egui::{Align2, Color32, CursorIcon, Mesh, Pos2, Sense, Shape, Stroke, StrokeKind, Ui, vec2};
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
    /// `rooms` has all that were found, and `room` is the chosen one.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        size: egui::Vec2,
        choices: &mut Choices,
        rooms: &[FoundRoom],
        room: Option<&FoundRoom>,
    ) {
        let (viewport, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Drawing to click in"));
        // Starting at a point of the drawing keeps the numbers small.
        let origin = choices.source.drawing.lines.strokes().first().map_or(Point::ZERO, |stroke| stroke.points[0]);
        let drawing =
            Drawing { frame: Frame { origin, ..Frame::plain(Length::METRE) }, ..choices.source.drawing.clone() };
        self.bounds.take_if(|(shown, _)| *shown != drawing.shown);
        let (_, bounds) =
            self.bounds.get_or_insert_with(|| (drawing.shown.clone(), drawing.bounds().unwrap_or_default()));
        let mut camera =
            self.camera.unwrap_or_else(|| Camera::fitting(viewport, viewport.shrink(16.0), &world(bounds)));
        camera.viewport = viewport;
        let mut pointed = None;
        if let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
            if response.dragged() || zoom != 1.0 {
                camera.pan(response.drag_delta());
                camera.zoom_at(pointer, zoom);
                self.camera = Some(camera);
            }
            let [x, y] = camera.world_from_screen(pointer);
            let (at, reach) = (Point::new(x + origin.x, y + origin.y), camera.length_of(3.0).metres());
            let stroke = stroke_at(&drawing, &camera, pointer).filter(|_| !response.dragged());
            match &mut choices.scaling.ends {
                Some(ends) if response.clicked() => {
                    ends.truncate(ends.len() % 2);
                    ends.push(corner_near(&drawing, at, 3.0 * reach));
                }
                Some(_) => {}
                None => pointed = follow_pointer(&response, choices, room, stroke, (at, reach)),
            }
        }

        let plan = Plan::new(ui, camera);
        let on_screen = |at: Point| camera.screen_from_world([at.x - origin.x, at.y - origin.y]);
        let path =
            |stroke: usize| drawing.lines.strokes()[stroke].points.iter().copied().map(on_screen).collect::<Vec<_>>();
        plan.painter.rect_filled(viewport, theme::RADIUS, plan.palette.canvas);
        paint_lines(&plan, &drawing, room);
        for other in rooms.iter().filter(|&other| Some(other) != room) {
            let corner = |&at: &[Length; 2]| on_screen(other.frame.drawing_from_room() * in_metres(at));
            let corners: Vec<Pos2> =
                other.outline.corners().iter().chain(other.outline.corners().first()).map(corner).collect();
            plan.painter.extend(Shape::dashed_line(&corners, Stroke::new(1.5, plan.palette.notice), 6.0, 4.0));
        }
        if let Some(room) = room {
            let drawing_from_room = room.frame.drawing_from_room();
            paint_room(&plan, room, choices, |at| on_screen(drawing_from_room * in_metres(at)));
        }
        for (&stroke, &is_wall) in &choices.switched {
            plan.painter
                .line(path(stroke), Stroke::new(2.5, if is_wall { plan.palette.text } else { plan.palette.broken }));
        }
        if let Some(stroke) = pointed {
            plan.painter.line(path(stroke), Stroke::new(4.0, plan.palette.accent.gamma_multiply(0.5)));
        }
        let ends: Vec<Pos2> = choices.scaling.ends.iter().flatten().copied().map(on_screen).collect();
        for &mark in ends.iter().chain(&choices.at.map(on_screen)) {
            plan.painter.circle(mark, 4.0, plan.palette.accent, Stroke::new(1.5, plan.palette.floor));
        }
        plan.painter.line(ends, Stroke::new(1.5, plan.palette.accent));
        let scale = choices.scaling.tried.unwrap_or(choices.source.drawing.frame.scale);
        paint_yardsticks(&plan, (1.0 / (camera.length_of(1.0).metres() * scale.metres())) as f32);
    }
}

fn stroke_at(drawing: &Drawing, camera: &Camera, pointer: Pos2) -> Option<usize> {
    let near = rect_in_metres(&Rect::point(camera.lengths_at(pointer)).grown(camera.length_of(3.0)));
    let room_from_drawing = drawing.frame.room_from_drawing();
    let is_near = |line: kurbo::Line| clipped(room_from_drawing * line, near).is_some();
    drawing.strokes_near(near).find(|(_, stroke)| stroke.lines().any(is_near)).map(|(index, _)| index)
}

/// The end of a shown line within reach, or else the point itself.
fn corner_near(drawing: &Drawing, at: Point, reach: f64) -> Point {
    let near = drawing.lines.near(kurbo::Rect::from_center_size(at, (2.0 * reach, 2.0 * reach)));
    let corners = near.filter(|(_, stroke)| drawing.shown[stroke.layer]).flat_map(|(_, stroke)| &stroke.points);
    let nearest = corners.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)));
    nearest.copied().filter(|corner| corner.distance(at) < reach).unwrap_or(at)
}

/// Once there is a room, the lines that do not count are fainter than those that do.
fn paint_lines(plan: &Plan, drawing: &Drawing, room: Option<&FoundRoom>) {
    let counts =
        |layer: usize| room.is_none_or(|room| matches!(room.parts[layer], Part::Wall | Part::Swing | Part::Thing));
    for (wanted, place, opacity) in [(false, "faint preview", 0.4), (true, "preview", 1.3)] {
        let shown = (0..).zip(&drawing.shown).map(|(layer, &shown)| shown && counts(layer) == wanted).collect();
        paint_drawing(plan, Some(&Drawing { shown, ..drawing.clone() }), place, opacity);
    }
}

/// A person and a pallet at the drawing's scale, which show a wrong one at a glance.
fn paint_yardsticks(plan: &Plan, metre: f32) {
    let (palette, metre) = (plan.palette, metre.min(plan.camera.viewport.width() / 3.0));
    let foot = plan.camera.viewport.left_bottom() + vec2(14.0, -26.0);
    let pallet = egui::Rect::from_two_pos(foot, foot + vec2(1.2, -0.8) * metre);
    plan.painter.rect(
        pallet,
        0,
        palette.notice.gamma_multiply(0.35),
        Stroke::new(1.0, palette.notice),
        StrokeKind::Middle,
    );
    let person = foot + vec2((1.5 * metre).max(52.0) + 0.25 * metre, -0.4 * metre);
    plan.painter.add(Shape::ellipse_filled(person, vec2(0.25, 0.14) * metre, palette.accent));
    plan.painter.circle_filled(person, (0.1 * metre).max(0.7), palette.text);
    for (left, name) in [(foot.x, "Pallet"), (person.x - 0.25 * metre, "Person")] {
        plan.painter.text(egui::pos2(left, foot.y + 5.0), Align2::LEFT_TOP, name, theme::small(), palette.text);
    }
}

/// A click on a door, an obstacle or a line switches that off or on. Elsewhere it looks for a room.
/// Returns the stroke that a click would switch.
fn follow_pointer(
    response: &egui::Response,
    choices: &mut Choices,
    room: Option<&FoundRoom>,
    stroke: Option<usize>,
    (at, reach): (Point, f64),
) -> Option<usize> {
    let piece = room.and_then(|room| {
        let spot = Rect::point(in_lengths(room.frame.room_from_drawing() * at));
        let reach = Length::from_metres(reach * room.frame.scale.metres());
        Piece::all(room).find(|(_, rect)| rect.grown(reach).holds(&spot))
    });
    let switchable = stroke.zip(room).filter(|(stroke, _)| piece.is_none() || choices.switched.contains_key(stroke));
    if let Some(layer) = stroke.map(|stroke| choices.source.drawing.lines.strokes()[stroke].layer) {
        let click = switchable.map_or("", |(stroke, room)| match choices.counts(stroke, room) {
            true => "Click to switch this line off. ",
            false => "Click to make this line a wall. ",
        });
        let title = choices.source.drawing.lines.layers[layer].title();
        response.clone().on_hover_text_at_pointer(format!("{click}Right-click to hide its layer, {title}"));
        if response.secondary_clicked() {
            choices.hide(layer);
        }
    }
    match (switchable, piece) {
        _ if !response.clicked() => {}
        (Some((stroke, room)), _) => choices.switch(stroke, room),
        (None, Some((piece, _))) => choices.toggle(piece),
        (None, None) => choices.at = Some(at),
    }
    switchable.map(|(stroke, _)| stroke)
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
