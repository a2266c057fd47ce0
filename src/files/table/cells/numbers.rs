//! Numbers as spreadsheets write them, in any country.

use crate::files::reading::text::excerpt;
use crate::files::table::guessing::words::narrow;
use crate::layout::Unit;

/// The decimal mark. The other sign may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

/// A cell's leading number, and the text around it.
pub struct Numeral {
    sign: String,
    /// Digits, points and commas. Spaces and apostrophes between thousands are gone.
    digits: String,
    was_spaced: bool,
    rest: String,
}

impl Numeral {
    pub fn new(text: &str) -> Self {
        let text: String = text.trim().chars().map(narrow).collect();
        let unsigned = text.trim_start_matches(['-', '−', '+']);
        let (mut digits, mut was_spaced, mut rest) = (String::new(), false, unsigned);
        loop {
            let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len());
            digits.push_str(&rest[..end]);
            let may_go_on = (was_spaced || is_leading_group(&digits)) && !rest[..end].contains(['.', ',']);
            rest = &rest[end..];
            match rest.strip_prefix([' ', '\'', '’']).filter(|after| may_go_on && starts_with_group(after)) {
                Some(after) => (rest, was_spaced) = (after, true),
                None => break,
            }
        }
        Self { sign: text[..text.len() - unsigned.len()].to_owned(), digits, was_spaced, rest: rest.to_owned() }
    }

    /// The mark in a number such as `1,200`, which reads as well with thousands as with decimals.
    pub fn doubtful_mark(&self) -> Option<Decimal> {
        let (whole, fraction) = self.digits.split_once(['.', ','])?;
        let doubtful = is_leading_group(whole) && fraction.len() == 3 && !fraction.contains(['.', ',']);
        (doubtful && !self.was_spaced && !self.rest.starts_with(['e', 'E'])).then(|| self.last_mark())?
    }

    fn last_mark(&self) -> Option<Decimal> {
        let last = self.digits.rfind(['.', ','])?;
        Some(if self.digits[last..].starts_with('.') { Decimal::Point } else { Decimal::Comma })
    }

    /// The decimal mark, if this number can be read in one way only.
    pub fn proven_mark(&self) -> Option<Decimal> {
        let last = self.last_mark().filter(|_| self.doubtful_mark().is_none())?;
        Some(if self.digits.matches(last.sign()).count() > 1 { last.other() } else { last })
    }

    pub fn is_hundred_or_more(&self) -> bool {
        self.digits.parse::<u64>().is_ok_and(|number| number >= 100)
    }

    /// The unit that follows the number. Of feet and inches, it is feet.
    pub fn unit(&self) -> Option<Unit> {
        let is_part_of_number = |c: char| c.is_numeric() || " /-+eE".contains(c);
        let word = self.rest.trim_start_matches(is_part_of_number).split(|c: char| c.is_numeric() || " -".contains(c));
        word.take(1).find_map(Unit::from_word).filter(|&unit| unit != Unit::None)
    }

    /// The text with a decimal point and no grouping. `mark` settles a doubtful number.
    pub fn plain(&self, mark: Option<Decimal>) -> Result<String, String> {
        let Self { sign, digits, rest, .. } = self;
        let mark = match (self.doubtful_mark(), mark) {
            (Some(_), Some(mark)) => mark,
            (Some(_), None) => {
                let (small, large) = (digits.replace(',', "."), digits.replace(['.', ','], ""));
                let small = small.trim_end_matches('0').trim_end_matches('.');
                return Err(format!(
                    "`{digits}` is ambiguous: it is {small} with a decimal mark, or {large} with a thousands separator"
                ));
            }
            (None, _) => self.proven_mark().unwrap_or(Decimal::Point),
        };
        let (whole, fraction) = digits.split_once(mark.sign()).unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split(mark.other().sign()).collect();
        let is_grouped = is_leading_group(groups[0]) && groups[1..].iter().all(|group| group.len() == 3);
        if (groups.len() > 1 && !is_grouped) || fraction.contains(['.', ',']) {
            return Err(format!("`{}` is not a number", excerpt(digits)));
        }
        Ok(format!("{sign}{}{}{fraction}{rest}", groups.concat(), if fraction.is_empty() { "" } else { "." }))
    }
}

impl Decimal {
    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

fn is_leading_group(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Exactly three digits, which are neither a numerator nor inches.
fn starts_with_group(text: &str) -> bool {
    let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
    text.len() - after.len() == 3 && !after.starts_with(['/', '"', '”', '″'])
}

/// A spreadsheet shows fifteen digits, and the rest is the noise of its arithmetic.
pub fn without_noise(number: f64) -> String {
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

/// Whether the text is a number, with or without a unit.
pub fn looks_numeric(text: &str) -> bool {
    let length = || Unit::M.parse(&Numeral::new(text).plain(Some(Decimal::Point)).ok()?).ok();
    text.len() < 60 && length().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_reads_one_way_needs_no_choice_of_mark() {
        for (text, plain) in [
            ("13,75", "13.75"),
            ("0,125", "0.125"),
            ("1,234.5", "1234.5"),
            ("1.234,5 mm", "1234.5 mm"),
            ("1,234,567", "1234567"),
            ("1\u{a0}234,500", "1234.500"),
            ("1'200", "1200"),
            ("１３．５", "13.5"),
            ("3' 6 1/2\"", "3' 6 1/2\""),
            ("1 127/128", "1 127/128"),
            ("1.375E+01", "1.375E+01"),
        ] {
            assert_eq!(Numeral::new(text).plain(None).as_deref(), Ok(plain));
        }
        for text in ["1,200", "1.200", "1,2,3", "1.2.2024", "12,34.5"] {
            assert!(Numeral::new(text).plain(None).is_err(), "{text}");
        }
    }
}
