//! Colours, widgets and drawing aids that the views share.

pub mod camera;
pub mod curves;
pub mod notation;
pub mod pattern;
pub mod theme;
pub mod widgets;
