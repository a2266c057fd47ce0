//! What all readers share: limits, names, values and the test of a sound layout.

pub mod directory;
pub mod fields;
pub mod json;
pub mod limits;
pub mod soundness;
pub mod text;
