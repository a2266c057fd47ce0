//! Excel 97 to 2003 workbooks. calamine gives the values but not their number formats, which may hold the unit, so
//! those are taken from the records here.

use super::grid::{Grid, cell, damaged, uncalculated, visible_names};
use crate::files::reading::limits;
use crate::files::table::sheet::Sheet;
use calamine::{Data, DataRef, Reader, Xls, XlsOptions};
use std::collections::HashMap;
use std::io::{Cursor, Read};

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000A;
const SHEET: u16 = 0x0085;
const NUMBER_RUN: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const MERGED: u16 = 0x00E5;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const BEGINNING: u16 = 0x0809;
/// From this version on, text is Unicode.
const EXCEL_97: u16 = 0x0600;

type Place = (u32, u32);

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let stream = workbook_stream(bytes).map_err(damaged)?;
    let globals = Globals::read(&stream);
    limits::count(globals.sheet_starts.len(), limits::WORKBOOK_SHEETS, "sheets")?;
    let styling = globals.sheet_starts.iter().map(|&start| Styling::read(stream.get(start..).unwrap_or_default()));
    let styling: Vec<Styling> = styling.collect::<Option<_>>().ok_or_else(|| damaged("a record is cut short"))?;
    // One result anywhere shows that a spreadsheet has calculated them all.
    let is_calculated = styling.iter().any(|sheet| sheet.has_results);

    let mut options = XlsOptions::default();
    options.max_cells = limits::TABLE_CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
    let (all, mut grid) = (workbook.sheets_metadata().to_vec(), Grid::default());
    let sheet = |name: String| {
        let styling = all.iter().zip(&styling).find(|(sheet, _)| sheet.name == name).map(|(_, styling)| styling);
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            let format = styling.and_then(|styling| globals.format(*styling.styles.get(&place)?));
            if let Some(cell) = cell(&borrowed(value), format.unwrap_or_default()) {
                grid.set(place, cell)?;
            }
        }
        for &place in styling.iter().filter(|_| !is_calculated).flat_map(|styling| &styling.formulas) {
            grid.set(place, uncalculated())?;
        }
        styling.iter().flat_map(|styling| &styling.hidden_rows).for_each(|&row| grid.hide(row..row + 1));
        let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        grid.take_sheet(name, &merged)
    };
    visible_names(&all)?.into_iter().map(sheet).collect()
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) => DataRef::SharedString(text),
        Data::Bool(value) => DataRef::Bool(*value),
        Data::DateTime(date) => DataRef::DateTime(*date),
        Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::DateTimeIso(text.clone()),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

fn workbook_stream(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = if file.is_stream("Book") && !file.is_stream("Workbook") { "Book" } else { "Workbook" };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

/// The kind and the data of each record up to the end of a part. Charts nest inside sheets.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    let all = std::iter::from_fn(move || {
        let (kind, (data, rest)) = (word(stream, 0)?, stream.get(4..)?.split_at_checked(word(stream, 2)?.into())?);
        stream = rest;
        depth += i32::from(kind == BEGINNING) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data, depth))
    });
    all.filter(|&(.., depth)| depth <= 1).map(|(kind, data, _)| (kind, data))
}

#[derive(Default)]
struct Globals {
    sheet_starts: Vec<usize>,
    /// For each cell style.
    format_ids: Vec<u16>,
    formats: HashMap<u16, String>,
}

impl Globals {
    fn read(stream: &[u8]) -> Self {
        let (mut globals, mut version) = (Self::default(), EXCEL_97);
        for (kind, data) in records(stream) {
            match kind {
                BEGINNING => version = word(data, 0).unwrap_or(version),
                SHEET => globals.sheet_starts.extend(data.first_chunk().map(|&at| u32::from_le_bytes(at) as usize)),
                STYLE => globals.format_ids.extend(word(data, 2)),
                FORMAT => globals.formats.extend(word(data, 0).zip(format_code(data, version))),
                _ => {}
            }
        }
        globals
    }

    fn format(&self, style: u16) -> Option<&str> {
        /// Built-in formats have no record. Of those that calamine takes for numbers, only these change the meaning.
        const PERCENTAGES: [u16; 2] = [9, 10];
        let id = self.format_ids.get(usize::from(style))?;
        self.formats.get(id).map(String::as_str).or(PERCENTAGES.contains(id).then_some("0%"))
    }
}

fn format_code(data: &[u8], version: u16) -> Option<String> {
    let (is_wide, text) =
        if version < EXCEL_97 { (false, data.get(3..)?) } else { (data.get(4)? & 1 == 1, &data[5..]) };
    let encoding = if is_wide { encoding_rs::UTF_16LE } else { encoding_rs::WINDOWS_1252 };
    Some(encoding.decode_without_bom_handling(text).0.into_owned())
}

#[derive(Default)]
struct Styling {
    /// Of the cells with numbers.
    styles: HashMap<Place, u16>,
    formulas: Vec<Place>,
    has_results: bool,
    hidden_rows: Vec<u32>,
}

impl Styling {
    /// Also refuses the faulty records that calamine would panic on.
    fn read(stream: &[u8]) -> Option<Self> {
        /// Zero and the empty text, which libraries store in place of a result.
        const PLACEHOLDERS: [[u8; 8]; 2] = [[0; 8], [3, 0, 0, 0, 0, 0, 0xFF, 0xFF]];
        let mut styling = Self::default();
        for (kind, data) in records(stream) {
            let place = || Some((u32::from(word(data, 0)?), u32::from(word(data, 2)?)));
            match kind {
                NUMBER | SHORT_NUMBER | FORMULA => _ = styling.styles.insert(place()?, word(data, 4)?),
                NUMBER_RUN => {
                    let ((row, first), last) = (place()?, word(data, data.len().checked_sub(2)?)?);
                    for offset in 0..=u32::from(u8::try_from(last).ok()?).checked_sub(first)? {
                        styling.styles.insert((row, first + offset), word(data, 4 + 6 * offset as usize)?);
                    }
                }
                ROW if word(data, 12).is_some_and(|flags| flags & 0x20 != 0) => styling.hidden_rows.push(place()?.0),
                MERGED => _ = word(data, 8 * usize::from(word(data, 0)?))?,
                _ => {}
            }
            if kind == FORMULA {
                styling.formulas.push(place()?);
                styling.has_results |= !PLACEHOLDERS.contains(data.get(6..)?.first_chunk()?);
            }
        }
        Some(styling)
    }
}
