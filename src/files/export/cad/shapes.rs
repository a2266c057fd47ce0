//! The entities of a DXF: polylines and texts, given in the room's coordinates.

use super::file::CadFile;
use crate::files::cad::names::{LABELS, literal};
use crate::files::export::wording::{LONGEST_NAME, is_ideograph};
use crate::files::reading::text::shortened;
use crate::layout::underlay::drawing::{in_metres, rect_in_metres};
use crate::layout::{Frame, Length, Rect, Unit};

/// The coordinates of the file: the layout's own, or those of the drawing that it lies on.
#[derive(Clone, Copy)]
pub enum Space {
    Own(Unit),
    Source(Frame),
}

pub struct Shapes<'a> {
    pub file: &'a mut CadFile,
    pub space: Space,
    /// The height of the largest letters.
    pub letters: Length,
}

impl Space {
    pub fn length(self, length: Length) -> String {
        match self {
            Self::Own(unit) => unit.decimal(length),
            Self::Source(frame) => short(length.ratio(frame.scale)),
        }
    }

    pub fn point(self, point: [Length; 2]) -> [String; 2] {
        match self {
            Self::Own(unit) => point.map(|at| unit.decimal(at)),
            Self::Source(frame) => {
                let at = frame.drawing_from_room() * in_metres(point);
                [at.x, at.y].map(short)
            }
        }
    }

    /// The least and the greatest corner.
    pub fn bounds(self, rect: &Rect) -> [[String; 2]; 2] {
        let Self::Source(frame) = self else { return [rect.min, rect.max].map(|corner| self.point(corner)) };
        let bounds = frame.drawing_from_room().transform_rect_bbox(rect_in_metres(rect));
        [[bounds.x0, bounds.y0], [bounds.x1, bounds.y1]].map(|corner| corner.map(short))
    }

    fn turn(self) -> f64 {
        if let Self::Source(frame) = self { frame.turn } else { 0.0 }
    }
}

/// Without the noise in a float's last digits.
fn short(number: f64) -> String {
    format!("{number:.8}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Shapes<'_> {
    fn polyline(&mut self, layer: &str, points: &[[Length; 2]], closed: bool, width: Length) {
        self.file.entity("LWPOLYLINE", layer, "Polyline");
        self.file.put(&[(90, &points.len()), (70, &u8::from(closed))]);
        if width.is_positive() {
            self.file.put(&[(43, &self.space.length(width))]);
        }
        for &point in points {
            let [x, y] = self.space.point(point);
            self.file.put(&[(10, &x), (20, &y)]);
        }
    }

    pub fn polygon(&mut self, layer: &str, corners: &[[Length; 2]]) {
        self.polyline(layer, corners, true, Length::ZERO);
    }

    pub fn line(&mut self, layer: &str, points: &[[Length; 2]]) {
        self.polyline(layer, points, false, Length::ZERO);
    }

    /// A thick line. At a `weight` of 1 it is a quarter as wide as the letters are high.
    pub fn bar(&mut self, layer: &str, ends: [[Length; 2]; 2], weight: f64) {
        self.polyline(layer, &ends, false, self.letters * (100.0 * weight) as i128 / 400);
    }

    /// Small, level text.
    pub fn note(&mut self, layer: &str, text: &str, centre: [Length; 2]) {
        self.text(layer, &shortened(text, LONGEST_NAME), centre, self.letters * 3 / 5, 0.0);
    }

    /// Centred, along the longer side, and small enough to stay inside.
    pub fn label(&mut self, name: &str, rect: &Rect) {
        let name = shortened(name, LONGEST_NAME);
        let [width, height] = rect.size();
        let half_letters: i128 = name.chars().map(|c| if is_ideograph(c) { 4 } else { 2 }).sum();
        let fitting =
            |along: Length, across: Length| (along * 2 / half_letters.max(1)).min(across / 2).min(self.letters);
        let level = fitting(width, height);
        let upright = fitting(height, width);
        let (size, angle) = if upright * 3 > level * 4 { (upright, 90.0) } else { (level, 0.0) };
        self.text(LABELS, &name, rect.centre(), size, angle);
    }

    pub fn text(&mut self, layer: &str, text: &str, centre: [Length; 2], size: Length, angle: f64) {
        let [x, y] = self.space.point(centre);
        let size = self.space.length(size.max(Length::from_ticks(1)));
        self.file.entity("TEXT", layer, "Text");
        self.file.put(&[
            (10, &x),
            (20, &y),
            (30, &0),
            (40, &size),
            (1, &literal(text)),
            (50, &(angle + self.space.turn())),
        ]);
        self.file.put(&[(72, &1), (11, &x), (21, &y), (31, &0), (100, &"AcDbText"), (73, &2)]);
    }
}
