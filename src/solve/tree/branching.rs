//! Which binary to branch on.

use super::domain::{Domain, Signed, literal};
use crate::formulation::Column;

/// A binary this close to zero or one is whole.
const WHOLE: f64 = 1e-6;

pub fn is_fractional(value: f64) -> bool {
    (WHOLE..=1.0 - WHOLE).contains(&value)
}

/// A running mean for each literal, which is the mean over all of them until that literal has been tried.
struct Means {
    each: Vec<[f64; 2]>,
    all: [f64; 2],
}

impl Means {
    fn record(&mut self, literal: Signed, value: f64) {
        for [sum, count] in [&mut self.each[literal], &mut self.all] {
            (*sum, *count) = (*sum + value, *count + 1.0);
        }
    }

    /// As a multiple of the mean over all.
    fn relative(&self, literal: Signed) -> f64 {
        let [sum, count] = self.each[literal];
        if count == 0.0 || self.all[0] <= 0.0 { 1.0 } else { sum / count * self.all[1] / self.all[0] }
    }
}

pub struct Brancher {
    use_priorities: bool,
    /// Pseudocosts: the rise of the bound for each unit that a binary is moved.
    gains: Means,
    /// How many bounds a decision tightens.
    inferences: Means,
    /// Seeded, to break ties.
    jitter: Vec<f64>,
}

impl Brancher {
    pub fn new(columns: usize, use_priorities: bool, seed: u64) -> Self {
        let means = || Means { each: vec![[0.0; 2]; 2 * columns], all: [0.0; 2] };
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            use_priorities,
            gains: means(),
            inferences: means(),
            jitter: (0..columns).map(|_| 1e-6 * random.f64()).collect(),
        }
    }

    pub fn record_gain(&mut self, literal: Signed, gain: f64, moved: f64) {
        self.gains.record(literal, gain.max(0.0) / moved.max(0.05));
    }

    pub fn record_inferences(&mut self, literal: Signed, count: usize) {
        self.inferences.record(literal, count as f64);
    }

    /// A fractional binary if there is one; else any open one, since the LP may have failed.
    pub fn choose(&self, columns: &[Column], domain: &Domain, point: Option<&[f64]>) -> Option<usize> {
        let open = || (0..columns.len()).filter(|&column| domain.is_open_binary(column));
        let value = |column: usize| point.map_or(0.5, |point| point[column]);
        let mut candidates: Vec<usize> = open().filter(|&column| is_fractional(value(column))).collect();
        if candidates.is_empty() {
            candidates.extend(open());
        }
        let conflicts = |column: usize| domain.nogoods.activity[2 * column] + domain.nogoods.activity[2 * column + 1];
        let most_conflicts = candidates.iter().map(|&column| conflicts(column)).fold(f64::MIN_POSITIVE, f64::max);
        let score = |column: usize| {
            let [zero, one] = [false, true].map(|side| literal(column, side));
            let gains = (self.gains.relative(zero) * value(column) + 0.01)
                * (self.gains.relative(one) * (1.0 - value(column)) + 0.01);
            let inferences = self.inferences.relative(zero) * self.inferences.relative(one);
            let squash = |score: f64| score / (1.0 + score);
            squash(4.0 * gains) + conflicts(column) / most_conflicts + 0.1 * squash(inferences) + self.jitter[column]
        };
        let key = |column: usize| (if self.use_priorities { columns[column].priority } else { 0.0 }, score(column));
        candidates
            .iter()
            .map(|&column| (key(column), column))
            .max_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal))
            .map(|best| best.1)
    }
}
