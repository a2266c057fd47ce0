//! What the three kinds of workbook share: typed cells, merged cells and the limits.

use super::number_format::shown;
use crate::files::reading::limits;
use crate::files::table::cells::numbers::looks_numeric;
use crate::files::table::sheet::{Cell, CellKind, Row, Sheet};
use calamine::{DataRef, Dimensions, SheetType, SheetVisible};
use std::collections::BTreeMap;
use std::ops::Range;

pub const DATE: &str = "is a date; the spreadsheet may have turned a number into one, so type it again";
pub const ERROR: &str = "is a spreadsheet error; mend the formula, or type the value";
const NO_RESULT: &str = "has no stored result; open the workbook in a spreadsheet, recalculate it and save it again";

pub fn damaged(error: impl std::fmt::Display) -> String {
    format!("this workbook is damaged or has a password ({error}); save it as plain xlsx, ods or CSV")
}

/// Scripts write formulas without their results, and such a cell must not pass for a blank or a zero.
pub fn uncalculated() -> Cell {
    Cell { raw: "=…".to_owned(), kind: CellKind::Faulty(NO_RESULT) }
}

pub fn visible_names(sheets: &[calamine::Sheet]) -> Result<Vec<String>, String> {
    limits::count(sheets.len(), limits::WORKBOOK_SHEETS, "sheets")?;
    let shown = sheets.iter().filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    Ok(shown.map(|sheet| sheet.name.clone()).collect())
}

pub fn cell(value: &DataRef<'_>, format: &str) -> Option<Cell> {
    let faulty = |raw: String, cause| Cell { raw, kind: CellKind::Faulty(cause) };
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(value) => shown(*value as f64, format),
        DataRef::Float(value) => shown(*value, format),
        DataRef::String(text) => Cell::of_text(text),
        DataRef::SharedString(text) => Cell::of_text(*text),
        DataRef::Bool(value) => Cell::of_text(value.to_string()),
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            faulty(format!("{year}-{month:02}-{day:02}"), DATE)
        }
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => faulty(text.clone(), DATE),
        DataRef::Error(error) => faulty(error.to_string(), ERROR),
    })
}

/// The cells of one sheet, and the room that all sheets have taken so far.
#[derive(Default)]
pub struct Grid {
    rows: BTreeMap<u32, Row>,
    cells: usize,
    bytes: usize,
}

impl Grid {
    fn get(&self, (row, column): (u32, u32)) -> Option<&Cell> {
        self.rows.get(&row)?.cells.get(column as usize).filter(|cell| !cell.raw.is_empty())
    }

    pub fn set(&mut self, (row, column): (u32, u32), cell: Cell) -> Result<(), String> {
        let cells = &mut self.rows.entry(row).or_default().cells;
        let column = column as usize;
        self.cells += (column + 1).saturating_sub(cells.len()).max(1);
        self.bytes += cell.raw.len();
        limits::count(self.cells, limits::TABLE_CELLS, "cells")?;
        limits::size(self.bytes, limits::TABLE_BYTES, "the text in the workbook")?;
        cells.resize_with(cells.len().max(column + 1), Cell::default);
        cells[column] = cell;
        Ok(())
    }

    /// Call it once the rows' cells are set.
    pub fn hide(&mut self, rows: Range<u32>) {
        self.rows.range_mut(rows).for_each(|(_, row)| row.is_hidden = true);
    }

    /// Ends a sheet. A value merged over several cells holds for each; a title merged across the sheet stays one cell.
    pub fn take_sheet(&mut self, name: String, merged: &[Dimensions]) -> Result<Sheet, String> {
        for &Dimensions { start, end } in merged {
            let Some(value) = self.get(start).cloned() else { continue };
            let last_column = if looks_numeric(&value.raw) { end.1 } else { start.1 };
            for row in self.rows.range(start.0..=end.0.max(start.0)).map(|(&row, _)| row).collect::<Vec<_>>() {
                (start.1..=last_column).try_for_each(|column| self.set((row, column), value.clone()))?;
                if row > start.0 {
                    let columns = start.1 as usize..=last_column as usize;
                    self.rows.entry(row).or_default().merged_above.extend(columns);
                }
            }
        }
        let rows = std::mem::take(&mut self.rows).into_iter();
        let rows = rows.map(|(index, row)| Row { number: index as usize + 1, ..row });
        Ok(Sheet { name, rows: rows.filter(|row| row.width() > 0).collect(), ..Sheet::default() })
    }
}
