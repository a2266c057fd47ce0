//! Benchmark instances, in the forms in which they are published.

mod demands;
mod lines;
mod or_datasets;
mod strip;
mod study;
#[cfg(test)]
mod tests;

pub use strip::{has_strip_header, read_strip};

use super::reading::fields::Fields;
use super::reading::json::Json;
use crate::layout::{Layout, Unit};

/// None if the JSON is not a benchmark instance.
pub fn from_json(json: &Json, text: &str, notes: &mut Vec<String>) -> Option<Result<Layout, String>> {
    if json.is_array() {
        return Some(study::read_study(json));
    }
    or_datasets::is_instance(json, text).then(|| or_datasets::read(json, notes))
}

/// No benchmark has a unit.
fn fields(owner: impl Into<String>) -> Fields {
    Fields { unit: Unit::None, owner: owner.into() }
}
