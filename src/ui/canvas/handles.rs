//! What lies under the pointer: a handle, or a thing in the room.

use super::Tool;
use crate::app::editing::edit::Selection;
use crate::app::editing::walls::{Wall, walls};
use crate::layout::{AXES, Annotation, AreaKind, Layout, Port, Side, Target, X, Y};
use crate::ui::kit::camera::Camera;
use crate::ui::kit::theme;
use crate::ui::plan::Plan;
use egui::epaint::TextShape;
use egui::{Align2, CursorIcon, Pos2, Rect, Stroke, StrokeKind, vec2};

const GRAB_RADIUS: f32 = 7.0;
/// How far a clearance's handle stays from the body when the clearance is smaller than that.
const STAND_OFF: f32 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    /// On each axis: the high edge, the low edge or neither.
    Body([Option<bool>; 2]),
    Clearance(Side),
    /// The top of an open strip, which closes it.
    Ceiling,
    Wall(Wall),
    /// The length written beside a wall.
    Length(Wall),
    Port(Port),
    /// An annotation, and one of its points.
    Annotation(usize, usize),
}

impl Handle {
    pub fn cursor(self) -> CursorIcon {
        match self {
            Self::Body([Some(right), Some(top)]) if right == top => CursorIcon::ResizeNeSw,
            Self::Body([Some(_), Some(_)]) => CursorIcon::ResizeNwSe,
            Self::Body([Some(_), None]) | Self::Clearance(Side { axis: X, .. }) => CursorIcon::ResizeHorizontal,
            Self::Wall(wall) if wall.side.axis == X => CursorIcon::ResizeHorizontal,
            Self::Length(_) => CursorIcon::Text,
            Self::Port(_) | Self::Annotation(..) => CursorIcon::Grab,
            _ => CursorIcon::ResizeVertical,
        }
    }

    pub fn draw(self, plan: &Plan, layout: &Layout, at: Pos2) {
        let palette = &plan.palette;
        let pill = |axis: usize, long: f32| if axis == X { vec2(7.0, long) } else { vec2(long, 7.0) };
        let (size, radius, fill, edge) = match self {
            Self::Body(_) => (vec2(8.0, 8.0), 2, palette.floor, palette.accent),
            Self::Clearance(side) => (pill(side.axis, 17.0), 4, palette.accent, palette.floor),
            Self::Ceiling => (pill(Y, 26.0), 4, palette.floor, palette.weak),
            Self::Wall(wall) => (pill(wall.side.axis, 26.0), 4, palette.floor, palette.weak),
            Self::Length(wall) => return draw_length(plan, at, &wall, layout.unit.format(wall.length())),
            Self::Annotation(..) => return,
            Self::Port(port) => return draw_port(plan, at, port, true),
        };
        plan.painter.rect(Rect::from_center_size(at, size), radius, fill, Stroke::new(1.3, edge), StrokeKind::Inside);
    }
}

fn draw_length(plan: &Plan, at: Pos2, wall: &Wall, text: String) {
    let galley = plan.painter.layout_no_wrap(text, theme::small(), plan.palette.weak);
    let half = galley.size() / 2.0;
    let (offset, angle) = if wall.along() == X { (half, 0.0) } else { (half.rot90(), -std::f32::consts::FRAC_PI_2) };
    plan.painter.add(TextShape::new((at - offset).round(), galley, plan.palette.weak).with_angle(angle));
}

/// The in point is hollow, and the out point is solid.
pub fn draw_port(plan: &Plan, at: Pos2, port: Port, as_handle: bool) {
    let (color, floor) = (if as_handle { plan.palette.accent } else { plan.palette.flow }, plan.palette.floor);
    let (fill, ink) = if port == Port::In { (floor, color) } else { (color, floor) };
    plan.painter.circle(at, if as_handle { 10.5 } else { 3.0 }, fill, Stroke::new(1.3, color));
    if as_handle {
        plan.painter.text(at, Align2::CENTER_CENTER, port.key(), theme::bold(9.5), ink);
    }
}

/// The point of a screen rectangle at its high edge, low edge or middle on each axis of the room.
fn anchor(rect: Rect, [x, y]: [Option<bool>; 2]) -> Pos2 {
    let share = |edge: Option<bool>| edge.map_or(0.5, f32::from);
    rect.lerp_inside(vec2(share(x), 1.0 - share(y)))
}

fn middle_of(rect: Rect, side: Side) -> Pos2 {
    anchor(rect, AXES.map(|s| (s == side.axis).then_some(side.high)))
}

/// Under the Select tool one selected thing has handles, and with nothing selected, the room has.
pub fn handles(camera: &Camera, layout: &Layout, selection: &Selection, tool: Tool) -> Vec<(Handle, Pos2)> {
    match (tool, selection.first()) {
        (Tool::Select, None) => room_handles(camera, layout, layout.outline.is_some()),
        (Tool::Select, Some(&target)) => shape_handles(camera, layout, selection, target),
        (Tool::Walls, _) => room_handles(camera, layout, true),
        (Tool::Flow, Some(&Target::Item(item))) if selection.len() == 1 => port_handles(camera, layout, item),
        _ => Vec::new(),
    }
}

