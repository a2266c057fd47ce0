//! Units, and lengths as text.

use crate::layout::Length;
use serde::{Deserialize, Serialize};

/// The unit that a document's numbers are written and shown in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    Mm,
    Cm,
    M,
    In,
    Ft,
    #[default]
    None,
}

impl Unit {
    pub const ALL: [Self; 6] = [Self::Mm, Self::Cm, Self::M, Self::In, Self::Ft, Self::None];

    pub const fn one(self) -> Length {
        Length::from_ticks(match self {
            Self::Mm => 1_000_000_000,
            Self::Cm => 10_000_000_000,
            Self::M | Self::None => Length::METRE.ticks(),
            Self::In => 25_400_000_000,
            Self::Ft => 304_800_000_000,
        })
    }

    /// The name in documents and on the command line.
    pub fn key(self) -> &'static str {
        match self {
            Self::Mm => "mm",
            Self::Cm => "cm",
            Self::M => "m",
            Self::In => "in",
            Self::Ft => "ft",
            Self::None => "none",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Mm => "Millimetres",
            Self::Cm => "Centimetres",
            Self::M => "Metres",
            Self::In => "Inches",
            Self::Ft => "Feet and inches",
            Self::None => "No unit",
        }
    }

    /// Reads a symbol or a word, in any letter case.
    pub fn from_word(word: &str) -> Option<Self> {
        Some(match word.trim().trim_end_matches('.').to_lowercase().as_str() {
            "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Self::Mm,
            "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Self::Cm,
            "m" | "metre" | "metres" | "meter" | "meters" => Self::M,
            "in" | "inch" | "inches" | "\"" | "''" | "″" | "”" | "“" | "’’" => Self::In,
            "ft" | "foot" | "feet" | "'" | "′" | "’" | "‘" => Self::Ft,
            "none" => Self::None,
            _ => return None,
        })
    }

    pub fn is_imperial(self) -> bool {
        matches!(self, Self::In | Self::Ft)
    }

    /// For drawing and plotting only.
    pub fn number(self, length: Length) -> f64 {
        length.ratio(self.one())
    }

    /// A plain decimal that reads back as the same length. It is exact wherever a decimal can be.
    pub fn decimal(self, length: Length) -> String {
        self.rounded(length, 15)
    }

    /// Whether [`Self::decimal`] is short and exact. One inch in feet is not.
    pub fn has_exact_decimal(self, length: Length) -> bool {
        (length * 1_000_000_000_000).is_multiple_of(self.one())
    }

    /// Text that carries its unit and reads back as the same length.
    pub fn exact_text(self, length: Length) -> String {
        match self {
            Self::None => self.decimal(length),
            Self::In | Self::Ft if is_tape_length(length) => self.tape_text(length),
            _ if self.has_exact_decimal(length) => format!("{} {}", self.decimal(length), self.key()),
            _ => Self::Mm.exact_text(length),
        }
    }

    /// Text for people, such as `1.2 m` or `3' 6 1/2"`. It may round, but never to zero.
    pub fn format(self, length: Length) -> String {
        let short = |unit: Self, places: u32| match unit.rounded(length, places) {
            text if text == "0" => unit.decimal(length),
            text => text,
        };
        match self {
            Self::None => short(self, 6),
            Self::In | Self::Ft if is_tape_length(length) => self.tape_text(length),
            Self::Ft if length.abs() >= self.one() => {
                let (sign, size) = sign_and_size(length);
                let size = size.rounded_to(Self::In.one() / 100);
                let feet = size.steps(self.one());
                format!("{sign}{feet}' {}\"", Self::In.rounded(size - self.one() * feet, 2))
            }
            Self::In | Self::Ft => format!("{}\"", short(Self::In, 2)),
            Self::M => format!("{} m", short(self, 4)),
            Self::Mm | Self::Cm => format!("{} {}", short(self, 2), self.key()),
        }
    }

    /// Two lengths that a sentence compares, in full if rounding would make them look the same.
    pub fn format_apart(self, lengths: [Length; 2]) -> [String; 2] {
        let [first, second] = lengths.map(|length| self.format(length));
        if first == second { lengths.map(|length| self.exact_text(length)) } else { [first, second] }
    }

    /// `2.4 × 1.1 m`
    pub fn format_size(self, [width, height]: [Length; 2]) -> String {
        let width = self.format(width);
        format!("{} × {}", width.trim_end_matches([' ', 'c', 'm']), self.format(height))
    }

    /// Metres or feet.
    pub fn for_transport(self) -> Self {
        match self {
            Self::Mm | Self::Cm | Self::M => Self::M,
            Self::In | Self::Ft => Self::Ft,
            Self::None => Self::None,
        }
    }

    fn rounded(self, length: Length, places: u32) -> String {
        decimal_text(length.ticks(), self.one().ticks(), places)
    }

    /// Feet, inches and a binary fraction, as on a tape measure.
    fn tape_text(self, length: Length) -> String {
        let (sign, size) = sign_and_size(length);
        let marks = size.steps(Self::In.one() / TAPE_MARKS);
        let feet = if self == Self::Ft { marks / (12 * TAPE_MARKS) } else { 0 };
        let (inches, part) = (marks / TAPE_MARKS - 12 * feet, marks % TAPE_MARKS);
        let halvings = part.trailing_zeros().min(TAPE_MARKS.ilog2());
        let fraction = format!("{}/{}", part >> halvings, TAPE_MARKS >> halvings);
        let inch_text = match (inches, part) {
            (_, 0) => format!("{inches}\""),
            (0, _) if feet == 0 => format!("{fraction}\""),
            _ => format!("{inches} {fraction}\""),
        };
        match (feet, inches + part) {
            (0, _) => format!("{sign}{inch_text}"),
            (_, 0) => format!("{sign}{feet}'"),
            _ => format!("{sign}{feet}' {inch_text}"),
        }
    }
}

