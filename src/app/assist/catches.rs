//! Snapping to the building's drawing. It has too many lines to offer them all, so only those near the pointer count.

use crate::layout::{Drawing, Length, Rect};

/// The coordinates that the drawing offers near a few points, along each axis.
pub struct Catches {
    offered: Vec<[Option<Length>; 2]>,
    reach: Length,
}

impl Catches {
    pub fn near(drawing: Option<&Drawing>, points: impl IntoIterator<Item = [Length; 2]>, reach: Length) -> Self {
        let offered = points.into_iter().filter_map(|point| Some(drawing?.snap(point, reach)));
        Self { offered: offered.collect(), reach }
    }

    pub fn nearest(&self, axis: usize, at: Length) -> Option<Length> {
        let offered = self.offered.iter().filter_map(|point| point[axis]);
        offered.filter(|&it| (it - at).abs() < self.reach).min_by_key(|&it| (it - at).abs())
    }

    /// The least shift along an axis that brings a side of the rectangle onto the drawing.
    pub fn shift(&self, axis: usize, rect: &Rect) -> Option<Length> {
        let shifts = [rect.min[axis], rect.max[axis]].map(|side| Some(self.nearest(axis, side)? - side));
        shifts.into_iter().flatten().min_by_key(|shift| shift.abs())
    }
}
