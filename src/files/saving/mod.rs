//! The one way in which a file is written.

pub mod atomic;
pub mod destination;
