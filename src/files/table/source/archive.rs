//! The zip archive round an xlsx or ods workbook.

use super::grid::damaged;
use crate::files::reading::limits;
use std::io::{Cursor, Read};

pub struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// The sizes that an archive declares may be false, so its parts are unpacked and counted too.
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let small = |size: u128| {
            limits::size(usize::try_from(size).unwrap_or(usize::MAX), limits::UNPACKED_BYTES, "the unpacked workbook")
        };
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        limits::count(archive.len(), limits::WORKBOOK_PARTS, "parts in the workbook")?;
        small(archive.decompressed_size().unwrap_or(0))?;
        let mut unpacked = 0;
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(damaged)?.take(limits::UNPACKED_BYTES as u64 + 1 - unpacked);
            unpacked += std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
            small(unpacked.into())?;
        }
        Ok(Self(archive))
    }

    /// `None` if there is no such part.
    pub fn text(&mut self, name: &str) -> Result<Option<String>, String> {
        let Ok(mut part) = self.0.by_name(name) else { return Ok(None) };
        let mut text = String::new();
        part.read_to_string(&mut text).map_err(damaged)?;
        Ok(Some(text))
    }
}
