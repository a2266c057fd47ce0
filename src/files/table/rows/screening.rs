//! Whether a row belongs to the table at all, before it is read.

use super::row::RowReader;
use crate::files::table::cells::numbers::looks_numeric;
use crate::files::table::cells::values::{is_dash, is_total};
use crate::files::table::guessing::guess::header_score;
use crate::files::table::problem::{Problem, Remedy};
use crate::files::table::sheet::{Row, Sheet};
use crate::layout::{Length, X};

/// Sums over the rows read so far.
#[derive(Default)]
pub struct Tally {
    pub rows: usize,
    pub items: usize,
    pub width: Length,
}

pub fn reason_to_leave_out(sheet: &Sheet, reader: &RowReader<'_>, tally: &Tally) -> Option<&'static str> {
    let RowReader { row, reading, .. } = *reader;
    let is_header = |header: &Row| row.filled().eq(header.filled());
    // A machine may be called "Total", so the numbers have to agree as well.
    let holds_totals = || {
        let is_sum = |width: Length| {
            tally.rows > 1 && (reading.is_of_areas() || (width - tally.width).abs() <= tally.width / 1000)
        };
        let has_no_size = |problem: Problem| problem.remedy == Some(Remedy::SkipUnmeasured);
        row.filled().next().is_some_and(is_total) && reader.size().map_or_else(has_no_size, |size| is_sum(size[X]))
    };
    if reading.skipped.contains(&row.number) {
        Some("as chosen")
    } else if row.continues((0..reading.columns.len()).filter(|&index| !reading.columns[index].is_remark())) {
        Some("it is merged with the row above")
    } else if matches!(reader.kind(), Ok(Some(_))) {
        None
    } else if row.filled().all(is_dash) {
        Some("it is only a rule")
    } else if row.subheading_unit().is_some() {
        Some("it states a unit")
    } else if row.numbers() == 0 && row.filled().take(1).all(|text| text.starts_with("# ")) {
        Some("it is a comment")
    } else if reading.header.is_some_and(|index| is_header(&sheet.rows[index])) {
        Some("it repeats the headings")
    } else {
        holds_totals().then_some("it holds totals")
    }
}

/// Sizes above the headings, or under other headings, may mean something else or have another unit.
pub fn require_in_table(reader: &RowReader<'_>, is_above: bool) -> Result<(), Problem> {
    let problem = |cause: &str| Problem::new(Some(reader.row.number), None, cause);
    if is_above {
        Err(problem("has sizes but stands above the table; move an item under the headings")
            .settled_by(Remedy::SkipRow))
    } else if reader.size().is_err() && matches!(reader.kind(), Ok(None) | Err(_)) && header_score(reader.row) > 0 {
        Err(problem("starts a table with other headings; give it the same ones, or a sheet of its own"))
    } else {
        Ok(())
    }
}

/// An unquoted decimal comma in a comma-separated file shifts every cell after it.
pub fn require_aligned(sheet: &Sheet, reader: &RowReader<'_>, shortest_row: usize) -> Result<(), Problem> {
    let RowReader { row, reading, .. } = *reader;
    let Some(header) = reading.header.filter(|_| sheet.separator == Some(',')).map(|index| &sheet.rows[index]) else {
        return Ok(());
    };
    let expected =
        reading.columns.iter().rposition(|it| !it.heading.is_empty() || it.field.is_some()).map_or(0, |last| last + 1);
    // A column of remarks can absorb the shift, and then only a blank cell is left over.
    let is_absorbed = row.cells.len() > header.cells.len().max(shortest_row)
        && expected
            .checked_sub(1)
            .is_some_and(|last| reading.columns[last].is_remark() && looks_numeric(row.text(last)));
    if row.width() > expected || is_absorbed {
        let cause = format!("has more cells than the {expected} headings; put quotes round a value that holds a comma");
        return Err(reading.problem(Some(row.number), Some(expected), cause));
    }
    Ok(())
}
