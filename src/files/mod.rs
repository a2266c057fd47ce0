//! Reading and writing files. File types stay here, apart from the working types in `layout`.

pub mod backdrop;
pub mod cad;
#[cfg(test)]
mod damage_tests;
pub mod document;
pub mod export;
pub mod held;
mod instances;
pub mod models;
pub mod reading;
#[cfg(test)]
mod released_tests;
pub mod samples;
pub mod saving;
pub mod table;
pub mod teaching;

pub use saving::atomic::Fingerprint;
pub use saving::destination::{Content, Destination, has_known_extension, write};

use crate::layout::Layout;
use encoding_rs::Encoding;
use reading::json;
use reading::limits;
use reading::text;
use std::io::Read;
use std::path::Path;
use table::Table;

/// Names the file; `cause` names the place in it and what is wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {cause}")]
pub struct FileError {
    pub file: String,
    pub cause: String,
}

impl FileError {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { file: path.display().to_string(), cause: cause.to_string() }
    }
}

#[derive(Clone, Debug)]
pub struct Opened {
    pub layout: Layout,
    /// Whether the file is a layout document, so that saving may replace it.
    pub is_document: bool,
    /// What was guessed or left out.
    pub notes: Vec<String>,
}

/// What a file turned out to hold.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "only one is alive at a time")]
pub enum Contents {
    Layout(Opened),
    /// Not a layout yet: its columns, its unit and the room are still to be settled.
    Table(Table),
    Drawing(cad::CadDrawing),
}

/// Reads any file that holds a whole layout. A table does if it gives the room's width.
pub fn open(path: &Path) -> Result<Opened, FileError> {
    match load(path, None)? {
        Contents::Layout(opened) => Ok(opened),
        Contents::Table(table) => table.open(&table::Options::default()).map_err(|cause| FileError::new(path, cause)),
        Contents::Drawing(_) => Err(FileError::new(path, "this is a building's drawing; open it to find a room in it")),
    }
}

pub fn load(path: &Path, encoding: Option<&'static Encoding>) -> Result<Contents, FileError> {
    let bytes = read_bytes(path, if extension(path) == "dxf" { limits::DXF_BYTES } else { limits::FILE_BYTES })?;
    recognise(&bytes, &extension(path), encoding).map_err(|cause| FileError::new(path, cause))
}

/// A page of a PDF, counted from 1.
pub fn load_page(path: &Path, number: usize) -> Result<cad::CadDrawing, FileError> {
    cad::pdf::read(read_bytes(path, limits::FILE_BYTES)?, number).map_err(|cause| FileError::new(path, cause))
}

/// Reads a file as cells, even if its numbers would pass for a benchmark instance.
pub fn load_table(path: &Path, encoding: Option<&'static Encoding>) -> Result<Table, FileError> {
    let bytes = read_bytes(path, limits::FILE_BYTES)?;
    let from_text = || match text::decode(&bytes, encoding)? {
        decoded if decoded.text.trim_start().starts_with('{') => {
            Err("this is JSON and no table; export it as CSV".to_owned())
        }
        decoded => Ok(Table { encoding_guess: decoded.guess, ..Table::from_text(&decoded.text)? }),
    };
    let table = if table::is_workbook(&bytes) { Table::from_workbook(&bytes) } else { from_text() };
    table.map_err(|cause| FileError::new(path, cause))
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A file's name without its extension. `Hall 2.1` has none.
pub fn stem(name: &str) -> &str {
    let is_extension = |end: &str| has_known_extension(Path::new(name)) || end.eq_ignore_ascii_case("txt");
    name.rsplit_once('.').filter(|(_, end)| is_extension(end)).map_or(name, |(stem, _)| stem)
}

/// The contents decide the format. The extension only settles which reader explains a faulty file.
fn recognise(bytes: &[u8], extension: &str, encoding: Option<&'static Encoding>) -> Result<Contents, String> {
    match bytes {
        _ if table::is_workbook(bytes) => return Table::from_workbook(bytes).map(Contents::Table),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => {
            return Err("a picture is not a layout, but it can be a layout's backdrop".to_owned());
        }
        _ if cad::is_drawing(bytes, extension) => return cad::read(bytes),
        _ if extension == "pdf" || bytes.starts_with(b"%PDF-") => {
            return cad::pdf::read(bytes.to_vec(), 1).map(Contents::Drawing);
        }
        _ if extension == "svg" => return Err("SVG files can be written but not read".to_owned()),
        _ => {}
    }
    let text::Decoded { text, guess } = text::decode(bytes, encoding)?;
    let start = text.trim_start();
    if start.is_empty() {
        return Err("the file is empty".to_owned());
    }
    let named_as_table = table::EXTENSIONS.contains(&extension);
    let first_line_is_numbers = start.lines().take(1).flat_map(str::split_whitespace).all(|w| w.parse::<f64>().is_ok());
    let looks_like_json = start.starts_with('{') || (start.starts_with(['[', '/']) && !named_as_table);
    let mut notes = Vec::from_iter(guess);
    let (layout, is_document) = if looks_like_json || document::EXTENSIONS.contains(&extension) {
        let json = json::Json::new(&text)?;
        notes.extend(json.had_comments.then(|| "The file has comments, which saving does not keep".to_owned()));
        match instances::from_json(&json, &text, &mut notes) {
            Some(instance) => (instance?, false),
            None => (document::from_json(&json)?, true),
        }
    } else if instances::has_strip_header(&text) {
        (instances::read_strip(&text, &mut notes)?, false)
    } else if named_as_table || (!first_line_is_numbers && text.contains(table::SEPARATORS)) {
        return Ok(Contents::Table(Table { encoding_guess: notes.pop(), ..Table::from_text(&text)? }));
    } else {
        (instances::read_strip(&text, &mut notes)?, false)
    };
    Ok(Contents::Layout(Opened { layout, is_document, notes }))
}

/// Never reads much past `most` bytes, even from a stream without an end.
pub fn read_bytes(path: &Path, most: usize) -> Result<Vec<u8>, FileError> {
    let read = || -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let file = held::patiently(|| std::fs::File::open(path))?;
        limits::size(usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX), most, "the file")?;
        let mut bytes = Vec::new();
        file.take(most as u64 + 1).read_to_end(&mut bytes)?;
        limits::size(bytes.len(), most, "the file")?;
        Ok(bytes)
    };
    read().map_err(|error| FileError::new(path, error))
}

pub fn save(path: &Path, layout: &Layout) -> Result<(), FileError> {
    write(path, Content::Document, document::write(layout))
}
