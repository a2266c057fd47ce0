//! The lines of a PDF's page as a drawing, in millimetres of paper from its bottom-left corner.

use super::blocks::{add_stroke, drop_far_strokes};
use super::clipping::Boundary;
use super::options::CadDrawing;
use super::units::{Statements, printed_scale};
use crate::files::backdrop::pdf::Sheet;
use crate::files::reading::limits;
use crate::layout::underlay::linework::{Layer, Linework, Manner, Stroke};
use crate::layout::{Drawing, Frame, Unit};
use hayro::hayro_interpret::font::Glyph;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, GlyphDrawMode, Image, InterpreterCache, Paint, PathDrawMode, SoftMask,
    interpret_page,
};
use kurbo::{Affine, BezPath, ParamCurve, PathEl, PathSeg, Point, Rect};
use std::sync::Arc;

pub const NO_LINES: &str = "has no lines to find a room in, but it can be a layout's backdrop";
/// For each piece of a curve. A quarter circle is one piece.
const LINES_IN_A_CURVE: u32 = 8;
/// Further pens share the last layer of their manner.
const MOST_LAYERS: usize = 60;
/// Of the clips that are in force, only this many of the innermost cut.
const MOST_CLIPS: usize = 4;
const MOST_LETTERS: usize = 100_000;

/// All that a page draws, as far as it matters for finding a room.
#[derive(Default)]
pub struct Survey {
    layers: Vec<Layer>,
    strokes: Vec<Stroke>,
    points: usize,
    clips: Vec<Boundary>,
    text: String,
    last_letter: Point,
    /// In square millimetres.
    pictured: f64,
    /// Of the largest picture.
    pub most_pixels: usize,
}

impl Survey {
    pub fn of(sheet: &Sheet<'_>) -> Self {
        let (page, cache, mut survey) = (sheet.page, InterpreterCache::new(), Self::default());
        let on_paper = Affine::scale(sheet.millimetres_a_point()) * page.initial_transform(false).to_kurbo();
        let all = Rect::from_origin_size(Point::ZERO, sheet.millimetres());
        let mut context = Context::new(on_paper, all, &cache, page.xref(), sheet.settings());
        interpret_page(page, &mut context, &mut survey);
        survey
    }

    /// A PDF has no layers to go by, so each pen gets one.
    fn layer(&mut self, name: String, manner: Manner) -> usize {
        let name = if self.layers.len() < MOST_LAYERS { name } else { "Other pens".to_owned() };
        let layer = Layer { name, manner };
        self.layers.iter().position(|known| *known == layer).unwrap_or_else(|| {
            self.layers.push(layer);
            self.layers.len() - 1
        })
    }
}

pub fn read(bytes: Vec<u8>, number: usize) -> Result<CadDrawing, String> {
    Sheet::with(bytes, number, |sheet| {
        let Survey { layers, mut strokes, points, text, pictured, .. } = Survey::of(sheet);
        limits::drawing_points(points)?;
        drop_far_strokes(&mut strokes);
        // A scan may have a frame or a stamp drawn over it.
        let is_scan = pictured > 0.5 * sheet.millimetres().area() && points < 1000;
        if is_scan || strokes.iter().all(|stroke| layers[stroke.layer].manner == Manner::Filled && points < 10) {
            return Err(format!("page {number} {NO_LINES}"));
        }
        let (shown, lines) = (vec![true; layers.len()], Linework::new(layers, strokes, 4));
        crate::files::document::require_room_for(&lines)?;
        let unit = super::names::unit_code(Unit::Mm);
        let statements =
            Statements { unit, is_paper: true, printed_scale: printed_scale(&text), dimensions: Vec::new() };
        let drawing = Drawing { lines: Arc::new(lines), shown, frame: Frame::plain(Unit::Mm.one()), stated_unit: unit };
        let mut notes = sheet.notes();
        notes.extend((pictured > 0.0).then(|| "Not drawn: the pictures on the page".to_owned()));
        Ok(CadDrawing { drawing, texts: Vec::new(), statements, pages: Some(sheet.of), notes })
    })
}

