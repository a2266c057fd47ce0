//! The layout that a subcommand works on.

use super::wishes::Wishes;
use super::{Failure, warn};
use crate::files::reading::text::counted;
use crate::files::table::flows::FlowOptions;
use crate::files::{self, Contents, FileError, Opened, cad, samples::Sample, table};
use crate::layout::{Layout, Measure, Unit};
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Input {
    /// A layout document, item table (CSV, TSV, xlsx, xls, ods, Markdown) or benchmark instance, or the name of a
    /// sample such as machine-shop
    pub file: PathBuf,
    /// How the length of a flow is found [default: the layout's own]
    #[arg(long)]
    pub measure: Option<Measure>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    wishes: Wishes,
}

/// How files are to be read.
#[derive(clap::Args)]
pub struct Reading {
    #[command(flatten)]
    table: table::Options,
    #[command(flatten)]
    drawing: cad::Options,
    /// The encoding of a text file, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = table::Options::HEADING)]
    encoding: Option<&'static Encoding>,
    /// A table of machines to add, or to bring up to date by name. A workbook's routings and positions are read too
    #[arg(long, value_name = "FILE", help_heading = table::Options::HEADING)]
    register: Option<PathBuf>,
    /// A table of name, x, y and facing or rotation, which says where the layout's items stand
    #[arg(long, value_name = "FILE", help_heading = table::Options::HEADING)]
    positions: Option<PathBuf>,
    #[command(flatten)]
    flows: FlowOptions,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}

/// Where a layout came from.
#[derive(Default)]
pub struct Source<'a> {
    /// Every file that was read, the layout's own first.
    pub files: Vec<&'a Path>,
    pub is_document: bool,
}

impl Input {
    pub fn read(&self) -> Result<(Layout, Source<'_>), Failure> {
        let (mut layout, source) = self.reading.read(&self.file)?;
        self.wishes.apply(&mut layout).map_err(|cause| FileError::new(&self.file, cause))?;
        if let Some(measure) = self.measure {
            layout.measure = measure;
            files::reading::soundness::require(&layout).map_err(|cause| FileError::new(&self.file, cause))?;
        }
        Ok((layout, source))
    }

    /// For a printed plan.
    pub fn title(&self) -> String {
        let stem = || self.file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        sample_at(&self.file).map_or_else(stem, |sample| sample.title.to_owned())
    }
}

impl Reading {
    /// Prints whatever was guessed or left out.
    pub fn read<'a>(&'a self, path: &'a Path) -> Result<(Layout, Source<'a>), Failure> {
        let contents = match (sample_at(path), self.drawing.drawing_page) {
            (Some(sample), _) => {
                Contents::Layout(Opened { layout: sample.layout(), is_document: false, notes: Vec::new() })
            }
            (None, Some(page)) => Contents::Drawing(files::load_page(path, page)?),
            (None, None) => files::load(path, self.encoding)?,
        };
        let opened = match contents {
            Contents::Drawing(drawing) => drawing.open(&self.drawing, self.table.unit).and_then(|mut opened| {
                self.adjust(&mut opened.layout)?;
                files::reading::soundness::require(&opened.layout).map(|()| opened)
            }),
            _ if self.drawing != cad::Options::default() => {
                Err("--room-at and --layers apply to a building's drawing only; this file holds a layout or a table"
                    .to_owned())
            }
            Contents::Table(table) => table.open(&self.table),
            Contents::Layout(mut opened) => self.adjust(&mut opened.layout).map(|()| opened),
        };
        let Opened { mut layout, notes, is_document } = opened.map_err(|cause| FileError::new(path, cause))?;
        print_notes(path, &notes);
        if let Some(path) = &self.register {
            let notes = self.read_register(&files::load_table(path, self.encoding)?, &mut layout);
            print_notes(path, &notes.map_err(|cause| FileError::new(path, cause))?);
        }
        if let Some(path) = &self.positions {
            let notes = files::load_table(path, self.encoding)?.place_items(&mut layout);
            print_notes(path, &notes.map_err(|cause| FileError::new(path, cause))?);
        }
        if let Some(path) = &self.flows.flows {
            let notes = self.flows.add_flows(&files::load_table(path, self.encoding)?, &mut layout);
            print_notes(path, &notes.map_err(|cause| FileError::new(path, cause))?);
        }
        let files = [Some(path), self.register.as_deref(), self.positions.as_deref(), self.flows.flows.as_deref()];
        Ok((layout, Source { files: files.into_iter().flatten().collect(), is_document }))
    }

    /// Routings take the place of the layout's flows. A file of its own for them, or for the positions, goes first.
    fn read_register(&self, table: &table::Table, layout: &mut Layout) -> Result<Vec<String>, String> {
        let mut notes = table.update_items(&self.table, layout)?;
        if self.flows.flows.is_none() && table.has_flows_beside(table.chosen_sheet(&self.table)?, layout) {
            let old = counted(layout.flows.len(), "flow");
            notes.extend((!layout.flows.is_empty()).then(|| format!("Its routings replace the layout's {old}")));
            layout.flows.clear();
            layout.products.clear();
            let of_flows = self.flows.add_flows(table, layout)?;
            notes.extend(of_flows.into_iter().filter(|note| !note.ends_with("--flow-sheet")));
        }
        if self.positions.is_none() && table.sheet_of_positions().is_some() {
            notes.extend(table.place_items(layout)?);
        }
        Ok(notes)
    }

    /// The room and the unit may be changed in any layout. No option is ignored in silence.
    fn adjust(&self, layout: &mut Layout) -> Result<(), String> {
        let options = &self.table;
        if let Some(flag) = options.only_for_tables().filter(|_| self.register.is_none()) {
            return Err(format!("{flag} and its like apply to item tables only; leave it out"));
        }
        let unit = options.unit.unwrap_or(layout.unit);
        if (unit == Unit::None) != (layout.unit == Unit::None) {
            return Err(format!(
                "--unit cannot convert from the file's unit, {}, to {}",
                layout.unit.key(),
                unit.key()
            ));
        }
        let [width, height] = options.room(unit)?;
        layout.unit = unit;
        layout.room.width = width.unwrap_or(layout.room.width);
        layout.room.height = height.or(layout.room.height);
        Ok(())
    }
}

/// The sample that a path names, unless there is such a file.
fn sample_at(path: &Path) -> Option<Sample> {
    path.to_str().and_then(Sample::named).filter(|_| !path.exists())
}

pub fn print_notes(path: &Path, notes: &[String]) {
    for note in notes {
        warn(format!("note: {}: {note}", path.display()));
    }
}
