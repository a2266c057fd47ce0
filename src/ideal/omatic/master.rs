//! The MILP that picks as many tight rows as a vertex needs, with the largest penalty.

use super::{Cover, milp};
use crate::formulation::Sense;
use crate::ideal::algebra::eliminate;
use crate::ideal::rational::{approximate, dot, magnitude};
use crate::ideal::simplex::minimise;
use crate::ideal::{Constraint, Direction, Halt, Rational, System, enumerate};
use crate::stop::Stop;
use highs::{Col, RowProblem};

pub struct Master<'a> {
    system: &'a System,
    /// By the system's row; None where it is redundant.
    rows: Vec<Option<ScaledRow>>,
    /// Independent, and always tight: they get no binary, and count against the rows to pick.
    equalities: Vec<usize>,
    rank: usize,
}

/// `0 ≤ coefficients · x − rhs ≤ big_m`, with all numbers of order one whatever the unit of length.
struct ScaledRow {
    coefficients: Vec<f64>,
    rhs: f64,
    big_m: f64,
}

pub struct Pick {
    pub bound: f64,
    /// The equalities are back among them, since they can take part in a dependence.
    pub rows: Vec<usize>,
}

impl<'a> Master<'a> {
    /// None if the relaxation is empty. A bound that `start` names is kept even if it is redundant, as in the paper.
    pub fn new(system: &'a System, start: &[Cover], stop: &Stop) -> Result<Option<Self>, Halt> {
        if minimise(&vec![Rational::ZERO; system.variables.len()], &system.rows, stop)?.is_none() {
            return Ok(None);
        }
        let all: Vec<usize> = (0..system.rows.len()).collect();
        let (equalities, inequalities): (Vec<usize>, Vec<usize>) =
            all.iter().partition(|&&row| system.rows[row].sense == Sense::Equal);
        let equalities = eliminate(system, &equalities).independent;
        let mut kept = [&equalities[..], &inequalities[..]].concat();
        let is_named_bound = |row: usize| {
            system.rows[row].coefficients.iter().filter(|weight| !weight.is_zero()).count() == 1
                && start.iter().any(|cover| cover.rows.contains(&row))
        };
        for &row in inequalities.iter().rev().filter(|&&row| !is_named_bound(row)) {
            let others: Vec<Constraint> = kept.iter().filter(|&&i| i != row).map(|&i| system.rows[i].clone()).collect();
            let (coefficients, rhs) = system.rows[row].at_least();
            if minimise(&coefficients, &others, stop)?.is_some_and(|least| least.value >= rhs) {
                kept.retain(|&other| other != row);
            }
        }

        let mut extremes = Extremes { system, stop, vertices: None };
        let (mut origin, mut units) = (Vec::new(), Vec::new());
        for (variable, Direction { weights, .. }) in system.variables.iter().zip(Direction::variables(system)) {
            let opposite: Vec<Rational> = weights.iter().map(|weight| -weight).collect();
            let (least, most) = match variable.binary {
                true => (Rational::ZERO, Rational::ONE),
                false => (-extremes.largest(&opposite)?, extremes.largest(&weights)?),
            };
            units.push(if most == least { Rational::ONE } else { most - &least });
            origin.push(least);
        }
        let mut rows: Vec<Option<ScaledRow>> = all.iter().map(|_| None).collect();
        for &row in &kept {
            let (coefficients, rhs) = system.rows[row].at_least();
            let scaled: Vec<Rational> = coefficients.iter().zip(&units).map(|(weight, unit)| weight * unit).collect();
            let size = scaled.iter().map(magnitude).max().filter(|size| !size.is_zero()).unwrap_or(Rational::ONE);
            rows[row] = Some(ScaledRow {
                coefficients: scaled.iter().map(|weight| approximate(&(weight / &size))).collect(),
                rhs: approximate(&((&rhs - dot(&coefficients, &origin)) / &size)),
                // The row's largest slack, found exactly: no smaller constant is safe, and no larger one is needed.
                big_m: approximate(&((extremes.largest(&coefficients)? - rhs) / size)),
            });
        }
        Ok(Some(Self { system, rows, equalities, rank: eliminate(system, &kept).independent.len() }))
    }

