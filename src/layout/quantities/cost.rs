//! Amounts that flow, and the costs that solvers minimise. Both are exact.

use super::unit::decimal_text;
use crate::layout::{Length, Unit};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{Add, Sub};

/// How much moves, in millionths of whatever the user counts: trips, pallets or kilograms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Amount(i64);

/// An amount times a length. A height counts as the cost of an amount of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Cost(i128);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    /// The top of the highest envelope
    Height,
    /// Each flow's amount times its distance, added up
    Flow,
}

impl Amount {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1_000_000);
    /// For one amount, and for all of a layout's together. It keeps every cost inside 128 bits.
    pub const LIMIT: Self = Self(Self::ONE.0 * 10_000_000_000);

    pub const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    pub const fn whole(count: i64) -> Self {
        Self(count * Self::ONE.0)
    }

    /// To the nearest millionth, and whether that lost digits. The divisor must be above zero.
    pub fn divided_by(self, divisor: Self) -> (Self, bool) {
        let dividend = i128::from(self.0) * i128::from(Self::ONE.0);
        let divisor = i128::from(divisor.0);
        let quotient = (dividend + divisor / 2) / divisor;
        (Self(quotient.try_into().unwrap_or(i64::MAX)), dividend % divisor != 0)
    }

    pub const fn millionths(self) -> i64 {
        self.0
    }

    /// For drawing and plotting only.
    pub fn number(self) -> f64 {
        self.0 as f64 / Self::ONE.0 as f64
    }

    /// For a drawing or a printed list, where a third of 10 should read 3.33.
    pub fn rounded_text(self) -> String {
        decimal_text(self.0.into(), Self::ONE.0.into(), if self < Self::ONE { 6 } else { 2 })
    }

    /// Reads a decimal such as `12.5` or `1e3`. The error is the cause, to follow the text in a message.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        match Self::parse_rounding(text)? {
            (amount, false) => Ok(amount),
            (_, true) => Err("has more than six decimals; round it"),
        }
    }

    /// The same to the nearest millionth, and whether that lost digits.
    pub fn parse_rounding(text: &str) -> Result<(Self, bool), &'static str> {
        const NO_NUMBER: &str = "is not a number such as 40 or 12.5";
        const TOO_LARGE: &str = "is above the limit of ten billion; count in a larger unit";
        let text = text.trim();
        let (negative, text) = text.strip_prefix(['-', '−']).map_or((false, text), |rest| (true, rest));
        let (mantissa, exponent) = text.trim_start_matches('+').split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.trim_start_matches('+').split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{}{fraction}", whole.trim_start_matches('+'));
        let exponent: i16 = exponent.parse().map_err(|_| NO_NUMBER)?;
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NO_NUMBER);
        }
        let digits = digits.trim_start_matches('0');
        if digits.is_empty() {
            return Ok((Self::ZERO, false));
        }
        if negative {
            return Err("is negative; a flow the other way swaps its two ends");
        }
        // How many of the digits, with zeros after them, count whole millionths.
        let kept = digits.len() as i64 - fraction.len() as i64 + i64::from(exponent) + 6;
        let padded = digits.bytes().map(|digit| i64::from(digit - b'0')).chain(std::iter::repeat(0));
        let millionths = (padded.clone().take(kept.max(0) as usize))
            .try_fold(0i64, |sum, digit| sum.checked_mul(10)?.checked_add(digit))
            .filter(|&millionths| millionths <= Self::LIMIT.0)
            .ok_or(TOO_LARGE)?;
        let rounds_up = usize::try_from(kept).is_ok_and(|kept| padded.clone().nth(kept) >= Some(5));
        let lost = digits.trim_end_matches('0').len() as i64 > kept;
        Ok((Self(millionths + i64::from(rounds_up)), lost))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&decimal_text(self.0.into(), Self::ONE.0.into(), 6))
    }
}

impl Add for Amount {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl std::iter::Sum for Amount {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

impl Cost {
    pub const ZERO: Self = Self(0);

    pub fn of(amount: Amount, length: Length) -> Self {
        Self(length.ticks().saturating_mul(amount.0.into()))
    }

    pub fn of_height(height: Length) -> Self {
        Self::of(Amount::ONE, height)
    }

