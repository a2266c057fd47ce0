//! Reading and writing files. File types stay here, apart from the working types in `layout`.

pub mod document;
mod instances;
pub mod model_reader;
pub mod samples;

use crate::layout::Layout;
use std::io::Write;
use std::path::Path;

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
}

/// Reads a layout document, a study instance or a classic strip file.
pub fn open(path: &Path) -> Result<Opened, FileError> {
    let text = std::fs::read_to_string(path).map_err(|error| FileError::new(path, error))?;
    let first = text.trim_start().chars().next();
    let layout = match first {
        None => Err("the file is empty".to_owned()),
        Some('{') => document::read(&text),
        Some('[') => instances::read_study(&text),
        Some(_) => instances::read_classic(&text),
    };
    Ok(Opened { layout: layout.map_err(|cause| FileError::new(path, cause))?, is_document: first == Some('{') })
}

pub fn save(path: &Path, layout: &Layout) -> Result<(), FileError> {
    write_atomically(path, document::write(layout).as_bytes())
}

/// Replaces the file in one step: after any failure, the old one is whole.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let write = || {
        // Replacing a link would cut it off from the file that it names.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        match target.metadata() {
            Ok(found) if !found.is_file() => return std::fs::write(&target, bytes),
            Ok(found) if found.permissions().readonly() => return Err(std::io::Error::other("the file is read-only")),
            _ => {}
        }
        let mut file = atomic_write_file::AtomicWriteFile::open(&target)?;
        file.write_all(bytes)?;
        file.commit()
    };
    write().map_err(|error| FileError::new(path, format!("could not be saved: {error}")))
}
