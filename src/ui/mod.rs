//! The window. Views draw and emit actions; `window` carries them out.

mod canvas;
pub mod commands;
mod compare;
mod design;
mod figure;
pub mod kit;
mod plan;
pub mod shell;
#[cfg(test)]
mod tests;
mod transfer;
mod verify;

pub use shell::launch::open_window;