    /// The length that costs this much for an amount of one, rounded down.
    pub fn length(self) -> Length {
        Length::from_ticks(self.0.div_euclid(Amount::ONE.0.into()))
    }

    pub fn times(self, factor: i128) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    /// For values from a relaxation: to a millionth of this cost.
    pub fn times_fraction(self, factor: f64) -> Self {
        self.times(factor.trunc() as i128) + Self(self.0 / 1_000_000).times((factor.fract() * 1e6).round() as i128)
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn ratio(self, whole: Self) -> f64 {
        self.0 as f64 / whole.0 as f64
    }

    /// For drawing and plotting only.
    pub fn number(self, unit: Unit) -> f64 {
        self.ratio(Self::of_height(unit.one()))
    }

    /// A plain decimal in the unit, exact wherever a decimal can be.
    pub fn decimal(self, unit: Unit) -> String {
        decimal_text(self.0, Self::of_height(unit.one()).0, 15)
    }

    /// Text for people, such as `12 480 m`. Transport is told in metres or feet, whatever the sizes are in.
    pub fn format(self, unit: Unit) -> String {
        let unit = unit.for_transport();
        let places = match self.abs().number(unit) {
            1000.0.. => 0,
            100.0.. => 1,
            _ => 2,
        };
        let text = decimal_text(self.0, Self::of_height(unit.one()).0, places);
        let text = if places == 0 { in_thousands(&text) } else { text };
        if unit == Unit::None { text } else { format!("{text} {}", unit.key()) }
    }
}

/// Parts the digits by no-break spaces, which no language reads as a decimal mark.
pub fn in_thousands(whole: &str) -> String {
    let mut text = String::new();
    for (place, digit) in whole.char_indices() {
        if (whole.len() - place).is_multiple_of(3) && text.ends_with(|before: char| before.is_ascii_digit()) {
            text.push('\u{a0}');
        }
        text.push(digit);
    }
    text
}

impl Add for Cost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Cost {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl std::iter::Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

impl Objective {
    pub fn key(self) -> &'static str {
        match self {
            Self::Height => "height",
            Self::Flow => "flow",
        }
    }

    /// What its cost is called in a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Height => "height",
            Self::Flow => "transport",
        }
    }

    /// Whether the cost is the height used, so that a lower ceiling and a cheaper layout are the same thing.
    pub fn is_height(self) -> bool {
        match self {
            Self::Height => true,
            Self::Flow => false,
        }
    }

    /// Whether flows add to the cost.
    pub fn counts_transport(self) -> bool {
        match self {
            Self::Height => false,
            Self::Flow => true,
        }
    }

    pub fn format(self, unit: Unit, cost: Cost) -> String {
        match self {
            Self::Height => unit.format(cost.length()),
            Self::Flow => cost.format(unit),
        }
    }

    /// The unit that [`Self::format`] uses.
    pub fn shown_unit(self, unit: Unit) -> Unit {
        match self {
            Self::Height => unit,
            Self::Flow => unit.for_transport(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_read_digit_for_digit() {
        for (text, written) in
            [("12.5", "12.5"), (" +40 ", "40"), ("1.5e3", "1500"), (".000001", "0.000001"), ("-0", "0")]
        {
            assert_eq!(Amount::parse(text).unwrap().to_string(), written);
        }
        assert_eq!(Amount::parse_rounding("0.66666666"), Ok((Amount(666_667), true)));
        assert_eq!(Amount::parse_rounding("1e-30"), Ok((Amount::ZERO, true)));
        for (text, cause) in [("-1", "negative"), ("1,5", "not a number"), ("1e11", "limit"), ("1e-7", "six decimals")]
        {
            assert!(Amount::parse(text).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn costs_are_exact_in_files_and_round_for_people() {
        let cost = Cost::of(Amount::parse("12.5").unwrap(), Unit::Mm.parse("98765.4").unwrap());
        assert_eq!([cost.decimal(Unit::Mm), cost.format(Unit::Mm)], ["1234567.5", "1\u{a0}235 m"]);
        assert_eq!((Cost::ZERO - cost).format(Unit::In), "-4\u{a0}050 ft");
    }
}
