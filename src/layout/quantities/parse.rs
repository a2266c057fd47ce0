//! Lengths as people type them.

use crate::layout::{Length, Unit};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LengthError {
    #[error("a length is missing")]
    Empty,
    #[error("`{0}` is not a length; write it like 1.2 m, 450 mm or 3' 6 1/2\"")]
    Malformed(String),
    #[error("`{0}` is not a finite number")]
    NotFinite(String),
    #[error("`{0}` could have a decimal comma or a thousands separator; use a point, or leave the comma out")]
    Ambiguous(String),
    #[error("`{0}` has a unit, but the layout has none; give the layout a unit first")]
    UnexpectedUnit(String),
    #[error("`{0}` is too large; the limit is a billion metres, or a billion without a unit")]
    TooLarge(String),
}

/// Builds the error once the whole text is at hand.
type Fault = fn(String) -> LengthError;

impl Unit {
    /// Reads `1.2`, `1,2`, `1.2 m`, `450mm` or `3' 6 1/2"`. A bare number is in this unit.
    /// Digits finer than a picometre are rounded.
    pub fn parse(self, text: &str) -> Result<Length, LengthError> {
        let text = text.trim();
        if text.is_empty() {
            return Err(LengthError::Empty);
        }
        let (sign, rest) = match text.strip_prefix(['-', '−']) {
            Some(rest) => (-1, rest),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        magnitude(rest.trim_start(), self)
            .map(|size| size * sign)
            .map_err(|fault| fault(text.chars().take(40).collect()))
    }
}

fn magnitude(text: &str, bare: Unit) -> Result<Length, Fault> {
    if ["nan", "inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Err(LengthError::NotFinite);
    }
    let (number, unit, rest) = quantity(text)?;
    if unit.is_some() && bare == Unit::None {
        return Err(LengthError::UnexpectedUnit);
    }
    let mut total = mixed_number(number, unit.unwrap_or(bare))?;
    if !rest.is_empty() {
        let (inches, inch_unit, rest) = quantity(rest.strip_prefix('-').unwrap_or(rest).trim_start())?;
        if unit != Some(Unit::Ft) || inch_unit.is_some_and(|unit| unit != Unit::In) || !rest.is_empty() {
            return Err(LengthError::Malformed);
        }
        total += mixed_number(inches, Unit::In)?;
    }
    if total > Length::LIMIT { Err(LengthError::TooLarge) } else { Ok(total) }
}

/// Splits off a leading number and its unit, if it has one.
fn quantity(text: &str) -> Result<(&str, Option<Unit>, &str), Fault> {
    // No unit starts with an e, so an e always belongs to an exponent.
    let in_number = |c: char| c.is_numeric() || c.is_whitespace() || ".,/+-eE".contains(c);
    let (number, rest) = text.split_at(text.find(|c| !in_number(c)).unwrap_or(text.len()));
    let word_end = rest.find(|c: char| c.is_numeric() || c.is_whitespace() || c == '-');
    let (word, rest) = rest.split_at(word_end.unwrap_or(rest.len()));
    let unit = match Unit::from_word(word) {
        _ if word.is_empty() => None,
        None | Some(Unit::None) => return Err(LengthError::Malformed),
        unit => unit,
    };
    Ok((number.trim(), unit, rest.trim_start()))
}

/// `6`, `6.5`, `1/2`, `6 1/2`, `6-1/2` or `6½`.
fn mixed_number(text: &str, unit: Unit) -> Result<Length, Fault> {
    const GLYPHS: [(char, i128); 7] = [('⅛', 1), ('¼', 2), ('⅜', 3), ('½', 4), ('⅝', 5), ('¾', 6), ('⅞', 7)];
    let count = |text: &str| digits(text.trim()).ok_or(LengthError::Malformed as Fault);
    let glyph = GLYPHS.iter().find_map(|&(glyph, eighths)| Some((text.strip_suffix(glyph)?, eighths, 8)));
    let (whole, numerator, denominator) = match (glyph, text.split_once('/')) {
        (Some(parts), _) => parts,
        (None, Some((before, denominator))) => {
            let (whole, numerator) = before.trim_end().rsplit_once([' ', '-']).unwrap_or(("", before));
            (whole, count(numerator)?, count(denominator)?)
        }
        (None, None) => return decimal(text, unit),
    };
    if denominator == 0 {
        return Err(LengthError::NotFinite);
    }
    let whole = if whole.trim().is_empty() { 0 } else { count(whole)? };
    Ok(unit.one() * whole + divide_rounding(unit.one() * numerator, denominator))
}

fn digits(text: &str) -> Option<i128> {
    (text.len() <= 18 && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

fn decimal(text: &str, unit: Unit) -> Result<Length, Fault> {
    /// More digits than these cannot change a length within the limit, and would overflow.
    const SIGNIFICANT: usize = 24;
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().map_err(|_| LengthError::Malformed as Fault)?),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(LengthError::Malformed);
    }
    if mantissa.contains(',') && fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
        return Err(LengthError::Ambiguous);
    }
    let all = all.trim_start_matches('0');
    let kept = &all[..all.len().min(SIGNIFICANT)];
    let Ok(value) = kept.parse::<i128>() else { return Ok(Length::ZERO) };
    let power = i64::from(exponent) - fraction.len() as i64 + (all.len() - kept.len()) as i64;
    let scaled = unit.one() * value;
    let ten_to_the = |power: i64| 10i128.checked_pow(u32::try_from(power).ok()?);
    if power < 0 {
        return Ok(ten_to_the(-power).map_or(Length::ZERO, |divisor| divide_rounding(scaled, divisor)));
    }
    let ticks = ten_to_the(power).and_then(|factor| scaled.ticks().checked_mul(factor));
    ticks.map(Length::from_ticks).filter(|length| *length <= Length::LIMIT).ok_or(LengthError::TooLarge)
}

