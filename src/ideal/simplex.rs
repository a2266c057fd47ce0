//! Small linear programs in rationals. The tableau is the dual's, which has one line for each variable.

use super::algebra::{pivot, subtract_multiple};
use super::{Constraint, Halt, Rational};
use crate::formulation::Sense;
use crate::stop::Stop;

pub struct Optimum {
    pub value: Rational,
    pub point: Vec<Rational>,
    /// One for each row, read as `≥`. Weighted by them, the rows sum to the objective.
    pub multipliers: Vec<Rational>,
}

/// Minimises over free variables. There is no optimum if the rows have no solution or the objective no floor.
pub fn minimise(objective: &[Rational], rows: &[Constraint], stop: &Stop) -> Result<Option<Optimum>, Halt> {
    // An equality is two opposite inequalities, and so two columns.
    let mut columns: Vec<(usize, Rational, Vec<Rational>, Rational)> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (coefficients, rhs) = row.at_least();
        if row.sense == Sense::Equal {
            columns.push((index, Rational::NEG_ONE, coefficients.iter().map(|entry| -entry).collect(), -&rhs));
        }
        columns.push((index, Rational::ONE, coefficients, rhs));
    }
    let (height, real) = (objective.len(), columns.len());
    let signs: Vec<Rational> =
        objective.iter().map(|cost| if *cost < Rational::ZERO { Rational::NEG_ONE } else { Rational::ONE }).collect();
    let line = |variable: usize| {
        let entries = columns.iter().map(|column| &column.2[variable] * &signs[variable]);
        let artificial = (0..height).map(|other| Rational::from(u8::from(other == variable)));
        entries.chain(artificial).chain([&objective[variable] * &signs[variable]]).collect()
    };
    let mut tableau = Tableau { lines: (0..height).map(line).collect(), basis: (real..real + height).collect(), real };

    let artificial_costs = (0..real + height).map(|column| Rational::from(u8::from(column >= real)));
    if !tableau.minimise(artificial_costs, stop)?.is_some_and(|costs| costs[real + height].is_zero()) {
        return Ok(None);
    }
    tableau.drop_artificials();
    let dual_costs = columns.iter().map(|column| -&column.3).chain(std::iter::repeat_n(Rational::ZERO, height));
    let Some(costs) = tableau.minimise(dual_costs, stop)? else { return Ok(None) };

    let mut multipliers = vec![Rational::ZERO; rows.len()];
    for (line, &basic) in tableau.lines.iter().zip(&tableau.basis) {
        if let Some((row, sign, ..)) = columns.get(basic) {
            multipliers[*row] += sign * &line[real + height];
        }
    }
    let point = (0..height).map(|variable| &costs[real + variable] * &signs[variable]).collect();
    Ok(Some(Optimum { value: costs[real + height].clone(), point, multipliers }))
}

/// Lines of real columns, artificial columns and the right-hand side.
struct Tableau {
    lines: Vec<Vec<Rational>>,
    basis: Vec<usize>,
    real: usize,
}

impl Tableau {
    /// Pivots by Bland's rule, which cannot cycle. Returns the reduced costs and minus the value, unless unbounded.
    fn minimise(&mut self, costs: impl Iterator<Item = Rational>, stop: &Stop) -> Result<Option<Vec<Rational>>, Halt> {
        let mut costs: Vec<Rational> = costs.chain([Rational::ZERO]).collect();
        let rhs = costs.len() - 1;
        loop {
            Halt::if_requested(stop)?;
            for (line, &basic) in self.lines.iter().zip(&self.basis) {
                let factor = costs[basic].clone();
                subtract_multiple(&mut costs, &factor, line);
            }
            let Some(entering) = costs[..self.real].iter().position(|cost| *cost < Rational::ZERO) else {
                return Ok(Some(costs));
            };
            let leaving = (0..self.lines.len())
                .filter(|&line| self.lines[line][entering] > Rational::ZERO)
                .min_by_key(|&line| (&self.lines[line][rhs] / &self.lines[line][entering], self.basis[line]));
            let Some(leaving) = leaving else { return Ok(None) };
            self.enter(leaving, entering);
        }
    }

    /// An artificial left in the basis at zero could grow again, unless its line is all zeros.
    fn drop_artificials(&mut self) {
        for line in 0..self.lines.len() {
            if self.basis[line] >= self.real
                && let Some(column) = self.lines[line][..self.real].iter().position(|entry| !entry.is_zero())
            {
                self.enter(line, column);
            }
        }
    }

    fn enter(&mut self, line: usize, column: usize) {
        pivot(&mut self.lines, line, column);
        self.basis[line] = column;
    }
}
