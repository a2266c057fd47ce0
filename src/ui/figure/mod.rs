//! Draws figures. Whatever is drawn through a [`Sketch`] can also be exported.

mod axes;
mod export;
mod floor;
mod panels;
mod scene;

pub use crate::files::teaching::figure::{Ink, Paint, Pen, Type};
pub use axes::{Axes, Scale, short_number};
pub use export::{FigureExport, export_button, offer_file, offer_rows, stage};
pub use floor::{Block, Floor, PAIR_INKS};
pub use panels::{Chart, Panel, Series};

use super::kit::notation;
use super::kit::theme::{self, Palette};
use crate::files::teaching::figure::{BASELINE, DASHES, Figure, Mark, Point};
use crate::ideal::notation::{Span, spans};
use egui::epaint::TextShape;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Galley, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, pos2, vec2};
use std::sync::Arc;

/// A figure in the making, in screen coordinates.
pub struct Sketch {
    pub area: Rect,
    pub response: Response,
    /// Whether names are a user's own, and are not set as symbols.
    pub verbatim: bool,
    painter: Painter,
    title: String,
    marks: Vec<Mark>,
}

pub fn color(palette: &Palette, ink: Ink) -> Color32 {
    match ink {
        Ink::Paper => palette.floor,
        Ink::Walkway => palette.walkway,
        Ink::Rule => palette.rule,
        Ink::Well => palette.well,
        Ink::Line => palette.line,
        Ink::Weak => palette.weak,
        Ink::Text => palette.text,
        Ink::Accent => palette.accent,
        Ink::Good => palette.good,
        Ink::Notice => palette.notice,
        Ink::Broken => palette.broken,
        Ink::Series(index) => palette.series(index),
        Ink::Fixed(rgb) => theme::color(rgb),
    }
}

