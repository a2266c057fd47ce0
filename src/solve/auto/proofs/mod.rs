//! Exact searches. Given the time, each ends in the best layout or in a proof that there is none.

mod branching;
mod conflicts;
mod deepening;
mod descent;
mod differences;
mod distances;
mod encoding;
mod exhaustive;
mod leads;
mod learning;
mod movers;
mod nogoods;
mod passage;
mod symmetry;

pub use branching::Branching;
pub use conflicts::Conflicts;
pub use descent::least_cost;
pub use exhaustive::{Exhaustive, Pool};
pub use learning::Learning;
