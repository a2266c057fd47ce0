//! What a number format such as `#,##0 "mm"` adds to a stored number.

use crate::files::table::cells::numbers::without_noise;
use crate::files::table::cells::units::lone_unit;
use crate::files::table::sheet::{Cell, CellKind};

const SPLIT: &str = "is shown with text among its digits; give the cell a plain number format";
/// Excel allows no longer code.
const LONGEST: usize = 255;

/// One of the parts between a format's semicolons.
#[derive(Default)]
struct Section {
    condition: Option<String>,
    before: String,
    after: String,
    has_digits: bool,
    /// Commas after the last digit: each shows the number a thousand times smaller.
    thousands: usize,
    is_split: bool,
    /// The places for digits and the dashes between them, as in `00-000`.
    pattern: String,
    has_fraction: bool,
    has_currency: bool,
}

/// The number in full, at the scale and with the unit or other words that the spreadsheet shows.
pub fn shown(value: f64, format: &str) -> Cell {
    let sections = sections(format);
    let section = sections.iter().find(|section| section.applies_to(value)).unwrap_or(&sections[0]);
    if let Some(code) = section.as_code(value) {
        return Cell::of_text(code);
    }
    let mut raw = without_noise(value / 1000f64.powi(section.thousands as i32));
    let before = Some(section.before.trim().trim_end_matches(':')).filter(|text| lone_unit(text).is_some());
    let words = Some(section.after.trim()).filter(|text| text.contains(|c: char| !"().,-– ".contains(c)));
    if let Some(words) = words.or(before).filter(|_| section.has_digits) {
        raw = format!("{raw} {}", lone_unit(words).map_or(words, |unit| unit.key()));
    }
    Cell { raw, kind: if section.is_split { CellKind::Faulty(SPLIT) } else { CellKind::Number } }
}

fn sections(format: &str) -> Vec<Section> {
    let format = format.replace("General", "0").replace("GENERAL", "0");
    let (mut done, mut section) = (Vec::new(), Section::default());
    let mut rest = format.chars().take(LONGEST);
    while let Some(c) = rest.next() {
        match c {
            ';' => done.push(std::mem::take(&mut section)),
            '"' => section.write(&rest.by_ref().take_while(|&c| c != '"').collect::<String>()),
            '\\' => section.write(&String::from_iter(rest.next())),
            // Padding as wide as the next character, or filled with it.
            '_' | '*' => _ = rest.next(),
            '[' => section.bracket(&rest.by_ref().take_while(|&c| c != ']').collect::<String>()),
            '0'..='9' | '#' | '?' | '@' => section.digit(c),
            ',' if section.has_digits && section.after.is_empty() => section.thousands += 1,
            '-' if section.has_digits => section.write("-"),
            '.' | '/' | 'E' | '+' | '-' if section.after.trim().is_empty() => section.has_fraction |= c != '-',
            _ => section.write(&c.to_string()),
        }
    }
    done.push(section);
    done
}

impl Section {
    fn write(&mut self, text: &str) {
        if self.has_digits { &mut self.after } else { &mut self.before }.push_str(text);
    }

    /// A whole number as it is shown, if the format makes it a name such as `M-007` or `0010`.
    fn as_code(&self, value: f64) -> Option<String> {
        let prefix = self.before.trim();
        let is_word = prefix.contains(char::is_alphabetic) && !prefix.ends_with(['.', ':']) && !self.has_currency;
        let is_prefixed = is_word && lone_unit(prefix).is_none();
        let is_padded = self.pattern.starts_with("00") && lone_unit(self.after.trim()).is_none();
        let is_whole = (0.0..1e15).contains(&value) && value.fract() == 0.0 && !self.has_fraction;
        if !(is_prefixed || is_padded) || !is_whole || !self.has_digits || self.is_split || self.thousands > 0 {
            return None;
        }
        let mut digits = value.to_string();
        let mut backwards = Vec::new();
        for place in self.pattern.chars().rev() {
            backwards.extend(if place == '-' { Some(place) } else { digits.pop().or((place == '0').then_some('0')) });
        }
        Some(format!("{}{digits}{}{}", self.before, String::from_iter(backwards.iter().rev()), self.after))
    }

    fn digit(&mut self, place: char) {
        self.pattern.extend(self.after.matches('-'));
        self.pattern.push(place);
        self.is_split |= self.after.contains(|c: char| !c.is_whitespace() && c != '-');
        (self.has_digits, self.thousands) = (true, 0);
        self.after.clear();
    }

    /// A currency such as `[$cm-407]`, a condition, or a colour.
    fn bracket(&mut self, text: &str) {
        if let Some(currency) = text.strip_prefix('$') {
            self.has_currency = true;
            self.write(currency.split('-').next().unwrap_or_default());
        } else if text.starts_with(['<', '>', '=']) {
            self.condition = Some(text.to_owned());
        }
    }

    fn applies_to(&self, value: f64) -> bool {
        let Some(condition) = &self.condition else { return true };
        let Ok(bound) = condition.trim_start_matches(['<', '>', '=']).trim().parse::<f64>() else { return true };
        [('<', value < bound), ('=', value == bound), ('>', value > bound)]
            .into_iter()
            .any(|(sign, holds)| holds && condition.contains(sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_format_hides_a_unit_or_a_scale() {
        for (format, expected) in [
            ("General", "2400"),
            ("#,##0.00_);[Red]\\(#,##0.00\\)", "2400"),
            ("0.00E+00", "2400"),
            ("General\\ \"mm\"", "2400 mm"),
            ("_(* #,##0 \"cm\"_);_(* (#,##0);_(* \"-\"_);_(@_)", "2400 cm"),
            ("[Blue]0\\ \\m\\m;[Red]-0", "2400 mm"),
            ("#,##0\\ [$cm-407]", "2400 cm"),
            ("[$mm]\\ 0", "2400 mm"),
            ("0 \"(mm)\"", "2400 mm"),
            ("# ??/16\\\"", "2400 in"),
            ("0.0\\'", "2400 ft"),
            ("0.0,\\ \"m\"", "2.4 m"),
            ("[<1000]0 \"mm\";0.00, \"m\"", "2.4 m"),
            ("[>=1000]0 \"mm\";0.00 \"m\"", "2400 mm"),
            ("0 \"yd\"", "2400 yd"),
            ("0%", "2400 %"),
            ("\"ca. \"0", "2400"),
        ] {
            let cell = shown(2400.0, format);
            assert_eq!((cell.raw.as_str(), cell.kind), (expected, CellKind::Number), "{format}");
        }
        assert_eq!(shown(306.0, "0\\'-00\\\"").kind, CellKind::Faulty(SPLIT));
    }

    #[test]
    fn a_code_is_the_text_that_it_shows() {
        for (format, expected) in [
            ("\"M-\"000", "M-012"),
            ("0000", "0012"),
            ("00-000", "00-012"),
            ("\"Cell \"0", "Cell 12"),
            ("000\"A\"", "012A"),
        ] {
            assert_eq!(shown(12.0, format).raw, expected);
        }
    }
}
