//! The scene on the screen, for the canvas and the help.
//! Machines are drawn strongest, then walkways, then clearances.

mod faults;
mod figures;
pub mod flows;
mod remarks;
mod room;
mod rules;

pub use faults::badge;
pub use figures::Figure;

use super::kit::camera::{Camera, WorldRect, world};
use super::kit::theme::{self, Palette};
use crate::layout::{Length, Rect, Unit, X, Y};
use crate::scene::Scene;
use egui::epaint::TextShape;
use egui::{Align2, Color32, FontId, Painter, Pos2, Shape, Stroke, StrokeKind, Ui, vec2};
use flows::Focus;

pub struct Plan {
    pub painter: Painter,
    pub camera: Camera,
    pub palette: Palette,
}

impl Plan {
    pub fn new(ui: &Ui, camera: Camera) -> Self {
        Self { painter: ui.painter_at(camera.viewport), camera, palette: Palette::of(ui.ctx()) }
    }

    /// A plan that shows `bounds` in `area`, with a margin.
    pub fn fitted(ui: &Ui, area: egui::Rect, bounds: &WorldRect) -> Self {
        Self::new(ui, Camera::fitting(area, area.shrink(10.0), bounds))
    }

    /// All of a scene, with nothing selected.
    pub fn scene(&self, scene: &Scene, unit: Unit) {
        let Scene { building, walkable, machines, traffic, rules, faults, ghosts, annotations, key } = scene;
        let figures: Vec<_> = machines.iter().map(Figure::of).collect();
        let focus = Focus { selection: &Default::default(), hovered: None, shares: &[] };
        self.floor(&world(&building.floor));
        self.walkway(walkable);
        self.cut_outs(&building.outside);
        self.aisles(building);
        self.areas(building);
        self.clearances(&figures, 1.0);
        self.walls(building, &world(&building.floor));
        self.ghosts(ghosts, machines);
        self.bodies(&figures);
        self.routes(traffic, focus, 1.0);
        self.arrows(&flows::on_screen(&self.camera, &traffic.arrows, |_| [0.0; 2]), focus);
        self.names(&figures, false);
        self.faults(faults);
        self.annotations(annotations, machines);
        self.key(key);
        self.rules(rules, machines, unit, focus.selection);
    }

    /// A name as large as fits, on its side if that helps, with the space that it takes.
    fn label(&self, rect: egui::Rect, name: &str, color: Color32) -> Option<(TextShape, egui::Rect)> {
        let rect = rect.intersect(self.camera.viewport.expand(20.0));
        let room = rect.size() - vec2(5.0, 0.0);
        if room.min_elem() < 11.0 {
            return None;
        }
        let longest_word = name.split(' ').max_by_key(|word| word.chars().count()).unwrap_or(name);
        for (size, upright) in [(12.0, true), (10.0, true), (12.0, false), (10.0, false)] {
            let room = if upright { room } else { vec2(room.y, room.x) };
            let font = FontId::proportional(size);
            if self.painter.layout_no_wrap(longest_word.to_owned(), font.clone(), color).size().x > room.x {
                continue;
            }
            let mut job = egui::text::LayoutJob::simple(name.to_owned(), font, color, room.x.ceil());
            job.halign = egui::Align::Center;
            let galley = self.painter.layout_job(job);
            let half = galley.size().y / 2.0;
            if 2.0 * half <= room.y {
                let (offset, angle) =
                    if upright { (vec2(0.0, half), 0.0) } else { (vec2(half, 0.0), -std::f32::consts::FRAC_PI_2) };
                let space = egui::Rect::from_center_size(
                    rect.center(),
                    if upright { galley.size() } else { galley.size().yx() },
                );
                return Some((
                    TextShape::new((rect.center() - offset).round(), galley, color).with_angle(angle),
                    space,
                ));
            }
        }
        None
    }

    pub fn dashed_outline(&self, rect: egui::Rect, stroke: Stroke) {
        let rect = rect.intersect(self.camera.viewport.expand(4.0));
        let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
        self.painter.extend(Shape::dashed_line(&corners, stroke, 5.0, 4.0));
    }

    /// A dashed line across the room, named above its right end or below its left. A height above a bound is then
    /// never crossed by the other's line.
    pub fn level(&self, width: Length, height: Length, text: &str, color: Color32, name_on_right: bool) {
        let rect = self.camera.rect(&Rect::at([Length::ZERO, height], [width, Length::ZERO]));
        let view = self.camera.viewport;
        let [left, right] = [rect.left(), rect.right()].map(|x| egui::pos2(view.x_range().clamp(x), rect.top()));
        self.painter.extend(Shape::dashed_line(&[left, right], Stroke::new(1.3, color), 7.0, 4.0));
        let (end, anchor) = if name_on_right {
            (right - vec2(8.0, 2.0), Align2::RIGHT_BOTTOM)
        } else {
            (left + vec2(8.0, 2.0), Align2::LEFT_TOP)
        };
        self.tag(end, anchor, text, color);
    }

    /// A line with end ticks, and a tag in its middle.
    pub fn dimension(&self, ends: [[Length; 2]; 2], text: &str, color: Color32) {
        let [from, to] = ends.map(|end| self.camera.point(end));
        let stroke = Stroke::new(1.0, color);
        let tick = (to - from).normalized().rot90() * 4.0;
        for segment in [[from, to], [from - tick, from + tick], [to - tick, to + tick]] {
            self.painter.line_segment(segment, stroke);
        }
        let cramped = from.distance(to) < if ends[0][X] == ends[1][X] { 26.0 } else { 50.0 };
        let aside = if ends[0][Y] == ends[1][Y] { vec2(0.0, -14.0) } else { vec2(28.0, 0.0) };
        self.tag(
            from.lerp(to, 0.5) + if cramped { aside } else { egui::Vec2::ZERO },
            Align2::CENTER_CENTER,
            text,
            color,
        );
    }

    /// Small text on a plate, legible over anything.
    pub fn tag(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) {
        let galley = self.painter.layout_no_wrap(text.to_owned(), theme::small(), color);
        let plate = anchor.anchor_size(at, galley.size() + vec2(10.0, 4.0));
        let view = self.camera.viewport;
        let overhang = if view.contains(at) { (plate.right() - view.right() + 2.0).max(0.0) } else { 0.0 };
        let plate = plate.translate(vec2(-overhang, 0.0));
        self.painter.rect(
            plate,
            4,
            self.palette.panel,
            Stroke::new(1.0, color.gamma_multiply(0.5)),
            StrokeKind::Inside,
        );
        self.painter.galley(plate.min + vec2(5.0, 2.0), galley, color);
    }
}
