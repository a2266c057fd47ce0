//! Finds inequalities that given distances break.

use super::inequality::{Floors, Inequality};
use super::points::{Points, all_pairs, pair};
use fastrand::Rng;
use std::rc::Rc;

/// Stars and cliques are tried at sizes that grow by about this factor.
const SIZE_GROWTH: f64 = 1.3;
/// Cliques are costly, so each call grows them from only this many boxes.
const CLIQUE_SEEDS: usize = 6;
/// A box makes triples with this many of its nearest.
const TRIPLE_PARTNERS: usize = 6;

/// An inequality with weights of unit length, so that its shortfall is a distance.
pub struct Row {
    pub inequality: Inequality,
    pub terms: Vec<(usize, f64)>,
    floor: f64,
    /// Of the inequality's own weights.
    pub norm: f64,
}

pub struct Separator {
    points: Rc<Points>,
    floors: Floors,
    random: Rng,
}

impl Row {
    pub fn shortfall(&self, distances: &[f64]) -> f64 {
        self.floor - self.terms.iter().map(|&(pair, weight)| weight * distances[pair]).sum::<f64>()
    }
}

impl Separator {
    pub fn new(points: Rc<Points>) -> Self {
        Self { floors: Floors::new(points.clone()), points, random: Rng::with_seed(0) }
    }

    pub fn row(&self, inequality: Inequality) -> Row {
        let mut terms = Vec::new();
        inequality.terms(&self.points, |pair, weight| terms.push((pair, weight.low)));
        let norm = terms.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
        terms.iter_mut().for_each(|(_, weight)| *weight /= norm);
        Row { floor: self.floors.of(&inequality).low / norm, inequality, terms, norm }
    }

    /// The worst triangle of each pair, the triples of near boxes, the worst star of each point, and a few cliques.
    pub fn broken(&mut self, distances: &[f64], tolerance: f64) -> Vec<Row> {
        let (count, boxes) = (self.points.count(), self.points.boxes.len());
        let distance = |a: usize, b: usize| if a == b { 0.0 } else { distances[pair(a, b)] };
        let table: Vec<Vec<f64>> = (0..count).map(|a| (0..count).map(|b| distance(a, b)).collect()).collect();
        let nearest: Vec<Vec<usize>> = (0..count).map(|point| by_distance(point, &table[point][..boxes])).collect();

        let mut rows = Vec::new();
        for [a, b] in all_pairs(count) {
            let ways = table[a].iter().zip(&table[b]).map(|(first, second)| first + second);
            let shortcuts = ways.enumerate().filter(|&(_, length)| length < table[a][b] - tolerance);
            let shortest = shortcuts.min_by(|own, other| own.1.total_cmp(&other.1));
            rows.extend(shortest.map(|(via, _)| self.row(Inequality::Triangle { ends: [a, b], via })));
        }
        for (first, others) in nearest[..boxes].iter().enumerate() {
            for [a, b] in all_pairs(others.len().min(TRIPLE_PARTNERS)) {
                let mut triple = [first, others[a], others[b]];
                triple.sort_unstable();
                rows.push(self.row(Inequality::Triple(triple)));
            }
        }
        for (hub, others) in nearest.iter().enumerate() {
            rows.extend(self.worst(others, 2, distances, |boxes| Inequality::Star { hub, boxes }));
        }
        for seed in self.random.choose_multiple(0..boxes, CLIQUE_SEEDS) {
            rows.extend(self.worst(&huddle(seed, &table, &self.points), 3, distances, Inequality::Clique));
        }
        rows.retain(|row| row.shortfall(distances) > tolerance);
        rows
    }

    /// Among those on the whole list, and on its first few boxes.
    fn worst(
        &mut self,
        list: &[usize],
        fewest: usize,
        distances: &[f64],
        on: impl Fn(Vec<usize>) -> Inequality,
    ) -> Option<Row> {
        let first = list.len() as f64 * SIZE_GROWTH.powf(self.random.f64());
        let sizes = std::iter::successors(Some(first), |size| Some((size / SIZE_GROWTH).min(size - 1.0)));
        let row = |size: f64| {
            let mut boxes = list[..list.len().min(size as usize)].to_vec();
            boxes.sort_unstable();
            let row = self.row(on(boxes));
            (row.shortfall(distances), row)
        };
        let rows = sizes.take_while(|&size| list.len().min(size as usize) >= fewest).map(row);
        rows.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
    }
}

/// The boxes other than the point's own.
fn by_distance(point: usize, distances: &[f64]) -> Vec<usize> {
    let mut boxes: Vec<usize> = (0..distances.len()).filter(|&other| other != point).collect();
    boxes.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    boxes
}

/// All boxes, from the seed on. Next is always the one that is nearest to the mass of those before it.
fn huddle(seed: usize, table: &[Vec<f64>], points: &Points) -> Vec<usize> {
    let mut waiting: Vec<(usize, f64)> = (0..points.boxes.len()).map(|index| (index, 0.0)).collect();
    let mut order = Vec::new();
    let mut next = Some(seed);
    while let Some(place) = next {
        let (last, _) = waiting.swap_remove(place);
        order.push(last);
        waiting.iter_mut().for_each(|(other, sum)| *sum += points.boxes[last].mass * table[last][*other]);
        next = (0..waiting.len()).min_by(|&a, &b| waiting[a].1.total_cmp(&waiting[b].1));
    }
    order
}
