//! What the canvas draws over the plan: selection, handles, guides and distances.

use super::gesture::{Gesture, Kind};
use super::handles::{draw_port, handles, room_handles, station_at};
use super::{Canvas, Tool};
use crate::app::assist::grid::step_at_least;
use crate::app::assist::snap::MoveSnap;
use crate::app::editing::edit::Selection;
use crate::app::editing::selection::hull;
use crate::app::runs::run::Shown;
use crate::formulation::Way;
use crate::layout::{AXES, AreaKind, Layout, Length, Port, Rect, Side, X, Y};
use crate::scene::Machine;
use crate::ui::design::{is_crossing, separations};
use crate::ui::kit::camera::WorldRect;
use crate::ui::kit::pattern::Pattern;
use crate::ui::plan::Plan;
use egui::{Align2, Stroke, StrokeKind, vec2};

/// Shades the floor where the middle of the dragged group may not go.
pub fn forbidden_ground(plan: &Plan, snap: &MoveSnap, floor: &WorldRect, walkable: impl Iterator<Item = egui::Rect>) {
    let floor = plan.camera.screen_rect(floor);
    let middle = AXES.map(|s| (snap.hull.min[s] + snap.hull.max[s]) / 2);
    let on_screen = |offsets: &Rect| plan.camera.rect(&offsets.moved(middle));
    let too_large = AXES.iter().any(|&s| snap.freedom.inside.min[s] > snap.freedom.inside.max[s]);
    let inside = on_screen(&snap.freedom.inside);
    let rim = match too_large || snap.freedom.rails.is_some() {
        true => [floor; 4],
        false => [
            floor.with_max_x(inside.left()),
            floor.with_min_x(inside.right()),
            floor.with_max_y(inside.top()),
            floor.with_min_y(inside.bottom()),
        ],
    };
    let shade = plan.palette.floor.lerp_to_gamma(plan.palette.weak, 0.2);
    plan.shade(snap.freedom.blocked.iter().map(on_screen).chain(rim).map(|rect| rect.intersect(floor)), shade);
    // Dots let the walkway show through the grey.
    let dots = plan.palette.walkway.lerp_to_gamma(plan.palette.good, 0.3);
    Pattern::Dots.fill(&plan.painter, walkable.map(|rect| (rect, dots)));
    // An item that belongs on a wall can only slide along these.
    let rails = || snap.freedom.rails.iter().flatten().map(on_screen);
    plan.shade(rails().map(|rail| rail.expand(7.0)), plan.palette.floor);
    plan.shade(rails().map(|rail| rail.expand(1.0)), plan.palette.rule);
}

/// The height used and, during a solve, the proven bound. They say nothing where transport is the aim.
pub fn levels(plan: &Plan, layout: &Layout, shown: Option<Shown<'_>>) {
    let height = layout.height();
    let width = layout.room.width;
    let unit = layout.unit;
    if !shown.map_or(layout.usual_objective(), |shown| shown.run.objective).is_height() {
        return;
    }
    if let Some(bound) = shown.and_then(Shown::least_height).filter(|&bound| bound < height) {
        plan.level(width, bound, &format!("at least {}", unit.format(bound)), plan.palette.good, false);
    }
    if height.is_positive() {
        let color = if shown.is_some() { plan.palette.accent } else { plan.palette.weak };
        plan.level(width, height, &format!("uses {}", unit.format(height)), color, true);
    }
}

