//! The rows, bounds and lists of integers in an LP file.

use super::draft::{self, Draft, Limit, Weights, no_weights};
use super::lp_tokens::{Kind, Token};
use super::{LineError, at, disputed, quoted};
use crate::formulation::Sense;
use crate::ideal::{Rational, rational};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entries {
    Rows,
    Bounds,
    Binaries,
    Integers,
}

pub fn read_entries(entries: Entries, tokens: &[Token], draft: &mut Draft) -> Result<(), LineError> {
    let mut parser = Parser { tokens, draft, line: 0 };
    while !parser.tokens.is_empty() {
        match entries {
            Entries::Rows => parser.row(),
            Entries::Bounds => parser.bound(),
            Entries::Binaries | Entries::Integers => parser.declaration(entries == Entries::Binaries),
        }
        .map_err(at(parser.line))?;
    }
    Ok(())
}

struct Parser<'a, 'b> {
    tokens: &'a [Token<'a>],
    draft: &'b mut Draft,
    /// The line of the last token taken.
    line: usize,
}

impl<'a> Parser<'a, '_> {
    fn take(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<Token<'a>> {
        let (token, rest) = self.tokens.split_first().filter(|(token, _)| wanted(token.kind))?;
        (self.tokens, self.line) = (rest, token.line);
        Some(*token)
    }

    fn expected(&mut self, what: &str) -> String {
        match self.take(|_| true) {
            Some(token) => format!("expected {what}, found {}", quoted(token.text)),
            None => format!("expected {what}, but the section ends"),
        }
    }

    fn comparison(&mut self) -> Option<Sense> {
        match self.take(|kind| matches!(kind, Kind::Compare(_)))?.kind {
            Kind::Compare(sense) => Some(sense),
            _ => None,
        }
    }

    /// Whether a run of signs is negative; None if there is no sign.
    fn signs(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.take(|kind| kind == Kind::Sign)).map(|sign| sign.text == "-").reduce(|a, b| a != b)
    }

    fn limit(&mut self) -> Result<Limit, String> {
        let sign = if self.signs() == Some(true) { "-" } else { "" };
        let number = self.take(|kind| kind == Kind::Number).ok_or_else(|| self.expected("a number"))?;
        Limit::parse(&format!("{sign}{}", number.text))
    }

    /// The `3 <=` before a ranged row or a bound, turned to read from the variables' side.
    fn leading_side(&mut self) -> Result<Option<(Sense, Limit)>, String> {
        let line = self.tokens.first().map(|token| token.line);
        let on_line = self.tokens.iter().take_while(|token| Some(token.line) == line);
        let mut ahead = on_line.map(|token| token.kind).skip_while(|&kind| kind == Kind::Sign);
        let (Some(Kind::Number), Some(Kind::Compare(sense))) = (ahead.next(), ahead.next()) else { return Ok(None) };
        // `0 >= -1` is a whole row: a variable has to follow on its line.
        let mut ahead = ahead.skip_while(|&kind| kind == Kind::Sign).take(2);
        if !ahead.any(|kind| kind == Kind::Name) {
            return Ok(None);
        }
        let limit = self.limit()?;
        self.comparison();
        let turned = match sense {
            Sense::AtMost => Sense::AtLeast,
            Sense::AtLeast => Sense::AtMost,
            Sense::Equal => Sense::Equal,
        };
        Ok(Some((turned, limit)))
    }

    /// One or both sides, once the variables between them have been read.
    fn sides(&mut self, leading: Option<(Sense, Limit)>) -> Result<Vec<(Sense, Limit)>, String> {
        let mut sides = Vec::from_iter(leading);
        match self.comparison() {
            Some(sense) => sides.push((sense, self.limit()?)),
            None if sides.is_empty() => return Err(self.expected("a sign, <=, >= or =")),
            None => {}
        }
        match &sides[..] {
            [(a, _), (b, _)] if a == b || [a, b].contains(&&Sense::Equal) => {
                Err("the two comparisons of a range must point the same way".to_owned())
            }
            _ => Ok(sides),
        }
    }

    fn row(&mut self) -> Result<(), String> {
        let label = self.take(|kind| kind == Kind::Label);
        let name = label.map_or_else(|| format!("R{}", self.draft.row_count()), |label| label.text.to_owned());
        let leading = self.leading_side()?;
        let weights = self.sum()?;
        let sides = self.sides(leading)?;
        match self.tokens.first().filter(|next| next.line == self.line) {
            Some(next) if next.kind == Kind::Label => {
                Err(disputed("two rows share this line", "start each on a line of its own"))
            }
            Some(_) => Err(self.expected("the row to end after one number on the right")),
            None => self.draft.add_row(&name, &weights, sides),
        }
    }

    fn sum(&mut self) -> Result<Weights, String> {
        let mut weights = no_weights();
        let is_empty = self.tokens.first().is_some_and(|token| matches!(token.kind, Kind::Compare(_)));
        let mut sign = self.signs().or((!is_empty).then_some(false));
        while let Some(negative) = sign {
            let number = self.take(|kind| kind == Kind::Number).map(|token| rational::parse(token.text)).transpose()?;
            match (self.take(|kind| kind == Kind::Name), number) {
                (Some(name), number) => {
                    let size = number.unwrap_or(Rational::ONE);
                    weights[self.draft.column(name.text)?] += if negative { -size } else { size };
                }
                (None, Some(constant)) if constant == Rational::ZERO => {}
                // HiGHS drops it, and Gurobi takes it for a variable.
                (None, Some(_)) => {
                    return Err(disputed("a number stands among the variables", "move it to the right-hand side"));
                }
                (None, None) => return Err(self.expected("a number or a variable")),
            }
            sign = self.signs();
        }
        Ok(weights)
    }

    fn variable(&mut self) -> Result<usize, String> {
        let name = self.take(|kind| kind == Kind::Name).ok_or_else(|| self.expected("a variable"))?;
        self.draft.column(name.text)
    }

    fn bound(&mut self) -> Result<(), String> {
        let leading = self.leading_side()?;
        let column = self.variable()?;
        let is_free =
            leading.is_none() && self.tokens.first().is_some_and(|next| next.text.eq_ignore_ascii_case("free"));
        let sides = if is_free {
            self.take(|_| true);
            // Gurobi keeps an upper bound, and the others lift it.
            if matches!(self.draft.columns[column].upper, Some(Limit::Finite(_))) {
                return Err(disputed("a variable with an upper bound is made free", "delete one of the two lines"));
            }
            vec![(Sense::AtLeast, Limit::MinusInfinity), (Sense::AtMost, Limit::Infinity)]
        } else {
            self.sides(leading)?
        };
        // Gurobi takes the first number for the lower bound, whichever way the signs point.
        if let [(Sense::AtMost, _), _] = sides[..] {
            return Err(disputed("these bounds run from high to low", "write them as lower <= name <= upper"));
        }
        sides.into_iter().try_for_each(|(sense, limit)| self.draft.bound(column, sense, limit))
    }

    fn declaration(&mut self, binary: bool) -> Result<(), String> {
        let index = self.variable()?;
        let column = &mut self.draft.columns[index];
        let name = quoted(&column.name);
        for limit in column.lower.iter().chain(&column.upper) {
            // Gurobi rounds the bounds of an integer and clips those of a binary. HiGHS keeps them as they are.
            let is_zero_or_one = [Rational::ZERO, Rational::ONE].map(Limit::Finite).contains(limit);
            if binary && !is_zero_or_one && *limit != Limit::Infinity {
                let remedy = "delete that bound, or write it as a row";
                return Err(disputed(format!("the binary {name} has a bound other than 0 or 1"), remedy));
            }
            if matches!(limit, Limit::Finite(value) if !value.is_int()) {
                return Err(disputed(format!("the integer {name} has a fractional bound"), "write it as a row"));
            }
        }
        if column.kind != draft::Kind::Binary {
            column.kind = if binary { draft::Kind::Binary } else { draft::Kind::Integer(self.line) };
        }
        Ok(())
    }
}
