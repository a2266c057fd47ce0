//! Splits a strip file into lines of values, however they are parted.

use super::fields;
use crate::files::reading::fields::Fields;

/// More than any form has, so that a longer line is seen to be too long without being kept.
const MOST_VALUES: usize = 12;

pub struct Line<'a> {
    pub number: usize,
    /// Never empty. A blank cell between two others is an empty value.
    pub values: Vec<&'a str>,
    /// Whether a tab or another separator comes before the first value.
    pub starts_blank: bool,
}

impl Line<'_> {
    pub fn place(&self) -> Fields {
        fields(format!("line {}", self.number))
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }
}

pub fn is_number(value: &str) -> bool {
    value.replace(['−'], "-").replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}

/// The lines that hold values.
pub fn split(text: &str) -> impl Iterator<Item = Line<'_>> {
    // Where anything else parts two values, a comma is a decimal comma.
    let has_gap = |cell: &str| cell.trim().contains(|letter: char| letter.is_whitespace() || ";|".contains(letter));
    let commas_part = !contents(text).take(100).any(|(_, content)| content.split(',').any(has_gap));
    let is_separator = move |letter: char| letter == ';' || letter == '|' || (letter == ',' && commas_part);
    contents(text).filter_map(move |(number, content)| {
        let starts_blank = content.trim_start_matches(' ').starts_with(|letter| letter == '\t' || is_separator(letter));
        let content = content.trim_matches(|letter: char| is_separator(letter) || letter.is_whitespace());
        let cells = content.split(is_separator).map(str::trim);
        let words = cells.flat_map(|cell| cell.split_whitespace().chain(cell.is_empty().then_some("")));
        let mut values: Vec<&str> = words.map(|word| word.trim_matches('"')).take(MOST_VALUES).collect();
        values.truncate(values.iter().rposition(|value| !value.is_empty())? + 1);
        Some(Line { number, values, starts_blank })
    })
}

/// Each line without its comment. Below the head of the file a comment needs a space, as `#1` may be an id.
fn contents(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_preamble = |line: &str| line.is_empty() || line.starts_with('#') || line.starts_with("sep=");
    (1..)
        .zip(text.trim_end().trim_end_matches('\x1a').lines())
        .skip_while(move |(_, line)| is_preamble(line.trim()))
        .map(|(number, line)| (number, line.split_once("# ").map_or(line, |(content, _)| content)))
        .filter(|(_, content)| !content.trim().is_empty())
}
