//! The one SVG writer, for plans and for figures. PDF and PNG are made from what it writes.

mod fonts;
mod patch;
pub mod render;
mod style;

pub use fonts::Fonts;
pub use patch::{Patch, Point};
pub use style::{Anchor, Color, FAINT, INK, MUTED, Pen, RED, Type, WHITE};

use crate::files::reading::fields::color_text;
use crate::files::reading::text::shortened;
use crate::ideal::notation::Span;
use fonts::FAMILY;

/// From the middle of the capitals down to the baseline, as a share of the text's size.
pub const BASELINE: f32 = 0.364;
/// A subscript's size, and how far it drops, likewise.
pub const SUBSCRIPT_SIZE: f32 = 0.76;
const SUBSCRIPT_DROP: f32 = 0.2;

pub struct Svg<'a> {
    pub fonts: &'a Fonts,
    body: String,
}

impl<'a> Svg<'a> {
    pub fn new(fonts: &'a Fonts) -> Self {
        Self { fonts, body: String::new() }
    }

    /// A length of 1 is printed `millimetres` long.
    pub fn finish(self, size: [f64; 2], millimetres: f64, title: &str) -> String {
        let [width, height] = size.map(number);
        let [across, down] = size.map(|side| number(side * millimetres));
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{across}mm" height="{down}mm" viewBox="0 0 {width} {height}" font-family="{FAMILY}">
<title>{}</title>
<rect width="{width}" height="{height}" fill="white"/>
{}</svg>
"#,
            escaped(title),
            self.body
        )
    }

    fn element(&mut self, element: String) {
        self.body.extend([&element, "\n"]);
    }

    fn group(&mut self, opening: String, draw: impl FnOnce(&mut Self)) {
        self.element(opening);
        draw(self);
        self.element("</g>".to_owned());
    }

    /// A named group, which drawing programs show as a layer.
    pub fn layer(&mut self, id: &str, draw: impl FnOnce(&mut Self)) {
        self.group(format!(r#"<g id="{id}">"#), draw);
    }

    /// A group whose title viewers show as a tooltip.
    pub fn titled(&mut self, title: &str, draw: impl FnOnce(&mut Self)) {
        self.group(format!("<g><title>{}</title>", escaped(title)), draw);
    }

    /// A group whose lines have round ends and bends.
    pub fn rounded(&mut self, draw: impl FnOnce(&mut Self)) {
        self.group(r#"<g stroke-linejoin="round" stroke-linecap="round">"#.to_owned(), draw);
    }

    pub fn fill(&mut self, patch: Patch, color: Color) {
        self.element(format!("<rect {} {}/>", place(patch), look(Some(color), None)));
    }

    pub fn rectangle(&mut self, patch: Patch, fill: Option<Color>, pen: Pen) {
        self.element(format!("<rect {} {}/>", place(patch), look(fill, Some(pen))));
    }

    pub fn circle(&mut self, centre: Point, radius: f64, fill: Option<Color>, pen: Option<Pen>) {
        let [x, y] = centre.map(number);
        self.element(format!(r#"<circle cx="{x}" cy="{y}" r="{}" {}/>"#, number(radius), look(fill, pen)));
    }

    pub fn disc(&mut self, centre: Point, radius: f64, color: Color) {
        self.circle(centre, radius, Some(color), None);
    }

    fn path(&mut self, path: String, fill: Option<Color>, pen: Option<Pen>) {
        if !path.is_empty() {
            self.element(format!(r#"<path d="{path}" {}/>"#, look(fill, pen)));
        }
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item: IntoIterator<Item = Point>>, pen: Pen) {
        self.path(lines.into_iter().map(path_through).collect(), None, Some(pen));
    }

    /// Closed shapes, filled as one. A shape that runs the other way round is a hole.
    pub fn shapes(
        &mut self,
        shapes: impl IntoIterator<Item: IntoIterator<Item = Point>>,
        fill: Option<Color>,
        pen: Option<Pen>,
    ) {
        self.path(shapes.into_iter().map(|corners| path_through(corners) + "Z").collect(), fill, pen);
    }

    /// Diagonals, as real lines: PDF viewers blur patterns. They line up from one patch to the next.
    pub fn hatch(&mut self, patch: Patch, rising: bool, spacing: f64, pen: Pen) {
        let sign = if rising { 1.0 } else { -1.0 };
        let (low, high) = if rising { (patch.top, patch.bottom()) } else { (-patch.bottom(), -patch.top) };
        let steps = ((patch.left + low) / spacing).ceil() as i64..=((patch.right() + high) / spacing).floor() as i64;
        let diagonal =
            |sum: f64| [patch.left.max(sum - high), patch.right().min(sum - low)].map(|x| [x, sign * (sum - x)]);
        self.lines(steps.map(|step| diagonal(step as f64 * spacing)), pen);
    }

    /// `at` is halfway up the capitals.
    pub fn text(&mut self, at: Point, text: &str, style: Type) {
        if !text.is_empty() {
            self.set(at, "", &escaped(text), style);
        }
    }

    /// Text with subscripts.
    pub fn spans(&mut self, at: Point, spans: &[Span], style: Type) {
        let mut dropped = 0.0;
        let set = |span: &Span| {
            let [size, drop] = if span.subscript { [SUBSCRIPT_SIZE, SUBSCRIPT_DROP] } else { [1.0, 0.0] };
            let shift = drop - std::mem::replace(&mut dropped, drop);
            let [size, shift] = [size, shift].map(|share| number(f64::from(share) * style.size));
            format!(r#"<tspan font-size="{size}" dy="{shift}">{}</tspan>"#, escaped(&span.text))
        };
        self.set(at, r#" xml:space="preserve""#, &spans.iter().map(set).collect::<String>(), style);
    }

    fn set(&mut self, at: Point, attributes: &str, markup: &str, style: Type) {
        let [x, y, size] = [at[0], at[1], style.size].map(number);
        let baseline = number(at[1] + f64::from(BASELINE) * style.size);
        let anchor = match style.anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        let weight = if style.bold { r#" font-weight="600""# } else { "" };
        let turn = if style.turned { format!(r#" transform="rotate(-90 {x} {y})""#) } else { String::new() };
        let fill = paint("fill", style.color);
        self.element(format!(
            r#"<text x="{x}" y="{baseline}" font-size="{size}" {fill}{weight}{anchor}{turn}{attributes}>{markup}</text>"#
        ));
    }

    /// Shrinks the text a little to fit, and then cuts it short.
    pub fn text_within(&mut self, at: Point, text: &str, style: Type, width: f64) {
        let size = (style.size * width / self.width(text, style)).clamp(0.7 * style.size, style.size);
        let style = Type { size, ..style };
        let cut = (1..=text.chars().count()).rev().map(|most| shortened(text, most));
        let fitting = cut.into_iter().find(|text| self.width(text, style) <= width + 1e-6);
        self.text(at, &fitting.unwrap_or_default(), style);
    }

    pub fn width(&self, text: &str, style: Type) -> f64 {
        self.fonts.width(text, style.size, style.bold)
    }

    pub fn image(&mut self, patch: Patch, url: &str) {
        self.element(format!(r#"<image {} preserveAspectRatio="none" xlink:href="{url}"/>"#, place(patch)));
    }
}

/// Users' text inside XML.
fn escaped(text: &str) -> String {
    shortened(text, usize::MAX).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn place(patch: Patch) -> String {
    let [x, y, width, height] = [patch.left, patch.top, patch.width, patch.height].map(number);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn paint(part: &str, Color { rgb, opacity }: Color) -> String {
    let color = format!(r#"{part}="{}""#, color_text(rgb));
    if opacity < 1.0 { format!(r#"{color} {part}-opacity="{}""#, number(opacity)) } else { color }
}

fn look(fill: Option<Color>, pen: Option<Pen>) -> String {
    let mut look = fill.map_or(r#"fill="none""#.to_owned(), |fill| paint("fill", fill));
    let Some(Pen { color, width, dashes }) = pen else { return look };
    look += &format!(r#" {} stroke-width="{}""#, paint("stroke", color), number(width));
    if !dashes.is_empty() {
        look += &format!(r#" stroke-dasharray="{}""#, Vec::from_iter(dashes.iter().map(f32::to_string)).join(" "));
    }
    look
}

fn path_through(points: impl IntoIterator<Item = Point>) -> String {
    let step =
        |(index, [x, y]): (usize, Point)| format!("{}{} {}", if index == 0 { 'M' } else { 'L' }, number(x), number(y));
    points.into_iter().enumerate().map(step).collect()
}

fn number(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}
