//! Item tables: from CSV, TSV, xlsx or pasted text to a layout, and back to CSV.
//!
//! A [`Table`] holds cells. A [`Reading`] says what they mean; it starts as a guess, which the user may correct.
//! An [`Import`] is what follows from the two, with every problem and every row that was left out.

mod delimited;
mod heading;
mod import;
pub mod names;
mod numbers;
mod options;
mod reading;
mod row;
#[cfg(test)]
pub mod tests;
mod workbook;
mod write;

pub use delimited::SEPARATORS;
pub use heading::Field;
pub use import::{Import, Outcome, Problem, Remedy};
pub use names::Names;
pub use numbers::Decimal;
pub use options::Options;
pub use reading::Reading;
pub use write::write;

use super::limits;

pub const EXTENSIONS: [&str; 5] = ["csv", "tsv", "tab", "xlsx", "xlsm"];

#[derive(Clone, Debug)]
pub struct Table {
    /// At least one, and none is empty.
    pub sheets: Vec<Sheet>,
    /// Says which encoding was assumed, if the file does not tell.
    pub encoding_guess: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// The rows that hold anything, in order.
    pub rows: Vec<Row>,
    /// What parted the cells, if they came from text.
    separator: Option<char>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// As a spreadsheet shows it, from 1.
    pub number: usize,
    cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
struct Cell {
    raw: String,
    kind: CellKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum CellKind {
    #[default]
    Text,
    /// Stored as a number, so its point is a decimal point.
    Number,
    /// Holds no usable value, for this reason.
    Faulty(&'static str),
}

impl Cell {
    fn text(&self) -> &str {
        self.raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{FEFF}' | '\u{200B}'))
    }
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::text)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(Cell::text).filter(|text| !text.is_empty())
    }

    /// The number of cells up to the last one that holds anything.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text().is_empty()).map_or(0, |last| last + 1)
    }

    fn numbers(&self) -> usize {
        self.filled().filter(|text| numbers::looks_numeric(text)).count()
    }
}

impl Sheet {
    /// Checked for the sheet that is read, so that a large neighbour does not stand in its way.
    pub fn require_within_limits(&self) -> Result<(), String> {
        limits::count(self.rows.len(), limits::TABLE_ROWS, "rows")
            .map_err(|cause| format!("{cause}, for at most {} items", limits::ITEMS))?;
        limits::count(self.width(), limits::TABLE_COLUMNS, "columns")
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Row::width).max().unwrap_or(0)
    }
}

impl Table {
    pub fn from_text(text: &str) -> Result<Self, String> {
        Self::of(vec![delimited::read(text)?])
    }

    pub fn from_workbook(bytes: &[u8]) -> Result<Self, String> {
        Self::of(workbook::read(bytes)?)
    }

    fn of(mut sheets: Vec<Sheet>) -> Result<Self, String> {
        sheets.retain(|sheet| !sheet.rows.is_empty());
        if sheets.is_empty() {
            return Err("the table is empty".to_owned());
        }
        Ok(Self { sheets, encoding_guess: None })
    }

    /// The first sheet with the headings of an item list, or else the first.
    pub fn likeliest_sheet(&self) -> usize {
        self.sheets.iter().position(|sheet| reading::find_header(&sheet.rows).is_some()).unwrap_or(0)
    }
}

/// `A` to `Z`, then `AA`, as in a spreadsheet.
pub fn column_letter(index: usize) -> String {
    let before = if index < 26 { String::new() } else { column_letter(index / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}
