//! Cells in rows, whatever file they came from.

use super::cells::numbers::looks_numeric;
use super::cells::size;
use super::cells::units::announced_units;
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::Unit;

/// How far down the headings may be, and how many rows a guess looks at.
pub const SEARCHED_ROWS: usize = 50;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// The rows that hold anything, in order.
    pub rows: Vec<Row>,
    /// What parted the cells, if they came from text.
    pub(super) separator: Option<char>,
    /// The lines round a Markdown table, which may state its unit.
    pub(super) prose: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// As a spreadsheet shows it, from 1.
    pub number: usize,
    pub(super) cells: Vec<Cell>,
    /// Whether it is hidden or filtered out in its spreadsheet.
    pub(super) is_hidden: bool,
    /// The columns in which it is merged with the row above.
    pub(super) merged_above: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub raw: String,
    pub kind: CellKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// Stored as a number, so its point is a decimal point.
    Number,
    /// Holds no usable value, for this reason.
    Faulty(&'static str),
}

impl Cell {
    pub fn of_text(raw: impl Into<String>) -> Self {
        Self { raw: raw.into(), kind: CellKind::Text }
    }

    pub fn text(&self) -> &str {
        self.raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{FEFF}' | '\u{200B}'))
    }
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::text)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(Cell::text).filter(|text| !text.is_empty())
    }

    /// The first cells as one line.
    pub(super) fn line(&self) -> String {
        self.filled().take(limits::TABLE_COLUMNS).collect::<Vec<_>>().join(" ")
    }

    /// The number of cells up to the last one that holds anything.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text().is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether these columns hold nothing but what is merged with the row above, so that the two are one record.
    pub(super) fn continues(&self, mut columns: impl Iterator<Item = usize>) -> bool {
        !self.merged_above.is_empty() && columns.all(|at| self.text(at).is_empty() || self.merged_above.contains(&at))
    }

    /// The unit in a row such as `Small tools (cm)`.
    pub(super) fn subheading_unit(&self) -> Option<Unit> {
        let [text] = self.filled().take(2).collect::<Vec<_>>()[..] else { return None };
        let [unit] = &announced_units(text)[..] else { return None };
        unit.known()
    }

    /// `4 x 2` counts as two.
    pub(super) fn numbers(&self) -> usize {
        self.filled().map(|text| if looks_numeric(text) { 1 } else { size::count(text) }).sum()
    }
}

impl Sheet {
    /// Checked for the sheet that is read, so that a large neighbour does not stand in its way.
    pub fn require_within_limits(&self) -> Result<(), String> {
        limits::count(self.rows.len(), limits::TABLE_ROWS, "rows")?;
        limits::count(self.width(), limits::TABLE_COLUMNS, "columns")
    }

    pub(super) fn width(&self) -> usize {
        self.rows.iter().map(Row::width).max().unwrap_or(0)
    }

    pub(super) fn has_item_headings(&self) -> bool {
        super::guessing::guess::find_header(&self.rows).is_some()
    }

    /// Whether it could hold items, whatever its headings say.
    pub(super) fn has_sizes(&self) -> bool {
        self.rows.iter().take(SEARCHED_ROWS).any(|row| row.numbers() >= 2)
    }
}

/// `A` to `Z`, then `AA`, as in a spreadsheet.
pub fn column_letter(index: usize) -> String {
    let before = if index < 26 { String::new() } else { column_letter(index / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}

/// `column B (Width)`
pub fn column_place(index: usize, heading: &str) -> String {
    match heading {
        "" => format!("column {}", column_letter(index)),
        _ => format!("column {} ({})", column_letter(index), excerpt(heading)),
    }
}
