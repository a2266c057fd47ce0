//! Splits a line of an LP file into names, numbers, signs and comparisons.

use super::draft::Limit;
use super::quoted;
use crate::formulation::Sense;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A row's name, without its colon.
    Label,
    Name,
    Number,
    Sign,
    Compare(Sense),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
}

const COMPARISONS: [(&str, Sense); 10] = [
    ("<=", Sense::AtMost),
    ("=<", Sense::AtMost),
    (">=", Sense::AtLeast),
    ("=>", Sense::AtLeast),
    ("==", Sense::Equal),
    ("<", Sense::AtMost),
    (">", Sense::AtLeast),
    ("≤", Sense::AtMost),
    ("≥", Sense::AtLeast),
    ("=", Sense::Equal),
];

/// With `spaced`, only spaces end a name. Gurobi writes that way, and lets names hold signs.
pub fn split(text: &str, line: usize, spaced: bool) -> Result<Vec<Token<'_>>, String> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    // A label is taken whole, since it may hold signs as in `cap-[0]:`.
    if let Some((label, after)) = rest.split_once(':')
        && label.split_whitespace().count() == 1
        && !(spaced && after.starts_with(|next: char| !next.is_whitespace()))
    {
        tokens.push(Token { kind: Kind::Label, text: label.trim_end(), line });
        rest = after.trim_start();
    }
    while !rest.is_empty() {
        let (kind, length) = next(rest, spaced)?;
        tokens.push(Token { kind, text: &rest[..length], line });
        rest = rest[length..].trim_start();
        match kind {
            Kind::Number => rest = rest.strip_prefix('*').unwrap_or(rest).trim_start(),
            Kind::Name if rest.starts_with(':') => {
                tokens.last_mut().into_iter().for_each(|token| token.kind = Kind::Label);
                rest = rest[1..].trim_start();
            }
            _ => {}
        }
    }
    Ok(tokens)
}

fn next(text: &str, spaced: bool) -> Result<(Kind, usize), String> {
    if let Some((symbol, sense)) = COMPARISONS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((Kind::Compare(*sense), symbol.len()));
    }
    let word = text.split_whitespace().next().unwrap_or(text);
    match text.as_bytes() {
        [b'-', b'>', ..] => Err("indicator constraints (->) are not linear rows, and cannot be checked".to_owned()),
        [b'[' | b'^' | b'*', ..] => Err("quadratic terms cannot be checked; every row must be linear".to_owned()),
        [b'+' | b'-', ..] => Ok((Kind::Sign, 1)),
        [b'0'..=b'9' | b'.', ..] => match number_length(text) {
            length if text[length..].starts_with([',', '/']) => {
                Err(format!("{} is not a number here; write it with a decimal point", quoted(word)))
            }
            length => Ok((Kind::Number, length)),
        },
        [b':' | b']' | b',' | b';' | b'/' | b'(' | b')', ..] => Err(format!("did not expect {}", quoted(word))),
        _ => {
            let length = if spaced { word.trim_end_matches(':').len() } else { name_length(word) };
            Ok((if Limit::is_infinity_word(&text[..length]) { Kind::Number } else { Kind::Name }, length))
        }
    }
}

/// An `e` starts an exponent only if digits follow: `2e` is twice the variable e.
fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mantissa = text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    let exponent = text[mantissa..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    exponent.filter(|rest| digits(rest) > 0).map_or(mantissa, |rest| text.len() - rest.len() + digits(rest))
}

/// Inside brackets anything goes, as in `x[-1,a:b]`.
fn name_length(word: &str) -> usize {
    let mut depth = 0usize;
    let mut ends_name = |letter: char| {
        match letter {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && "+-<>=≤≥:*^".contains(letter)
    };
    word.char_indices().find(|&(_, letter)| ends_name(letter)).map_or(word.len(), |(index, _)| index)
}
