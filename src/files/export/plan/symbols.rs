//! How each kind of thing looks, on the plan and in its legend. Machines are strongest, then walkways, then clearances.

use crate::files::export::svg::{Anchor, Color, INK, Patch, Pen, Point, RED, Svg, Type, WHITE};

pub const THIN: Pen = Pen::solid(INK, 0.13);
pub const HEIGHT_LINE: Pen = Pen::dashed(INK, 0.2, &[3.0, 0.9, 0.5, 0.9]);
pub const RULE: Color = Color::hex(0x7a4fa3);
pub const RULE_LINE: Pen = Pen::dashed(RULE, 0.22, &[1.4, 0.7]);
const OBSTACLE: Color = Color::hex(0x4a5461);
const ZONE_EDGE: Color = Color::hex(0x96761a);

pub fn body_fill(tint: [u8; 3]) -> Color {
    Color::from(tint).lighter(0.6)
}

pub fn body(svg: &mut Svg<'_>, patch: Patch, tint: [u8; 3]) {
    let width = 0.3f64.min(patch.width.min(patch.height) / 6.0);
    svg.rectangle(patch, Some(body_fill(tint)), Pen::solid(Color::from(tint).darker(0.5), width));
}

/// The side where a machine is worked at.
pub fn front(svg: &mut Svg<'_>, edge: [Point; 2], tint: [u8; 3]) {
    svg.lines([edge], Pen::solid(Color::from(tint).darker(0.5), 0.9));
}

pub fn clearance(svg: &mut Svg<'_>, patch: Patch, tint: [u8; 3]) {
    let tint = Color::from(tint);
    svg.rectangle(patch, Some(tint.faded(0.06)), Pen::dashed(tint.lighter(0.15), 0.12, &[0.8, 0.6]));
}

pub fn walkway(svg: &mut Svg<'_>, loops: impl IntoIterator<Item = Vec<Point>>) {
    svg.shapes(loops, Some(Color::hex(0x38a055).faded(0.14)), Some(Pen::solid(Color::hex(0x8fc29e), 0.15)));
}

pub fn obstacle(svg: &mut Svg<'_>, patch: Patch) {
    svg.rectangle(patch, Some(OBSTACLE), THIN);
}

pub fn zone(svg: &mut Svg<'_>, patch: Patch) {
    svg.fill(patch, Color::hex(0xe9c349).faded(0.2));
    svg.rectangle(patch, None, Pen::dashed(ZONE_EDGE, 0.2, &[2.0, 1.0]));
}

pub fn strict_zone(svg: &mut Svg<'_>, patch: Patch, hatched: bool) {
    svg.fill(patch, Color::hex(0xe9c349).faded(0.2));
    if hatched {
        svg.hatch(patch, false, 3.0, Pen::solid(Color::hex(0xd9bd62), 0.2));
    }
    svg.rectangle(patch, None, Pen::solid(ZONE_EDGE, 0.25));
}

/// The floor that a door keeps clear.
pub fn door(svg: &mut Svg<'_>, patch: Patch) {
    svg.fill(patch, Color::hex(0xe9c349).faded(0.12));
    svg.rectangle(patch, None, Pen::dashed(ZONE_EDGE, 0.12, &[0.8, 0.6]));
}

/// `arc` runs from the shut leaf's tip to the open one's.
pub fn leaf(svg: &mut Svg<'_>, hinge: Point, arc: Vec<Point>) {
    svg.lines(arc.last().map(|&tip| [hinge, tip]), Pen::solid(INK, 0.35));
    svg.lines([arc], THIN);
}

pub fn flow(svg: &mut Svg<'_>, arrow: [Point; 7]) {
    svg.shapes([arrow], Some(Color::hex(0x1d3f8f).faded(0.6)), None);
}

/// An edge that must lie on a wall: a row of dots.
pub fn wall_rule(svg: &mut Svg<'_>, edge: [Point; 2]) {
    svg.lines([edge], Pen::dashed(RULE, 0.7, &[0.7, 0.7]));
}

pub fn violation(svg: &mut Svg<'_>, patch: Patch) {
    svg.fill(patch, RED.faded(0.15));
    for rising in [true, false] {
        svg.hatch(patch, rising, 1.2, Pen::solid(RED, 0.12));
    }
    svg.rectangle(patch, None, Pen::solid(RED, 0.3));
}

/// The mark that ties a violation on the plan to its line in the list.
pub fn violation_mark(svg: &mut Svg<'_>, centre: Point, index: usize) {
    let letters = crate::files::table::column_letter(index);
    svg.disc(centre, 1.95, WHITE);
    svg.disc(centre, 1.7, RED);
    svg.text(
        centre,
        &letters,
        Type::new(if letters.len() > 1 { 1.7 } else { 2.1 }, WHITE).bold().anchored(Anchor::Middle),
    );
}
