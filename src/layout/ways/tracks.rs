//! A network of level and upright lines over the walkable floor, that holds a shortest way between any of its stops.
//!
//! A shortest way can always be slid until it runs along a line through a corner of the floor or through a stop.
//! Such lines are therefore drawn as far as the floor goes, and meet in the network's nodes.

use super::Point;
use crate::layout::{AXES, Rect, X, Y};
use std::collections::HashMap;

/// More would take minutes to route over.
const MOST_NODES: usize = 500_000;

#[derive(Default)]
pub struct Tracks {
    pub points: Vec<Point>,
    /// For each node and axis, the next node down and the next node up.
    pub next: Vec<[[Option<usize>; 2]; 2]>,
    nodes: HashMap<Point, usize>,
}

impl Tracks {
    /// The cells include their edges, and the stops lie in them. `None` if the floor is too intricate.
    pub fn over(cells: &[Rect], stops: &[Point]) -> Option<Self> {
        let seeds: Vec<Point> = cells.iter().flat_map(Rect::corners).chain(stops.iter().copied()).collect();
        let [level, upright] = AXES.map(|axis| lines(cells, &seeds, axis));
        let mut tracks = Self::default();
        // Both lists rise, so each line meets its nodes in order.
        let mut last_on_upright = vec![None; upright.len()];
        for line in &level {
            let mut last = None;
            let first = upright.partition_point(|other| other.min[X] < line.min[X]);
            for (index, other) in upright.iter().enumerate().skip(first).take_while(|(_, it)| it.min[X] <= line.max[X])
            {
                if let Some(crossing) = line.contact(other) {
                    tracks.add(crossing.min, [&mut last, &mut last_on_upright[index]]);
                }
            }
            if tracks.points.len() > MOST_NODES {
                return None;
            }
        }
        Some(tracks)
    }

    pub fn node_at(&self, point: Point) -> Option<usize> {
        self.nodes.get(&point).copied()
    }

    fn add(&mut self, point: Point, last: [&mut Option<usize>; 2]) {
        let node = self.points.len();
        self.points.push(point);
        self.nodes.insert(point, node);
        self.next.push([[None; 2]; 2]);
        for (axis, last) in last.into_iter().enumerate() {
            if let Some(before) = last.replace(node) {
                self.next[before][axis][1] = Some(node);
                self.next[node][axis][0] = Some(before);
            }
        }
    }
}

/// The longest lines along an axis that stay in the cells and pass through a seed, in rising order across it.
fn lines(cells: &[Rect], seeds: &[Point], axis: usize) -> Vec<Rect> {
    let across = if axis == X { Y } else { X };
    let mut cells = cells.to_vec();
    let mut seeds = seeds.to_vec();
    cells.sort_unstable_by_key(|cell| cell.min[axis]);
    seeds.sort_unstable_by_key(|seed| seed[across]);
    let mut lines = Vec::new();
    for seeds in seeds.chunk_by(|a, b| a[across] == b[across]) {
        let at = seeds[0][across];
        let mut joined: Vec<Rect> = Vec::new();
        for mut cell in cells.iter().copied().filter(|cell| cell.min[across] <= at && at <= cell.max[across]) {
            (cell.min[across], cell.max[across]) = (at, at);
            match joined.last_mut().filter(|line| line.max[axis] >= cell.min[axis]) {
                Some(line) => *line = line.union(&cell),
                None => joined.push(cell),
            }
        }
        lines.extend(joined.into_iter().filter(|line| seeds.iter().any(|&seed| line.holds(&Rect::point(seed)))));
    }
    lines
}
