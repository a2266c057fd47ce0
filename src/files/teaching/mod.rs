//! The files of Compare, Verify and the lessons.

pub mod comparison;
pub mod figure;
pub mod handout;
pub mod homework;
pub mod latex;
pub mod lesson;
pub mod results;
pub mod verify_setup;
