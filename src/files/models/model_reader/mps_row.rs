//! A row of an MPS file, which is put together from several sections.

use super::draft::{Draft, Limit, Weights, no_weights};
use super::{LineError, at, disputed, quoted};
use crate::formulation::Sense;
use crate::ideal::rational::magnitude;
use crate::ideal::{MOST_VARIABLES, Rational};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vector {
    Rhs,
    Ranges,
}

pub struct Row<'a> {
    pub name: &'a str,
    line: usize,
    /// None for an objective.
    pub sense: Option<Sense>,
    weights: Weights,
    has_weight: [bool; MOST_VARIABLES],
    rhs: Option<Limit>,
    range: Option<Limit>,
}

/// CPLEX reads the first set alone. Gurobi and HiGHS take from later sets whatever the first has left open.
pub fn only_in_later(set: &str) -> String {
    disputed(format!("the set {} gives what the first set does not", quoted(set)), "keep one set")
}

impl<'a> Row<'a> {
    pub fn new(name: &'a str, sense: Option<Sense>, line: usize) -> Self {
        Self { name, line, sense, weights: no_weights(), has_weight: [false; MOST_VARIABLES], rhs: None, range: None }
    }

    pub fn weigh(&mut self, column: usize, variable: &str, weight: Rational) -> Result<(), String> {
        if std::mem::replace(&mut self.has_weight[column], true) && self.sense.is_some() {
            let what = format!("{} is in the row {} twice", quoted(variable), quoted(self.name));
            return Err(disputed(what, "give it one coefficient"));
        }
        self.weights[column] = weight;
        Ok(())
    }

    pub fn set(&mut self, vector: Vector, value: Limit, later_set: Option<&str>) -> Result<(), String> {
        let is_default = vector == Vector::Rhs && value == Limit::Finite(Rational::ZERO);
        let slot = if vector == Vector::Rhs { &mut self.rhs } else { &mut self.range };
        match (&*slot, later_set) {
            _ if self.sense.is_none() => {}
            (None, Some(set)) if !is_default => return Err(only_in_later(set)),
            (_, Some(_)) => {}
            // CPLEX keeps the last, and the others the first.
            (Some(earlier), None) if *earlier != value => {
                return Err(disputed(format!("the row {} gets a second value", quoted(self.name)), "keep one"));
            }
            (_, None) => *slot = Some(value),
        }
        Ok(())
    }

    pub fn add_to(&self, draft: &mut Draft) -> Result<(), LineError> {
        let Some(sense) = self.sense else { return Ok(()) };
        self.sides(sense).and_then(|sides| draft.add_row(self.name, &self.weights, sides)).map_err(at(self.line))
    }

    fn sides(&self, sense: Sense) -> Result<Vec<(Sense, Limit)>, String> {
        let rhs = self.rhs.clone().unwrap_or(Limit::Finite(Rational::ZERO));
        let Some(range) = &self.range else { return Ok(vec![(sense, rhs)]) };
        let Limit::Finite(start) = &rhs else {
            return Err(format!("the row {} has a range, so it needs a finite right-hand side", quoted(self.name)));
        };
        let is_negative =
            *range == Limit::MinusInfinity || matches!(range, Limit::Finite(size) if *size < Rational::ZERO);
        let downward = sense == Sense::AtMost || sense == Sense::Equal && is_negative;
        let Limit::Finite(range) = range else {
            return Ok(vec![(if downward { Sense::AtMost } else { Sense::AtLeast }, rhs)]);
        };
        let lower = if downward { start - magnitude(range) } else { start.clone() };
        let upper = &lower + magnitude(range);
        Ok(vec![(Sense::AtLeast, Limit::Finite(lower)), (Sense::AtMost, Limit::Finite(upper))])
    }
}
