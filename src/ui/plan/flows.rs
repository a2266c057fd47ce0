//! Flows, as straight arrows or along their walked routes. Width shows the amount.

use super::Plan;
use crate::app::relations::Pair;
use crate::app::selection::Selection;
use crate::layout::{Layout, Port, Share, Target, Ways};
use crate::ui::camera::{Camera, WorldRect, world};
use egui::{Align2, Color32, Mesh, Pos2, Rect, Shape, Stroke, Vec2};

/// More arrows are drawn without smooth edges, which costs a fraction.
const MOST_SMOOTH: usize = 500;
const MOST_NUMBERED: usize = 12;

pub struct Arrow {
    pub flow: Share,
    pub line: [Pos2; 2],
    /// Its amount, as a part of the largest.
    share: f32,
}

/// Which flows stand out from the rest.
#[derive(Clone, Copy)]
pub struct Focus<'a> {
    pub selection: &'a Selection,
    pub flow: Option<Pair>,
}

impl Focus<'_> {
    fn holds(&self, flow: &Share) -> bool {
        match self.flow {
            Some(pair) => flow.ends() == pair,
            None => flow.ends().iter().any(|end| self.selection.contains(end)),
        }
    }
}

/// `drawn_body` says where an item is seen, which differs from where it stands while it glides.
pub fn arrows(
    camera: &Camera,
    layout: &Layout,
    flows: &[Share],
    drawn_body: impl Fn(usize) -> Option<WorldRect>,
) -> Vec<Arrow> {
    // The body on the screen, and the in and out points that are set.
    let anchor = |target: Target| {
        let Some(index) = target.item() else { return Some((camera.rect(&layout.body(target)?), [None; 2])) };
        let item = &layout.items[index];
        let body = drawn_body(index).or_else(|| Some(world(&item.body()?)))?;
        let point = |port: Port| {
            let offset = item.ports[port as usize].map(|_| item.port_offset(port))?;
            Some(camera.screen_from_world([0, 1].map(|s| body.min[s] + offset[s].metres())))
        };
        Some((camera.screen_rect(&body), Port::ALL.map(point)))
    };
    let items: Vec<_> =
        (0..layout.items.len() * usize::from(!flows.is_empty())).map(|it| anchor(Target::Item(it))).collect();
    let anchor = |target: Target| target.item().map_or_else(|| anchor(target), |item| items[item]);
    let largest = flows.iter().map(|flow| flow.amount.number()).fold(f64::MIN_POSITIVE, f64::max);
    let arrow = |flow: &Share| {
        let ((source, [_, out]), (sink, [into, _])) = (anchor(flow.from)?, anchor(flow.to)?);
        let [from, to] = [out.unwrap_or(source.center()), into.unwrap_or(sink.center())];
        let line = [out.unwrap_or_else(|| towards_edge(source, to)), into.unwrap_or_else(|| towards_edge(sink, from))];
        let line = if (line[1] - line[0]).dot((to - from).normalized()) > 8.0 { line } else { [from, to] };
        Some(Arrow { flow: *flow, line, share: (flow.amount.number() / largest) as f32 })
    };
    flows.iter().filter_map(arrow).collect()
}

/// An arrow starts just inside a body's edge and not at its centre, which keeps the name clear.
fn towards_edge(body: Rect, other: Pos2) -> Pos2 {
    let (reach, way) = (body.size() / 2.0 - (body.size() / 5.0).min(Vec2::splat(9.0)), other - body.center());
    body.center() + way * (reach.x / way.x.abs()).min(reach.y / way.y.abs()).min(0.45)
}

impl Arrow {
    pub fn distance(&self, point: Pos2) -> f32 {
        let [from, to] = self.line;
        let along = (point - from).dot(to - from) / from.distance_sq(to).max(1.0);
        point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
    }
}

