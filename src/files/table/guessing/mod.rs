//! Which column holds what, and where that is in doubt.

pub mod columns;
pub mod conventions;
pub mod doubts;
pub mod guess;
pub mod heading;
pub mod words;
