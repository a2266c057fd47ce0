//! Pictures and PDF pages that lie under a plan.

pub mod pdf;
pub mod picture;
