//! A model while it is being read. The size limits are enforced here, as soon as they are passed.

use super::{LineError, at, quoted};
use crate::formulation::Sense;
use crate::ideal::rational::{self, magnitude};
use crate::ideal::{Constraint, MOST_ROWS, MOST_VARIABLES, Rational, System, Variable};

#[derive(Default)]
pub struct Draft {
    pub columns: Vec<Column>,
    rows: Vec<Constraint>,
}

pub struct Column {
    pub name: String,
    /// None until the file gives one; the default is zero.
    pub lower: Option<Limit>,
    pub upper: Option<Limit>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Continuous,
    Binary,
    /// Declared on this line. It is accepted if its bounds make it binary.
    Integer(usize),
}

#[derive(Clone, PartialEq)]
pub enum Limit {
    MinusInfinity,
    Finite(Rational),
    Infinity,
}

/// A coefficient for every variable that a model may have.
pub type Weights = [Rational; MOST_VARIABLES];

pub fn no_weights() -> Weights {
    [Rational::ZERO; MOST_VARIABLES]
}

pub fn limits() -> String {
    format!("exact checks take at most {MOST_VARIABLES} variables and {MOST_ROWS} rows")
}

pub fn too_many_rows() -> String {
    format!("the model has more than {MOST_ROWS} rows; {}", limits())
}

impl Limit {
    pub fn is_infinity_word(word: &str) -> bool {
        ["inf", "infinity", "∞"].iter().any(|name| word.eq_ignore_ascii_case(name))
    }

    /// Solvers write infinity as a word, or as 1e20 and more.
    pub fn parse(text: &str) -> Result<Self, String> {
        let infinite = if text.starts_with('-') { Self::MinusInfinity } else { Self::Infinity };
        // The largest float is another way to write it, and has too large an exponent to be read exactly.
        let is_huge = text.parse::<f64>().is_ok_and(|value| value.abs() > 1e21);
        if is_huge || Self::is_infinity_word(text.strip_prefix(['-', '+']).unwrap_or(text)) {
            return Ok(infinite);
        }
        let value = rational::parse(text)?;
        Ok(if magnitude(&value) >= Rational::from(10u128.pow(20)) { infinite } else { Self::Finite(value) })
    }

    /// None where the limit holds for everything.
    fn binding(self, sense: Sense) -> Result<Option<Rational>, String> {
        match (self, sense) {
            (Self::Finite(value), _) => Ok(Some(value)),
            (Self::MinusInfinity, Sense::AtLeast) | (Self::Infinity, Sense::AtMost) => Ok(None),
            _ => Err("no number can meet this infinite limit".to_owned()),
        }
    }
}

impl Draft {
    pub fn known(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    /// The variable of this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> Result<usize, String> {
        if let Some(index) = self.known(name) {
            return Ok(index);
        }
        if self.columns.len() == MOST_VARIABLES {
            return Err(format!("{} is variable number {}; {}", quoted(name), MOST_VARIABLES + 1, limits()));
        }
        self.columns.push(Column { name: name.to_owned(), lower: None, upper: None, kind: Kind::Continuous });
        Ok(self.columns.len() - 1)
    }

    pub fn bound(&mut self, column: usize, sense: Sense, limit: Limit) -> Result<(), String> {
        limit.clone().binding(sense)?;
        if sense != Sense::AtMost {
            self.columns[column].lower = Some(limit.clone());
        }
        if sense != Sense::AtLeast {
            self.columns[column].upper = Some(limit);
        }
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// A row with two sides becomes `NAME_lower` and `NAME_upper`.
    pub fn add_row(&mut self, name: &str, weights: &Weights, sides: Vec<(Sense, Limit)>) -> Result<(), String> {
        let ranged = sides.len() > 1;
        for (sense, limit) in sides {
            let Some(rhs) = limit.binding(sense)? else { continue };
            if self.rows.len() == MOST_ROWS {
                return Err(too_many_rows());
            }
            let side = if sense == Sense::AtLeast { "_lower" } else { "_upper" };
            let name = format!("{name}{}", if ranged { side } else { "" });
            self.rows.push(Constraint { name, coefficients: weights.to_vec(), sense, rhs });
        }
        Ok(())
    }

    /// `last_line` is where the model ends.
    pub fn finish(mut self, last_line: usize) -> Result<System, LineError> {
        if self.columns.is_empty() {
            return Err(at(last_line)("the model has no variables in its rows or bounds"));
        }
        self.rows.iter_mut().for_each(|row| row.coefficients.truncate(self.columns.len()));
        let variable =
            |column: &Column| Variable { name: column.name.clone(), binary: column.kind != Kind::Continuous };
        let mut system = System { variables: self.columns.iter().map(variable).collect(), rows: self.rows };
        for (index, column) in self.columns.into_iter().enumerate() {
            system.add_bounds(index, column.bounds()?);
        }
        Ok(system)
    }
}

impl Column {
    fn bounds(self) -> Result<[Option<Rational>; 2], LineError> {
        let finite = |limit: Limit| if let Limit::Finite(value) = limit { Some(value) } else { None };
        let (lower, upper) = (self.lower.map_or(Some(Rational::ZERO), finite), self.upper.and_then(finite));
        let within_unit = lower >= Some(Rational::ZERO) && upper.as_ref().is_some_and(|upper| *upper <= Rational::ONE);
        match self.kind {
            Kind::Binary => Ok([lower.max(Some(Rational::ZERO)), upper.into_iter().chain([Rational::ONE]).min()]),
            Kind::Integer(line) if !within_unit => Err(at(line)(format!(
                "{} is a general integer, and only binary and continuous variables can be checked; \
                 if it is binary, give it the bounds 0 and 1",
                quoted(&self.name)
            ))),
            _ => Ok([lower, upper]),
        }
    }
}
