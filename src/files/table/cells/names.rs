//! Item names on their way out of a table and into one.

use std::collections::{HashMap, HashSet};

/// Accents that macOS may store apart from their letter: the accent, the letters, and the two as one.
const ACCENTS: [(char, &str, &str); 8] = [
    ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('\u{301}', "aeiouycnszAEIOUYCNSZ", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ"),
    ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('\u{303}', "anoANO", "ãñõÃÑÕ"),
    ('\u{308}', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
    ('\u{30A}', "auAU", "åůÅŮ"),
    ('\u{30C}', "cenrszCENRSZ", "čěňřšžČĚŇŘŠŽ"),
    ('\u{327}', "csCS", "çşÇŞ"),
];

/// One line, with single plain spaces and whole letters.
fn tidy(text: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{FEFF}' | '\u{200B}');
    let mut name = String::new();
    for c in text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").chars() {
        let joined = ACCENTS
            .iter()
            .find(|accent| accent.0 == c)
            .and_then(|(_, letters, accented)| accented.chars().nth(letters.find(name.chars().next_back()?)?));
        if joined.is_some() {
            name.pop();
        }
        name.push(joined.unwrap_or(c));
    }
    name
}

/// Whether a spreadsheet would take the name for a formula, or reading would change it.
fn needs_guard(name: &str) -> bool {
    let bare = name.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@']) || tidy(bare) != bare
}

/// A leading apostrophe tells spreadsheets, and [`from_cell`], that the rest is text as it stands.
pub fn to_cell(name: &str) -> String {
    if needs_guard(name) { format!("'{name}") } else { name.to_owned() }
}

pub fn from_cell(text: &str) -> String {
    text.strip_prefix('\'').filter(|name| needs_guard(name)).map_or_else(|| tidy(text), str::to_owned)
}

/// Hands out names that no other item has.
#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Names {
    pub fn besides<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self { taken: taken.map(str::to_owned).collect(), ..Self::default() }
    }

    /// The name itself if it is free, or else with a number from 2.
    pub fn unique(&mut self, name: &str) -> String {
        if self.taken.insert(name.to_owned()) { name.to_owned() } else { self.numbered(name, 2) }
    }

    /// The name with the next free number, which is at least `least`.
    pub fn numbered(&mut self, name: &str, least: usize) -> String {
        let number = self.last_number.entry(name.to_owned()).or_default();
        loop {
            *number = least.max(*number + 1);
            let candidate = format!("{name} {number}");
            if self.taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    }
}
