//! The bar relaxation. A horizontal line meets a set of rectangles whose widths fit in the room, and each rectangle
//! must be met over its whole height. Any prices for the items give a bound: their sum, over the most that one line
//! can earn. An LP only suggests the prices, so its rounding errors cannot make a bound false.
//! The LP is that of one-dimensional cutting stock (Gilmore and Gomory, 1961).

use crate::layout::{X, Y};
use crate::native::{Lp, LpStatus};
use crate::stop::Stop;

/// Widths are rounded down to a grid of at most this many cells, which only relaxes.
const MOST_CELLS: f64 = 2000.0;

/// An item in one pose.
struct Bar {
    cells: usize,
    /// The share of the item that one unit of height gets done.
    pace: f64,
}

pub struct Bars {
    items: Vec<Vec<Bar>>,
    cells: usize,
    /// The LP's unit of height.
    unit: f64,
    lp: Lp,
    /// The prices that gave `bound`.
    steady: Vec<f64>,
    pub bound: f64,
    /// No prices give more.
    pub promise: f64,
}

impl Bars {
    /// `sizes` holds each item's grown width and height in each of its poses.
    pub fn new(sizes: &[Vec<[f64; 2]>], width: f64, stop: &Stop) -> Option<Self> {
        // Growth comes in halves, so a small room is measured in half steps where it needs them.
        let halves = sizes.iter().flatten().any(|size| size[X].fract() != 0.0);
        let cell = (width / MOST_CELLS).max(if halves { 0.5 } else { 1.0 });
        let unit = sizes.iter().flatten().map(|size| size[Y]).fold(1.0, f64::max);
        let bar = |size: &[f64; 2]| Bar { cells: (size[X] / cell) as usize, pace: unit / size[Y] };
        let items: Vec<Vec<Bar>> = sizes.iter().map(|poses| poses.iter().map(bar).collect()).collect();
        let lp = Lp::new(items.iter().map(|bars| [-1.0, 0.0, 1.0 / bars[0].pace]), stop)?;
        let steady = sizes
            .iter()
            .map(|poses| poses.iter().map(|size| size[X] / width * size[Y] / unit).fold(f64::INFINITY, f64::min))
            .collect();
        Some(Self {
            items,
            cells: (width / cell + 1e-6) as usize,
            unit,
            lp,
            steady,
            bound: 0.0,
            promise: f64::INFINITY,
        })
    }

    /// One round of column generation. Returns false when there is no more to gain.
    pub fn improve(&mut self) -> bool {
        if self.lp.solve().0 != LpStatus::Optimal {
            return false;
        }
        let suggested = self.lp.solution().0;
        self.promise = suggested.iter().sum::<f64>() * self.unit;
        // The LP's prices swing widely, so prices between them and the best so far are tried first.
        for trust in [0.2, 1.0] {
            let prices: Vec<f64> =
                self.steady.iter().zip(&suggested).map(|(old, new)| (old + trust * (new - old)).max(0.0)).collect();
            let (earned, line) = self.best_line(&prices);
            let bound = prices.iter().sum::<f64>() / earned * self.unit;
            if bound > self.bound {
                (self.bound, self.steady) = (bound, prices.iter().map(|price| price / earned).collect());
            }
            if line.iter().map(|&(item, pace)| pace * suggested[item]).sum::<f64>() > 1.0 + 1e-6 {
                return self.lp.add_rows([(line.as_slice(), 1.0)].into_iter());
            }
        }
        false
    }

    /// The knapsack: what the best line earns, and each of its items with its pace.
    fn best_line(&self, prices: &[f64]) -> (f64, Vec<(usize, f64)>) {
        let mut tables = vec![vec![0.0f64; self.cells + 1]];
        for (bars, price) in self.items.iter().zip(prices) {
            let without = &tables[tables.len() - 1];
            let mut with = without.clone();
            for bar in bars.iter().filter(|bar| bar.cells <= self.cells) {
                let earns = price * bar.pace;
                with[bar.cells..].iter_mut().zip(without).for_each(|(best, rest)| *best = best.max(rest + earns));
            }
            tables.push(with);
        }
        let (mut room, mut line) = (self.cells, Vec::new());
        for (item, bars) in self.items.iter().enumerate().rev() {
            let (without, earned) = (&tables[item], tables[item + 1][room]);
            let taken = |bar: &&Bar| bar.cells <= room && without[room - bar.cells] + prices[item] * bar.pace == earned;
            if let Some(bar) = bars.iter().find(taken) {
                line.push((item, bar.pace));
                room -= bar.cells;
            }
        }
        (tables[self.items.len()][self.cells], line)
    }
}
