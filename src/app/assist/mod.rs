//! What helps a person to place things: snapping, legal spots and mends.

pub mod catches;
pub mod grid;
pub mod legal;
pub mod mend;
pub mod snap;
pub mod spots;
pub mod survey;
