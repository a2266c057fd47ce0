//! What the window keeps between starts.

pub mod catalogue;
pub mod desk;
pub mod preferences;
pub mod recovery;
mod scribe;