fn divide_rounding(length: Length, divisor: i128) -> Length {
    (length + Length::from_ticks(divisor / 2)) / divisor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_length_agree() {
        let expected = Unit::In.one() * 85 / 2;
        for text in [
            "3' 6 1/2\"",
            "3'6.5\"",
            "3'-6 1/2\"",
            "3 ft 6½ in",
            "3’ 6-1/2”",
            "3' 6,5",
            "42.5in",
            "1079.5 MM",
            "1,0795",
            "1.0795e0 m",
            "107.95 cm",
            "85/2\"",
        ] {
            assert_eq!(Unit::M.parse(text), Ok(expected), "{text}");
        }
    }

    #[test]
    fn tenths_add_up_and_float_noise_is_dropped() {
        let read = |text| Unit::None.parse(text).unwrap();
        assert_eq!(read("0.1") * 3, read("0.3"));
        assert_eq!(read("0.30000000000000004"), read("0.3"));
        assert!(read("0.300000001") > read("0.3"));
    }

    #[test]
    fn bad_lengths_name_their_cause() {
        for (text, cause) in [
            ("", "missing"),
            ("1,200", "decimal comma or a thousands"),
            ("NaN", "not a finite"),
            ("1/0", "not a finite"),
            ("1e400", "too large"),
            ("2 parsecs", "not a length"),
            ("1 200", "not a length"),
            ("1m 20cm", "not a length"),
            ("--1", "not a length"),
        ] {
            let message = Unit::M.parse(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
        assert!(matches!(Unit::None.parse("3 m"), Err(LengthError::UnexpectedUnit(_))));
    }

    #[test]
    fn any_text_gives_a_length_within_the_limit_or_an_error() {
        let pieces = ["9", "0", "999999999999999999", ".", ",", "e", "-", "/", " ", "'", "\"", "m", "½", "²", "é"];
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..50_000 {
            let text: String = (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert!(Unit::Ft.parse(&text).ok().is_none_or(|length| length.abs() <= Length::LIMIT), "{text}");
        }
    }
}
