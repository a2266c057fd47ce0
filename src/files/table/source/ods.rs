//! OpenDocument spreadsheets. calamine's reader drops number formats and merged cells, and with them units and values,
//! so the XML is read here.

use super::grid::{DATE, ERROR, Grid, damaged, uncalculated};
use super::number_format::shown;
use crate::files::reading::limits;
use crate::files::table::sheet::{Cell, CellKind, Sheet};
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::collections::{HashMap, HashSet};

type Xml<'a> = Reader<&'a [u8]>;

pub fn read(content: &str, common_styles: &str) -> Result<Vec<Sheet>, String> {
    let (mut styles, mut grid, mut sheets) = (Styles::default(), Grid::default(), Vec::new());
    for part in [common_styles, content] {
        let mut xml = Reader::from_str(part);
        xml.config_mut().expand_empty_elements = true;
        while let Some(tag) = next_inside(&mut xml, "")? {
            match tag.name().as_ref() {
                "table:table" if styles.hidden.contains(&attribute(&tag, "table:style-name")) => skip(&mut xml, &tag)?,
                "table:table" => {
                    let merged = SheetReader { styles: &styles, columns: Vec::new(), merged: Vec::new() }
                        .read(&mut xml, &mut grid)?;
                    sheets.push(grid.take_sheet(attribute(&tag, "table:name"), &merged)?);
                    limits::count(sheets.len(), limits::WORKBOOK_SHEETS, "sheets")?;
                }
                "style:style" => styles.read_style(&mut xml, &tag)?,
                "number:number-style" | "number:currency-style" | "number:percentage-style" | "number:text-style" => {
                    styles.read_format(&mut xml, &tag)?;
                }
                _ => {}
            }
        }
    }
    Ok(sheets)
}

/// The next element at any depth, until `parent` ends.
fn next_inside<'a>(xml: &mut Xml<'a>, parent: &str) -> Result<Option<BytesStart<'a>>, String> {
    loop {
        match xml.read_event().map_err(damaged)? {
            Event::Start(tag) => return Ok(Some(tag)),
            Event::End(tag) if tag.name().as_ref() == parent => return Ok(None),
            Event::Eof if parent.is_empty() => return Ok(None),
            Event::Eof => return Err(damaged("it ends early")),
            _ => {}
        }
    }
}

fn skip(xml: &mut Xml<'_>, tag: &BytesStart<'_>) -> Result<(), String> {
    xml.read_to_end(tag.name()).map(drop).map_err(damaged)
}

/// Empty if there is none.
pub fn attribute(tag: &BytesStart<'_>, name: &str) -> String {
    let value = || tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok();
    value().unwrap_or_default().into_owned()
}

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    attribute(tag, name).parse().unwrap_or(1).max(1)
}

