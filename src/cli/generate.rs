//! `elbowroom generate`

use super::input::Source;
use super::output::Output;
use super::{Answer, Failure, print};
use crate::files::{self, document};
use crate::layout::generate;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many items
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=files::reading::limits::ITEMS as i64))]
    items: u16,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Save the document here instead of printing it
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let layout = generate(arguments.items.into(), arguments.seed);
    match &arguments.output {
        Some(path) => Output::new(path, &Source::default())?.write(&layout, &Default::default())?,
        None => print(document::write(&layout).trim_end())?,
    }
    Ok(Answer::Yes)
}
