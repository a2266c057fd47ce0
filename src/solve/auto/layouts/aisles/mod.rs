//! The search where flows keep to aisles: what they cost there, where items may stand, and which aisles to lay.

mod berths;
mod ending;
mod lanes;
mod laying;
mod map;
mod placing;
mod relaying;
mod rows;
mod sketching;
#[cfg(test)]
mod tests;

pub use berths::{Berth, Berths};
pub use ending::end_lanes;
pub use lanes::LaneMaker;
pub use laying::Laying;
pub use placing::Frontage;
pub use sketching::Sketcher;
