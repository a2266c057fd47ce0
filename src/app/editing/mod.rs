//! The open layout, and every change to it.

pub mod edit;
pub mod editor;
pub mod history;
pub mod relations;
pub mod selection;
pub mod walls;