/// Each of a path's pieces. A fill closes them.
fn polylines(path: &BezPath, is_filled: bool) -> Vec<Vec<Point>> {
    let pieces = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let polyline = |piece: &[PathEl]| {
        let mut points: Vec<Point> = piece[0].end_point().into_iter().collect();
        for segment in kurbo::segments(piece.iter().copied()) {
            let count = if matches!(segment, PathSeg::Line(_)) { 1 } else { LINES_IN_A_CURVE };
            points.extend((1..=count).map(|step| segment.eval(f64::from(step) / f64::from(count))));
        }
        points.extend(points.first().copied().filter(|_| is_filled));
        points
    };
    pieces.filter(|piece| matches!(piece[0], PathEl::MoveTo(_))).map(polyline).collect()
}

impl<'a> Device<'a> for Survey {
    fn draw_path(&mut self, path: &BezPath, transform: Affine, paint: &Paint<'a>, mode: &PathDrawMode) {
        let [red, green, blue, alpha] =
            if let Paint::Color(color) = paint { color.to_rgba().to_rgba8() } else { [0, 0, 0, 255] };
        let is_unseen = alpha == 0 || red.min(green).min(blue) >= 250;
        if is_unseen || self.points > limits::DRAWING_POINTS {
            return;
        }
        let color =
            if red.max(green).max(blue) < 64 { String::new() } else { format!(", #{red:02x}{green:02x}{blue:02x}") };
        let layer = match mode {
            PathDrawMode::Fill(_) => self.layer(format!("Shapes{color}"), Manner::Filled),
            PathDrawMode::Stroke(pen) => {
                let width = f64::from(pen.line_width) * transform.determinant().abs().sqrt();
                let manner = if pen.dash_array.is_empty() { Manner::Plain } else { Manner::Dashed };
                self.layer(format!("Pen {width:.2} mm{color}"), manner)
            }
        };
        let mut pieces = polylines(&(transform * path), matches!(mode, PathDrawMode::Fill(_)));
        for clip in self.clips.iter().rev().take(MOST_CLIPS) {
            pieces = pieces.iter().flat_map(|points| clip.cut(points)).collect();
        }
        for points in pieces {
            self.points += points.len();
            add_stroke(&mut self.strokes, Stroke { layer, points });
        }
    }

    /// A clip of several pieces counts as the box round them.
    fn push_clip_path(&mut self, clip: &ClipPath) {
        let corners = match <[_; 1]>::try_from(polylines(&clip.path, false)) {
            Ok([corners]) => corners,
            Err(_) => {
                let all = clip.path.control_box();
                vec![all.origin(), Point::new(all.x1, all.y1)]
            }
        };
        self.clips.push(Boundary::new(corners));
    }

    fn pop_clip_path(&mut self) {
        self.clips.pop();
    }

    fn draw_glyph(&mut self, glyph: &Glyph<'a>, transform: Affine, own: Affine, _: &Paint<'a>, _: &GlyphDrawMode) {
        let (placed, text) = (transform * own, &mut self.text);
        // A font's letters are 1,000 high. One that starts further off than that begins another text.
        let (at, height) = (placed * Point::ZERO, 1000.0 * placed.determinant().abs().sqrt());
        text.extend((std::mem::replace(&mut self.last_letter, at).distance(at) > 1.5 * height).then_some('\n'));
        match glyph.as_unicode().filter(|_| text.len() < MOST_LETTERS) {
            Some(BfString::Char(letter)) => text.push(letter),
            Some(BfString::String(letters)) => text.push_str(&letters),
            None => {}
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, transform: Affine) {
        let pixels = (image.width() as usize).saturating_mul(image.height() as usize);
        self.pictured += transform.determinant().abs() * pixels as f64;
        self.most_pixels = self.most_pixels.max(pixels);
    }

    fn set_soft_mask(&mut self, _: Option<SoftMask<'a>>) {}
    fn set_blend_mode(&mut self, _: BlendMode) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
