//! The results of a comparison, as CSV.

use super::table::names::to_cell;
use super::{FileError, write_atomically};
use crate::solve::experiment::COLUMNS;
use std::path::Path;

pub fn header() -> String {
    COLUMNS.join(",")
}

pub fn line(record: &[String]) -> String {
    let quoted = |cell: &String| {
        let cell = to_cell(cell);
        if cell.contains([',', '"', '\n', '\r']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
    };
    record.iter().map(quoted).collect::<Vec<_>>().join(",")
}

pub fn save(path: &Path, records: &[Vec<String>]) -> Result<(), FileError> {
    let lines = [header()].into_iter().chain(records.iter().map(|record| line(record)));
    write_atomically(path, lines.map(|line| line + "\n").collect::<String>().as_bytes())
}
