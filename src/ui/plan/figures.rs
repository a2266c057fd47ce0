//! Items: their clearances, bodies, fronts and names.

use super::Plan;
use crate::layout::{Side, X};
use crate::scene::Machine;
use crate::ui::kit::camera::{WorldRect, world};
use crate::ui::kit::pattern::Pattern;
use crate::ui::kit::theme;
use egui::emath::GuiRounding;
use egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

/// A larger crowd is drawn as plain quads, which cost a fraction of smooth outlines.
const MOST_DETAILED: usize = 200;

/// A machine where it is drawn, which differs from where it stands while it glides.
#[derive(Clone, Copy)]
pub struct Figure<'a> {
    pub machine: &'a Machine,
    pub body: WorldRect,
    pub envelope: WorldRect,
    tint: Color32,
}

impl<'a> Figure<'a> {
    pub fn of(machine: &'a Machine) -> Self {
        Self {
            machine,
            body: world(&machine.body),
            envelope: world(&machine.envelope),
            tint: theme::color(machine.tint),
        }
    }
}

impl Plan {
    /// Each with its body and envelope on the screen.
    fn in_view<'a, 'b>(&self, figures: &'a [Figure<'b>]) -> Vec<(&'a Figure<'b>, Rect, Rect)> {
        let on_screen =
            figures.iter().map(|it| (it, self.camera.screen_rect(&it.body), self.camera.screen_rect(&it.envelope)));
        on_screen.filter(|(_, _, envelope)| envelope.intersects(self.camera.viewport)).collect()
    }

    /// A clearance fades outwards from its body, which shows whose it is where several overlap.
    pub fn clearances(&self, figures: &[Figure<'_>], strength: f32) {
        let visible = self.in_view(figures);
        let mut washes = Mesh::default();
        for (figure, body, envelope) in visible.iter().filter(|(_, body, envelope)| body != envelope) {
            let first = washes.vertices.len() as u32;
            for (rect, strength) in [(body, 0.2 * strength), (envelope, 0.02 * strength)] {
                for corner in [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()] {
                    washes.colored_vertex(corner, figure.tint.gamma_multiply(strength));
                }
            }
            for [from, to] in [[0, 1], [1, 2], [2, 3], [3, 0]].map(|side| side.map(|corner| first + corner)) {
                washes.add_triangle(from, to, to + 4);
                washes.add_triangle(from, to + 4, from + 4);
            }
            if visible.len() <= MOST_DETAILED {
                self.painter.rect_stroke(
                    *envelope,
                    0,
                    Stroke::new(1.0, figure.tint.gamma_multiply(0.1 + 0.2 * strength)),
                    StrokeKind::Inside,
                );
            }
        }
        self.painter.add(washes);
    }

    /// Brings out the clearances of the items at hand.
    pub fn hatch(&self, figures: &[Figure<'_>]) {
        let visible = self.in_view(figures);
        Pattern::Hatch
            .fill(&self.painter, visible.iter().map(|(it, _, envelope)| (*envelope, it.tint.gamma_multiply(0.45))));
        for (figure, _, envelope) in visible.iter().take(MOST_DETAILED) {
            self.painter.rect_stroke(*envelope, 0, Stroke::new(1.0, figure.tint), StrokeKind::Inside);
        }
    }

    pub fn bodies(&self, figures: &[Figure<'_>]) {
        let visible = self.in_view(figures);
        let mut blocks = Mesh::default();
        for (figure, body, _) in &visible {
            let fill = self.fill(figure);
            if visible.len() > MOST_DETAILED {
                let body = body.round_to_pixels(self.painter.pixels_per_point());
                blocks.add_colored_rect(body, figure.tint);
                blocks.add_colored_rect(body.shrink(1.0f32.min(body.size().min_elem() / 2.0)), fill);
            } else {
                self.painter.rect(*body, 2, fill, Stroke::new(1.5, figure.tint), StrokeKind::Inside);
            }
        }
        self.painter.add(blocks);
        for (figure, body, _) in visible.iter().filter(|(_, body, _)| body.size().max_elem() >= 12.0) {
            self.fronts(figure, *body);
        }
    }

    /// With `plates`, each name hides some of what is drawn under it.
    pub fn names(&self, figures: &[Figure<'_>], plates: bool) {
        let visible = self.in_view(figures);
        let mut taken = Vec::<Rect>::new();
        for (figure, body, envelope) in &visible {
            if let Some((text, space)) = self.label(*body, &figure.machine.name, self.palette.text) {
                if plates {
                    self.painter.rect_filled(
                        space.intersect(body.shrink(3.5)),
                        3,
                        self.fill(figure).gamma_multiply(0.7),
                    );
                }
                self.painter.add(text);
            } else if body.size().max_elem() > 20.0 {
                // A name that does not fit steps aside, into a clearance of its own item that no other name has.
                let asides = [
                    envelope.with_min_y(body.bottom()),
                    envelope.with_max_y(body.top()),
                    envelope.with_min_x(body.right()),
                    envelope.with_max_x(body.left()),
                ];
                let mut fitting =
                    asides.into_iter().filter_map(|aside| self.label(aside, &figure.machine.name, self.palette.weak));
                if let Some((text, space)) = fitting.find(|(_, space)| !taken.iter().any(|it| it.intersects(*space))) {
                    taken.push(space);
                    self.painter.add(text);
                }
            }
            if figure.machine.is_pinned && body.size().min_elem() > 16.0 {
                pin(&self.painter, body.right_top() + vec2(-8.0, 9.0), self.palette.text);
            }
        }
    }

    fn fill(&self, figure: &Figure<'_>) -> Color32 {
        self.palette.floor.lerp_to_gamma(figure.tint, if self.palette.dark { 0.55 } else { 0.48 })
    }

    /// A bar with a point on each.
    fn fronts(&self, figure: &Figure<'_>, body: Rect) {
        let color = figure.tint.lerp_to_gamma(self.palette.text, 0.45);
        let size = (body.size().min_elem() / 5.0).clamp(2.0, 5.0);
        for &side in &figure.machine.fronts {
            let [from, to] = edge(body.shrink(size * 0.3), side);
            let middle = from.lerp(to, 0.5);
            let along = (to - from).normalized() * size;
            self.painter.line_segment([from, to], Stroke::new(size * 0.6, color));
            let point = vec![middle - along, middle + along.rot90() * 1.2, middle + along];
            self.painter.add(Shape::convex_polygon(point, color, Stroke::NONE));
        }
    }
}

/// It runs clockwise round the rectangle, as the screen shows it.
fn edge(rect: Rect, side: Side) -> [Pos2; 2] {
    match (side.axis, side.high) {
        (X, false) => [rect.left_bottom(), rect.left_top()],
        (X, true) => [rect.right_top(), rect.right_bottom()],
        (_, false) => [rect.right_bottom(), rect.left_bottom()],
        (_, true) => [rect.left_top(), rect.right_top()],
    }
}

fn pin(painter: &Painter, centre: Pos2, color: Color32) {
    painter.circle_filled(centre + vec2(1.5, -2.0), 3.0, color);
    painter.line_segment([centre, centre + vec2(-3.5, 4.0)], Stroke::new(1.3, color));
}
