//! Work that goes on off the frame: solves, comparisons and derived values.

pub mod comparison;
pub mod derived;
pub mod job;
pub mod outlook;
pub mod run;
pub mod trace;
