//! Closeness ratings, as in Muther's Systematic Layout Planning: A, E, I, O, U and X.

use crate::layout::Amount;
use std::fmt;
use std::str::FromStr;

const LETTERS: [char; 5] = ['A', 'E', 'I', 'O', 'U'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rating {
    /// From 0 for A, "absolutely necessary", down to 4 for U, "unimportant".
    Near(usize),
    /// X, "undesirable".
    Apart,
}

/// The amounts that A, E, I, O and U stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale([Amount; 5]);

impl Rating {
    /// The letter may be followed by the numbers of its reasons, as in `A/1,3`.
    pub fn of(text: &str) -> Option<Self> {
        let letters = text.trim_end_matches(|c: char| c.is_ascii_digit() || " /-,;()".contains(c));
        match letters.to_ascii_uppercase().as_bytes() {
            b"X" | b"XX" => Some(Self::Apart),
            &[letter] => LETTERS.iter().position(|&known| known == char::from(letter)).map(Self::Near),
            _ => None,
        }
    }
}

impl Scale {
    pub fn amount(self, rank: usize) -> Amount {
        self.0[rank]
    }

    /// As it is typed: `64,16,4,1,0`.
    pub fn numbers(self) -> String {
        self.0.map(|amount| amount.to_string()).join(",")
    }
}

impl Default for Scale {
    /// Each letter counts four times the next, so that one A outweighs a few E's.
    fn default() -> Self {
        Self([64, 16, 4, 1, 0].map(Amount::whole))
    }
}

impl FromStr for Scale {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected five falling numbers for A, E, I, O and U, such as 4,3,2,1,0";
        let amounts: Result<Vec<Amount>, _> = text.split(',').map(Amount::parse).collect();
        let amounts: [Amount; 5] = amounts.ok().and_then(|amounts| amounts.try_into().ok()).ok_or(EXPECTED)?;
        if amounts.is_sorted_by(|a, b| a >= b) { Ok(Self(amounts)) } else { Err(EXPECTED) }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = LETTERS.iter().zip(self.0).map(|(letter, amount)| format!("{letter} {amount}"));
        formatter.write_str(&pairs.collect::<Vec<_>>().join(", "))
    }
}
