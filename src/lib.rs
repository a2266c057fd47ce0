//! Elbowroom lays out machines that need clearance.
//!
//! Its stable interfaces are the command line and the document format. The library only starts the program.

mod app;
mod assets;
mod cli;
mod files;
mod formulation;
mod ideal;
mod layout;
mod native;
mod problem;
mod scene;
mod solve;
mod stop;
#[cfg(test)]
mod testing;
mod tracing;
mod ui;

use clap::Parser;

/// Runs the subcommand in the process's arguments, or opens the window.
///
/// Call it first thing in `main`: solvers start the same executable again as their worker.
pub fn run() -> std::process::ExitCode {
    let arguments = cli::Arguments::parse();
    solve::worker::use_this_program();
    cli::exit_code(match arguments.command {
        Some(command) => command.run(),
        None => ui::open_window(arguments.file).map(|()| cli::Answer::Yes).map_err(Into::into),
    })
}