    pub fn redundant(&self) -> Vec<usize> {
        (0..self.rows.len()).filter(|&row| self.rows[row].is_none()).collect()
    }

    /// A row's left-hand side as HiGHS sees it. Scaling changes no dependence.
    pub fn scaled(&self, row: usize) -> &[f64] {
        self.rows[row].as_ref().map_or(&[], |row| &row.coefficients)
    }

    pub fn is_equality(&self, row: usize) -> bool {
        self.equalities.contains(&row)
    }

    /// None if the covers leave nothing to pick.
    pub fn solve<'c>(&self, covers: impl Iterator<Item = &'c Cover>, stop: &Stop) -> Result<Option<Pick>, Halt> {
        let mut problem = RowProblem::default();
        let point: Vec<Col> = self.system.variables.iter().map(|_| problem.add_column::<f64, _>(0.0, ..)).collect();
        for binary in self.system.binaries() {
            let penalty = problem.add_column(1.0, 0.0..=1.0);
            problem.add_row(..=0.0, [(penalty, 1.0), (point[binary], -2.0)]);
            problem.add_row(..=2.0, [(penalty, 1.0), (point[binary], 2.0)]);
        }
        let mut picked: Vec<Option<Col>> = vec![None; self.rows.len()];
        for (index, row) in self.rows.iter().enumerate() {
            let Some(row) = row else { continue };
            let terms = || point.iter().copied().zip(row.coefficients.iter().copied()).filter(significant);
            if self.is_equality(index) {
                problem.add_row(row.rhs..=row.rhs, terms());
            } else {
                let tight = problem.add_integer_column(0.0, 0.0..=1.0);
                problem.add_row(row.rhs.., terms());
                problem.add_row(..=row.rhs + row.big_m, terms().chain([(tight, row.big_m)]).filter(significant));
                picked[index] = Some(tight);
            }
        }
        let wanted = (self.rank - self.equalities.len()) as f64;
        problem.add_row(wanted..=wanted, picked.iter().flatten().map(|&tight| (tight, 1.0)));
        for cover in covers {
            let members: Vec<(Col, f64)> = cover.rows.iter().filter_map(|&row| Some((picked[row]?, 1.0))).collect();
            problem.add_row(..=members.len() as f64 - 1.0, members);
        }

        Ok(milp::solve(problem, highs::Sense::Maximise, stop)?.map(|(bound, values)| {
            let chosen = (0..picked.len()).filter(|&row| picked[row].is_some_and(|tight| values[tight.index()] > 0.5));
            Pick { bound: bound.max(0.0) + 0.0, rows: self.equalities.iter().copied().chain(chosen).collect() }
        }))
    }
}

/// HiGHS drops smaller entries itself, with a warning.
pub fn significant(term: &(Col, f64)) -> bool {
    term.1.abs() > 1e-9
}

/// Bounds on linear forms that hold at every vertex of a relaxation that is not empty.
struct Extremes<'a> {
    system: &'a System,
    stop: &'a Stop,
    vertices: Option<Vec<crate::ideal::Vertex>>,
}

impl Extremes<'_> {
    /// By an exact LP. Only where that is unbounded are the vertices themselves consulted.
    fn largest(&mut self, weights: &[Rational]) -> Result<Rational, Halt> {
        let opposite: Vec<Rational> = weights.iter().map(|weight| -weight).collect();
        if let Some(least) = minimise(&opposite, &self.system.rows, self.stop)? {
            return Ok(-least.value);
        }
        if self.vertices.is_none() {
            let found = enumerate(self.system, self.stop);
            self.vertices = Some(found.halt.map_or(Ok(found.vertices), Err)?);
        }
        Ok(self.vertices.iter().flatten().map(|vertex| dot(weights, &vertex.point)).max().unwrap_or_default())
    }
}
