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
    // The shells of Windows leave `*.json` to the program.
    let arguments = cli::Arguments::try_parse_from(wild::args_os());
    if !arguments.as_ref().is_ok_and(|arguments| arguments.command.is_none()) {
        native::system::use_console_of_shell();
    }
    let arguments = arguments.unwrap_or_else(|error| error.exit());
    solve::worker::use_this_program();
    cli::exit_code(match arguments.command {
        Some(command) => command.run(),
        None => ui::open_window(arguments.file, !arguments.no_opengl).map(|()| cli::Answer::Yes).map_err(Into::into),
    })
}
