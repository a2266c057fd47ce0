//! Lengths, rectangles, the room with its contents, and the checker of the rules. Knows no solver.

mod backdrop;
mod check;
mod cost;
pub mod drawing;
mod explain;
mod gaps;
mod generate;
mod geometry;
mod length;
pub mod linework;
mod model;
mod outline;
mod parse;
pub mod reach;
pub mod region;
mod relations;
mod room;
mod swing;
mod unit;
mod walk;
mod ways;

pub use backdrop::{Backdrop, Picture, Pixel};
pub use check::{Finding, FindingKind, Report, check};
pub use cost::{Amount, Cost, Objective, in_thousands};
pub use drawing::{Drawing, Frame};
pub use gaps::{Gap, GapFinder};
pub use generate::generate;
pub use geometry::{AXES, Footprint, Rect, Rotation, Scalar, Side, X, Y};
pub use length::Length;
pub use model::{Area, AreaKind, Item, Layout, Placement, Room, TINTS, Target};
pub use outline::Outline;
pub use relations::{DistanceRule, Flow, Port, Variant};
pub use swing::Leaf;
pub use unit::Unit;
pub use walk::{Access, Walk};
pub use ways::{Measure, NoWay, Share, Way, Ways, total_cost};
