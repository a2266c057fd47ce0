//! Distances along a network of aisles, at a few additions each.
//!
//! The shortest path through a given row of junctions enters each at its nearest point, axis by axis. That comes down
//! to two rectangles and a constant. Few such passages are ever the shortest between two aisles, and all are listed.

use crate::layout::{AXES, Rect, X, Y};
use std::collections::VecDeque;

pub type Point = [i64; 2];

/// A path goes to the nearest point of `entry`, then `fixed` further to the nearest point of `exit`, and then on.
#[derive(Clone, Copy)]
pub struct Passage {
    entry: Rect<i64>,
    exit: Rect<i64>,
    fixed: i64,
}

pub struct AisleMap {
    /// The drawn aisles, and then the laid ones.
    pub lanes: Vec<Rect<i64>>,
    /// From each lane to each. There is none between two pieces of the network.
    passages: Vec<Vec<Passage>>,
}

#[inline(always)]
pub fn distance(from: Point, to: Point) -> i64 {
    (from[X] - to[X]).abs() + (from[Y] - to[Y]).abs()
}

impl Passage {
    /// Where a path from a point comes out, and how long it is by then.
    #[inline(always)]
    pub fn from(&self, start: Point) -> (Point, i64) {
        let entered = self.entry.clamp(start);
        (self.exit.clamp(entered), distance(start, entered) + self.fixed)
    }

    #[inline(always)]
    pub fn length(&self, start: Point, end: Point) -> i64 {
        let (exit, so_far) = self.from(start);
        so_far + distance(exit, end)
    }

    pub fn entered_from(&self, start: Point) -> Point {
        self.entry.clamp(start)
    }

    /// Along an axis, the entry and the exit are one range for as long as all junctions share one, and then two points.
    fn through(mut self, junction: &Rect<i64>) -> Self {
        for s in AXES {
            let is_one_range = [self.entry.min[s], self.entry.max[s]] == [self.exit.min[s], self.exit.max[s]];
            let left = [junction.min[s], junction.max[s]].map(|at| at.clamp(self.exit.min[s], self.exit.max[s]));
            let reached = left.map(|at| at.clamp(junction.min[s], junction.max[s]));
            if is_one_range {
                [self.entry.min[s], self.entry.max[s]] = left;
            }
            [self.exit.min[s], self.exit.max[s]] = reached;
            self.fixed += (left[0] - reached[0]).abs();
        }
        self
    }

    /// Whether no path is longer by this one. Lengths are convex, so the corners decide.
    fn dominates(&self, other: &Self) -> bool {
        other.entry.corners().into_iter().all(|corner| self.length(corner, other.exit.clamp(corner)) <= other.fixed)
    }
}

impl AisleMap {
    pub fn new(lanes: Vec<Rect<i64>>) -> Self {
        let count = lanes.len();
        let junctions_of = |lane: usize| -> Vec<(usize, Rect<i64>)> {
            let others = (0..count).filter(|&other| other != lane);
            others.filter_map(|other| Some((other, lanes[lane].junction(&lanes[other])?))).collect()
        };
        let junctions: Vec<_> = (0..count).map(junctions_of).collect();
        let mut passages = vec![Vec::new(); count * count];
        let mut open = VecDeque::new();
        for (source, known) in passages.chunks_mut(count.max(1)).enumerate() {
            open.push_back((source, Passage { entry: lanes[source], exit: lanes[source], fixed: 0 }));
            while let Some((lane, passage)) = open.pop_front() {
                if !known[lane].iter().any(|other: &Passage| other.dominates(&passage)) {
                    known[lane].retain(|other| !passage.dominates(other));
                    known[lane].push(passage);
                    open.extend(junctions[lane].iter().map(|(onward, place)| (*onward, passage.through(place))));
                }
            }
        }
        Self { lanes, passages }
    }

    #[inline(always)]
    pub fn between(&self, from: usize, to: usize) -> &[Passage] {
        &self.passages[from * self.lanes.len() + to]
    }
}
