//! The file that a subcommand writes a layout to.

use super::input::{Source, print_notes};
use super::{Failure, stop_on_interrupt};
use crate::files::export::{self, Exported, Format, Options};
use crate::files::{Destination, FileError};
use crate::layout::Layout;
use std::path::Path;

pub struct Output {
    destination: Destination,
    format: Format,
}

impl Output {
    /// In the format that the name asks for, or else as a document. Only a document may be saved over itself.
    pub fn new(path: &Path, source: &Source<'_>) -> Result<Self, FileError> {
        let format = Format::of(path).unwrap_or(Format::Document);
        let may_replace_first = source.is_document && format == Format::Document;
        let destination = Destination::new(path, format.content(), &source.files[may_replace_first.into()..])?;
        Ok(Self { destination, format })
    }

    pub fn write(&self, layout: &Layout, options: &Options) -> Result<(), Failure> {
        let path = self.destination.path();
        let exported = export::export(layout, self.format, options);
        let Exported { bytes, notes } = exported.map_err(|cause| FileError::new(path, cause))?;
        // From here on Ctrl-C waits for the write, which would otherwise leave its half-written file behind.
        stop_on_interrupt()?;
        self.destination.write_or_set_aside(bytes)?;
        print_notes(path, &notes);
        Ok(())
    }
}
