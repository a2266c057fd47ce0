//! Reads a building's drawing: DXF from R12 to 2018, as text or binary; DWG through a converter; and a PDF's lines.
//!
//! Only the few groups that draw lines are read, so a fault elsewhere in a file does no harm. The `dxf` crate refuses
//! such files, takes cut-off ones, and cannot say what it skipped; it writes the drawings of the tests.

mod blocks;
mod clipping;
mod curves;
mod dwg;
mod entities;
mod groups;
mod hatches;
mod letters;
mod model;
pub mod names;
pub mod options;
mod own;
pub mod pdf;
mod record;
mod sections;
mod space;
#[cfg(test)]
pub mod tests;
pub mod units;

pub use options::{CadDrawing, Options};

use super::reading::limits;
use super::reading::text::{self, counted, excerpt};
use super::{Contents, Opened, document};
use crate::layout::{Drawing, Frame, Length};
use blocks::LaidOut;
use curves::Fineness;
use model::Model;
use std::sync::Arc;

pub const EXTENSIONS: [&str; 3] = ["dxf", "dwg", "pdf"];

pub fn is_drawing(bytes: &[u8], extension: &str) -> bool {
    let first = groups::Groups::new(&bytes[..bytes.len().min(4096)]).read().ok().flatten();
    matches!(extension, "dxf" | "dwg")
        || dwg::is_dwg(bytes)
        || first.is_some_and(|group| group.code == 0 && group.value.bytes().trim_ascii() == b"SECTION")
}

pub fn read(bytes: &[u8]) -> Result<Contents, String> {
    if !dwg::is_dwg(bytes) {
        return read_dxf(bytes);
    }
    let (dxf, converter) = dwg::converted(bytes)?;
    let mut contents = read_dxf(&dxf).map_err(|cause| format!("as {converter} converts it, {cause}"))?;
    if let Contents::Layout(Opened { notes, .. }) | Contents::Drawing(CadDrawing { notes, .. }) = &mut contents {
        notes.insert(0, format!("The DWG was converted by {converter}"));
    }
    Ok(contents)
}

fn read_dxf(bytes: &[u8]) -> Result<Contents, String> {
    let start = &bytes[..bytes.len().min(200)];
    let is_plain = bytes.starts_with(groups::BINARY_MARK) || (!start.contains(&0) && start.contains(&b'\n'));
    let recoded = (!is_plain).then(|| text::decode(bytes, None).map_or(String::new(), |decoded| decoded.text));
    let bytes = recoded.as_ref().map_or(bytes, String::as_bytes);
    match contents(bytes, Fineness::Smooth) {
        Err(too_large) if too_large.ends_with(limits::DRAWING_REMEDY) => contents(bytes, Fineness::Rough),
        result => result,
    }
}

fn contents(bytes: &[u8], fineness: Fineness) -> Result<Contents, String> {
    let model = sections::read(bytes, fineness)?;
    if own::is_ours(&model) {
        let mut notes = Vec::new();
        return Ok(Contents::Layout(Opened { layout: own::read(&model, &mut notes)?, is_document: false, notes }));
    }
    let laid_out = blocks::lay_out(&model)?;
    let mut notes = omissions(&model, &laid_out);
    let LaidOut { lines, mut shown, .. } = laid_out;
    if lines.strokes().is_empty() {
        notes.insert(0, "the drawing has no lines in its model space".to_owned());
        return Err(notes.join(". "));
    }
    document::require_room_for(&lines)?;
    match shown.iter().filter(|shown| !**shown).count() {
        0 => {}
        all if all == shown.len() => shown.fill(true),
        off => notes.push(format!("The file has {} switched off", counted(off, "layer"))),
    }
    let drawing =
        Drawing { lines: Arc::new(lines), shown, frame: Frame::plain(Length::METRE), stated_unit: model.unit };
    let is_on = |(layer, ..): &&(usize, _, _)| !model.layers[*layer].is_off && !model.layers[*layer].is_frozen;
    let texts: Vec<_> = model.texts.iter().filter(is_on).map(|(_, at, text)| (*at, names::plain(text))).collect();
    let printed_scale = texts.iter().find_map(|(_, text)| units::printed_scale(text));
    let statements =
        units::Statements { unit: model.unit, is_paper: false, dimensions: model.dimensions, printed_scale };
    Ok(Contents::Drawing(CadDrawing { drawing, texts, statements, pages: None, notes }))
}

fn omissions(model: &Model, LaidOut { missing, too_far, .. }: &LaidOut) -> Vec<String> {
    let far = (*too_far > 0).then_some(("far-off line", *too_far));
    let left_out = model.left_out.iter().map(|(&noun, &count)| (noun, count)).chain(far);
    let left_out: Vec<String> = left_out.map(|(noun, count)| counted(count, noun)).collect();
    let not_drawn = (!left_out.is_empty()).then(|| format!("Not drawn: {}", left_out.join(", ")));
    let lacking = missing.first().map(|first| {
        let count = counted(missing.len(), "block");
        format!("The file lacks {count}, such as `{}`; bind external references before saving it", excerpt(first))
    });
    let fault = model.first_fault.as_ref().map(|fault| format!("The first faulty object is at {fault}"));
    not_drawn.into_iter().chain(fault).chain(lacking).collect()
}
