//! All that a person can ask for, and the menus, keys and palette that ask it.

pub mod actions;
pub mod command;
pub mod menus;
pub mod modes;
pub mod palette;
