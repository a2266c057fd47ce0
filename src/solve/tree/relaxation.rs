//! The LP at a node. HiGHS's verdicts are never taken on trust: its multipliers combine the rows into one,
//! and only that row, checked against the bounds here, gives a bound or closes a node.

use super::domain::{Domain, SignedRow, TOLERANCE};
use super::{Inequality, Program};
use crate::native::{Lp, LpStatus};
use crate::stop::Stop;

/// Rows that have been slack for this many solves leave the LP, and return when they are broken.
const IDLE_LIMIT: u32 = 5;
/// The fewest broken rows that are taken in at once.
const LEAST_INTAKE: usize = 100;

pub struct Relaxation<'a> {
    program: &'a Program<'a>,
    pub lp: Lp,
    cuts: Vec<Inequality>,
    /// What HiGHS holds: an index among the program's rows and then the cuts, and how long that row has been slack.
    loaded: Vec<(usize, u32)>,
    bounds: Vec<[f64; 2]>,
    pub iterations: u64,
    /// Columns and rows handed to HiGHS, as a clock that repeats exactly.
    pub work: u64,
}

pub enum Verdict {
    /// The optimum over all rows, and a proven bound.
    Point(Vec<f64>, f64),
    /// A valid row that the node's bounds break.
    Closed(SignedRow),
    Failed,
}

impl<'a> Relaxation<'a> {
    pub fn new(program: &'a Program<'a>, stop: &Stop) -> Option<Self> {
        let bounds: Vec<[f64; 2]> = program.columns.iter().map(|column| [column.lower, column.upper]).collect();
        let columns = bounds
            .iter()
            .enumerate()
            .map(|(index, &[lower, upper])| [f64::from(index == program.objective), lower, upper]);
        Some(Self {
            program,
            lp: Lp::new(columns, stop)?,
            cuts: Vec::new(),
            loaded: Vec::new(),
            bounds,
            iterations: 0,
            work: 0,
        })
    }

    fn row(&self, index: usize) -> &Inequality {
        self.program.rows.get(index).unwrap_or_else(|| &self.cuts[index - self.program.rows.len()])
    }

    pub fn add_cuts(&mut self, cuts: Vec<Inequality>) {
        self.cuts.extend(cuts);
    }

    /// Forgets the cuts that are slack at a point.
    pub fn drop_slack_cuts(&mut self, values: &[f64]) {
        self.unload(|index, _| index >= self.program.rows.len());
        self.cuts.retain(|cut| cut.excess(values) > -TOLERANCE);
    }

    fn unload(&mut self, leaves: impl Fn(usize, u32) -> bool) {
        let loaded = &self.loaded;
        self.lp.retain_rows(|place| !leaves(loaded[place].0, loaded[place].1));
        self.loaded.retain(|&(index, idle)| !leaves(index, idle));
    }

    /// The loaded rows that have a multiplier.
    pub fn weighted<'s>(&'s self, multipliers: &'s [f64]) -> impl Iterator<Item = (&'s Inequality, f64)> {
        let pairs = self.loaded.iter().zip(multipliers).filter(|(_, multiplier)| multiplier.abs() > 1e-11);
        pairs.map(|(&(index, _), &multiplier)| (self.row(index), multiplier))
    }

    /// The sum of the rows by HiGHS's multipliers, which are negative on the rows that count.
    fn combine(&self, multipliers: &[f64]) -> (Vec<f64>, f64) {
        let (mut weights, mut rhs) = (vec![0.0; self.bounds.len()], 0.0);
        for (row, multiplier) in self.weighted(multipliers).filter(|(_, multiplier)| *multiplier < 0.0) {
            row.terms.iter().for_each(|&(column, weight)| weights[column] -= multiplier * weight);
            rhs -= multiplier * row.rhs;
        }
        (weights, rhs)
    }

    /// Solves within the domain's bounds, or with none given within the program's own.
    pub fn solve(&mut self, domain: Option<&Domain>) -> Verdict {
        if let Some(domain) = domain {
            let wanted = (0..self.bounds.len()).map(|column| (column, domain.bounds(column)));
            let changes: Vec<_> = wanted.filter(|&(column, bounds)| bounds != self.bounds[column]).collect();
            changes.iter().for_each(|&(column, bounds)| self.bounds[column] = bounds);
            self.lp.set_bounds(&changes);
        }
        if 4 * self.loaded.iter().filter(|(_, idle)| *idle > IDLE_LIMIT).count() > self.loaded.len() {
            self.unload(|_, idle| idle > IDLE_LIMIT);
        }
        loop {
            let (status, iterations) = self.lp.solve();
            self.iterations += iterations;
            self.work += (self.bounds.len() + self.loaded.len()) as u64 * (40 + iterations);
            let (values, duals) = match status {
                LpStatus::Optimal => self.lp.solution(),
                LpStatus::Infeasible => {
                    return domain.and_then(|domain| self.refutation(domain)).map_or(Verdict::Failed, Verdict::Closed);
                }
                LpStatus::Failed => return Verdict::Failed,
            };
            match self.load_broken_rows(&values) {
                None => return Verdict::Failed,
                Some(0) => {}
                Some(_) => continue,
            }
            for place in 0..self.loaded.len() {
                let slack = self.row(self.loaded[place].0).excess(&values) < -TOLERANCE;
                self.loaded[place].1 = if slack { self.loaded[place].1 + 1 } else { 0 };
            }
            let (mut weights, rhs) = self.combine(&duals);
            weights[self.program.objective] += 1.0;
            let least =
                weights.iter().zip(&self.bounds).map(|(weight, [lower, upper])| (weight * lower).min(weight * upper));
            return Verdict::Point(values, least.sum::<f64>() - rhs);
        }
    }

    /// Returns how many, or `None` if HiGHS refuses them.
    fn load_broken_rows(&mut self, values: &[f64]) -> Option<usize> {
        let all = self.program.rows.iter().chain(&self.cuts).enumerate();
        let mut broken: Vec<(usize, f64)> =
            all.map(|(index, row)| (index, row.excess(values))).filter(|row| row.1 > TOLERANCE).collect();
        if broken.is_empty() {
            return Some(0);
        }
        let present: std::collections::HashSet<usize> = self.loaded.iter().map(|row| row.0).collect();
        broken.retain(|row| !present.contains(&row.0));
        broken.sort_by(|a, b| b.1.total_cmp(&a.1));
        broken.truncate(self.bounds.len().max(LEAST_INTAKE));
        let (rows, cuts) = (&self.program.rows, &self.cuts);
        let row = |index: usize| rows.get(index).unwrap_or_else(|| &cuts[index - rows.len()]);
        self.lp
            .add_rows(broken.iter().map(|&(index, _)| (row(index).terms.as_slice(), row(index).rhs)))
            .then_some(())?;
        self.loaded.extend(broken.iter().map(|&(index, _)| (index, 0)));
        Some(broken.len())
    }

    fn refutation(&mut self, domain: &Domain) -> Option<SignedRow> {
        let mut ray = self.lp.dual_ray()?;
        let largest =
            ray.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|largest| *largest != 0.0)?;
        ray.iter_mut().for_each(|multiplier| *multiplier /= -largest);
        let (weights, rhs) = self.combine(&ray);
        let terms = weights.into_iter().enumerate().filter(|term| term.1 != 0.0).collect();
        Some(SignedRow::from(&Inequality { terms, rhs })).filter(|row| domain.slack(row) < -2.0 * TOLERANCE)
    }
}
