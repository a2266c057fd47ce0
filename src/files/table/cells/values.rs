//! The cells that hold no length.

use super::numbers::{Numeral, without_noise};
use crate::files::reading::text::excerpt;
use crate::files::reading::{fields, limits};
use crate::files::table::guessing::words::among;
use crate::layout::{Access, AreaKind, Rotation, Side};

/// What may follow a quantity.
const COUNTED: &str = "x × pcs pc pieces piece ea each off units unit stk stück 台";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Item,
    Area(AreaKind),
    /// Only carries the room's size, for a layout with nothing in it.
    Room,
    /// Of the room's outline.
    Corner,
    /// A group, or one member of it.
    Group,
    Flow,
    Distance,
    /// Where one item stands in a variant.
    Variant,
}

pub fn kind(text: &str) -> Result<Kind, String> {
    match text.to_lowercase().as_str() {
        "item" | "machine" => Ok(Kind::Item),
        "obstacle" => Ok(Kind::Area(AreaKind::Obstacle)),
        "zone" => Ok(Kind::Area(AreaKind::Zone)),
        "door" => Ok(Kind::Area(AreaKind::Door)),
        "region" => Ok(Kind::Area(AreaKind::Region)),
        "aisle" => Ok(Kind::Area(AreaKind::Aisle)),
        "group" => Ok(Kind::Group),
        "room" => Ok(Kind::Room),
        "corner" => Ok(Kind::Corner),
        "flow" => Ok(Kind::Flow),
        "distance" => Ok(Kind::Distance),
        "variant" => Ok(Kind::Variant),
        _ => Err(format!(
            "`{}` is not item, obstacle, zone, door, region, aisle, corner, group, flow, distance or variant",
            excerpt(text)
        )),
    }
}

/// How people write "nothing here".
pub fn is_dash(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | ':'))
}

pub fn yes_or_no(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "wahr" | "oui" | "vrai" | "sí" | "si" => Ok(true),
        "no" | "n" | "false" | "0" | "nein" | "falsch" | "non" | "faux" => Ok(false),
        _ => Err(format!("`{}` is not yes or no", excerpt(text))),
    }
}

pub fn rotations(text: &str) -> Result<Vec<Rotation>, String> {
    if let Some(may_turn) = yes_or_no(text).ok().filter(|_| text != "0") {
        return Ok(if may_turn { Rotation::ALL.to_vec() } else { Vec::new() });
    }
    let listed = text.split([' ', ',', ';', '/', '|']).filter(|part| !part.is_empty());
    let rotations = listed.map(fields::rotation).collect::<Result<std::collections::BTreeSet<_>, _>>()?;
    Ok(rotations.into_iter().collect())
}

pub fn quantity(text: &str) -> Result<usize, String> {
    let lower = text.to_lowercase();
    let bare = COUNTED.split(' ').find_map(|word| lower.trim_end_matches('.').strip_suffix(word));
    let bare = bare.or(lower.strip_prefix(['x', '×']));
    let plain = Numeral::new(bare.unwrap_or(&lower)).plain(None)?;
    let count = fields::whole_number(&plain.parse().map_or(plain.clone(), without_noise))
        .and_then(|count| usize::try_from(count).ok());
    let count = count.ok_or_else(|| format!("`{}` is not a whole number of items", excerpt(text)))?;
    limits::contents(count, 0).map(|()| count)
}

/// A blank, or a sign that the value is not known.
pub fn is_placeholder(text: &str) -> bool {
    let is = |word: &&str| text.eq_ignore_ascii_case(word);
    text.chars().all(|c| c == '?') || is_dash(text) || ["n/a", "na", "tbd", "tbc", "unknown"].iter().any(is)
}

/// Whether the number is small enough to pass for a count of machines without a heading that says so.
pub fn is_count(text: &str) -> bool {
    quantity(text).is_ok_and(|count| count <= 100)
}

pub fn is_total(label: &str) -> bool {
    let totals = ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "somme", "σ"];
    let label = label.trim_end_matches(':').to_lowercase();
    let is_directed = |(total, way): (&str, &str)| totals.contains(&total) && among("in out from to", way);
    totals.contains(&label.as_str()) || label.split_once(' ').is_some_and(is_directed)
}

/// Whether the text begins with a number that stands by itself, as in `40` and `40 pallets`.
pub fn is_amount(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '−', '+', '.', ',']);
    let number = digits.split(|c: char| c.is_whitespace()).next().unwrap_or_default();
    number.starts_with(char::is_numeric) && number.chars().all(|c| c.is_numeric() || ".,'eE+-".contains(c))
}

/// North is up on the plan.
pub fn facing(text: &str) -> Result<Side, String> {
    let sides = [
        (Side::TOP, "n north up top"),
        (Side::RIGHT, "e east right"),
        (Side::BOTTOM, "s south down bottom"),
        (Side::LEFT, "w west left"),
    ];
    let side = sides.into_iter().find(|(_, words)| among(words, &text.to_lowercase()));
    side.map(|(side, _)| side).ok_or_else(|| format!("`{}` is not N, E, S or W", excerpt(text)))
}

/// The front is the bottom, and the back the top.
fn side_key(text: &str) -> &str {
    let keys = [("front", "bottom"), ("back", "top"), ("rear", "top")];
    keys.into_iter().find(|(word, _)| text.eq_ignore_ascii_case(word)).map_or(text, |(_, key)| key)
}

pub fn access(text: &str) -> Result<Access, String> {
    fields::access(side_key(text))
}

pub fn wall(text: &str) -> Result<Option<Side>, String> {
    if text.eq_ignore_ascii_case("none") || yes_or_no(text) == Ok(false) {
        return Ok(None);
    }
    fields::side(side_key(text)).map(Some)
}