fn head(tip: Pos2, direction: Vec2, width: f32, longest: f32) -> [Pos2; 3] {
    let (base, half) = (tip - direction * (5.0 + 1.3 * width).min(longest), direction.rot90() * (2.4 + 0.85 * width));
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
            let strength = faintest + (3.5 * faintest).min(0.68 - faintest) * arrow.share;
            let color = self.palette.flow.gamma_multiply(strength * dimmed);
            self.arrow(
                arrow.line,
                (widest * arrow.share).max(1.0),
                color,
                (arrows.len() > MOST_SMOOTH).then_some(&mut mesh),
            );
        }
        let crowded = focused.len() > MOST_SMOOTH;
        for arrow in &focused {
            let color = self.palette.accent.gamma_multiply(if crowded { 0.3 } else { 0.9 });
            self.arrow(arrow.line, (widest * arrow.share).max(1.5), color, crowded.then_some(&mut mesh));
        }
        self.painter.add(mesh);
    }

    /// The amounts of the flows in focus, if they are few.
    pub fn amounts(&self, arrows: &[Arrow], focus: Focus<'_>) {
        let focused: Vec<&Arrow> = arrows.iter().filter(|arrow| focus.holds(&arrow.flow)).collect();
        for Arrow { flow, line: [from, to], .. } in focused.iter().filter(|_| focused.len() <= MOST_NUMBERED) {
            if from.distance(*to) > 44.0 {
                self.tag(from.lerp(*to, 0.62), Align2::CENTER_CENTER, &flow.amount.to_string(), self.palette.accent);
            }
        }
    }

    /// It keeps to its right, so that a flow and its return lie side by side.
    pub fn arrow(&self, [from, to]: [Pos2; 2], width: f32, color: Color32, rough: Option<&mut Mesh>) {
        let (direction, length) = ((to - from).normalized(), from.distance(to));
        if length < 1.0 || !Rect::from_two_pos(from, to).expand(width).intersects(self.camera.viewport) {
            return;
        }
        let half = direction.rot90() * width / 2.0;
        let aside = -half - direction.rot90() * 0.7;
        let (from, head) = (from + aside, head(to + aside, direction, width, length));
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
    pub fn routes(&self, routes: &Ways, focus: Focus<'_>) {
        let busiest = routes.stretches.last().map_or(1.0, |(_, load)| load.number());
        let quiet = self.palette.walkway.lerp_to_gamma(self.palette.flow, 0.4);
        let widest = (260.0 / (routes.stretches.len() as f32).sqrt()).clamp(5.0, 11.0);
        let mut mesh = Mesh::default();
        for (line, load) in &routes.stretches {
            let share = (load.number() / busiest) as f32;
            let color = if share < 0.6 { quiet.lerp_to_gamma(self.palette.flow, share) } else { self.palette.busy };
            mesh.add_colored_rect(self.camera.rect(line).expand((widest * share).max(1.3) / 2.0), color);
        }
        self.painter.add(mesh);
        for (_, route) in routes.routes().filter(|(share, _)| focus.holds(share)).take(MOST_SMOOTH) {
            let points: Vec<Pos2> = route.turns.iter().map(|&point| self.camera.point(point)).collect();
            if let [.., before, tip] = points[..] {
                let head = head(tip, (tip - before).normalized(), 3.0, f32::INFINITY);
                self.painter.line(points.clone(), Stroke::new(4.5, self.palette.floor));
                self.painter.line(points, Stroke::new(2.5, self.palette.accent));
                self.painter.add(Shape::convex_polygon(head.into(), self.palette.accent, Stroke::NONE));
            }
        }
    }

    /// Numbers the busiest stretches that lie apart.
    pub fn loads(&self, routes: &Ways) {
        let busiest = routes.stretches.last().map_or(0.0, |(_, load)| load.number());
        let mut numbered: Vec<Pos2> = Vec::new();
        for (line, load) in routes.stretches.iter().rev().take_while(|(_, load)| load.number() >= 0.6 * busiest) {
            let at = self.camera.rect(line).center();
            if numbered.len() < 4 && numbered.iter().all(|other| other.distance(at) > 110.0) {
                self.tag(at, Align2::CENTER_CENTER, &load.to_string(), self.palette.notice);
                numbered.push(at);
            }
        }
    }
}
