//! The room and what stands in it, to scale.

mod labels;
pub mod rules;
pub mod symbols;
pub mod underlay;
pub mod view;

use super::marks;
use super::paper::round_step;
use super::svg::{Anchor, Color, INK, MUTED, Pen, Point, RED, Svg, Type, WHITE};
use super::wording::{LONGEST_NAME, bare};
use crate::files::text::shortened;
use crate::layout::{AXES, Drawing, Finding, FindingKind, Length, Rect, X, Y};
use symbols::{HEIGHT_LINE, THIN};
use underlay::Underlay;
use view::{View, floor};

/// Space for dimensions: left and top, then right and bottom.
pub const GUTTERS: [[f64; 2]; 2] = [[15.0, 6.0], [12.0, 14.0]];

const WALL: f64 = 0.7;
/// Beyond this many zones, hatching only makes the file large.
const MOST_HATCHED: usize = 1000;

pub fn draw(
    svg: &mut Svg<'_>,
    view: &View<'_>,
    underlay: Option<&Underlay>,
    drawing: Option<&Drawing>,
    violations: &[Finding],
) {
    let layout = view.layout;
    let placed = || layout.items.iter().filter_map(|item| Some((item, item.body()?, item.envelope()?)));
    if let Some(underlay) = underlay {
        svg.layer("backdrop", |svg| underlay.draw(svg, view));
    }
    svg.layer("walkway", |svg| rules::walkway(svg, view));
    svg.layer("grid", |svg| grid(svg, view));
    if let Some(drawing) = drawing {
        svg.layer("building", |svg| underlay::building(svg, view, drawing));
    }
    svg.layer("zones", |svg| zones(svg, view));
    svg.layer("clearances", |svg| {
        for (item, _, envelope) in placed().filter(|(_, body, envelope)| body != envelope) {
            symbols::clearance(svg, view.patch(&envelope), item.tint());
        }
    });
    svg.layer("obstacles", |svg| layout.obstacles.iter().for_each(|it| symbols::obstacle(svg, view.patch(&it.rect))));
    svg.layer("room", |svg| walls(svg, view));
    svg.layer("doors", |svg| doors(svg, view));
    svg.layer("bodies", |svg| {
        for (item, body, _) in placed() {
            svg.titled(&shortened(&item.name, LONGEST_NAME), |svg| {
                symbols::body(svg, view.patch(&body), item.tint());
                for front in marks::fronts(item) {
                    symbols::front(svg, [front.min, front.max].map(|end| view.point(end)), item.tint());
                }
            });
        }
    });
    svg.layer("flows", |svg| rules::flows(svg, view));
    let mut texts = Vec::new();
    svg.layer("rules", |svg| {
        rules::wall_edges(svg, view);
        texts = rules::distances(svg, view);
    });
    svg.layer("dimensions", |svg| dimensions(svg, view));
    svg.layer("violations", |svg| violations.iter().for_each(|finding| violation(svg, view, finding)));
    svg.layer("labels", |svg| {
        labels::draw(svg, view, texts);
        for (index, finding) in violations.iter().enumerate() {
            for patch in finding.areas.iter().map(|area| view.patch(area)) {
                // A small spot would vanish under its own mark.
                let lift = if patch.width.max(patch.height) < 6.0 { 1.8 } else { 0.0 };
                let y = if is_distance(finding) { patch.centre()[Y] - 3.0 } else { patch.top - lift };
                symbols::violation_mark(svg, [patch.centre()[X], y], index);
            }
        }
    });
}

fn is_distance(finding: &Finding) -> bool {
    matches!(finding.kind, FindingKind::TooClose | FindingKind::TooFar)
}

/// The floor between two things is not at fault, so a broken distance is only a line.
fn violation(svg: &mut Svg<'_>, view: &View<'_>, finding: &Finding) {
    let pair = finding.subject.zip(finding.other).filter(|_| is_distance(finding));
    match pair.and_then(|pair| marks::distance(view.layout, pair.into())) {
        Some((ends, _)) => svg.lines([ends.map(|end| view.point(end))], Pen::solid(RED, 0.45)),
        None => finding.areas.iter().for_each(|area| symbols::violation(svg, view.patch(area))),
    }
}

fn zones(svg: &mut Svg<'_>, view: &View<'_>) {
    let zones = &view.layout.zones;
    for zone in zones {
        match zone.strict {
            true => symbols::strict_zone(svg, view.patch(&zone.rect), zones.len() <= MOST_HATCHED),
            false => symbols::zone(svg, view.patch(&zone.rect)),
        }
    }
}

/// Drawn outside the floor, so that the room measures true between their inner faces.
fn walls(svg: &mut Svg<'_>, view: &View<'_>) {
    let (floor, pen) = (floor(view.layout), Pen::solid(INK, WALL));
    if view.layout.room.height.is_none() {
        let (inner, middle) = (view.patch(&floor), view.patch(&floor).grown(WALL / 2.0));
        let [left, right, top, bottom] = [middle.left, middle.right(), inner.top - 2.5, middle.bottom()];
        return svg.lines([[[left, top], [left, bottom], [right, bottom], [right, top]]], pen);
    }
    let corners = marks::room_corners(view.layout, &floor);
    let outward = marks::winding(&corners).signum() * WALL / 2.0;
    let pushed_out = |index: usize| {
        let [before, at, after] = [corners.len() - 1, 0, 1].map(|by| corners[(index + by) % corners.len()]);
        let [right, up] = AXES.map(|s| (after[s] - before[s]).ticks().signum() as f64 * outward);
        let [x, y] = view.point(at);
        [x + up, y + right]
    };
    svg.shapes([(0..corners.len()).map(pushed_out)], None, Some(pen));
}

