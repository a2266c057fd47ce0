//! What a column's heading says: the field that it holds, and its unit.

use super::words::{self, Meaning, among, folded, look_up};
use crate::files::table::cells::size::{self, SizeOrder};
use crate::files::table::cells::units::Stated;
use crate::files::table::field::Field;
use crate::layout::Unit;

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// With its rank among all known words: an earlier word is a surer sign.
    pub meaning: Option<(usize, Meaning)>,
    pub unit: Option<Stated>,
    /// A lone word in brackets that is not understood, and so could be a unit.
    pub strange_remark: Option<String>,
    /// Of several sizes in one cell, as in `W x D x H`.
    pub order: Option<SizeOrder>,
    /// The words without fillers and units, run together.
    pub key: String,
    /// Whether it speaks of a clearance, whichever one.
    pub is_clearance: bool,
    /// Whether it has a unit that is not a length, such as `kg`, `€` or `m/min`.
    pub has_other_measure: bool,
    words: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = folded(&text.chars().take(200).collect::<String>());
        let (main, remark) = text.split_once(['(', '[']).unwrap_or((&text, ""));
        let (mut main, mut remark) = (words::split(main), words::split(remark));
        let words: Vec<String> = main.iter().chain(&remark).map(|&word| word.to_owned()).collect();
        let mut heading = Self { has_other_measure: has_other_measure(&text, &words), words, ..Self::default() };
        if !heading.has_other_measure {
            // Alone, `m` or `in` is no unit of anything.
            let in_main = if main.len() > 1 || !remark.is_empty() { take_unit(&mut main) } else { None };
            heading.unit = take_unit(&mut remark).or(in_main).or_else(|| take_joined_unit(&mut main));
        }
        if let Some(unit) = heading.unit_of_area() {
            return Self {
                meaning: look_up("area"),
                unit: Some(Stated::Known(unit)),
                has_other_measure: true,
                ..heading
            };
        }
        heading.is_clearance = heading.mentions(words::CLEARANCE);
        let is_telling = |word: &&&str| !among(words::CLEARANCE, word) && !among(words::FILLERS, word);
        let telling = |words: &[&str]| -> String { words.iter().filter(is_telling).copied().collect() };
        heading.key = telling(&main);
        if heading.is_clearance {
            heading.key += &telling(&remark);
            // Beside "clearance", a letter is a side and never a size.
            let side = |&(_, meaning): &(usize, Meaning)| match meaning {
                Meaning::Is(field) => field.is_clearance(),
                other => other == Meaning::Tallness,
            };
            heading.meaning = look_up(if heading.key.is_empty() { "all" } else { &heading.key }).filter(side);
            return heading;
        }
        heading.meaning = look_up(&main.concat()).or_else(|| look_up(&heading.key));
        if let Some((order, rest)) = size::stated_order(&[&main[..], &remark[..]].concat()) {
            let is_about_size = |word: &&str| look_up(word).is_some_and(|it| it.1 == Meaning::Perhaps(Field::Size));
            heading.order = order;
            if rest.iter().filter(is_telling).all(is_about_size) {
                heading.meaning = look_up("size");
            }
        } else if let [word] = remark[..] {
            let is_understood = word.len() == 1 || !is_telling(&&word) || look_up(word).is_some();
            heading.strange_remark = (!is_understood && heading.unit.is_none()).then(|| word.to_owned());
        }
        heading
    }

    /// The unit whose square it names.
    fn unit_of_area(&self) -> Option<Unit> {
        let is_square = |words: &str| self.mentions("sq square") && self.mentions(words);
        if self.mentions(words::SQUARE_METRES) || is_square("m metres meters") {
            Some(Unit::M)
        } else {
            (self.mentions(words::SQUARE_FEET) || is_square("ft feet")).then_some(Unit::Ft)
        }
    }

    pub fn means(&self, meaning: Meaning) -> bool {
        self.meaning.is_some_and(|(_, own)| own == meaning)
    }

    pub fn mentions(&self, list: &str) -> bool {
        self.words.iter().any(|word| among(list, word))
    }

    pub fn speaks_of_turning(&self) -> bool {
        self.words.iter().any(|word| words::TURNING.iter().any(|stem| word.starts_with(stem)))
    }

    /// Beside an `R`, the headings `L` and `B` are more likely sides than a length and a breadth.
    pub fn mind_initials(headings: &mut [Self]) {
        if headings.iter().any(|heading| heading.key == "r") {
            for heading in headings.iter_mut().filter(|heading| among("l r b t f", &heading.key)) {
                (heading.meaning, heading.is_clearance) = (None, true);
            }
        }
    }
}

fn has_other_measure(text: &str, words: &[String]) -> bool {
    let is_rate = ["/min", "/s)", "/h)", "/sec"].iter().any(|per| text.contains(per)) && !text.contains("/h/");
    let is_list_of_sizes = ["w/", "d/", "b/", "t/"].iter().any(|size| text.contains(&format!("/{size}")));
    let is_measure = |word: &String| among(words::OTHER_MEASURES, word) && (word != "t" || text.contains("(t)"));
    (is_rate && !is_list_of_sizes) || text.contains(['$', '€', '£', '¥', '%', '㎡']) || words.iter().any(is_measure)
}

/// Takes the unit out wherever it stands, with the word that leads up to it.
fn take_unit(words: &mut Vec<&str>) -> Option<Stated> {
    // Before another word, `in` is a preposition.
    let unit_at = |index: usize| Stated::of(words[index]).filter(|_| words[index] != "in" || index + 1 == words.len());
    let (index, mut unit) = (0..words.len()).rev().find_map(|index| Some((index, unit_at(index)?)))?;
    let mut start = index;
    while start > 0 && among("in en and ft feet", words[start - 1]) {
        start -= 1;
        if among("ft feet", words[start]) {
            unit = Stated::Known(Unit::Ft);
        }
    }
    words.drain(start..=index);
    Some(unit)
}

/// `widthmm`
fn take_joined_unit(words: &mut [&str]) -> Option<Stated> {
    let last = words.last_mut()?;
    let (stem, unit) = ["mm", "cm", "ft"].iter().find_map(|unit| Some((last.strip_suffix(unit)?, unit)))?;
    look_up(stem)?;
    *last = stem;
    Stated::of(unit)
}
