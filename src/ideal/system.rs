//! The relaxation of a small mixed-binary model: named rows, with every bound among them.

use super::Rational;
use super::rational::{dot, magnitude, readable};
use crate::formulation::{Coefficient, Sense};

/// The largest model that is accepted. Bounds are not counted as rows.
pub const MOST_VARIABLES: usize = 30;
pub const MOST_ROWS: usize = 190;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub binary: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint<T = Rational> {
    pub name: String,
    /// One for each variable.
    pub coefficients: Vec<T>,
    pub sense: Sense,
    pub rhs: T,
}

#[derive(Clone, Debug, PartialEq)]
pub struct System<T = Rational> {
    pub variables: Vec<Variable>,
    pub rows: Vec<Constraint<T>>,
}

impl<T: Coefficient> Constraint<T> {
    /// The coefficients and right-hand side, turned so that the row reads `≥` or `=`.
    pub fn at_least(&self) -> (Vec<T>, T) {
        let turn = |value: &T| if self.sense == Sense::AtMost { -value.clone() } else { value.clone() };
        (self.coefficients.iter().map(turn).collect(), turn(&self.rhs))
    }
}

impl<T: Coefficient> System<T> {
    /// Adds the rows `min_NAME` and `max_NAME`.
    pub fn add_bounds(&mut self, variable: usize, [lower, upper]: [Option<T>; 2]) {
        for (prefix, sense, bound) in [("min", Sense::AtLeast, lower), ("max", Sense::AtMost, upper)] {
            let Some(rhs) = bound else { continue };
            let name = format!("{prefix}_{}", self.variables[variable].name);
            let coefficients = (0..self.variables.len()).map(|index| T::whole((index == variable).into())).collect();
            self.rows.push(Constraint { name, coefficients, sense, rhs });
        }
    }

    pub fn row_named(&self, name: &str) -> Option<usize> {
        self.rows.iter().position(|row| row.name == name)
    }

    pub fn row_names(&self, rows: &[usize]) -> Vec<&str> {
        rows.iter().map(|&row| self.rows[row].name.as_str()).collect()
    }

    pub fn binaries(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&index| self.variables[index].binary)
    }
}

impl Constraint {
    pub fn is_tight(&self, point: &[Rational]) -> bool {
        dot(&self.coefficients, point) == self.rhs
    }

    pub fn holds(&self, point: &[Rational]) -> bool {
        let activity = dot(&self.coefficients, point);
        match self.sense {
            Sense::AtMost => activity <= self.rhs,
            Sense::AtLeast => activity >= self.rhs,
            Sense::Equal => activity == self.rhs,
        }
    }
}

impl System {
    /// Φ: the sum of `1 − |2y − 1|` over the binaries.
    pub fn penalty(&self, point: &[Rational]) -> Rational {
        let distance = |index: usize| magnitude(&(point[index].clone().times(2) - Rational::ONE));
        self.binaries().fold(Rational::ZERO, |sum, index| sum + Rational::ONE - distance(index))
    }

    pub fn contains(&self, point: &[Rational]) -> bool {
        self.rows.iter().all(|row| row.holds(point))
    }

    /// `c_2_x − 2 d_1_2_x ≥ 1`
    pub fn row_text(&self, row: usize) -> String {
        let row = &self.rows[row];
        let terms = row.coefficients.iter().zip(self.variables.iter().map(|variable| variable.name.as_str()));
        format!("{} {} {}", sum_text(terms), row.sense.symbol(), readable(&row.rhs).replace('-', "−"))
    }
}

/// `a − 2 b`, without the zero terms.
pub(super) fn sum_text<'a>(terms: impl Iterator<Item = (&'a Rational, &'a str)>) -> String {
    let mut text = String::new();
    for (weight, name) in terms.filter(|(weight, _)| !weight.is_zero()) {
        text += match (text.is_empty(), *weight < Rational::ZERO) {
            (true, true) => "−",
            (true, false) => "",
            (false, true) => " − ",
            (false, false) => " + ",
        };
        if !magnitude(weight).is_one() {
            text += &(readable(&magnitude(weight)) + " ");
        }
        text += name;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
