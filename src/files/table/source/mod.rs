//! The files that tables come in, read into cells.

mod archive;
mod delimited;
mod grid;
mod markdown;
mod number_format;
mod ods;
mod xls;
mod xlsx;

pub use delimited::SEPARATORS;

use super::sheet::Sheet;
use crate::files::reading::limits;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn read_text(text: &str) -> Result<Vec<Sheet>, String> {
    limits::size(text.len(), limits::TABLE_BYTES, "the table")?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let start = text.trim_start().chars().take(9).collect::<String>().to_lowercase();
    if markdown::has_table(&text) {
        markdown::read(&text)
    } else if ["<html", "<?xml", "<!doctype", "<table"].iter().any(|tag| start.starts_with(tag)) {
        Err("this is HTML or XML; open it in a spreadsheet and save it as xlsx or CSV".to_owned())
    } else {
        Ok(vec![delimited::read(&text)?])
    }
}

/// The visible sheets.
pub fn read_workbook(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes);
    }
    let mut archive = archive::Archive::open(bytes)?;
    match archive.text("content.xml")? {
        Some(content) => ods::read(&content, &archive.text("styles.xml")?.unwrap_or_default()),
        None => xlsx::read(bytes, &mut archive),
    }
}
