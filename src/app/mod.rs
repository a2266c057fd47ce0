//! The window's state and what changes it. Draws nothing.

pub mod assist;
pub mod editing;
pub mod lesson;
pub mod runs;
pub mod storage;
#[cfg(test)]
mod tests;