impl Canvas {
    pub(super) fn draw_overlays(&self, plan: &Plan, layout: &Layout, selection: &Selection) {
        let painter = &plan.painter;
        let accent = plan.palette.accent;
        for body in selection.iter().filter_map(|&target| layout.body(target)) {
            painter.rect_stroke(plan.camera.rect(&body), 2, Stroke::new(2.0, accent), StrokeKind::Middle);
        }
        if let Some(ends) = self.measurement.filter(|_| self.tool == Tool::Measure) {
            self.draw_measurement(plan, layout, ends);
        }
        if layout.targets().next().is_none() && self.gesture.is_none() && self.tool != Tool::Walls {
            let advice = "Press R and drag out a machine, or bring one in from the catalogue";
            painter.text(
                plan.camera.viewport.center(),
                Align2::CENTER_CENTER,
                advice,
                egui::FontId::proportional(13.0),
                plan.palette.weak,
            );
        }
        if let [first, second] = selection.iter().filter_map(|target| target.item()).collect::<Vec<_>>()[..] {
            draw_separations(plan, layout, [first, second], self.pointed_way);
        }
        self.draw_tool(plan, layout, selection);
        let Some(Gesture::Drag(drag)) = &self.gesture else { return };

        let view = plan.camera.viewport;
        let guide = Stroke::new(1.0, accent.gamma_multiply(0.6));
        let shift = self.shift();
        drag.guides[X].map(|x| painter.vline(plan.camera.point([x + shift[X]; 2]).x, view.y_range(), guide));
        drag.guides[Y].map(|y| painter.hline(view.x_range(), plan.camera.point([y + shift[Y]; 2]).y, guide));
        match &drag.kind {
            Kind::Marquee { area, .. } => {
                painter.rect(
                    plan.camera.rect(area),
                    0,
                    accent.gamma_multiply(0.08),
                    Stroke::new(1.0, accent),
                    StrokeKind::Inside,
                );
            }
            Kind::Move(_) | Kind::Carry(..) => draw_distances(plan, layout, selection),
            _ => {}
        }
        if let Some((reading, pointer)) = drag.reading.as_ref().zip(self.pointer) {
            plan.tag(pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, reading, accent);
        }
    }

    /// The handles, and what the tool would do where the pointer is.
    fn draw_tool(&self, plan: &Plan, layout: &Layout, selection: &Selection) {
        let camera = &plan.camera;
        let accent = plan.palette.accent;
        let dragging = self.gesture.as_ref().and_then(Gesture::kind);
        let shown = match (dragging, &self.sketch) {
            (_, Some(sketch)) => return sketch.draw(plan, layout.unit),
            (Some(Kind::Wall(_)), _) => room_handles(camera, layout, true),
            (None | Some(Kind::Port(..)), _) => handles(camera, layout, selection, self.tool),
            _ => Vec::new(),
        };
        shown.into_iter().for_each(|(handle, at)| handle.draw(plan, layout, at));
        let Some(pointer) = self.pointer else { return };
        match (self.tool, dragging) {
            (Tool::Flow, None | Some(Kind::Flow(_))) => {
                if let Some(body) = station_at(camera, layout, selection, pointer).and_then(|it| layout.body(it)) {
                    plan.painter.rect_stroke(camera.rect(&body), 2, Stroke::new(2.0, accent), StrokeKind::Outside);
                }
                if let Some(Kind::Flow(source)) = dragging {
                    let from = layout.port(*source, Port::Out).map_or(pointer, |point| camera.point(point));
                    plan.arrow([from, pointer], 3.0, accent, None);
                }
            }
            (Tool::Area(AreaKind::Door), None) => {
                let door = self.door_at(layout, pointer, plan.painter.ctx().input(|input| input.modifiers));
                if let Some(swing) = door.and_then(|door| layout.swing(&door)) {
                    plan.swing(&swing, accent);
                }
            }
            _ => {}
        }
    }

    fn draw_measurement(&self, plan: &Plan, layout: &Layout, ends: [[Length; 2]; 2]) {
        let unit = layout.unit;
        let [across, up] = Rect::spanning(ends[0], ends[1]).size();
        let text = if across.min(up).is_positive() {
            let grain = step_at_least(unit, self.camera.length_of(0.1));
            let diagonal = Length::from_metres(across.metres().hypot(up.metres())).rounded_to(grain);
            format!("{}   ({})", unit.format(diagonal), unit.format_size([across, up]))
        } else {
            unit.format(across.max(up))
        };
        plan.dimension(ends, &text, plan.palette.accent);
    }
}

