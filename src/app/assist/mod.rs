//! What helps a person to place things: snapping, legal spots and mends.

mod aisle_mends;
pub mod catches;
pub mod docking;
pub mod grid;
pub mod lanes;
pub mod legal;
pub mod mend;
pub mod snap;
pub mod spots;
pub mod survey;
