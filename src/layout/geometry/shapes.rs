//! Rectangles, footprints and quarter turns, over exact lengths or a solver's integers.

use crate::layout::Length;
use serde::{Deserialize, Serialize};
use std::ops::{Add, Sub};

/// Indexes into every `[T; 2]`: x runs right and y runs up.
pub const X: usize = 0;
pub const Y: usize = 1;
pub const AXES: [usize; 2] = [X, Y];

/// An exact coordinate whose default is zero.
pub trait Scalar: Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> {}
impl Scalar for Length {}
impl Scalar for i32 {}
impl Scalar for i64 {}
impl Scalar for i128 {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rect<T = Length> {
    pub min: [T; 2],
    pub max: [T; 2],
}

impl<T: Scalar> Rect<T> {
    pub fn at(min: [T; 2], size: [T; 2]) -> Self {
        Self { min, max: AXES.map(|s| min[s] + size[s]) }
    }

    pub fn point(at: [T; 2]) -> Self {
        Self { min: at, max: at }
    }

    pub fn spanning(a: [T; 2], b: [T; 2]) -> Self {
        Self { min: AXES.map(|s| a[s].min(b[s])), max: AXES.map(|s| a[s].max(b[s])) }
    }

    pub fn size(&self) -> [T; 2] {
        AXES.map(|s| self.max[s] - self.min[s])
    }

    pub fn overlaps_along(&self, other: &Self, axis: usize) -> bool {
        self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis]
    }

    /// Touching is not overlapping.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.overlaps_along(other, X) && self.overlaps_along(other, Y)
    }

    pub fn intersection(&self, other: &Self) -> Option<Self> {
        self.contact(other).filter(|_| self.overlaps(other))
    }

    /// What the two have in common, edges included.
    pub fn contact(&self, other: &Self) -> Option<Self> {
        let [min, max] = [AXES.map(|s| self.min[s].max(other.min[s])), AXES.map(|s| self.max[s].min(other.max[s]))];
        (min[X] <= max[X] && min[Y] <= max[Y]).then_some(Self { min, max })
    }

    /// Edges included.
    pub fn holds(&self, other: &Self) -> bool {
        AXES.iter().all(|&s| self.min[s] <= other.min[s] && other.max[s] <= self.max[s])
    }

    /// The larger of the gaps along x and along y.
    pub fn gap(&self, other: &Self) -> T {
        let along = |s: usize| (other.min[s] - self.max[s]).max(self.min[s] - other.max[s]);
        along(X).max(along(Y)).max(T::default())
    }

    /// The space between two rectangles, or what they share.
    pub fn between(&self, other: &Self) -> Self {
        Self::spanning(AXES.map(|s| self.max[s].min(other.max[s])), AXES.map(|s| self.min[s].max(other.min[s])))
    }

    /// Counter-clockwise from the bottom left.
    pub fn corners(&self) -> [[T; 2]; 4] {
        [self.min, [self.max[X], self.min[Y]], self.max, [self.min[X], self.max[Y]]]
    }

    pub fn grown(&self, by: T) -> Self {
        Self { min: self.min.map(|at| at - by), max: self.max.map(|at| at + by) }
    }

    /// The nearest point of the rectangle.
    pub fn clamp(&self, point: [T; 2]) -> [T; 2] {
        AXES.map(|s| point[s].min(self.max[s]).max(self.min[s]))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { min: AXES.map(|s| self.min[s].min(other.min[s])), max: AXES.map(|s| self.max[s].max(other.max[s])) }
    }

    /// Whether the point is inside and not on the edge.
    pub fn surrounds(&self, point: [T; 2]) -> bool {
        AXES.iter().all(|&s| self.min[s] < point[s] && point[s] < self.max[s])
    }

    pub fn moved(&self, by: [T; 2]) -> Self {
        Self::at(AXES.map(|s| self.min[s] + by[s]), self.size())
    }
}

impl<T: Copy> Rect<T> {
    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Rect<U> {
        Rect { min: self.min.map(&convert), max: self.max.map(&convert) }
    }
}

impl Rect {
    pub fn centre(&self) -> [Length; 2] {
        AXES.map(|s| (self.min[s] + self.max[s]) / 2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Side {
    pub axis: usize,
    pub high: bool,
}

impl Side {
    pub const LEFT: Self = Self { axis: X, high: false };
    pub const RIGHT: Self = Self { axis: X, high: true };
    pub const BOTTOM: Self = Self { axis: Y, high: false };
    pub const TOP: Self = Self { axis: Y, high: true };
    pub const ALL: [Self; 4] = [Self::LEFT, Self::RIGHT, Self::BOTTOM, Self::TOP];

    pub fn key(self) -> &'static str {
        [["left", "right"], ["bottom", "top"]][self.axis][usize::from(self.high)]
    }

    pub fn title(self) -> &'static str {
        [["Left", "Right"], ["Bottom", "Top"]][self.axis][usize::from(self.high)]
    }

    pub fn opposite(self) -> Self {
        Self { high: !self.high, ..self }
    }

    /// A quarter turn takes the bottom to the right, and that to the top.
    pub fn turned(self, rotation: Rotation) -> Self {
        (0..rotation as usize).fold(self, |side, _| Self { axis: 1 - side.axis, high: side.high == (side.axis == X) })
    }

    pub fn edge<T: Copy>(self, rect: &Rect<T>) -> T {
        if self.high { rect.max[self.axis] } else { rect.min[self.axis] }
    }

    /// This side of a rectangle, as a flat one.
    pub fn of<T: Copy>(self, rect: &Rect<T>) -> Rect<T> {
        let mut flat = *rect;
        (flat.min[self.axis], flat.max[self.axis]) = (self.edge(rect), self.edge(rect));
        flat
    }

    pub fn clearance<T: Copy>(self, footprint: &Footprint<T>) -> T {
        if self.high { footprint.high[self.axis] } else { footprint.low[self.axis] }
    }
}

/// A counter-clockwise turn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Rotation {
    #[default]
    R0,
    R90,
    R180,
    R270,
}

