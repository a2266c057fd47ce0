//! The tables in a Markdown text. Rows keep their line numbers, and a leading bar makes an empty column A.

use crate::files::reading::limits;
use crate::files::table::cells::names::Names;
use crate::files::table::cells::units::announced_units;
use crate::files::table::sheet::{Cell, Row, Sheet};

/// Of the lines that state a unit. Each table gets a copy.
const MOST_PROSE: usize = 20;
const LONGEST_LINE: usize = 2000;

/// The line under a table's headings: `|---|--:|`.
fn is_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| c.is_whitespace() || "|-:+>".contains(c))
}

pub fn has_table(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.clone().zip(lines.skip(1)).any(|(line, next)| line.contains('|') && is_rule(next))
}

/// Tables with the same headings make one sheet, which is named after the section of the first.
pub fn read(text: &str) -> Result<Vec<Sheet>, String> {
    let lines = (1..).zip(text.lines().map(|line| line.trim().trim_start_matches(['>', ' '])));
    let mut lines = lines.filter(|(_, line)| !line.is_empty()).peekable();
    let mut document = Document::default();
    let mut is_in_table = false;
    while let Some((number, line)) = lines.next() {
        let is_new_table = line.contains('|') && lines.peek().is_some_and(|(_, next)| is_rule(next));
        is_in_table = is_new_table || line.starts_with('|') || (is_in_table && line.contains('|'));
        if !is_in_table {
            document.add_prose(line);
        } else if !is_rule(line) {
            document.add_row(Row { number, cells: cells(line), ..Row::default() }, is_new_table)?;
        }
    }
    Ok(document.finish())
}

#[derive(Default)]
struct Document {
    sheets: Vec<Sheet>,
    /// The sheet that took the last row.
    current: usize,
    names: Names,
    cells: usize,
    title: String,
    /// The lines of the present section, and the sheets that it has added to.
    section: (Vec<String>, Vec<usize>),
    /// The lines of sections without a table, which may speak of any.
    general: Vec<String>,
}

impl Document {
    fn add_prose(&mut self, line: &str) {
        if line.starts_with('#') {
            self.end_section();
            self.title = plain(line.trim_matches('#'));
        }
        self.section.0.push(line.chars().take(LONGEST_LINE).collect());
    }

    fn add_row(&mut self, row: Row, has_rule_below: bool) -> Result<(), String> {
        self.cells += row.cells.len();
        limits::count(self.cells, limits::TABLE_CELLS, "cells")?;
        if row.width() == 0 {
            return Ok(());
        }
        // Some tables have a rule under every row.
        if self.sheets.is_empty() || (has_rule_below && row.numbers() == 0) {
            let alike = self.sheets.iter().position(|sheet| sheet.rows[0].filled().eq(row.filled()));
            self.current = alike.unwrap_or(self.sheets.len());
        }
        if self.current == self.sheets.len() {
            let name = self.names.unique(if self.title.is_empty() { "Table" } else { &self.title });
            self.sheets.push(Sheet { name, separator: Some('|'), ..Sheet::default() });
            limits::count(self.sheets.len(), limits::WORKBOOK_SHEETS, "tables")?;
        }
        if !self.section.1.contains(&self.current) {
            self.section.1.push(self.current);
        }
        self.sheets[self.current].rows.push(row);
        Ok(())
    }

    fn end_section(&mut self) {
        let (mut prose, sheets) = std::mem::take(&mut self.section);
        prose.retain(|line| !announced_units(line).is_empty());
        if sheets.is_empty() {
            return self.general.append(&mut prose);
        }
        sheets.into_iter().for_each(|index| self.sheets[index].prose.extend(prose.iter().take(MOST_PROSE).cloned()));
    }

    fn finish(mut self) -> Vec<Sheet> {
        self.end_section();
        self.sheets.iter_mut().for_each(|sheet| sheet.prose.extend(self.general.iter().take(MOST_PROSE).cloned()));
        self.sheets
    }
}

fn cells(line: &str) -> Vec<Cell> {
    let line = line.replace("\\|", "\0");
    line.split('|').map(|cell| Cell::of_text(plain(&cell.replace('\0', "|")))).collect()
}

/// Without emphasis, code marks, links and line breaks. A lone `*` may be a times sign, so it stays.
fn plain(text: &str) -> String {
    let mut text =
        ["<br>", "<br/>", "<br />", "&nbsp;"].iter().fold(text.to_owned(), |text, gap| text.replace(gap, " "));
    for mark in ["**", "__", "`"] {
        if text.matches(mark).count().is_multiple_of(2) {
            text = text.replace(mark, "");
        }
    }
    let text = text.trim();
    let text = ['*', '_'].iter().find_map(|&mark| text.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(text);
    let linked = || {
        let (before, rest) = text.split_once('[')?;
        let (label, rest) = rest.split_once("](")?;
        Some(format!("{before}{label}{}", rest.split_once(')')?.1))
    };
    let text = linked().unwrap_or_else(|| text.to_owned());
    ["\\*", "\\_", "\\\"", "\\'"]
        .iter()
        .fold(text, |text, escape| text.replace(escape, &escape[1..]))
        .replace("&amp;", "&")
}
