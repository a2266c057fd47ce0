//! Reads small mixed-binary models in LP or MPS form, with every number exact. Objectives are skipped.
//! What CPLEX, Gurobi and HiGHS would take for different models is refused.

#[cfg(test)]
mod dialect_tests;
mod draft;
mod lp;
mod lp_entries;
mod lp_tokens;
mod mps;
mod mps_bounds;
mod mps_fields;
mod mps_row;
#[cfg(test)]
mod tests;

use crate::files::reading::{limits, text};
use crate::files::{FileError, read_bytes};
use crate::ideal::System;
use std::path::Path;

/// Far more than any model within the limits on rows and variables needs.
const MOST_BYTES: usize = limits::MEGABYTE;

/// A cause, and the line that it is on.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
struct LineError {
    line: usize,
    cause: String,
}

/// Puts a line number to a cause.
fn at<C: Into<String>>(line: usize) -> impl Fn(C) -> LineError {
    move |cause| LineError { line, cause: cause.into() }
}

/// A word from the file, short enough for a message.
fn quoted(word: &str) -> String {
    format!("\"{}\"", text::excerpt(word))
}

/// The refusal of something that has no single meaning.
fn disputed(what: impl std::fmt::Display, remedy: &str) -> String {
    format!("{what}, and CPLEX, Gurobi and HiGHS do not read that alike; {remedy}")
}

pub fn open(path: &Path) -> Result<System, FileError> {
    small_text(path).and_then(|text| read(&text)).map_err(|cause| FileError::new(path, cause))
}

/// The text of a model or a certificate. No more of the file is read than the limit allows.
pub fn small_text(path: &Path) -> Result<String, String> {
    let too_large = limits::size(usize::MAX, MOST_BYTES, "the file").err();
    match read_bytes(path, MOST_BYTES).map_err(|error| error.cause) {
        Ok(bytes) => decode(&bytes),
        Err(cause) if Some(&cause) == too_large.as_ref() => Err(format!("the file is over 1 MiB; {}", draft::limits())),
        Err(cause) => Err(cause),
    }
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if let [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', ..] | [0xfd, b'7', b'z', ..] = bytes {
        return Err("the file is compressed; unpack it first".to_owned());
    }
    // Only names and comments can be outside ASCII, so a wrong guess of the encoding changes no verdict.
    Ok(text::decode(bytes, None)?.text)
}

/// The form is told from the text, whatever the file is called.
pub fn read(text: &str) -> Result<System, String> {
    let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n").replace('−', "-");
    let first = text.lines().filter(|line| !line.starts_with('*')).find_map(|line| line.split_whitespace().next());
    let is_mps = mps::can_start(first.ok_or("the file is empty")?);
    if is_mps { mps::read(&text) } else { lp::read(&text) }.map_err(|error| error.to_string())
}
