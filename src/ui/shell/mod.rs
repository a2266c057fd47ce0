//! The window round the three views.

pub mod background;
pub mod file_picker;
pub mod filing;
pub mod habits;
pub mod help;
pub mod launch;
pub mod messages;
mod software;
pub mod window;