pub fn annotation_handles(camera: &Camera, annotations: &[(Annotation, String)]) -> Vec<(Handle, Pos2)> {
    let points =
        (0..).zip(annotations).flat_map(|(index, (it, _))| (0..).zip(it.points()).map(move |point| (index, point)));
    points.map(|(index, (point, &at))| (Handle::Annotation(index, point), camera.point(at))).collect()
}

pub fn room_handles(camera: &Camera, layout: &Layout, with_lengths: bool) -> Vec<(Handle, Pos2)> {
    let is_open = layout.room.height.is_none();
    let mut handles = Vec::from_iter(is_open.then(|| (Handle::Ceiling, camera.rect(&layout.floor()).center_top())));
    for wall in walls(layout).into_iter().filter(|wall| !is_open || wall.side == Side::RIGHT) {
        let line = camera.rect(&wall.line);
        if line.size().max_elem() > 34.0 {
            handles.push((Handle::Wall(wall), line.center()));
            handles.extend((with_lengths && !is_open).then(|| (Handle::Length(wall), beside(camera, &wall))));
        }
    }
    handles
}

/// Where a wall's length is written: outside the room.
pub fn beside(camera: &Camera, wall: &Wall) -> Pos2 {
    middle_of(camera.rect(&wall.line).expand(16.0), wall.side)
}

/// A point that is not set waits beside the body, where it is not in the way of a new flow.
fn port_handles(camera: &Camera, layout: &Layout, index: usize) -> Vec<(Handle, Pos2)> {
    let handle = |port: Port| {
        let (item, side) = (&layout.items[index], if port == Port::In { Side::LEFT } else { Side::RIGHT });
        let at = match item.ports[port as usize] {
            Some(_) => camera.point(layout.port(Target::Item(index), port)?),
            None => middle_of(camera.rect(&item.body()?).expand(STAND_OFF), side),
        };
        Some((Handle::Port(port), at))
    };
    Port::ALL.into_iter().filter_map(handle).collect()
}

fn shape_handles(camera: &Camera, layout: &Layout, selection: &Selection, target: Target) -> Vec<(Handle, Pos2)> {
    let Some(body) = layout.body(target).filter(|_| selection.len() == 1).map(|body| camera.rect(&body)) else {
        return Vec::new();
    };
    let item = target.item().map(|index| &layout.items[index]);
    let mut handles = Vec::new();
    if let Some(envelope) = item.and_then(|item| item.envelope()) {
        let reach = camera.rect(&envelope).union(body.expand(STAND_OFF));
        for side in Side::ALL {
            let mut at = middle_of(body, side);
            at[side.axis] = middle_of(reach, side)[side.axis];
            handles.push((Handle::Clearance(side), at));
        }
    }
    let edges = [Some(false), None, Some(true)];
    for grip in edges.into_iter().flat_map(|x| edges.map(|y| [x, y])).filter(|&grip| grip != [None, None]) {
        // A handle in the middle of a short edge would crowd the corners.
        if AXES.iter().all(|&s| grip[s].is_some() || body.size()[s] > 30.0) {
            handles.push((
                Handle::Body(grip),
                anchor(body.expand(if body.size().min_elem() < 20.0 { 4.0 } else { 0.0 }), grip),
            ));
        }
    }
    handles
}

pub fn handle_at(handles: Vec<(Handle, Pos2)>, point: Pos2) -> Option<Handle> {
    let near = handles.into_iter().map(|(handle, at)| (handle, at.distance(point)));
    let reach = |handle: Handle| match handle {
        Handle::Body(_) => GRAB_RADIUS,
        Handle::Length(_) | Handle::Port(_) | Handle::Annotation(..) => GRAB_RADIUS + 6.0,
        _ => GRAB_RADIUS + 3.0,
    };
    near.filter(|&(handle, distance)| distance <= reach(handle))
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(handle, _)| handle)
}

pub fn target_at(camera: &Camera, layout: &Layout, selection: &Selection, point: Pos2) -> Option<Target> {
    topmost(layout.targets(), camera, layout, selection, point)
}

/// Of the things that a flow can end at.
pub fn station_at(camera: &Camera, layout: &Layout, selection: &Selection, point: Pos2) -> Option<Target> {
    topmost(layout.targets().filter(|target| !target.is_aisle()), camera, layout, selection, point)
}

/// Items lie above obstacles and doors, those above zones and aisles, and those above regions. Of equals, a selected
/// one wins, and then the later one.
fn topmost(
    targets: impl Iterator<Item = Target>,
    camera: &Camera,
    layout: &Layout,
    selection: &Selection,
    point: Pos2,
) -> Option<Target> {
    let hit = |target: &Target| layout.body(*target).is_some_and(|body| camera.rect(&body).expand(1.5).contains(point));
    let layer = |target: Target| match target {
        Target::Item(_) => 3,
        Target::Area(AreaKind::Obstacle | AreaKind::Door, _) => 2,
        Target::Area(AreaKind::Zone | AreaKind::Aisle, _) => 1,
        Target::Area(AreaKind::Region, _) | Target::Group(_) => 0,
    };
    targets.filter(hit).max_by_key(|target| (layer(*target), selection.contains(target), target.index()))
}
