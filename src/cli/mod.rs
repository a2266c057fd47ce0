//! The command line: one file for each subcommand.

mod check;
mod compare;
mod convert;
mod generate;
mod homework;
mod input;
mod output;
mod solve;
mod solve_report;
mod verify;
mod verify_report;
mod wishes;

use crate::solve::worker;
use crate::stop::Stop;
use clap::{Parser, Subcommand, ValueEnum};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::LazyLock;

/// Lay out machines that need clearance. Without a subcommand, opens the window.
#[derive(Parser)]
#[command(name = "elbowroom", version, args_conflicts_with_subcommands = true, after_help = EXIT_CODES)]
pub struct Arguments {
    /// The layout to open in the window
    pub file: Option<PathBuf>,
    /// Draw the window with the processor alone. This is done unasked where OpenGL 2 is missing
    #[arg(long)]
    pub no_opengl: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

const EXIT_CODES: &str = "Exit codes: 0 yes, 1 a definite no, 2 bad input or usage, 3 no answer within the limits.";

#[derive(Subcommand)]
pub enum Command {
    /// Find the lowest layout
    Solve(solve::Arguments),
    /// List every broken rule
    Check(check::Arguments),
    /// Run a grid of instances by formulations and toggles
    Compare(compare::Arguments),
    /// Make a seeded random instance by the paper's recipe
    Generate(generate::Arguments),
    /// Make a homework for each student, with a sheet and an answer key
    Homework(homework::Arguments),
    /// Turn a layout or an item table into a plan, a drawing, a table, a document or a MILP model
    Convert(convert::Arguments),
    /// Decide exactly whether a formulation, or a model of your own, is ideal
    Verify(Box<verify::Arguments>),
    #[command(name = worker::SUBCOMMAND, hide = true)]
    Worker,
}

/// What a subcommand found out. The values are the exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes = 0,
    No = 1,
    Unknown = 3,
}

/// Bad input or usage. The message names the file, the place and the cause.
pub type Failure = Box<dyn std::error::Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

impl Command {
    pub fn run(self) -> Result<Answer, Failure> {
        match self {
            Self::Solve(arguments) => solve::run(&arguments),
            Self::Check(arguments) => check::run(&arguments),
            Self::Compare(arguments) => compare::run(&arguments),
            Self::Generate(arguments) => generate::run(&arguments),
            Self::Homework(arguments) => homework::run(&arguments),
            Self::Convert(arguments) => convert::run(&arguments),
            Self::Verify(arguments) => verify::run(&arguments),
            Self::Worker => Ok(worker::serve().map(|()| Answer::Yes)?),
        }
    }
}

pub fn exit_code(result: Result<Answer, Failure>) -> ExitCode {
    ExitCode::from(result.map_or_else(
        |failure| {
            warn(format!("error: {failure}"));
            2
        },
        |answer| answer as u8,
    ))
}

/// Prints a result. A reader that has gone away, such as `head`, is no error.
fn print(text: &str) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(format!("standard output: {error}").into()),
        _ => Ok(()),
    }
}

/// Prints a note or an error. If that fails, there is nobody left to tell.
fn warn(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// From the first call on, Ctrl-C requests this stop and no longer ends the program.
fn stop_on_interrupt() -> Result<Stop, Failure> {
    static STOP: LazyLock<Result<Stop, String>> = LazyLock::new(|| {
        let stop = Stop::default();
        let handle = stop.clone();
        ctrlc::set_handler(move || handle.request()).map_err(|error| error.to_string())?;
        Ok(stop)
    });
    Ok(STOP.clone()?)
}
