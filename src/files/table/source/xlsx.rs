//! Excel workbooks.

use super::archive::Archive;
use super::grid::{Grid, cell, damaged, uncalculated, visible_names};
use super::ods::attribute;
use crate::files::table::sheet::Sheet;
use calamine::{DataRef, Reader, Xlsx};
use quick_xml::events::{BytesStart, Event};
use std::io::Cursor;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], archive: &mut Archive<'_>) -> Result<Vec<Sheet>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let settings = archive.text("xl/workbook.xml")?.unwrap_or_default();
    let links = archive.text("xl/_rels/workbook.xml.rels")?.unwrap_or_default();
    let mut grid = Grid::default();
    let names = visible_names(workbook.sheets_metadata())?;
    let sheet = |name: String| {
        read_cells(&mut workbook, &name, &mut grid, awaits_calculation(&settings))?;
        if let Some(part) = part_of(&name, &settings, &links) {
            hidden_rows(&archive.text(&part)?.unwrap_or_default()).for_each(|row| grid.hide(row - 1..row));
        }
        let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        grid.take_sheet(name, &merged)
    };
    names.into_iter().map(sheet).collect()
}

/// calamine reports any fault in the same text.
fn elements<'a>(xml: &'a str, name: &'a str) -> impl Iterator<Item = BytesStart<'a>> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let events = std::iter::from_fn(move || reader.read_event().ok().filter(|event| *event != Event::Eof));
    events.filter_map(move |event| match event {
        Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == name => Some(tag),
        _ => None,
    })
}

fn is_on(tag: &BytesStart<'_>, name: &str) -> Option<bool> {
    Some(attribute(tag, name)).filter(|value| !value.is_empty()).map(|value| value == "1" || value == "true")
}

/// Where in the archive a sheet is.
fn part_of(sheet: &str, settings: &str, links: &str) -> Option<String> {
    let id = attribute(&elements(settings, "sheet").find(|tag| attribute(tag, "name") == sheet)?, "r:id");
    let target = attribute(&elements(links, "Relationship").find(|tag| attribute(tag, "Id") == id)?, "Target");
    Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))
}

/// Their numbers, from 1. calamine does not tell.
fn hidden_rows(sheet: &str) -> impl Iterator<Item = u32> {
    let rows = elements(if sheet.contains("hidden=") { sheet } else { "" }, "row");
    let hidden = rows.filter(|tag| is_on(tag, "hidden") == Some(true));
    hidden.filter_map(|tag| attribute(&tag, "r").parse().ok()).filter(|&number| number > 0)
}

/// A library that cannot calculate stores 0 for each formula, and asks the spreadsheet to do it on opening, or leaves
/// it to the user. `calcOnSave` alone is only a preference.
fn awaits_calculation(settings: &str) -> bool {
    elements(settings, "calcPr").any(|tag| {
        let is_left_to_the_user = attribute(&tag, "calcMode") == "manual" && is_on(&tag, "calcOnSave") == Some(false);
        is_on(&tag, "fullCalcOnLoad") == Some(true)
            || is_on(&tag, "calcCompleted") == Some(false)
            || is_left_to_the_user
    })
}

fn read_cells(workbook: &mut Workbook<'_>, name: &str, grid: &mut Grid, zero_is_no_result: bool) -> Result<(), String> {
    let may_be_no_result = |value: &DataRef<'_>| match *value {
        DataRef::Empty => true,
        DataRef::Int(number) => zero_is_no_result && number == 0,
        DataRef::Float(number) => zero_is_no_result && number == 0.0,
        _ => false,
    };
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut needs_formulas = false;
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        needs_formulas |= may_be_no_result(found.get_value());
        if let Some(cell) = cell(found.get_value(), format.map_or("", |format| &format.format_code)) {
            grid.set(found.get_position(), cell)?;
        }
    }
    drop(reader);
    if needs_formulas {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(found) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if found.formula.is_some() && may_be_no_result(&found.value) {
                grid.set(found.pos, uncalculated())?;
            }
        }
    }
    Ok(())
}
