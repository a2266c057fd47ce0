//! The values that documents and instances have in common.

use super::text::excerpt;
use crate::layout::{Access, Item, Length, Measure, Rotation, Side, Unit};
use serde_json::value::RawValue;
use std::collections::HashMap;

/// A value as written, so that no digit passes through a float.
pub type Raw = Box<RawValue>;

/// Reads the values of one thing, and names it in errors.
pub struct Fields {
    pub unit: Unit,
    pub owner: String,
}

impl Fields {
    pub fn fault(&self, field: &str, cause: impl std::fmt::Display) -> String {
        format!("{}, {field}: {cause}", self.owner)
    }

    pub fn length(&self, field: &str, written: &str) -> Result<Length, String> {
        self.unit.parse(&unquoted(written)).map_err(|error| self.fault(field, error))
    }

    pub fn size(&self, field: &str, written: &str) -> Result<Length, String> {
        let length = self.length(field, written)?;
        if !length.is_positive() {
            return Err(self.fault(field, format!("must be positive, but is {}", excerpt(written))));
        }
        Ok(length)
    }

    pub fn clearance(&self, side: &str, written: &str) -> Result<Length, String> {
        self.gap(&format!("{side} clearance"), written)
    }

    pub fn point(&self, field: &str, [x, y]: &[Raw; 2]) -> Result<[Length; 2], String> {
        Ok([self.length(field, x.get())?, self.length(field, y.get())?])
    }

    /// A length of zero or more.
    pub fn gap(&self, field: &str, written: &str) -> Result<Length, String> {
        let length = self.length(field, written)?;
        if length < Length::ZERO {
            return Err(self.fault(field, format!("must not be negative, but is {}", excerpt(written))));
        }
        Ok(length)
    }

    pub fn rotation(&self, field: &str, written: &str) -> Result<Rotation, String> {
        rotation(&unquoted(written)).map_err(|cause| self.fault(field, cause))
    }
}

pub fn unquoted(written: &str) -> String {
    let text: Option<String> = written.starts_with('"').then(|| serde_json::from_str(written).ok()).flatten();
    text.unwrap_or_else(|| written.to_owned())
}

/// Reads `2`, and `2.0` as spreadsheets and scripts write it.
pub fn whole_number(text: &str) -> Option<i64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.fract() == 0.0).then_some(number as i64)
}

pub fn rotation(text: &str) -> Result<Rotation, String> {
    whole_number(text.trim().trim_end_matches('°'))
        .and_then(Rotation::from_degrees)
        .ok_or_else(|| format!("must be 0, 90, 180 or 270, but is {}", excerpt(text)))
}

pub fn side(text: &str) -> Result<Side, String> {
    let named = Side::ALL.into_iter().find(|side| side.key().eq_ignore_ascii_case(text.trim()));
    named.ok_or_else(|| format!("must be left, right, bottom or top, but is `{}`", excerpt(text)))
}

/// A cost, a rate or a count of periods.
pub fn sum(text: &str) -> Result<crate::layout::Amount, String> {
    let cause = match crate::layout::Amount::parse(text) {
        Ok(amount) => return Ok(amount),
        Err(_) if text.trim_start().starts_with(['-', '−']) => "is negative; give zero or more",
        Err(cause) => cause,
    };
    Err(format!("`{}` {cause}", excerpt(text)))
}

pub fn measure(word: &str) -> Result<Measure, String> {
    let known = Measure::ALL.into_iter().find(|measure| measure.key().eq_ignore_ascii_case(word.trim()));
    known.ok_or_else(|| format!("`{}` is not direct, walked or aisles", excerpt(word)))
}

pub fn access(text: &str) -> Result<Access, String> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(Access::None);
    }
    side(text).map(Access::Side).map_err(|cause| cause.replacen(" or top", ", top or none", 1))
}

/// The usual access has no word.
pub fn access_key(access: Access) -> Option<&'static str> {
    match access {
        Access::Deepest => None,
        Access::Side(side) => Some(side.key()),
        Access::None => Some("none"),
    }
}

pub fn color(text: &str) -> Result<[u8; 3], String> {
    let digits =
        text.strip_prefix('#').filter(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()));
    let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let [_, red, green, blue] =
        value.ok_or_else(|| format!("`{}` is not of the form #rrggbb", excerpt(text)))?.to_be_bytes();
    Ok([red, green, blue])
}

pub fn color_text([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn require_unique_names(items: &[Item]) -> Result<(), String> {
    let mut seen: HashMap<&str, usize> = HashMap::new();
    for (number, item) in (1..).zip(items) {
        if item.name.trim().is_empty() {
            return Err(format!("item {number}, name: is empty"));
        }
        if let Some(first) = seen.insert(&item.name, number) {
            let name = excerpt(&item.name);
            return Err(format!("item {number}, name: duplicate name `{name}`, which item {first} has too"));
        }
    }
    Ok(())
}
