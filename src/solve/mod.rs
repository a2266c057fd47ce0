//! Solving: a request goes in, events stream out, and an outcome ends them. Knows no window and no file.

mod alternatives;
mod auto;
mod by_moves;
mod conflict;
mod events;
pub mod experiment;
mod hand;
mod highs;
#[cfg(test)]
mod money_tests;
mod partial;
#[cfg(test)]
mod planning_tests;
mod precision;
mod record;
mod second_look;
mod settings;
mod stages;
mod study;
mod supervisor;
mod task;
#[cfg(test)]
mod tests;
mod tree;
#[cfg(test)]
mod ways_tests;
pub mod worker;

pub use by_moves::by_moves_variants;
pub use events::{
    Alternative, Branch, Conflict, Event, Fate, Incumbent, Insight, Outcome, Progress, Source, Starts, Stats, Status,
    TreeNode,
};
pub use settings::{Engine, Method, Settings, Toggle, Toggles};
pub use stages::solve;
pub use study::study_model;
pub use supervisor::Request;
