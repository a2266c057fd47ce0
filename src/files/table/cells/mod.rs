//! What one cell says.

pub mod names;
pub mod numbers;
pub mod size;
pub mod units;
pub mod values;
