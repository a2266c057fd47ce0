//! Calls into HiGHS and the operating system. All of the project's `unsafe` is here.

mod highs;
/// The same functions for each system.
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
pub mod system;

pub use highs::{Lp, LpStatus, counter, solve_watched};