/// Each opens the wall, and shows its swing.
fn doors(svg: &mut Svg<'_>, view: &View<'_>) {
    for door in &view.layout.doors {
        let swing = view.layout.swing(&door.rect);
        if let Some(opening) = swing.as_ref().map(|swing| swing.opening) {
            let (mut gap, thickness) = (view.patch(&opening), WALL + 0.05);
            match opening.size()[X].is_positive() {
                true => (gap.top, gap.height) = (gap.top - thickness, 2.0 * thickness),
                false => (gap.left, gap.width) = (gap.left - thickness, 2.0 * thickness),
            }
            svg.fill(gap, WHITE);
        }
        symbols::door(svg, view.patch(&door.rect));
        rules::leaves(svg, view, &swing.map(|swing| swing.leaves).unwrap_or_default());
    }
}

/// Faint lines with their coordinates, to find the table's positions by.
fn grid(svg: &mut Svg<'_>, view: &View<'_>) {
    let (unit, floor, all) = (view.layout.unit, floor(view.layout), view.patch(&view.extent));
    let style = Type::new(2.0, MUTED).anchored(Anchor::Middle);
    let widest = svg.width(&bare(unit, floor.max[X].max(floor.max[Y]).rounded_to(unit.one())), style);
    let step = round_step(unit, Length::from_metres(view.scale.0 * (widest + 3.0).max(9.0) / 1000.0));
    for axis in AXES {
        for at in (0..=floor.max[axis].steps(step)).map(|count| step * count) {
            let mut ends = [floor.min, floor.max];
            (ends[0][axis], ends[1][axis]) = (at, at);
            let [x, y] = view.point(ends[0]);
            let pieces = inside(view, Rect::spanning(ends[0], ends[1]), 1 - axis);
            svg.lines(
                pieces.into_iter().map(|piece| piece.map(|end| view.point(end))),
                Pen::solid(Color::hex(0xdde2e8), 0.08),
            );
            let outward = |by: f64| if axis == X { [x, all.bottom() + by] } else { [all.left - by, y] };
            svg.lines([[outward(WALL), outward(WALL + 1.0)]], Pen::solid(MUTED, 0.13));
            svg.text(outward(3.3), &bare(unit, at), Type { turned: axis == Y, ..style });
        }
    }
}

/// The pieces of a line along an axis that lie in the room.
fn inside(view: &View<'_>, line: Rect, axis: usize) -> Vec<[[Length; 2]; 2]> {
    let mut cuts: Vec<Rect> = view.layout.outside().iter().filter_map(|outside| outside.contact(&line)).collect();
    cuts.sort_by_key(|cut| cut.min[axis]);
    let (mut pieces, mut from) = (Vec::new(), line.min);
    for cut in cuts.into_iter().chain([Rect::point(line.max)]) {
        pieces.extend((from[axis] < cut.min[axis]).then_some([from, cut.min]));
        from = from.max(cut.max);
    }
    pieces
}

fn dimensions(svg: &mut Svg<'_>, view: &View<'_>) {
    let (layout, all) = (view.layout, view.patch(&view.extent));
    let (room, used) = (view.patch(&floor(layout)), layout.height());
    let text = |length: Length| layout.unit.format(length);
    let below = all.bottom() + 10.0;
    dimension(svg, [[room.left, below], [room.right(), below]], X, &text(layout.room.width), [-4.5, 1.2]);
    if let Some(height) = layout.room.height {
        let x = all.left - 8.0;
        dimension(svg, [[x, room.bottom()], [x, room.top]], Y, &text(height), [-1.2, 2.5]);
    }
    if marks::shows_height(layout) {
        let (x, y) = (all.right() + 6.0, view.point([Length::ZERO, used])[Y]);
        svg.lines([[[room.left, y], [room.right(), y]]], HEIGHT_LINE);
        dimension(svg, [[x, room.bottom()], [x, y]], Y, &format!("{} used", text(used)), [-4.5, 1.2]);
    }
}

/// A dimension line along an axis. Its witness lines reach from `witness[0]` to `witness[1]` across it.
fn dimension(svg: &mut Svg<'_>, ends: [Point; 2], axis: usize, text: &str, witness: [f64; 2]) {
    let across = |mut point: Point, by: f64| {
        point[1 - axis] += by;
        point
    };
    svg.lines(ends.map(|end| witness.map(|by| across(end, by))).into_iter().chain([ends]), THIN);
    svg.lines(ends.map(|[x, y]| [[x - 0.9, y + 0.9], [x + 0.9, y - 0.9]]), Pen::solid(INK, 0.3));
    let middle = AXES.map(|s| f64::midpoint(ends[0][s], ends[1][s]));
    svg.text(across(middle, -2.0), text, Type { turned: axis == Y, ..Type::new(2.7, INK).anchored(Anchor::Middle) });
}
