//! Exact lengths, amounts and costs, and how they are read and written.

pub mod cost;
pub mod length;
pub mod parse;
pub mod unit;
