//! Lengths, rectangles, the room with its contents, and the checker of the rules. Knows no solver.

mod aisle;
mod arrangement;
pub mod checker;
mod generate;
pub mod geometry;
mod item;
mod model;
pub mod quantities;
mod relations;
mod room;
pub mod rules;
mod swing;
pub mod underlay;
mod walk;
mod ways;

pub use aisle::{Laying, are_rooted};
pub use arrangement::Arrangement;
pub use checker::check::{Report, check, check_quickly};
pub use checker::finding::{FaultMark, Finding, FindingKind};
pub use checker::gaps::{Gap, GapFinder};
pub use generate::generate;
pub use geometry::outline::Outline;
pub use geometry::shapes::{AXES, Footprint, Rect, Rotation, Scalar, Side, X, Y};
pub use item::{Item, TINTS};
pub use model::{Area, AreaKind, KeepsOut, Layout, Placement, Room, Target};
pub use quantities::cost::{Amount, Cost, Objective, in_thousands};
pub use quantities::length::{Length, gcd};
pub use quantities::unit::Unit;
pub use relations::{DistanceRule, Flow, Group, Haul, Port, Variant};
pub use rules::{Constraint, Rule};
pub use swing::Swing;
pub use underlay::backdrop::{Backdrop, Picture, Pixel};
pub use underlay::drawing::{Drawing, Frame};
pub use walk::{Access, Walk};
pub use ways::{Measure, Paths, Portion, Share, Ways, total_cost};
