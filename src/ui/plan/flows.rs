//! Flows, as straight arrows or along their walked routes. Width shows the amount.

use super::Plan;
use crate::app::editing::selection::Selection;
use crate::layout::{AXES, Haul, Share, Target};
use crate::scene::{self, Traffic};
use crate::ui::kit::camera::Camera;
use egui::{Align2, Color32, Mesh, Pos2, Rect, Shape, Stroke, Vec2};

/// More arrows are drawn without smooth edges, which costs a fraction.
const MOST_SMOOTH: usize = 500;
const MOST_NUMBERED: usize = 12;

pub struct Arrow {
    pub flow: Share,
    pub line: [Pos2; 2],
    weight: f32,
    is_cut_off: bool,
}

/// Which flows stand out from the rest.
#[derive(Clone, Copy)]
pub struct Focus<'a> {
    pub selection: &'a Selection,
    /// Those of the flow that is pointed at, which then stand out alone.
    pub shares: &'a [Haul],
    /// What the pointer is on. Its flows stand out with those of the selection.
    pub hovered: Option<Target>,
}

impl Focus<'_> {
    fn holds(&self, flow: &Share) -> bool {
        match self.shares {
            [] => flow.ends().iter().any(|end| self.selection.contains(end) || self.hovered == Some(*end)),
            shares => shares.contains(&flow.haul()),
        }
    }
}

/// `lag` says how far from its place a thing is drawn, while it glides.
pub fn on_screen(camera: &Camera, arrows: &[scene::Arrow], lag: impl Fn(Target) -> [f64; 2]) -> Vec<Arrow> {
    let arrow = |arrow: &scene::Arrow| {
        let lags = arrow.flow.ends().map(&lag);
        let line = [0, 1].map(|end| camera.screen_from_world(AXES.map(|s| arrow.ends[end][s] + lags[end][s])));
        Arrow { flow: arrow.flow, line, weight: arrow.weight as f32, is_cut_off: arrow.is_cut_off }
    };
    arrows.iter().map(arrow).collect()
}

impl Arrow {
    pub fn distance(&self, point: Pos2) -> f32 {
        let [from, to] = self.line;
        let along = (point - from).dot(to - from) / from.distance_sq(to).max(1.0);
        point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
    }
}

fn head(tip: Pos2, direction: Vec2, width: f32, longest: f32) -> [Pos2; 3] {
    let base = tip - direction * (5.0 + 1.3 * width).min(longest);
    let half = direction.rot90() * (2.4 + 0.85 * width);
    [tip, base - half, base + half]
}

impl Plan {
    pub fn arrows(&self, arrows: &[Arrow], focus: Focus<'_>) {
        let widest = (62.0 / (arrows.len() as f32).sqrt()).clamp(2.5, 8.0);
        let (focused, rest): (Vec<&Arrow>, Vec<&Arrow>) = arrows.iter().partition(|arrow| focus.holds(&arrow.flow));
        // The more there are, the more the small ones step back.
        let faintest = (2.2 / (arrows.len() as f32).sqrt()).clamp(0.05, 0.45);
        let dimmed = if focused.is_empty() { 1.0 } else { 0.3 };
        let mut mesh = Mesh::default();
        for arrow in rest {
            let strength = faintest + (3.5 * faintest).min(0.68 - faintest) * arrow.weight;
            let color = if arrow.is_cut_off { self.palette.notice } else { self.palette.flow };
            let color = color.gamma_multiply(strength * dimmed);
            self.arrow(
                arrow.line,
                (widest * arrow.weight).max(1.0),
                color,
                (arrows.len() > MOST_SMOOTH).then_some(&mut mesh),
            );
        }
        let crowded = focused.len() > MOST_SMOOTH;
        for arrow in &focused {
            let color = self.palette.accent.gamma_multiply(if crowded { 0.3 } else { 0.9 });
            self.arrow(arrow.line, (widest * arrow.weight).max(1.5), color, crowded.then_some(&mut mesh));
        }
        self.painter.add(mesh);
    }