/// Without comments and drawings. `None` if there is not even an empty paragraph.
fn text_inside(xml: &mut Xml<'_>, parent: &BytesStart<'_>) -> Result<Option<String>, String> {
    let (mut text, mut has_paragraph) = (String::new(), false);
    loop {
        match xml.read_event().map_err(damaged)? {
            Event::Text(part) => text += &part.xml10_content(),
            Event::GeneralRef(entity) => {
                text += &quick_xml::escape::unescape(&format!("&{};", entity.xml10_content())).map_err(damaged)?;
            }
            Event::Start(tag) => match tag.name().as_ref() {
                "text:p" if !has_paragraph => has_paragraph = true,
                "text:p" | "text:s" | "text:tab" | "text:line-break" => text.push(' '),
                other if other.starts_with("text:") => {}
                _ => skip(xml, &tag)?,
            },
            Event::End(tag) if tag.name() == parent.name() => {
                return Ok((has_paragraph || !text.is_empty()).then_some(text));
            }
            Event::Eof => return Err(damaged("it ends early")),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Styles {
    hidden: HashSet<String>,
    /// Each number style, as Excel would write it.
    formats: HashMap<String, String>,
    /// The name of each cell style's number style, which may be defined later.
    uses: HashMap<String, String>,
}

impl Styles {
    fn format(&self, name: &str) -> Option<&str> {
        self.formats.get(name).map(String::as_str)
    }

    fn cell_format(&self, style: &str) -> Option<&str> {
        self.format(self.uses.get(style)?)
    }

    fn read_style(&mut self, xml: &mut Xml<'_>, style: &BytesStart<'_>) -> Result<(), String> {
        let own = Some(attribute(style, "style:data-style-name")).filter(|name| !name.is_empty());
        let format = own.or_else(|| self.uses.get(&attribute(style, "style:parent-style-name")).cloned());
        self.uses.extend(format.map(|format| (attribute(style, "style:name"), format)));
        while let Some(tag) = next_inside(xml, "style:style")? {
            if attribute(&tag, "table:display") == "false" {
                self.hidden.insert(attribute(style, "style:name"));
            }
        }
        Ok(())
    }

    fn read_format(&mut self, xml: &mut Xml<'_>, style: &BytesStart<'_>) -> Result<(), String> {
        let (mut conditional, mut code) = (String::new(), String::new());
        while let Some(tag) = next_inside(xml, style.name().as_ref())? {
            match tag.name().as_ref() {
                "number:text" | "number:currency-symbol" => {
                    code.extend(text_inside(xml, &tag)?.unwrap_or_default().chars().flat_map(|c| ['\\', c]));
                }
                "number:number" | "number:fraction" | "number:scientific-number" => {
                    let thousands = count(&tag, "number:display-factor").ilog(1000);
                    code += &format!("0{}", ",".repeat(thousands as usize));
                }
                "style:map" => {
                    let condition = attribute(&tag, "style:condition").replace("value()", "").replace("!=", "<>");
                    let other = self.format(&attribute(&tag, "style:apply-style-name")).filter(|it| !it.contains(';'));
                    conditional += &format!("[{condition}]{};", other.unwrap_or_default());
                }
                _ => {}
            }
            limits::count(conditional.len() + code.len(), 1000, "characters in a number format")?;
        }
        self.formats.insert(attribute(style, "style:name"), conditional + &code);
        Ok(())
    }
}

struct SheetReader<'a> {
    styles: &'a Styles,
    /// The style of each column's cells that have none of their own.
    columns: Vec<String>,
    merged: Vec<Dimensions>,
}

impl SheetReader<'_> {
    /// Returns the merged cells.
    fn read(mut self, xml: &mut Xml<'_>, grid: &mut Grid) -> Result<Vec<Dimensions>, String> {
        let mut row = 0u32;
        while let Some(tag) = next_inside(xml, "table:table")? {
            match tag.name().as_ref() {
                "table:table-column" => {
                    let repeats = count(&tag, "table:number-columns-repeated") as usize;
                    let columns = (self.columns.len() + repeats).min(limits::TABLE_COLUMNS);
                    self.columns.resize(columns, attribute(&tag, "table:default-cell-style-name"));
                }
                "table:table-row" => {
                    let end = row.saturating_add(count(&tag, "table:number-rows-repeated"));
                    self.read_row(xml, &tag, row..end, grid)?;
                    if ["collapse", "filter"].contains(&attribute(&tag, "table:visibility").as_str()) {
                        grid.hide(row..end);
                    }
                    row = end;
                }
                "table:shapes" => skip(xml, &tag)?,
                _ => {}
            }
        }
        Ok(self.merged)
    }

    fn read_row(
        &mut self,
        xml: &mut Xml<'_>,
        row: &BytesStart<'_>,
        rows: std::ops::Range<u32>,
        grid: &mut Grid,
    ) -> Result<(), String> {
        let (row_style, mut next) = (attribute(row, "table:default-cell-style-name"), 0u32);
        while let Some(tag) = next_inside(xml, "table:table-row")? {
            let (first, text) = (next, text_inside(xml, &tag)?);
            next = first.saturating_add(count(&tag, "table:number-columns-repeated"));
            let spans = ["table:number-rows-spanned", "table:number-columns-spanned"].map(|name| count(&tag, name) - 1);
            if spans != [0, 0] && (text.is_some() || !attribute(&tag, "office:value").is_empty()) {
                for row in rows.clone().take(limits::TABLE_ROWS) {
                    let end = (row.saturating_add(spans[0]), first.saturating_add(spans[1]));
                    self.merged.push(Dimensions { start: (row, first), end });
                }
                limits::count(self.merged.len(), limits::TABLE_CELLS, "cells")?;
            }
            let own_style = attribute(&tag, "table:style-name");
            for column in first..next {
                let styles = [Some(&own_style), Some(&row_style), self.columns.get(column as usize)];
                let style = styles.into_iter().flatten().find(|style| !style.is_empty());
                let Some(cell) = cell(&tag, text.as_deref(), style.and_then(|style| self.styles.cell_format(style)))
                else {
                    break;
                };
                rows.clone().try_for_each(|row| grid.set((row, column), cell.clone()))?;
            }
        }
        Ok(())
    }
}

fn cell(tag: &BytesStart<'_>, text: Option<&str>, format: Option<&str>) -> Option<Cell> {
    // A formula whose result is the empty text still has a paragraph to show it.
    let (has_paragraph, text) = (text.is_some(), text.unwrap_or_default());
    let faulty = |cause| Cell { raw: text.to_owned(), kind: CellKind::Faulty(cause) };
    let number = attribute(tag, "office:value").parse::<f64>();
    // The standard has no type for errors, so without LibreOffice's own only the text shows one.
    let shows_error =
        text.starts_with("Err:") || (text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A"));
    Some(match (attribute(tag, "office:value-type").as_str(), number) {
        _ if attribute(tag, "calcext:value-type") == "error" || shows_error => faulty(ERROR),
        ("float" | "currency" | "percentage", Ok(number)) => shown(number, format.unwrap_or_default()),
        ("date", _) => Cell { raw: attribute(tag, "office:date-value"), ..faulty(DATE) },
        ("time", _) => Cell { raw: attribute(tag, "office:time-value"), ..faulty(DATE) },
        ("boolean", _) => Cell::of_text(attribute(tag, "office:boolean-value")),
        _ if !text.is_empty() => Cell::of_text(text),
        ("string", _) => Cell::of_text(Some(attribute(tag, "office:string-value")).filter(|text| !text.is_empty())?),
        _ if !has_paragraph && !attribute(tag, "table:formula").is_empty() => uncalculated(),
        _ => return None,
    })
}
