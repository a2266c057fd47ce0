//! `elbowroom homework`

use super::{Answer, Failure, print, stop_on_interrupt, warn};
use crate::files::teaching::{homework, results};
use crate::files::{Content, Destination, FileError};
use crate::solve::experiment::Homework;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many students. Each gets the next seed
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=500))]
    students: u32,
    /// The first student's seed
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(..=999_999_999))]
    seed: u32,
    /// The folder for the files. It is made if it is missing
    #[arg(long, value_name = "FOLDER")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let folder = &arguments.output;
    std::fs::create_dir_all(folder)
        .map_err(|error| FileError::new(folder, format!("no folder can be made here: {error}")))?;
    let destination = |name: &str, content| Destination::new(&folder.join(name), content, &[]);
    let (key, table) = (destination("answers.pdf", Content::Pdf)?, destination("answers.csv", Content::Results)?);
    let (stop, mut done) = (stop_on_interrupt()?, Vec::new());
    for seed in arguments.seed..arguments.seed + arguments.students {
        let runs = destination(&homework::runs_name(seed), Content::Comparison)?;
        let sheet = destination(&format!("homework-{seed}.pdf"), Content::Pdf)?;
        let Some(homework) = Homework::new(seed, &stop) else {
            warn(match stop.requested() {
                true => format!("Interrupted before seed {seed}."),
                false => format!("Seed {seed} gave no instance that tells the formulations apart; start after it."),
            });
            break;
        };
        runs.write(homework::runs_file(&homework))?;
        sheet.write(homework::sheet(&homework)?)?;
        print(&format!("Wrote {} and {}", sheet.path().display(), runs.path().display()))?;
        done.push(homework);
    }
    if !done.is_empty() {
        key.write_or_set_aside(homework::key(&done)?)?;
        table
            .write_or_set_aside(results::runs_table(&done.iter().flat_map(|it| it.runs.clone()).collect::<Vec<_>>()))?;
        print(&format!("Wrote the answers to {} and {}", key.path().display(), table.path().display()))?;
    }
    Ok(if done.len() == arguments.students as usize { Answer::Yes } else { Answer::Unknown })
}