    /// The amounts of the flows in focus, if they are few.
    pub fn amounts(&self, arrows: &[Arrow], focus: Focus<'_>) {
        let focused: Vec<&Arrow> = arrows.iter().filter(|arrow| focus.holds(&arrow.flow)).collect();
        if focused.len() > MOST_NUMBERED {
            return;
        }
        for Arrow { flow, line: [from, to], .. } in focused {
            if from.distance(*to) > 44.0 {
                self.tag(from.lerp(*to, 0.62), Align2::CENTER_CENTER, &flow.amount.rounded_text(), self.palette.accent);
            }
        }
    }

    /// It keeps to its right, so that a flow and its return lie side by side.
    pub fn arrow(&self, [from, to]: [Pos2; 2], width: f32, color: Color32, rough: Option<&mut Mesh>) {
        let direction = (to - from).normalized();
        let length = from.distance(to);
        if length < 1.0 || !Rect::from_two_pos(from, to).expand(width).intersects(self.camera.viewport) {
            return;
        }
        let half = direction.rot90() * width / 2.0;
        let aside = -half - direction.rot90() * 0.7;
        let from = from + aside;
        let head = head(to + aside, direction, width, length);
        let neck = head[1].lerp(head[2], 0.5);
        let Some(mesh) = rough else {
            self.painter.line_segment([from, neck], Stroke::new(width, color));
            self.painter.add(Shape::convex_polygon(head.into(), color, Stroke::NONE));
            return;
        };
        let first = mesh.vertices.len() as u32;
        [from - half, from + half, neck - half, neck + half]
            .into_iter()
            .chain(head)
            .for_each(|at| mesh.colored_vertex(at, color));
        mesh.indices.extend([0, 1, 2, 1, 2, 3, 4, 5, 6].map(|corner| first + corner));
    }

    /// The busier a stretch, the wider and the warmer. The flows in focus are traced on top.
    pub fn routes(&self, traffic: &Traffic, focus: Focus<'_>, strength: f32) {
        let focused: Vec<_> = traffic.routes.iter().filter(|(flow, _)| focus.holds(flow)).take(MOST_SMOOTH).collect();
        // Opaque, so that no joint shows.
        let faded = |color: Color32| {
            self.palette.floor.lerp_to_gamma(color, if focused.is_empty() { strength } else { 0.4 * strength })
        };
        let quiet = self.palette.walkway.lerp_to_gamma(self.palette.flow, 0.4);
        let widest = (260.0 / (traffic.stretches.len() as f32).sqrt()).clamp(5.0, 11.0);
        for (place, _) in &traffic.busiest_crossings {
            let (place, color) = (self.camera.rect(place), self.palette.busy.gamma_multiply(strength));
            self.painter.circle(
                place.center(),
                place.size().max_elem() / 2.0,
                color.gamma_multiply(0.25),
                (1.3, color),
            );
        }
        let mut mesh = Mesh::default();
        for stretch in &traffic.stretches {
            let weight = stretch.weight as f32;
            let color =
                if stretch.is_busy() { self.palette.busy } else { quiet.lerp_to_gamma(self.palette.flow, weight) };
            mesh.add_colored_rect(
                self.camera.rect(&stretch.line).expand((widest * weight).max(1.3) / 2.0),
                faded(color),
            );
        }
        self.painter.add(mesh);
        for (_, turns) in focused {
            let points: Vec<Pos2> = turns.iter().map(|&point| self.camera.point(point)).collect();
            if let [.., before, tip] = points[..] {
                let head = head(tip, (tip - before).normalized(), 3.0, f32::INFINITY);
                self.painter.line(points.clone(), Stroke::new(4.5, self.palette.floor));
                self.painter.line(points, Stroke::new(2.5, self.palette.accent));
                self.painter.add(Shape::convex_polygon(head.into(), self.palette.accent, Stroke::NONE));
            }
        }
    }

    /// Numbers the busiest stretches that lie apart.
    pub fn loads(&self, traffic: &Traffic) {
        for (at, load) in traffic.loads(self.camera.length_of(100.0)) {
            self.tag(self.camera.point(at), Align2::CENTER_CENTER, &load.rounded_text(), self.palette.notice);
        }
    }
}
