//! Where the room lies on the paper.

use crate::files::export::paper::Scale;
use crate::files::export::svg::{Patch, Point};
use crate::layout::{AXES, Layout, Length, Rect, X, Y};

pub struct View<'a> {
    pub layout: &'a Layout,
    pub scale: Scale,
    pub extent: Rect,
    /// Where the extent's top-left corner is on the paper.
    pub corner: Point,
}

impl View<'_> {
    pub fn point(&self, [x, y]: [Length; 2]) -> Point {
        let from_corner = [x - self.extent.min[X], self.extent.max[Y] - y];
        AXES.map(|axis| self.corner[axis] + self.scale.on_paper(from_corner[axis]))
    }

    pub fn line(&self, ends: [[Length; 2]; 2]) -> [Point; 2] {
        ends.map(|end| self.point(end))
    }

    /// What some millimetres of paper stand for.
    pub fn length(&self, millimetres: f64) -> Length {
        Length::from_metres(self.scale.0 * millimetres / 1000.0)
    }

    pub fn patch(&self, rect: &Rect) -> Patch {
        Patch::new(self.point([rect.min[X], rect.max[Y]]), rect.size().map(|side| self.scale.on_paper(side)))
    }

    pub fn point_at_metres(&self, at: [f64; 2]) -> Point {
        self.point(at.map(Length::from_metres))
    }
}
