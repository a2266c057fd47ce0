//! The fields of a line in an MPS file, and the numbers in them.

use super::draft::Limit;
use super::quoted;
use crate::ideal::{Rational, rational};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Free,
    /// Only this form lets a name hold spaces.
    Fixed,
}

/// In characters from zero.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];
/// The rest of a punched card holds its serial number.
pub const CARD_WIDTH: usize = 72;

impl Form {
    /// Those that are not blank.
    pub fn fields(self, content: &str) -> Result<Vec<&str>, String> {
        if self == Self::Free {
            return Ok(content.split_whitespace().collect());
        }
        let is_in_field = |place: usize| FIXED_FIELDS.iter().any(|field| field.contains(&place));
        if content.chars().take(CARD_WIDTH).enumerate().any(|(place, letter)| letter != ' ' && !is_in_field(place)) {
            return Err("a name above holds a space, so this line must keep to the fixed columns".to_owned());
        }
        let byte = |place: usize| content.char_indices().nth(place).map_or(content.len(), |(index, _)| index);
        let fields = FIXED_FIELDS.iter().map(|field| content[byte(field.start)..byte(field.end)].trim());
        Ok(fields.filter(|field| !field.is_empty()).collect())
    }
}

/// Parts a line before the first word that starts with `$`, other than its first `kept` words. Returns that word too.
pub fn split_comment(content: &str, kept: usize) -> (&str, Option<&str>) {
    let mut rest = content.trim_start();
    for (place, word) in content.split_whitespace().enumerate() {
        if word == "$" || (place >= kept && word.starts_with('$')) {
            return (&content[..content.len() - rest.len()], Some(word));
        }
        rest = rest[word.len()..].trim_start();
    }
    (content, None)
}

pub fn number(text: &str) -> Result<Rational, String> {
    rational::parse(&decimal(text)?)
}

pub fn limit(text: &str) -> Result<Limit, String> {
    Limit::parse(&decimal(text)?)
}

/// Old files write exponents with a D.
fn decimal(text: &str) -> Result<String, String> {
    if text.contains(['/', ',']) {
        return Err(format!("{} is not a number here; write it with a decimal point", quoted(text)));
    }
    let modern = text.replace(['D', 'd'], "e");
    Ok(if modern.parse::<f64>().is_ok() { modern } else { text.to_owned() })
}
