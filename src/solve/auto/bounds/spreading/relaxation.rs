//! Looks for the cheapest distances that obey the inequalities and are of negative type, which is a semidefinite
//! program. Its multipliers make the certificate. Nothing here needs to be exact.
//!
//! It is the proximal point method (Rockafellar, 1976): each round moves the distances down the cost, and projects them
//! back. The projection is Dykstra's (1983), warm from the round before, and its corrections are the multipliers.

use super::certificate::Certificate;
use super::inequality::Inequality;
use super::matrix::Matrix;
use super::points::{Points, all_pairs};
use super::separation::{Row, Separator};
use std::collections::HashSet;
use std::rc::Rc;

/// How far a round moves the distances, against their own length. Long strides make the multipliers settle sooner.
const STRIDE: f64 = 3.0;
const SWEEPS: usize = 2;
/// In each sweep. They are far cheaper than its eigenvectors.
const PASSES_OVER_ROWS: usize = 3;
const ROUNDS_BETWEEN_SEPARATIONS: usize = 3;
/// A smaller shortfall is not worth a row, as a share of the mean distance.
const TOLERANCE: f64 = 5e-4;

/// Always `distances = anchor − pull · weights + Σ multiplier · row + clamped − bent`.
pub struct Relaxation {
    pub points: Rc<Points>,
    separator: Separator,
    distances: Vec<f64>,
    anchor: Vec<f64>,
    pull: f64,
    rows: Vec<(Row, f64)>,
    /// What the limits of each pair have added.
    clamped: Vec<f64>,
    /// What the projection onto negative type has taken away.
    bent: Matrix,
    tolerance: f64,
}

impl Relaxation {
    pub fn new(points: Points) -> Self {
        let points = Rc::new(points);
        let separator = Separator::new(points.clone());
        let (zeros, ones) = (vec![0.0; points.pairs.len()], vec![1.0; points.pairs.len()]);
        // The one distance at which all boxes together are just not too close.
        let all = separator.row(Inequality::Clique((0..points.boxes.len()).collect()));
        let even = all.shortfall(&zeros) / (all.shortfall(&zeros) - all.shortfall(&ones));
        let anchor: Vec<f64> = points.pairs.iter().map(|it| even.clamp(it.least as f64, it.most as f64)).collect();
        let weights = || points.pairs.iter().map(|pair| pair.weight as f64);
        let pull = STRIDE * length(anchor.iter().copied()) / length(weights());
        Self {
            distances: anchor.iter().zip(weights()).map(|(distance, weight)| distance - pull * weight).collect(),
            tolerance: TOLERANCE * anchor.iter().sum::<f64>() / anchor.len() as f64,
            rows: Vec::new(),
            clamped: zeros,
            bent: Matrix::zero(points.count()),
            points,
            separator,
            anchor,
            pull,
        }
    }

    pub fn advance(&mut self, round: usize) {
        for _ in 0..SWEEPS {
            for _ in 0..PASSES_OVER_ROWS {
                self.project_onto_rows();
                self.project_onto_limits();
            }
            self.project_onto_negative_type();
        }
        if round.is_multiple_of(ROUNDS_BETWEEN_SEPARATIONS) {
            self.renew_rows();
        }
        for (distance, anchor) in self.distances.iter_mut().zip(&mut self.anchor) {
            let step = *distance - *anchor;
            *anchor += step;
            *distance += step;
        }
    }

    /// The charges are found afresh, to account for as much as they can of the weights that the rest leaves.
    pub fn certificate(&self) -> Certificate<'_> {
        let weights = self.points.pairs.iter().zip(&self.clamped);
        let mut rest: Vec<f64> = weights.map(|(pair, clamped)| pair.weight as f64 - clamped / self.pull).collect();
        let mut inequalities = Vec::new();
        for (row, multiplier) in self.rows.iter().filter(|&&(_, multiplier)| multiplier > 0.0) {
            row.terms.iter().for_each(|&(pair, weight)| rest[pair] -= weight * multiplier / self.pull);
            inequalities.push((&row.inequality, multiplier / self.pull / row.norm));
        }
        let mut laplacian = Matrix::zero(self.points.count());
        for (ends, weight) in all_pairs(self.points.count()).zip(rest) {
            laplacian.add(ends, -weight);
            ends.into_iter().for_each(|end| laplacian.rows[end][end] += weight);
        }
        let mut charges = laplacian.positive_factors();
        charges.iter_mut().for_each(|charges| charges.truncate(self.points.count() - 1));
        Certificate { inequalities, charges }
    }

    fn project_onto_rows(&mut self) {
        for (row, multiplier) in &mut self.rows {
            let change = row.shortfall(&self.distances).max(-*multiplier);
            *multiplier += change;
            row.terms.iter().for_each(|&(pair, weight)| self.distances[pair] += change * weight);
        }
    }

    fn project_onto_limits(&mut self) {
        for ((distance, clamped), pair) in self.distances.iter_mut().zip(&mut self.clamped).zip(&self.points.pairs) {
            let free = *distance - *clamped;
            *distance = free.clamp(pair.least as f64, pair.most as f64);
            *clamped = *distance - free;
        }
    }

    /// Distances are of negative type if their centred matrix has no positive eigenvalue.
    fn project_onto_negative_type(&mut self) {
        let count = self.points.count();
        for (ends, distance) in all_pairs(count).zip(&mut self.distances) {
            let bent = self.bent.rows[ends[0]][ends[1]];
            self.bent.add(ends, *distance);
            *distance += bent;
        }
        let free = std::mem::replace(&mut self.bent, Matrix::zero(0));
        self.bent = Matrix::of_factors(count, &free.centred().positive_factors());
        all_pairs(count).zip(&mut self.distances).for_each(|([a, b], distance)| *distance -= self.bent.rows[a][b]);
    }

    fn renew_rows(&mut self) {
        self.rows.retain(|&(_, multiplier)| multiplier > 0.0);
        let mut known: HashSet<Inequality> = self.rows.iter().map(|(row, _)| row.inequality.clone()).collect();
        let broken = self.separator.broken(&self.distances, self.tolerance).into_iter();
        self.rows.extend(broken.filter(|row| known.insert(row.inequality.clone())).map(|row| (row, 0.0)));
    }
}

fn length(vector: impl Iterator<Item = f64>) -> f64 {
    vector.map(|entry| entry * entry).sum::<f64>().sqrt()
}
