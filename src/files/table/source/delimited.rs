//! CSV, TSV and pasted text, split into cells.
//!
//! The `csv` crate lets an unclosed quote swallow the rows after it without a word, so splitting is done here.

use crate::files::reading::limits;
use crate::files::table::cells::numbers::looks_numeric;
use crate::files::table::flows;
use crate::files::table::guessing::guess::header_score;
use crate::files::table::sheet::{Cell, Row, SEARCHED_ROWS, Sheet, column_letter};

/// In order of preference, where two split a text equally well.
pub const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

pub fn read(text: &str) -> Result<Sheet, String> {
    let announced = |separator: &char| text.starts_with(&format!("sep={separator}\n"));
    let (separator, rest, number) = match SEPARATORS.into_iter().find(announced) {
        Some(separator) => (separator, &text["sep=,\n".len()..], 1),
        None => (likeliest_separator(text), text, 0),
    };
    let rows = Splitter { rest, separator, number, cells: 0 }.collect::<Result<_, _>>()?;
    Ok(Sheet { rows, separator: Some(separator), ..Sheet::default() })
}

/// The one that brings out the most headings, or failing that the most numbers.
fn likeliest_separator(text: &str) -> char {
    let start = &text[..text.floor_char_boundary(1 << 18)];
    let merit = |&separator: &char| {
        let splitter = Splitter { rest: start, separator, number: 0, cells: 0 };
        let rows: Vec<Row> = splitter.map_while(Result::ok).take(SEARCHED_ROWS).collect();
        // Decimal commas can make a comma look the better separator, but the true one is then left inside the cells.
        let preferred = &SEPARATORS[..SEPARATORS.iter().position(|&it| it == separator).unwrap_or(0)];
        let weight = |row: &Row| if row.filled().any(|text| text.contains(preferred)) { 1 } else { 2 };
        let numbers: usize = rows.iter().filter(|row| row.cells.len() > 1).map(|row| weight(row) * row.numbers()).sum();
        (
            rows.iter().map(|row| header_score(row).max(flows::header_score(row))).max().unwrap_or(0),
            numbers,
            start.contains(separator),
        )
    };
    SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(',')
}

/// Yields the rows that hold anything.
struct Splitter<'a> {
    rest: &'a str,
    separator: char,
    number: usize,
    cells: usize,
}

impl Iterator for Splitter<'_> {
    type Item = Result<Row, String>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            self.number += 1;
            match self.row() {
                Ok(row) if row.width() == 0 => {}
                other => return Some(other),
            }
        }
        None
    }
}

impl Splitter<'_> {
    fn row(&mut self) -> Result<Row, String> {
        let mut cells = Vec::new();
        loop {
            self.cells += 1;
            limits::count(self.cells, limits::TABLE_CELLS, "cells")?;
            let raw = self
                .cell(&cells)
                .map_err(|cause| format!("row {}, column {}: {cause}", self.number, column_letter(cells.len())))?;
            cells.push(Cell::of_text(raw));
            let mut rest = self.rest.chars();
            let end = rest.next();
            self.rest = rest.as_str();
            if end != Some(self.separator) {
                return Ok(Row { number: self.number, cells, ..Row::default() });
            }
        }
    }

    /// Reads up to the next separator or line end. `before` are the row's cells so far.
    fn cell(&mut self, before: &[Cell]) -> Result<String, &'static str> {
        let ends = [self.separator, '\n'];
        if let Some(quoted) = self.rest.trim_start_matches(' ').strip_prefix('"') {
            let (text, after) = unquote(quoted).ok_or("a quote is opened and never closed; close it or remove it")?;
            let after = after.trim_start_matches(' ');
            let holds_rows = text.contains('\n') && text.lines().any(|line| self.is_like_a_row(line, before));
            let is_closed = after.is_empty() || after.starts_with(ends);
            if holds_rows || (text.contains('\n') && !is_closed) {
                return Err("a quote is opened and runs on into the next rows; close it or remove it");
            }
            // Otherwise the quotes are part of the text, as in `"Big" lathe`.
            if is_closed {
                self.rest = after;
                return Ok(text);
            }
        }
        let (text, after) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        self.rest = after;
        Ok(text.to_owned())
    }

    /// A remark may list numbers too, but not in the columns where its own row has them, and with spaces between.
    fn is_like_a_row(&self, line: &str, before: &[Cell]) -> bool {
        let cells: Vec<Cell> = line.split(self.separator).map(Cell::of_text).collect();
        let is_spaced = |cells: &[Cell]| cells.len() > 1 && cells[1..].iter().all(|cell| cell.raw.starts_with(' '));
        let is_prose = is_spaced(&cells) && before.len() > 1 && !is_spaced(before);
        let begins_alike = before.first().is_none_or(|it| looks_numeric(it.text()) == looks_numeric(cells[0].text()));
        begins_alike && !is_prose && Row { cells: cells[1..].to_vec(), ..Row::default() }.numbers() >= 2
    }
}

/// The text up to the closing quote, with doubled quotes made single, and what follows it.
fn unquote(mut rest: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        text.push_str(part);
        let Some(after) = after.strip_prefix('"') else { return Some((text, after)) };
        text.push('"');
        rest = after;
    }
}
