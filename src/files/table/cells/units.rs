//! Units as headings, titles and footnotes state them.

use crate::files::table::guessing::words::{self, among, folded};
use crate::layout::Unit;

const FOREIGN: [(Unit, &str); 5] = [
    (Unit::Mm, "milimetros мм 毫米"),
    (Unit::Cm, "zentimeter centimetros cms см 厘米"),
    (Unit::M, "metern metros mtr mtrs м 米"),
    (Unit::In, "ins zoll pouces pulgadas"),
    (Unit::Ft, "pieds pies"),
];
const UNREADABLE: &str = "yd yds yard yards dm km µm μm um mil px pt";
const INTRODUCTIONS: &str = "in en unit units uom einheit unite unidad";
const SIZES: &str = "size sizes dimension dimensions dims measurements measured lengths maße masse abmessungen";

/// A unit of length, whether or not a layout can have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stated {
    Known(Unit),
    Unreadable(String),
}

impl Stated {
    /// Of a word in lower case.
    pub fn of(word: &str) -> Option<Self> {
        let foreign = || FOREIGN.iter().find(|(_, words)| among(words, word)).map(|&(unit, _)| unit);
        let known = Unit::from_word(word).filter(|&unit| unit != Unit::None).or_else(foreign);
        known.map(Self::Known).or_else(|| among(UNREADABLE, word).then(|| Self::Unreadable(word.to_owned())))
    }

    /// In a cell that holds nothing else, such as `mm`, `[mm]` or `in mm`.
    pub fn alone(text: &str) -> Option<Self> {
        let word = Some(text).filter(|text| text.len() < 30)?.trim_matches(['(', ')', '[', ']', ' ']).to_lowercase();
        Self::of(word.strip_prefix("in ").unwrap_or(&word))
    }

    pub fn known(&self) -> Option<Unit> {
        if let Self::Known(unit) = self { Some(*unit) } else { None }
    }

    pub fn word(&self) -> &str {
        match self {
            Self::Known(unit) => unit.key(),
            Self::Unreadable(word) => word,
        }
    }
}

/// The unit in a cell that holds nothing else, `none` included.
pub fn lone_unit(text: &str) -> Option<Unit> {
    Unit::from_word(text).or_else(|| Stated::alone(text)?.known())
}

/// The units that a title, a footnote or a group heading announces: `Size (mm)`, `All sizes in mm`, `Unit: mm`.
/// The unit of a number, as in `Hall of 20 m`, announces nothing.
pub fn announced_units(text: &str) -> Vec<Stated> {
    let text = folded(text);
    let bracketed = text.split(['(', '[']).skip(1).filter_map(|rest| Stated::alone(rest.split_once([')', ']'])?.0));
    let words = words::split(&text);
    let speaks_of_sizes = words.iter().any(|word| among(SIZES, word) || among(words::CLEARANCE, word));
    let running = words.iter().enumerate().filter_map(|(index, &word)| {
        let before = index.checked_sub(1).map(|index| words[index]);
        let is_last = index + 1 == words.len();
        let ends_title = is_last && !text.ends_with('.');
        let is_announced = match before {
            None => is_last,
            Some(before) if before.starts_with(|c: char| c.is_ascii_digit()) => false,
            // These two are words and letters as well.
            Some(before) if word == "in" => is_last && among(INTRODUCTIONS, before),
            Some(before) if word == "m" => among(INTRODUCTIONS, before) || among(SIZES, before),
            Some(before) => among(INTRODUCTIONS, before) || speaks_of_sizes || among("mm cm", word) || ends_title,
        };
        Stated::of(word).filter(|_| is_announced)
    });
    let mut units = Vec::new();
    for unit in bracketed.chain(running) {
        if !units.contains(&unit) {
            units.push(unit);
        }
    }
    // "Feet and inches" are written with their marks, and a plain number among them is feet.
    if words.windows(3).any(|three| three == ["feet", "and", "inches"]) {
        units.retain(|unit| *unit != Stated::Known(Unit::In));
    }
    units
}

/// Whether an announcement speaks of clearances and not of sizes.
pub fn is_about_clearances(text: &str) -> bool {
    let text = folded(text);
    let has = |list: &str| words::split(&text).iter().any(|word| among(list, word));
    has(words::CLEARANCE) && !has(SIZES)
}

/// Whether a cell announces the unit of more than its own column: `Name (all sizes in mm)`.
pub fn announces_for_all(text: &str) -> bool {
    let speaks_of_all = |word: &&str| among(SIZES, word) || among("all alle unit units", word);
    !announced_units(text).is_empty() && words::split(&folded(text)).iter().any(speaks_of_all)
}
