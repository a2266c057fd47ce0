//! Lower bounds from relaxations.

mod bars;
mod growth;
mod legs;
mod packing;
mod rim;
mod spreading;
mod transport;

pub use packing::PackingBounds;
pub use spreading::Spreading;
pub use transport::TransportBound;
