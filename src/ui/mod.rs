//! The window. Views draw and emit actions; `window` carries them out.

mod actions;
mod background;
mod camera;
mod canvas;
mod command;
mod compare;
mod curves;
mod design;
mod figure;
mod file_picker;
mod filing;
mod habits;
mod help;
mod launch;
mod menus;
mod messages;
mod modes;
mod notation;
mod palette;
mod pattern;
mod plan;
#[cfg(test)]
mod tests;
mod theme;
mod transfer;
mod verify;
mod widgets;
mod window;

pub use launch::open_window;
