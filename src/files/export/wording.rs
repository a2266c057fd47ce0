//! How names and lengths are worded in every drawing.

pub use crate::files::cad::names::LONGEST_NAME;
use crate::layout::{AreaKind, Length, Unit};

/// Such letters are twice as wide as others, and a line may break after any of them.
pub fn is_ideograph(letter: char) -> bool {
    letter >= '\u{2E80}'
}

/// A length without its unit, where a heading gives that.
pub fn bare(unit: Unit, length: Length) -> String {
    unit.format(length).trim_end_matches([' ', 'c', 'm']).to_owned()
}

pub fn bare_size(unit: Unit, size: [Length; 2]) -> String {
    size.map(|side| bare(unit, side)).join(" × ")
}

/// `O1` for the first obstacle, `Z1` for the first zone, `D1` for the first door.
pub fn area_tag(kind: AreaKind, index: usize) -> String {
    let letter = match kind {
        AreaKind::Obstacle => 'O',
        AreaKind::Zone => 'Z',
        AreaKind::Door => 'D',
        AreaKind::Region => 'R',
        AreaKind::Aisle => 'A',
    };
    format!("{letter}{}", index + 1)
}
