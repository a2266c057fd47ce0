//! The picture or the drawing that lies under a plan.

pub mod backdrop;
pub mod drawing;
pub mod linework;
