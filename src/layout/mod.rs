//! Lengths, rectangles, the room with its contents, and the checker of the rules. Knows no solver.

mod backdrop;
mod check;
mod explain;
mod generate;
mod geometry;
mod length;
mod model;
mod parse;
mod unit;

pub use backdrop::{Backdrop, Picture, Pixel};
pub use check::{Finding, FindingKind, Report, check};
pub use generate::generate;
pub use geometry::{AXES, Footprint, Rect, Rotation, Scalar, X, Y};
pub use length::Length;
pub use model::{Area, AreaKind, Item, Layout, Placement, Room, TINTS, Target};
pub use unit::Unit;
