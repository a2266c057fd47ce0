//! A plot, a tree or a drawing as plain marks, which the window paints and which is saved as SVG, PNG or PDF.

pub use crate::files::export::svg::{BASELINE, SUBSCRIPT_SIZE};

use crate::files::export::svg::{self, Anchor, Color, Fonts, Patch, Svg};
use crate::files::export::{self, Format};
use crate::ideal::notation::Span;

/// In points, with y down.
pub type Point = [f32; 2];

/// The length of a dash, and of the gap after it.
pub const DASHES: [f32; 2] = [5.0, 4.0];
const MARGIN: f32 = 8.0;
/// Of an SVG, so that the PNG of a large tree still fits in memory.
const LONGEST_SIDE: f64 = 3600.0;
const CAPTION_SIZE: f64 = 13.0;
const CAPTION_LINE: f64 = 18.0;
/// A narrower figure is centred over its caption.
const LEAST_CAPTION_WIDTH: f32 = 320.0;
const MILLIMETRES_A_POINT: f64 = 25.4 / 96.0;

/// A colour by its meaning, so that a figure from a dark window can be saved for white paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Paper,
    Walkway,
    Rule,
    Well,
    Line,
    Weak,
    Text,
    Accent,
    Good,
    Notice,
    Broken,
    Series(usize),
    Fixed([u8; 3]),
}

/// An ink and its opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint(pub Ink, pub f32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub paint: Paint,
    pub width: f32,
    pub dashed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type {
    pub size: f32,
    pub paint: Paint,
    pub bold: bool,
    /// The share of the text that comes before its point: 0, a half or 1.
    pub anchor: f32,
    /// Whether it reads upwards.
    pub turned: bool,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Line(Vec<Point>, Pen),
    /// A convex polygon.
    Patch(Vec<Point>, Paint),
    Disc(Point, f32, Paint),
    Ring(Point, f32, Pen),
    Text(Point, Vec<Span>, Type),
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub title: String,
    /// Printed under an exported figure.
    pub caption: String,
    pub corner: Point,
    pub size: Point,
    pub marks: Vec<Mark>,
}

impl Ink {
    pub fn faded(self, opacity: f32) -> Paint {
        Paint(self, opacity)
    }

    pub fn pen(self, width: f32) -> Pen {
        Paint::from(self).pen(width)
    }

    pub fn text(self, size: f32) -> Type {
        Type { size, paint: self.into(), bold: false, anchor: 0.0, turned: false }
    }
}

impl From<Ink> for Paint {
    fn from(ink: Ink) -> Self {
        Self(ink, 1.0)
    }
}

impl Paint {
    pub fn pen(self, width: f32) -> Pen {
        Pen { paint: self, width, dashed: false }
    }
}

impl Pen {
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

impl Type {
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn centred(self) -> Self {
        Self { anchor: 0.5, ..self }
    }

    pub fn ending(self) -> Self {
        Self { anchor: 1.0, ..self }
    }
}

impl Figure {
    /// `format` is SVG, PNG or PDF.
    pub fn export(&self, format: Format, color: &dyn Fn(Ink) -> [u8; 3]) -> Result<Vec<u8>, String> {
        let texts =
            self.marks.iter().flat_map(|mark| if let Mark::Text(_, spans, _) = mark { &spans[..] } else { &[] });
        let fonts = Fonts::covering(texts.flat_map(|span| span.text.chars()).chain(self.caption.chars()));
        let width = f64::from(self.size[0] + 2.0 * self.indent());
        let mut lines = fonts.wrap(&self.caption, CAPTION_SIZE, false, width);
        lines.retain(|line| !line.is_empty());
        let (margin, foot) = (f64::from(MARGIN), f64::from(self.size[1] + 2.0 * MARGIN));
        let caption_height = if lines.is_empty() { 0.0 } else { CAPTION_LINE * lines.len() as f64 + margin };
        let size = [width + 2.0 * margin, foot + caption_height];
        let mut svg = Svg::new(&fonts);
        svg.fill(Patch::new([0.0; 2], size), color(Ink::Paper).into());
        svg.rounded(|svg| self.marks.iter().for_each(|mark| self.draw(svg, mark, color)));
        for (index, line) in lines.iter().enumerate() {
            let at = [margin, foot + CAPTION_LINE * (index as f64 + 0.5)];
            svg.text(at, line, svg::Type::new(CAPTION_SIZE, color(Ink::Text).into()));
        }
        // Twice the size on screen makes a PNG sharp enough for a slide.
        let zoom = (LONGEST_SIDE / size[0].max(size[1])).min(2.0);
        export::from_svg(svg.finish(size, zoom * MILLIMETRES_A_POINT, &self.title), &self.title, format, &fonts)
    }

    fn indent(&self) -> f32 {
        if self.caption.is_empty() { 0.0 } else { (LEAST_CAPTION_WIDTH - self.size[0]).max(0.0) / 2.0 }
    }

    fn draw(&self, svg: &mut Svg<'_>, mark: &Mark, color: &dyn Fn(Ink) -> [u8; 3]) {
        let inset = [MARGIN + self.indent(), MARGIN];
        let point = |at: &Point| [0, 1].map(|s| f64::from(at[s] - self.corner[s] + inset[s]));
        let paint = |Paint(ink, opacity): Paint| Color::from(color(ink)).faded(opacity.into());
        let pen = |it: &Pen| svg::Pen::dashed(paint(it.paint), it.width.into(), if it.dashed { &DASHES } else { &[] });
        match mark {
            Mark::Line(points, line) => svg.lines([points.iter().map(point)], pen(line)),
            Mark::Patch(points, fill) => svg.shapes([points.iter().map(point)], Some(paint(*fill)), None),
            Mark::Disc(at, radius, fill) => svg.disc(point(at), (*radius).into(), paint(*fill)),
            Mark::Ring(at, radius, line) => svg.circle(point(at), (*radius).into(), None, Some(pen(line))),
            Mark::Text(at, spans, Type { size, paint: fill, bold, anchor, turned }) => {
                let anchor = [Anchor::Start, Anchor::Middle, Anchor::End][(2.0 * anchor) as usize];
                let style =
                    svg::Type { size: (*size).into(), bold: *bold, color: paint(*fill), anchor, turned: *turned };
                svg.spans(point(at), spans, style);
            }
        }
    }
}
