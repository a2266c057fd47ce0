//! Where the room lies on the paper.

use crate::files::export::paper::Scale;
use crate::files::export::svg::{Patch, Point};
use crate::layout::{AXES, Layout, Length, Rect, X, Y};

/// What the plan covers. An empty strip has no height, so it is given some.
pub fn extent(layout: &Layout) -> Rect {
    layout.bounds().union(&floor(layout))
}

pub fn floor(layout: &Layout) -> Rect {
    let mut floor = layout.floor();
    if !floor.max[Y].is_positive() {
        floor.max[Y] = floor.max[X] / 2 + Length::from_ticks(1);
    }
    floor
}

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

    pub fn patch(&self, rect: &Rect) -> Patch {
        Patch::new(self.point([rect.min[X], rect.max[Y]]), rect.size().map(|side| self.scale.on_paper(side)))
    }

    pub fn point_at_metres(&self, at: [f64; 2]) -> Point {
        self.point(at.map(Length::from_metres))
    }
}
