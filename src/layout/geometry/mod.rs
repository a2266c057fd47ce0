//! Rectangles and the shapes that are made of them.

pub mod outline;
pub mod reach;
pub mod rect_set;
pub mod shapes;
