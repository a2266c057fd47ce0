//! How each kind of thing looks, on the plan and in its legend. Machines are strongest, then walkways, then clearances.

use crate::files::export::svg::{Anchor, Color, INK, Patch, Pen, Point, RED, Svg, Type, WHITE};
use crate::layout::Port;
use crate::scene::Look;

pub const THIN: Pen = Pen::solid(INK, 0.13);
pub const HEIGHT_LINE: Pen = Pen::dashed(INK, 0.2, &[3.0, 0.9, 0.5, 0.9]);
pub const RULE: Color = Color::hex(0x7a4fa3);
/// How thick walls are drawn.
pub const WALL: f64 = 0.7;
const BUSY: Color = Color::hex(0xe08e0b);
const FLOW: Color = Color::hex(0x1d3f8f);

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

pub fn walkway(svg: &mut Svg<'_>, loops: impl IntoIterator<Item: IntoIterator<Item = Point>>) {
    svg.shapes(loops, Some(Color::hex(0x38a055).faded(0.14)), Some(Pen::solid(Color::hex(0x8fc29e), 0.15)));
}

pub fn area(svg: &mut Svg<'_>, patch: Patch, look: Look) {
    let tint = Color::from(look.tint);
    let edge = Pen::dashed(tint.darker(0.4), 0.18, if look.is_dashed { &[1.6, 0.9] } else { &[] });
    if look.is_hatched {
        svg.hatch(patch, false, 3.0, Pen::solid(tint.darker(0.05), 0.2));
    }
    svg.rectangle(patch, Some(tint.faded(look.wash.into())), edge);
}

/// The aisles' floor as one surface, within its painted edges.
pub fn kerbs(svg: &mut Svg<'_>, loops: impl IntoIterator<Item: IntoIterator<Item = Point>>) {
    let tint = Color::from(Look::AISLE.tint);
    svg.shapes(loops, Some(tint.faded(Look::AISLE.wash.into())), Some(Pen::solid(tint.darker(0.25), 0.4)));
}

pub fn ghost(svg: &mut Svg<'_>, patch: Patch) {
    svg.rectangle(patch, None, Pen::dashed(Color::hex(0x7b8794), 0.25, &[0.9, 0.7]));
}

pub fn crossing(svg: &mut Svg<'_>, patch: Patch) {
    let radius = (patch.width / 2.0).max(patch.height / 2.0);
    svg.circle(patch.centre(), radius, Some(BUSY.faded(0.25)), Some(Pen::solid(BUSY, 0.4)));
}

/// `arc` runs from the shut leaf's tip to the open one's.
pub fn leaf(svg: &mut Svg<'_>, hinge: Point, arc: Vec<Point>) {
    svg.lines(arc.last().map(|&tip| [hinge, tip]), Pen::solid(INK, 0.35));
    svg.lines([arc], THIN);
}

pub fn flow(svg: &mut Svg<'_>, arrow: [Point; 7]) {
    svg.shapes([arrow], Some(FLOW.faded(0.6)), None);
}

pub fn port(svg: &mut Svg<'_>, at: Point, port: Port) {
    svg.circle(at, 0.6, Some(if port == Port::In { WHITE } else { FLOW }), Some(Pen::solid(FLOW, 0.2)));
}

/// The busier a stretch, the wider and the warmer. It is opaque, so that no joint shows.
pub fn route(svg: &mut Svg<'_>, line: Patch, weight: f64, is_busy: bool) {
    let color = if is_busy { BUSY } else { FLOW.lighter(0.4 - 0.5 * weight) };
    svg.fill(line.grown((0.3 + 1.7 * weight) / 2.0), color);
}

pub fn load(svg: &mut Svg<'_>, at: Point, amount: &str) {
    let style = Type::new(2.0, Color::hex(0x9a6400)).bold().anchored(Anchor::Middle);
    svg.rectangle(Patch::around(at, [svg.width(amount, style) + 1.4, 2.8]), Some(WHITE), Pen::solid(style.color, 0.12));
    svg.text(at, amount, style);
}

pub fn rule_edge(svg: &mut Svg<'_>, edge: [Point; 2]) {
    svg.lines([edge], Pen::dashed(RULE, 0.7, &[0.7, 0.7]));
}

pub fn rule_line(svg: &mut Svg<'_>, ends: [Point; 2], color: Color) {
    svg.lines([ends], Pen::dashed(color, 0.25, &[1.4, 0.7]));
    ends.into_iter().for_each(|end| svg.disc(end, 0.45, color));
}

pub fn reserved(svg: &mut Svg<'_>, patch: Patch) {
    svg.rectangle(patch, Some(RULE.faded(0.14)), Pen::solid(RULE.faded(0.6), 0.12));
}

pub fn hull(svg: &mut Svg<'_>, patch: Patch, color: Color) {
    svg.rectangle(patch, None, Pen::dashed(color, 0.22, &[2.4, 1.0]));
}

pub fn violation(svg: &mut Svg<'_>, patch: Patch, is_filled: bool) {
    let patch = if is_filled { patch } else { patch.grown(0.3) };
    if is_filled {
        svg.hatch(patch, true, 1.2, Pen::solid(RED, 0.12));
        svg.hatch(patch, false, 1.2, Pen::solid(RED, 0.12));
    }
    svg.rectangle(patch, Some(RED.faded(0.15)), Pen::solid(RED, 0.3));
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