impl Rotation {
    pub const ALL: [Self; 4] = [Self::R0, Self::R90, Self::R180, Self::R270];

    pub fn from_degrees(degrees: i64) -> Option<Self> {
        Self::ALL.into_iter().find(|rotation| i64::from(rotation.degrees()) == degrees)
    }

    pub fn degrees(self) -> u16 {
        self as u16 * 90
    }

    pub fn then(self, other: Self) -> Self {
        Self::ALL[(self as usize + other as usize) % 4]
    }

    pub fn inverse(self) -> Self {
        Self::ALL[(4 - self as usize) % 4]
    }

    /// Where a point of a body of this size lies after the turn. Both count from the bottom-left corner.
    pub fn turn_point<T: Scalar>(self, point: [T; 2], size: [T; 2]) -> [T; 2] {
        let quarter = |([x, y], [width, height]): ([T; 2], [T; 2]), _| ([height - y, x], [height, width]);
        (0..self as usize).fold((point, size), quarter).0
    }
}

/// A body with its four clearances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Footprint<T = Length> {
    pub size: [T; 2],
    /// The left and bottom clearances.
    pub low: [T; 2],
    /// The right and top clearances.
    pub high: [T; 2],
}

impl<T: Scalar> Footprint<T> {
    pub fn bare(size: [T; 2]) -> Self {
        Self { size, ..Self::default() }
    }

    pub fn turned(self, rotation: Rotation) -> Self {
        (0..rotation as usize).fold(self, |f, _| Self {
            size: [f.size[Y], f.size[X]],
            low: [f.high[Y], f.low[X]],
            high: [f.low[Y], f.high[X]],
        })
    }

    /// The envelope's size along an axis.
    pub fn extent(&self, axis: usize) -> T {
        self.low[axis] + self.size[axis] + self.high[axis]
    }

    pub fn body(&self, corner: [T; 2]) -> Rect<T> {
        Rect::at(corner, self.size)
    }

    pub fn envelope(&self, corner: [T; 2]) -> Rect<T> {
        Rect::at(AXES.map(|s| corner[s] - self.low[s]), AXES.map(|s| self.extent(s)))
    }

    /// The floor between one side of the body and the edge of the envelope.
    pub fn floor_before(&self, side: Side, corner: [T; 2]) -> Rect<T> {
        let mut floor = side.of(&self.body(corner));
        let far_edge = if side.high { &mut floor.max } else { &mut floor.min };
        far_edge[side.axis] = side.edge(&self.envelope(corner));
        floor
    }

    /// The space needed between the bodies when `next` follows along an axis: facing clearances are shared.
    pub fn gap_before(&self, next: &Self, axis: usize) -> T {
        self.high[axis].max(next.low[axis])
    }

    /// The least distance from this body's corner to that of `next`, when `next` follows along an axis.
    pub fn lead(&self, next: &Self, axis: usize) -> T {
        self.size[axis] + self.gap_before(next, axis)
    }

    /// Where this body's corner may not be under the separation rule, given another at `corner`. The edge is allowed.
    pub fn keep_out(&self, other: &Self, corner: [T; 2]) -> Rect<T> {
        Rect { min: AXES.map(|s| corner[s] - self.lead(other, s)), max: AXES.map(|s| corner[s] + other.lead(self, s)) }
    }

    /// The same under the occlusion rule: this body in the other's envelope, and the other's body in this envelope.
    pub fn keep_out_occluding(&self, other: &Self, corner: [T; 2]) -> [Rect<T>; 2] {
        [Self::bare(self.size).keep_out(other, corner), self.keep_out(&Self::bare(other.size), corner)]
    }

    pub fn lengths(&self) -> impl Iterator<Item = T> + use<T> {
        [self.size, self.low, self.high].into_iter().flatten()
    }

    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Footprint<U> {
        Footprint { size: self.size.map(&convert), low: self.low.map(&convert), high: self.high.map(&convert) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_makes_the_right_clearance_the_top_one() {
        let footprint = Footprint::<i64> { size: [5, 6], low: [1, 2], high: [3, 4] };
        assert_eq!(footprint.turned(Rotation::R90), Footprint { size: [6, 5], low: [4, 1], high: [2, 3] });
        for rotation in Rotation::ALL {
            assert_eq!(footprint.turned(rotation).turned(rotation.inverse()), footprint);
            for side in Side::ALL {
                assert_eq!(side.turned(rotation).clearance(&footprint.turned(rotation)), side.clearance(&footprint));
            }
        }
    }
}