fn corners(rect: Rect) -> [Pos2; 4] {
    [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
}

impl Sketch {
    /// The title names it for screen readers and in the export dialog.
    pub fn new(ui: &mut Ui, title: &str, size: Vec2, sense: Sense) -> Self {
        let (area, response) = ui.allocate_exact_size(size.max(vec2(60.0, 40.0)), sense | Sense::CLICK);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, title));
        Self { area, painter: ui.painter_at(area.expand(4.0)), ..Self::for_export(ui, title, size, response) }
    }

    /// Takes no room, and stands in for another widget when that is exported.
    pub fn for_export(ui: &Ui, title: &str, size: Vec2, response: Response) -> Self {
        let (area, painter) = (Rect::from_min_size(Pos2::ZERO, size), ui.painter().clone());
        Self { area, response, verbatim: false, painter, title: title.to_owned(), marks: Vec::new() }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Pos2>, pen: Pen) {
        self.marks.push(Mark::Line(points.into_iter().map(Point::from).collect(), pen));
    }

    /// The polygon must be convex.
    pub fn patch(&mut self, points: impl IntoIterator<Item = Pos2>, paint: impl Into<Paint>) {
        self.marks.push(Mark::Patch(points.into_iter().map(Point::from).collect(), paint.into()));
    }

    pub fn fill(&mut self, rect: Rect, paint: impl Into<Paint>) {
        self.patch(corners(rect), paint);
    }

    pub fn outline(&mut self, rect: Rect, pen: Pen) {
        self.line(corners(rect).into_iter().chain([rect.left_top()]), pen);
    }

    /// Slanting lines, which line up between rectangles.
    pub fn hatch(&mut self, rect: Rect, pen: Pen) {
        const SPACING: f32 = 7.0;
        let rect = rect.intersect(self.area);
        let [first, last] = [rect.min, rect.max].map(|corner| ((corner.x + corner.y) / SPACING).ceil() as i32);
        for sum in (first..last).map(|count| count as f32 * SPACING).filter(|_| rect.is_positive()) {
            let ends = [rect.left().max(sum - rect.bottom()), rect.right().min(sum - rect.top())];
            self.line(ends.map(|x| pos2(x, sum - x)), pen);
        }
    }

    pub fn disc(&mut self, centre: Pos2, radius: f32, paint: impl Into<Paint>) {
        self.marks.push(Mark::Disc(centre.into(), radius, paint.into()));
    }

    pub fn ring(&mut self, centre: Pos2, radius: f32, pen: Pen) {
        self.marks.push(Mark::Ring(centre.into(), radius, pen));
    }

    pub fn diamond(&mut self, centre: Pos2, radius: f32, paint: impl Into<Paint>) {
        self.patch([Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| centre + way * radius), paint);
    }

    /// `at` is level with the middle of the letters.
    pub fn text(&mut self, at: Pos2, text: &str, style: Type) {
        self.marks.push(Mark::Text(at.into(), vec![Span::plain(text)], style));
    }

    /// Text in which names become symbols.
    pub fn math(&mut self, at: Pos2, text: &str, style: Type) {
        let spans = if self.verbatim { vec![Span::plain(text)] } else { spans(text) };
        self.marks.push(Mark::Text(at.into(), spans, style));
    }

    /// The same on a plate, legible over anything.
    pub fn tag(&mut self, at: Pos2, text: &str, style: Type) {
        let width = self.galley(&spans(text), style, Color32::PLACEHOLDER).size().x;
        let centre = at + vec2((0.5 - style.anchor) * width, 0.5);
        self.fill(Rect::from_center_size(centre, vec2(width + 5.0, style.size + 3.0)), Ink::Paper.faded(0.9));
        self.math(at, text, style);
    }

    pub fn width(&self, text: &str, style: Type) -> f32 {
        self.galley(&[Span::plain(text)], style, Color32::PLACEHOLDER).size().x
    }

    fn galley(&self, spans: &[Span], style: Type, color: Color32) -> Arc<Galley> {
        let font = if style.bold { theme::bold(style.size) } else { FontId::proportional(style.size) };
        let mut job = LayoutJob::default();
        notation::append(&mut job, spans, &TextFormat::simple(font, color));
        self.painter.layout_job(job)
    }

    fn shape(&self, mark: &Mark, palette: &Palette) -> Shape {
        let paint = |Paint(ink, opacity): Paint| color(palette, ink).gamma_multiply(opacity);
        let stroke = |pen: &Pen| Stroke::new(pen.width, paint(pen.paint));
        let path = |points: &[Point]| points.iter().map(Pos2::from).collect::<Vec<_>>();
        match mark {
            Mark::Line(points, pen) if pen.dashed => {
                Shape::dashed_line(&path(points), stroke(pen), DASHES[0], DASHES[1]).into()
            }
            Mark::Line(points, pen) => Shape::line(path(points), stroke(pen)),
            Mark::Patch(points, fill) => Shape::convex_polygon(path(points), paint(*fill), Stroke::NONE),
            Mark::Disc(at, radius, fill) => Shape::circle_filled(at.into(), *radius, paint(*fill)),
            Mark::Ring(at, radius, pen) => Shape::circle_stroke(at.into(), *radius, stroke(pen)),
            Mark::Text(at, spans, style) => {
                let galley = self.galley(spans, *style, paint(style.paint));
                let baseline = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
                let offset = vec2(-style.anchor * galley.size().x, BASELINE * style.size - baseline);
                let (offset, angle) =
                    if style.turned { (offset.rot90(), -std::f32::consts::FRAC_PI_2) } else { (offset, 0.0) };
                TextShape::new(Pos2::from(at) + offset, galley, palette.text).with_angle(angle).into()
            }
        }
    }

    /// Paints the figure, and offers it for export. Its caption is the title, and then `explanation`.
    pub fn finish(self, explanation: &str) -> Response {
        let palette = Palette::of(self.painter.ctx());
        self.painter.extend(self.marks.iter().map(|mark| self.shape(mark, &palette)).collect::<Vec<_>>());
        self.offer(explanation)
    }

    pub fn offer(self, explanation: &str) -> Response {
        let (corner, size) = (self.area.min.into(), self.area.size().into());
        let caption = format!("{}. {explanation}", self.title);
        export::offer_figure(&self.response, Figure { title: self.title, caption, corner, size, marks: self.marks });
        self.response
    }
}