/// Marks to the inch on the finest tape measure.
const TAPE_MARKS: i128 = 64;

fn is_tape_length(length: Length) -> bool {
    length.is_multiple_of(Unit::In.one() / TAPE_MARKS)
}

/// `count / one`, rounded to a number of places and without trailing zeros.
pub fn decimal_text(count: i128, one: i128, places: u32) -> String {
    let (sign, size, shift) = (if count < 0 { "-" } else { "" }, count.saturating_abs(), 10i128.pow(places));
    let fraction = (size % one * shift + one / 2) / one;
    match (size / one + fraction / shift, fraction % shift) {
        (0, 0) => "0".to_owned(),
        (whole, 0) => format!("{sign}{whole}"),
        (whole, fraction) => {
            format!("{sign}{whole}.{fraction:0digits$}", digits = places as usize).trim_end_matches('0').to_owned()
        }
    }
}

fn sign_and_size(length: Length) -> (&'static str, Length) {
    (if length < Length::ZERO { "-" } else { "" }, length.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_shown_as_people_write_them() {
        for (unit, typed, shown) in [
            (Unit::Ft, "30' 2\"", "30' 2\""),
            (Unit::Ft, "3.5", "3' 6\""),
            (Unit::Ft, "42.5 in", "3' 6 1/2\""),
            (Unit::Ft, "1 m", "3' 3.37\""),
            (Unit::In, "0.0625", "1/16\""),
            (Unit::M, "1200mm", "1.2 m"),
            (Unit::M, "0.000001", "0.000001 m"),
            (Unit::Mm, "-30' 2\"", "-9194.8 mm"),
            (Unit::None, "39", "39"),
        ] {
            assert_eq!(unit.format(unit.parse(typed).unwrap()), shown);
        }
    }

    #[test]
    fn decimals_and_exact_text_read_back_unchanged() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let grain = [1, 396_875_000, 1_000_000_000][random.usize(..3)];
            let length = Length::from_ticks(random.i128(-100_000_000_000..100_000_000_000) * grain);
            for unit in Unit::ALL {
                assert_eq!(unit.parse(&unit.decimal(length)), Ok(length));
                assert_eq!(unit.parse(&unit.exact_text(length)), Ok(length));
            }
        }
    }
}
