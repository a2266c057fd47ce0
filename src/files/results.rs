//! The results of a comparison, as CSV.

use super::{FileError, write_atomically};
use crate::solve::experiment::COLUMNS;
use std::path::Path;

pub fn header() -> String {
    COLUMNS.join(",")
}

pub fn line(record: &[String]) -> String {
    let quoted = |cell: &String| {
        // A spreadsheet would run an instance's name that starts like a formula.
        let guard = if cell.starts_with(['=', '+', '-', '@', '\t']) { "'" } else { "" };
        if cell.contains([',', '"', '\n', '\r']) {
            format!("\"{guard}{}\"", cell.replace('"', "\"\""))
        } else {
            format!("{guard}{cell}")
        }
    };
    record.iter().map(quoted).collect::<Vec<_>>().join(",")
}

pub fn save(path: &Path, records: &[Vec<String>]) -> Result<(), FileError> {
    let lines = [header()].into_iter().chain(records.iter().map(|record| line(record)));
    write_atomically(path, lines.map(|line| line + "\n").collect::<String>().as_bytes())
}
