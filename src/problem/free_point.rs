//! The cheapest point outside a set of rectangles, for a cost that is convex along each axis.

use crate::layout::geometry::reach::Whole;
use crate::layout::{AXES, Rect, X, Y};

/// A row of thousands of regions would overflow the stack, so parts below this depth are put off.
const MOST_DEPTH: usize = 200;

/// A cost that is the sum of one convex function for each axis.
pub trait Preference<T = i64> {
    /// Where both are least.
    fn ideal(&self) -> [T; 2];
    fn cost(&self, axis: usize, at: T) -> f64;
}

/// The distance to a point.
impl Preference for [i64; 2] {
    fn ideal(&self) -> [i64; 2] {
        *self
    }

    fn cost(&self, axis: usize, at: i64) -> f64 {
        (at - self[axis]).abs() as f64
    }
}

#[derive(Clone, Copy)]
pub struct Found<T> {
    pub at: [T; 2],
    pub cost: f64,
}

/// A part of the range. Its cheapest point is the one nearest to the ideal on each axis.
#[derive(Clone, Copy)]
struct Part<T> {
    range: Rect<T>,
    at: [T; 2],
    costs: [f64; 2],
}

struct Search<'a, T, P> {
    preference: &'a P,
    best: Option<[T; 2]>,
    limit: f64,
    put_off: Vec<Part<T>>,
}

/// The cheapest point of `range` that is strictly inside none of `closed`, if it costs less than `limit`.
pub fn cheapest_free_point<T: Whole>(
    range: Rect<T>,
    closed: &mut [Rect<T>],
    preference: &impl Preference<T>,
    limit: f64,
) -> Option<Found<T>> {
    let at = range.clamp(preference.ideal());
    let whole = Part { range, at, costs: AXES.map(|s| preference.cost(s, at[s])) };
    let mut search = Search { preference, best: None, limit, put_off: Vec::new() };
    let mut next = range.holds(&Rect::point(at)).then_some(whole);
    while let Some(part) = next {
        if part.cost() < search.limit {
            search.visit(&part, closed, 0);
        }
        next = search.put_off.pop();
    }
    search.best.map(|at| Found { at, cost: search.limit })
}

impl<T> Part<T> {
    fn cost(&self) -> f64 {
        self.costs[X] + self.costs[Y]
    }
}

impl<T: Whole, P: Preference<T>> Search<'_, T, P> {
    /// If a region covers the part's cheapest point, the rest lies left of it, right of it, below or above it.
    /// None of those four meets that region again, so each level of the search has fewer regions.
    fn visit(&mut self, part: &Part<T>, closed: &mut [Rect<T>], depth: usize) {
        if depth > MOST_DEPTH {
            return self.put_off.push(*part);
        }
        let mut met = 0;
        for index in 0..closed.len() {
            let meets = closed[index].overlaps(&part.range);
            closed.swap(met, index);
            met += usize::from(meets);
        }
        let Some(&cover) = closed[..met].iter().find(|region| region.surrounds(part.at)) else {
            self.best = Some(part.at);
            self.limit = part.cost();
            return;
        };
        let (mut parts, mut count, mut rest) = ([*part; 4], 0, part.range);
        for axis in AXES {
            for (edge, below) in [(cover.min[axis], true), (cover.max[axis], false)] {
                if rest.min[axis] <= edge && edge <= rest.max[axis] {
                    let next = &mut parts[count];
                    (next.range, next.at[axis], next.costs[axis]) = (rest, edge, self.preference.cost(axis, edge));
                    (if below { &mut next.range.max } else { &mut next.range.min })[axis] = edge;
                    count += 1;
                }
            }
            (rest.min[axis], rest.max[axis]) =
                (rest.min[axis].max(cover.min[axis] + T::from(1)), rest.max[axis].min(cover.max[axis] - T::from(1)));
        }
        parts[..count].sort_unstable_by(|a, b| a.cost().total_cmp(&b.cost()));
        for next in &parts[..count] {
            if next.cost() < self.limit {
                self.visit(next, &mut closed[..met], depth + 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_a_very_long_row_is_found() {
        let mut row: Vec<Rect<i64>> = (0..12_000).map(|x| Rect::at([x - 1, -1], [2, 2])).collect();
        let found = cheapest_free_point(Rect::at([0; 2], [20_000, 0]), &mut row, &[0, 0], f64::INFINITY);
        assert_eq!(found.map(|found| found.at), Some([12_000, 0]));
    }

    #[test]
    fn no_free_point_is_cheaper() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let mut rect =
                |most: i64| Rect::at([0; 2].map(|_| random.i64(-2..10)), [0; 2].map(|_| random.i64(0..most)));
            let (range, ideal, mut closed) = (rect(12), rect(1).min, [0; 14].map(|_| rect(8)));
            let points = (range.min[X]..=range.max[X]).flat_map(|x| (range.min[Y]..=range.max[Y]).map(move |y| [x, y]));
            let free = points.filter(|&point| !closed.iter().any(|region| region.surrounds(point)));
            let least = free.map(|[x, y]| ideal.cost(X, x) + ideal.cost(Y, y)).min_by(f64::total_cmp);
            assert_eq!(cheapest_free_point(range, &mut closed, &ideal, f64::INFINITY).map(|found| found.cost), least);
        }
    }
}
