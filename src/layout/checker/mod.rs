//! The exact checker, what it finds, and why.

pub mod check;
pub mod explain;
pub mod finding;
pub mod gaps;
