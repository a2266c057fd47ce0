//! Solving: a request goes in, events stream out, and an outcome ends them. Knows no window and no file.

mod events;
mod highs;
mod settings;
mod supervisor;
mod task;
#[cfg(test)]
mod tests;
pub mod worker;

pub use events::{Event, Incumbent, Outcome, Progress, Source, Stats, Status};
pub use settings::{Engine, Method, Settings, Toggle, Toggles};
pub use supervisor::{Request, SolveError, solve};
