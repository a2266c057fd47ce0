//! Searches for good layouts. They prove nothing.

mod aisles;
mod annealing;
mod bottom_left;
mod detours;
mod field;
mod filling;
mod finishing;
mod floor;
mod moves;
mod overlap;
mod pulls;
mod separator;
mod skyline;
mod stack;
mod stacking;
mod tidying;
mod visibility;

pub use aisles::Laying;
pub use annealing::Annealing;
pub use bottom_left::BottomLeft;
pub use filling::{Filling, fullest};
pub use finishing::{MOST_EXTRA, finished};
pub use overlap::{OverlapSearch, turn_back};
pub use skyline::SkylineSearch;
pub use stacking::Stacking;
pub use tidying::tidy;