/// The in and out points that are set.
pub fn ports(plan: &Plan, machines: &[Machine]) {
    let is_large = |machine: &Machine| plan.camera.rect(&machine.body).size().max_elem() > 16.0;
    for machine in machines.iter().filter(|machine| !machine.ports.is_empty() && is_large(machine)) {
        machine.ports.iter().for_each(|&(port, at)| draw_port(plan, plan.camera.point(at), port, false));
    }
}

/// From the moving group to the next body or wall in each direction.
fn draw_distances(plan: &Plan, layout: &Layout, selection: &Selection) {
    let Some(hull) = hull(layout, selection) else { return };
    let others: Vec<Rect> =
        layout.targets().filter(|target| !selection.contains(target)).filter_map(|it| layout.body(it)).collect();
    let others = [&others, layout.outside()].concat();
    let middle = AXES.map(|s| (hull.min[s] + hull.max[s]) / 2);
    plan.painter.circle(plan.camera.point(middle), 3.5, plan.palette.accent, Stroke::new(1.0, plan.palette.floor));
    for side in Side::ALL {
        let s = side.axis;
        let own = side.edge(&hull);
        let facing = others.iter().filter(|body| body.overlaps_along(&hull, 1 - s)).map(|body| {
            let shared = [body.min[1 - s].max(hull.min[1 - s]), body.max[1 - s].min(hull.max[1 - s])];
            (Side { high: !side.high, ..side }.edge(body), (shared[0] + shared[1]) / 2)
        });
        let open = side == Side { axis: Y, high: true } && layout.room.height.is_none();
        let wall = (!open).then(|| (side.edge(&layout.floor()), middle[1 - s]));
        let ahead = facing.chain(wall).filter(|&(edge, _)| if side.high { edge >= own } else { edge <= own });
        if let Some((edge, across)) = ahead.min_by_key(|&(edge, _)| (edge - own).abs()).filter(|&(edge, _)| edge != own)
        {
            plan.dimension(span(s, [own, edge], across), &layout.unit.format((edge - own).abs()), plan.palette.accent);
        }
    }
}

/// Shows the way that the inspector points at, or else the one with the most slack.
fn draw_separations(plan: &Plan, layout: &Layout, items: [usize; 2], pointed: Option<Way>) {
    if pointed.is_none() && is_crossing(layout, items) {
        return;
    }
    let ways = separations(layout, items).into_iter().flatten();
    let Some(way) = ways.filter(|it| pointed.is_none_or(|way| way == it.way)).max_by_key(|it| it.slack) else { return };
    let [leader, follower] =
        [way.way.leader, way.way.follower()].map(|k| layout.items[items[k]].body().unwrap_or_default());
    let s = way.way.axis;
    let show = |length: Length| layout.unit.format(length);
    let limit = leader.max[s] + way.margin;
    let hull = leader.union(&follower);
    let (color, verdict) = match way.slack < Length::ZERO {
        true => (plan.palette.notice, format!("needs {}, short by {}", show(way.margin), show(-way.slack))),
        false => (plan.palette.good, format!("needs {}, {} to spare", show(way.margin), show(way.slack))),
    };
    let line = span(1 - s, [hull.min[1 - s], hull.max[1 - s]], limit).map(|end| plan.camera.point(end));
    plan.painter.extend(egui::Shape::dashed_line(&line, Stroke::new(1.3, color), 4.0, 3.0));
    let outside = hull.min[1 - s] - plan.camera.length_of(12.0);
    plan.dimension(span(s, [leader.max[s], follower.min[s]], outside), &verdict, color);
}

fn span(axis: usize, ends: [Length; 2], across: Length) -> [[Length; 2]; 2] {
    ends.map(|end| AXES.map(|s| if s == axis { end } else { across }))
}
