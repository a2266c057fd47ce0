//! The grid and the dimensions.

use super::symbols::{HEIGHT_LINE, THIN, WALL};
use super::view::View;
use crate::files::export::paper::round_step;
use crate::files::export::svg::{Anchor, Color, INK, MUTED, Pen, Point, Svg, Type};
use crate::files::export::wording::bare;
use crate::layout::{AXES, Layout, Length, Rect, X, Y};
use crate::scene::Building;

/// Faint lines with their coordinates, to find the table's positions by.
pub fn grid(svg: &mut Svg<'_>, view: &View<'_>, building: &Building) {
    let unit = view.layout.unit;
    let floor = building.floor;
    let all = view.patch(&view.extent);
    let style = Type::new(2.0, MUTED).anchored(Anchor::Middle);
    let widest = svg.width(&bare(unit, floor.max[X].max(floor.max[Y]).rounded_to(unit.one())), style);
    let step = round_step(unit, view.length((widest + 3.0).max(9.0)));
    for axis in AXES {
        for at in (0..=floor.max[axis].steps(step)).map(|count| step * count) {
            let mut ends = [floor.min, floor.max];
            (ends[0][axis], ends[1][axis]) = (at, at);
            let [x, y] = view.point(ends[0]);
            let pieces = inside(building, Rect::spanning(ends[0], ends[1]), 1 - axis);
            svg.lines(pieces.into_iter().map(|piece| view.line(piece)), Pen::solid(Color::hex(0xdde2e8), 0.08));
            let outward = |by: f64| if axis == X { [x, all.bottom() + by] } else { [all.left - by, y] };
            svg.lines([[outward(WALL), outward(WALL + 1.0)]], Pen::solid(MUTED, 0.13));
            svg.text(outward(3.3), &bare(unit, at), Type { turned: axis == Y, ..style });
        }
    }
}

/// The pieces of a line along an axis that lie in the room.
fn inside(building: &Building, line: Rect, axis: usize) -> Vec<[[Length; 2]; 2]> {
    let mut cuts: Vec<Rect> = building.outside.iter().filter_map(|outside| outside.contact(&line)).collect();
    cuts.sort_by_key(|cut| cut.min[axis]);
    let mut pieces = Vec::new();
    let mut from = line.min;
    for cut in cuts.into_iter().chain([Rect::point(line.max)]) {
        pieces.extend((from[axis] < cut.min[axis]).then_some([from, cut.min]));
        from = from.max(cut.max);
    }
    pieces
}

/// The height used matters only where it is what a solver shortens, and is not the room's own.
pub fn shows_height(layout: &Layout) -> bool {
    let used = layout.height();
    layout.flows.is_empty() && used.is_positive() && layout.room.height != Some(used)
}

pub fn dimensions(svg: &mut Svg<'_>, view: &View<'_>, building: &Building) {
    let layout = view.layout;
    let all = view.patch(&view.extent);
    let room = view.patch(&building.floor);
    let used = layout.height();
    let text = |length: Length| layout.unit.format(length);
    let below = all.bottom() + 10.0;
    dimension(svg, [[room.left, below], [room.right(), below]], X, &text(layout.room.width), [-4.5, 1.2]);
    if let Some(height) = layout.room.height {
        let x = all.left - 8.0;
        dimension(svg, [[x, room.bottom()], [x, room.top]], Y, &text(height), [-1.2, 2.5]);
    }
    if shows_height(layout) {
        let x = all.right() + 6.0;
        let y = view.point([Length::ZERO, used])[Y];
        svg.lines([[[room.left, y], [room.right(), y]]], HEIGHT_LINE);
        dimension(svg, [[x, room.bottom()], [x, y]], Y, &format!("{} used", text(used)), [-4.5, 1.2]);
    }
}

pub fn ticked_line(svg: &mut Svg<'_>, ends: [Point; 2]) {
    svg.lines([ends], THIN);
    svg.lines(ends.map(|[x, y]| [[x - 0.9, y + 0.9], [x + 0.9, y - 0.9]]), Pen::solid(INK, 0.3));
}

/// A dimension line along an axis. Its witness lines reach from `witness[0]` to `witness[1]` across it.
fn dimension(svg: &mut Svg<'_>, ends: [Point; 2], axis: usize, text: &str, witness: [f64; 2]) {
    let across = |mut point: Point, by: f64| {
        point[1 - axis] += by;
        point
    };
    svg.lines(ends.map(|end| witness.map(|by| across(end, by))), THIN);
    ticked_line(svg, ends);
    let middle = AXES.map(|s| f64::midpoint(ends[0][s], ends[1][s]));
    svg.text(across(middle, -2.0), text, Type { turned: axis == Y, ..Type::new(2.7, INK).anchored(Anchor::Middle) });
}
