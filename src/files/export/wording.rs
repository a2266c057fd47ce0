//! How names and lengths are worded in every drawing.

pub use crate::files::cad::names::LONGEST_NAME;
use crate::layout::{AreaKind, Layout, Length, Rule, Target, Unit};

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

/// Each sentence with the rules that it stands for. What is said of each machine alike is said once.
pub fn rule_sentences(layout: &Layout) -> Vec<(String, Vec<Rule>)> {
    const FEWEST_JOINED: usize = 4;
    let predicate = |rule: Rule| match rule.targets(layout)[..] {
        [item @ Target::Item(_), ..] => rule.sentence(layout).strip_prefix(layout.name(item)).map(str::to_owned),
        _ => None,
    };
    let rules: Vec<(Rule, Option<String>)> = layout.rules().map(|rule| (rule, predicate(rule))).collect();
    let mut sentences = Vec::new();
    for alike in rules.chunk_by(|(_, one), (_, other)| one == other) {
        let rules = alike.iter().map(|&(rule, _)| rule);
        match alike[0].1.as_ref().filter(|_| alike.len() == layout.items.len().max(FEWEST_JOINED)) {
            Some(predicate) => sentences.push((format!("every item{predicate}"), rules.collect())),
            None => sentences.extend(rules.map(|rule| (rule.sentence(layout), vec![rule]))),
        }
    }
    sentences
}
