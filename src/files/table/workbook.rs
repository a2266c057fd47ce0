//! Excel workbooks, read into cells.

use super::{Cell, CellKind, Row, Sheet, limits};
use crate::layout::Unit;
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};

const DATE: &str = "is a date; the spreadsheet may have turned a number into one, so type it again";
const ERROR: &str = "is a spreadsheet error";
const NO_RESULT: &str = "has no stored result; open the workbook in a spreadsheet and save it again";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The visible sheets.
pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    require_small_when_unpacked(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut grid = Grid::default();
    let sheets = workbook.sheets_metadata().to_vec();
    limits::count(sheets.len(), limits::WORKBOOK_SHEETS, "sheets")?;
    let shown = sheets.into_iter().filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    shown
        .map(|sheet| {
            read_sheet(&mut workbook, &sheet.name, &mut grid)?;
            let rows = std::mem::take(&mut grid.rows).into_iter();
            let rows = rows.map(|(index, cells)| Row { number: index as usize + 1, cells });
            Ok(Sheet { name: sheet.name, rows: rows.filter(|row| row.width() > 0).collect(), separator: None })
        })
        .collect()
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("this is not a readable xlsx workbook: {error}")
}

/// The sizes that an archive declares may be false, so its parts are unpacked and counted too.
fn require_small_when_unpacked(bytes: &[u8]) -> Result<(), String> {
    let small = |size: u128| {
        limits::size(usize::try_from(size).unwrap_or(usize::MAX), limits::UNPACKED_BYTES, "the unpacked workbook")
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    limits::count(archive.len(), limits::WORKBOOK_PARTS, "parts in the workbook")?;
    small(archive.decompressed_size().unwrap_or(0))?;
    if archive.by_name("content.xml").is_ok() {
        return Err("this is an OpenDocument file; save it as xlsx or CSV".to_owned());
    }
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(limits::UNPACKED_BYTES as u64 + 1 - unpacked);
        unpacked += std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        small(unpacked.into())?;
    }
    Ok(())
}

/// The cells of one sheet, and the room that all sheets have taken so far.
#[derive(Default)]
struct Grid {
    rows: BTreeMap<u32, Vec<Cell>>,
    cells: usize,
    bytes: usize,
}

impl Grid {
    fn get(&self, (row, column): (u32, u32)) -> Option<&Cell> {
        self.rows.get(&row)?.get(column as usize).filter(|cell| !cell.raw.is_empty())
    }

    fn set(&mut self, (row, column): (u32, u32), cell: Cell) -> Result<(), String> {
        let (cells, column) = (self.rows.entry(row).or_default(), column as usize);
        self.cells += (column + 1).saturating_sub(cells.len()).max(1);
        self.bytes += cell.raw.len();
        limits::count(self.cells, limits::TABLE_CELLS, "cells")?;
        limits::size(self.bytes, limits::TABLE_BYTES, "the text in the workbook")?;
        cells.resize_with(cells.len().max(column + 1), Cell::default);
        cells[column] = cell;
        Ok(())
    }
}

fn read_sheet(workbook: &mut Workbook<'_>, name: &str, grid: &mut Grid) -> Result<(), String> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut has_blanks = false;
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        match cell(found.get_value(), format.map_or("", |format| &format.format_code)) {
            Some(cell) => grid.set(found.get_position(), cell)?,
            None => has_blanks = true,
        }
    }
    drop(reader);
    // Scripts write formulas without their results, and such a cell must not pass for a blank one.
    if has_blanks {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(found) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if found.formula.is_some() && found.value == DataRef::Empty {
                grid.set(found.pos, Cell { raw: "=…".to_owned(), kind: CellKind::Faulty(NO_RESULT) })?;
            }
        }
    }
    for merged in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
        // A value merged over several cells holds for each; a title merged across the sheet stays one cell.
        let Some(value) = grid.get(merged.start).cloned() else { continue };
        let last_column = if super::numbers::looks_numeric(&value.raw) { merged.end.1 } else { merged.start.1 };
        let rows = grid.rows.range(merged.start.0..=merged.end.0.max(merged.start.0));
        for row in rows.map(|(&row, _)| row).collect::<Vec<_>>() {
            (merged.start.1..=last_column).try_for_each(|column| grid.set((row, column), value.clone()))?;
        }
    }
    Ok(())
}

fn cell(value: &DataRef<'_>, format: &str) -> Option<Cell> {
    let number = |digits: String| (digits + &shown_unit(format).unwrap_or_default(), CellKind::Number);
    let (raw, kind) = match value {
        DataRef::Empty => return None,
        DataRef::Int(value) => number(value.to_string()),
        DataRef::Float(value) => number(value.to_string()),
        DataRef::String(text) => (text.clone(), CellKind::Text),
        DataRef::SharedString(text) => ((*text).to_owned(), CellKind::Text),
        DataRef::Bool(value) => (value.to_string(), CellKind::Text),
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), CellKind::Faulty(DATE))
        }
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.clone(), CellKind::Faulty(DATE)),
        DataRef::Error(error) => (error.to_string(), CellKind::Faulty(ERROR)),
    };
    Some(Cell { raw, kind })
}

/// The unit that a number format such as `0 "mm"` shows after the value.
fn shown_unit(format: &str) -> Option<String> {
    let positive = format.get(..format.find(';').unwrap_or(format.len())).filter(|part| part.len() < 100)?;
    let suffix = positive.rsplit_once(['0', '#', '?']).map(|parts| parts.1).or(positive.strip_prefix("General"))?;
    let unit = Unit::from_word(&suffix.replace("\\\"", "in").replace(['"', '\\'], ""))?;
    Some(format!(" {}", unit.key()))
}
