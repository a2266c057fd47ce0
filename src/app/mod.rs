//! The window's state and what changes it. Draws nothing.

mod arrange;
pub mod catalogue;
pub mod comparison;
pub mod edit;
pub mod editor;
pub mod grid;
mod history;
pub mod job;
pub mod legal;
pub mod preferences;
pub mod recovery;
pub mod run;
pub mod snap;
#[cfg(test)]
mod tests;
pub mod trace;
