//! Shortest rectilinear paths through rectangles that meet at junctions, by A* (Hart, Nilsson and Raphael, 1968).
//!
//! Nothing is in the way inside a cell, and the two axes add up. So among the paths through the same junctions, the
//! one that enters each at its nearest point is shortest, and the search needs no lattice.

use super::{Point, distance};
use crate::layout::{Length, Rect};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where a path may begin or end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entrance {
    pub cell: usize,
    pub at: Point,
    /// From there to the in or out point.
    pub leg: Length,
}

/// A point of a path, and the cell through which the path goes on.
#[derive(Clone, Copy, Debug)]
pub struct Waypoint {
    pub cell: usize,
    pub at: Point,
}

#[derive(Clone, Copy)]
struct Junction {
    onward: usize,
    place: Rect,
}

/// One way to get into a cell.
#[derive(Clone, Copy)]
struct Label {
    point: Waypoint,
    length: Length,
    parent: Option<usize>,
    /// The label that was settled in the same cell before it.
    earlier: Option<usize>,
}

/// The least estimate comes first, and of equal ones the label that has come furthest.
type Queue = BinaryHeap<(Reverse<Length>, Length, usize)>;

/// A shortest path. It can be spelled out until the next search.
pub struct Arrival {
    pub length: Length,
    label: usize,
    goal: Point,
}

pub struct Router {
    cells: Vec<Rect>,
    junctions: Vec<Vec<Junction>>,
    /// For each cell, the first of all that it is joined to.
    pieces: Vec<usize>,
    labels: Vec<Label>,
    /// For each cell, the last label that the present search has settled there.
    settled: Vec<Option<usize>>,
    queue: Queue,
}

impl Router {
    /// Each junction joins two cells, at a rectangle that lies in both.
    pub fn new(cells: Vec<Rect>, joined: impl IntoIterator<Item = ([usize; 2], Rect)>) -> Self {
        let mut junctions = vec![Vec::new(); cells.len()];
        for ([first, second], place) in joined {
            junctions[first].push(Junction { onward: second, place });
            junctions[second].push(Junction { onward: first, place });
        }
        let pieces = pieces(&junctions);
        Self { settled: vec![None; cells.len()], cells, junctions, pieces, labels: Vec::new(), queue: Queue::new() }
    }

    pub fn cells(&self) -> &[Rect] {
        &self.cells
    }

    pub fn joins(&self, starts: &[Entrance], goals: &[Entrance]) -> bool {
        starts.iter().any(|start| goals.iter().any(|goal| self.pieces[start.cell] == self.pieces[goal.cell]))
    }

    pub fn search(&mut self, starts: &[Entrance], goals: &[Entrance]) -> Option<Arrival> {
        if !self.joins(starts, goals) {
            return None;
        }
        self.labels.drain(..).for_each(|label| self.settled[label.point.cell] = None);
        self.queue.clear();
        for start in starts {
            self.offer(Waypoint { cell: start.cell, at: start.at }, start.leg, None, goals);
        }
        let mut best: Option<Arrival> = None;
        // No path that is still in the queue can be shorter than its estimate.
        while let Some((Reverse(estimate), length, label)) = self.queue.pop() {
            if best.as_ref().is_some_and(|best| best.length <= estimate) {
                break;
            }
            let point @ Waypoint { cell, at } = self.labels[label].point;
            if self.is_dominated(point, length) {
                continue;
            }
            self.labels[label].earlier = self.settled[cell].replace(label);
            for goal in goals.iter().filter(|goal| goal.cell == cell) {
                let length = length + distance(at, goal.at) + goal.leg;
                if best.as_ref().is_none_or(|best| length < best.length) {
                    best = Some(Arrival { length, label, goal: goal.at });
                }
            }
            for index in 0..self.junctions[cell].len() {
                let Junction { onward, place } = self.junctions[cell][index];
                let next = Waypoint { cell: onward, at: place.clamp(at) };
                self.offer(next, length + distance(at, next.at), Some(label), goals);
            }
        }
        best
    }

    fn offer(&mut self, point: Waypoint, length: Length, parent: Option<usize>, goals: &[Entrance]) {
        if !self.is_dominated(point, length) {
            let rest = goals.iter().map(|goal| distance(point.at, goal.at) + goal.leg).min().unwrap_or_default();
            self.queue.push((Reverse(length + rest), length, self.labels.len()));
            self.labels.push(Label { point, length, parent, earlier: None });
        }
    }

    /// Whether a settled label of the cell gets to the point as soon.
    fn is_dominated(&self, point: Waypoint, length: Length) -> bool {
        let settled = std::iter::successors(self.settled[point.cell], |&label| self.labels[label].earlier);
        settled.map(|label| &self.labels[label]).any(|it| it.length + distance(it.point.at, point.at) <= length)
    }

    /// From the start to the goal. Each lies in the cell of the one before it.
    pub fn waypoints(&self, arrival: &Arrival) -> Vec<Waypoint> {
        let labels = std::iter::successors(Some(arrival.label), |&label| self.labels[label].parent);
        let goal = Waypoint { at: arrival.goal, ..self.labels[arrival.label].point };
        let mut points: Vec<Waypoint> = [goal].into_iter().chain(labels.map(|it| self.labels[it].point)).collect();
        points.reverse();
        points
    }

    /// Where a level or upright line ends, if the cells and junctions let it through.
    pub fn go_straight(&self, from: Waypoint, to: Point) -> Option<Waypoint> {
        let cell = self.crossed(from, to).find(|&cell| self.cells[cell].holds(&Rect::point(to)))?;
        Some(Waypoint { cell, at: to })
    }

    /// Whether two waypoints at one point are joined there. Cells may overlap where they have no junction.
    pub fn is_same_place(&self, first: Waypoint, second: Waypoint) -> bool {
        self.crossed(first, first.at).any(|cell| cell == second.cell)
    }

    /// The cells that a level or upright line gets to, through the junctions that it meets.
    fn crossed(&self, from: Waypoint, to: Point) -> impl Iterator<Item = usize> {
        let line = Rect::spanning(from.at, to);
        let mut found = vec![from.cell];
        (0..).map_while(move |next| {
            let cell = *found.get(next)?;
            for junction in &self.junctions[cell] {
                if junction.place.contact(&line).is_some() && !found.contains(&junction.onward) {
                    found.push(junction.onward);
                }
            }
            Some(cell)
        })
    }
}

fn pieces(junctions: &[Vec<Junction>]) -> Vec<usize> {
    let mut pieces = vec![None; junctions.len()];
    for first in 0..junctions.len() {
        let mut open = vec![first];
        while let Some(cell) = open.pop() {
            if pieces[cell].is_none() {
                pieces[cell] = Some(first);
                open.extend(junctions[cell].iter().map(|junction| junction.onward));
            }
        }
    }
    pieces.into_iter().flatten().collect()
}
