//! The BOUNDS section of an MPS file.

use super::draft::{Column, Draft, Kind, Limit};
use super::mps_fields::limit;
use super::{LineError, at, disputed, quoted};
use crate::formulation::Sense;
use crate::ideal::Rational;

pub struct Bound<'a> {
    pub set: Option<&'a str>,
    column: usize,
    lower: Option<Limit>,
    upper: Option<Limit>,
    makes_integer: bool,
    line: usize,
}

impl<'a> Bound<'a> {
    pub fn parse(kind: &str, fields: &[&'a str], draft: &Draft, line: usize) -> Result<Self, String> {
        let kind = kind.to_ascii_uppercase();
        let needs_value = !matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV");
        let (set, name, value) = match *fields {
            [set, name, value] => (Some(set), name, Some(limit(value)?)),
            [name, value] if needs_value && draft.known(value).is_none() => (None, name, Some(limit(value)?)),
            [set, name] if !needs_value => (Some(set), name, None),
            [name] if !needs_value => (None, name, None),
            _ => return Err("expected the kind of bound, its set, a variable and a number".to_owned()),
        };
        let column = draft.known(name).ok_or_else(|| format!("{} is not among the COLUMNS", quoted(name)))?;
        let (lower, upper) = match kind.as_str() {
            "UP" | "UI" => (None, value),
            "LO" | "LI" => (value, None),
            "FX" => (value.clone(), value),
            "FR" => (Some(Limit::MinusInfinity), Some(Limit::Infinity)),
            "MI" => (Some(Limit::MinusInfinity), None),
            "PL" => (None, Some(Limit::Infinity)),
            "BV" => (Some(Limit::Finite(Rational::ZERO)), Some(Limit::Finite(Rational::ONE))),
            "SC" | "SI" => return Err("semi-continuous variables cannot be checked".to_owned()),
            _ => return Err(format!("{} is not a kind of bound", quoted(&kind))),
        };
        Ok(Self { set, column, lower, upper, makes_integer: matches!(kind.as_str(), "BV" | "LI" | "UI"), line })
    }

    /// Whether it names only sides that are bounded already, and leaves the variable's kind as it is.
    pub fn is_repeat(&self, draft: &Draft) -> bool {
        let column = &draft.columns[self.column];
        !self.changes_kind(column) && self.sides_taken(column).all(|taken| taken)
    }

    /// Gurobi and HiGHS pass over a second bound on the same side, where its writer will have meant it to count.
    pub fn apply(self, draft: &mut Draft) -> Result<(), String> {
        let column = &mut draft.columns[self.column];
        if self.marks_fixed_binary(column) {
            column.kind = Kind::Binary;
            return Ok(());
        }
        let is_second = self.sides_taken(column).any(|taken| taken);
        // A lower bound of zero holds whether or not it is written.
        let zero = Limit::Finite(Rational::ZERO);
        let is_same = self.lower.iter().all(|lower| lower == column.lower.as_ref().unwrap_or(&zero))
            && (self.upper.is_none() || self.upper == column.upper);
        if is_second && (!is_same || self.changes_kind(column)) {
            return Err(disputed(format!("{} is bounded twice on one side", quoted(&column.name)), "keep one line"));
        }
        if self.makes_integer {
            column.kind = Kind::Integer(self.line);
        }
        let sides = [(Sense::AtLeast, self.lower), (Sense::AtMost, self.upper)];
        sides.into_iter().try_for_each(|(sense, limit)| limit.map_or(Ok(()), |to| draft.bound(self.column, sense, to)))
    }

    /// The column and the line of an upper bound below zero.
    pub fn below_zero(&self) -> Option<(usize, usize)> {
        matches!(&self.upper, Some(Limit::Finite(upper)) if *upper < Rational::ZERO).then_some((self.column, self.line))
    }

    /// For each side that it sets, whether the column is bounded there already.
    fn sides_taken(&self, column: &Column) -> impl Iterator<Item = bool> + use<> {
        let lower = self.lower.as_ref().map(|_| column.lower.is_some());
        lower.into_iter().chain(self.upper.as_ref().map(|_| column.upper.is_some()))
    }

    fn changes_kind(&self, column: &Column) -> bool {
        self.makes_integer && column.kind == Kind::Continuous
    }

    /// Gurobi writes a fixed binary as FX and then BV.
    fn marks_fixed_binary(&self, column: &Column) -> bool {
        let is_binary = self.makes_integer && self.lower.is_some() && self.upper.is_some();
        is_binary && column.lower == column.upper && [&self.lower, &self.upper].contains(&&column.lower)
    }
}

/// Settles the bounds that the file leaves unsaid. `below_zero` holds each negative upper bound's column and line.
pub fn complete(draft: &mut Draft, below_zero: &[(usize, usize)]) -> Result<(), LineError> {
    // HiGHS keeps the lower bound of zero, and the others drop it.
    if let Some(&(column, line)) = below_zero.iter().find(|(column, _)| draft.columns[*column].lower.is_none()) {
        let what = format!("{} has a negative upper bound and no lower one", quoted(&draft.columns[column].name));
        return Err(at(line)(disputed(what, "add an MI or LO line for it")));
    }
    // By the format's oldest convention, an integer without bounds is binary.
    for column in draft.columns.iter_mut().filter(|column| column.lower.is_none() && column.upper.is_none()) {
        if let Kind::Integer(_) = column.kind {
            column.kind = Kind::Binary;
        }
    }
    Ok(())
}
