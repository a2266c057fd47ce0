//! Shortest paths over the tracks, by Dijkstra's search, and the traffic that they add up to.

use super::tracks::Tracks;
use super::{Point, Route, distance};
use crate::layout::{AXES, Amount, Length, Rect};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where a thing meets the walkway, and how far that is from its in or out point.
pub type Entrance = (Point, Length);

/// Length decides. Of equal ways, the one with fewer bends and less fresh floor wins, so that routes bundle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Effort {
    length: Length,
    untidiness: Length,
}

/// A node, and the axis along which it was entered.
type State = (usize, usize);

/// The least effort to a state, and the state before it.
type Arrival = (Effort, Option<State>);

pub struct Router {
    tracks: Tracks,
    /// What a bend counts as in untidiness.
    bend: Length,
    /// For each node and axis, what passes between it and the next node up.
    loads: Vec<[Amount; 2]>,
    /// Of the last search, for each state.
    reached: Vec<[Option<Arrival>; 2]>,
}

impl Router {
    pub fn new(tracks: Tracks, bend: Length) -> Self {
        let loads = vec![[Amount::ZERO; 2]; tracks.points.len()];
        Self { tracks, bend, loads, reached: Vec::new() }
    }

    /// Goes on until no goal can get any nearer.
    pub fn search(&mut self, starts: &[Entrance], goals: &[&[Entrance]]) {
        self.reached.clear();
        self.reached.resize(self.tracks.points.len(), [None; 2]);
        let mut open = BinaryHeap::new();
        for (node, length) in starts.iter().filter_map(|&(at, length)| Some((self.tracks.node_at(at)?, length))) {
            open.extend(AXES.map(|axis| Reverse((Effort { length, untidiness: Length::ZERO }, (node, axis), None))));
        }
        let mut waiting: Vec<usize> =
            goals.iter().copied().flatten().filter_map(|it| self.tracks.node_at(it.0)).collect();
        while !waiting.is_empty()
            && let Some(Reverse((effort, (node, entered), before))) = open.pop()
        {
            if self.reached[node][entered].is_some() {
                continue;
            }
            self.reached[node][entered] = Some((effort, before));
            waiting.retain(|&goal| goal != node);
            for axis in AXES {
                for next in self.tracks.next[node][axis].into_iter().flatten() {
                    let step = distance(self.tracks.points[node], self.tracks.points[next]);
                    let length = effort.length + step;
                    let is_longer = |(known, _): &(Effort, _)| known.length < length;
                    if self.reached[next][axis].is_some() || self.reached[next].iter().flatten().any(is_longer) {
                        continue;
                    }
                    let fresh = if self.loads[node.min(next)][axis] == Amount::ZERO { step } else { Length::ZERO };
                    let untidiness = effort.untidiness + fresh + if axis == entered { Length::ZERO } else { self.bend };
                    open.push(Reverse((Effort { length, untidiness }, (next, axis), Some((node, entered)))));
                }
            }
        }
    }

    /// Follows the last search back from a goal, and loads the way with the amount.
    pub fn take(&mut self, amount: Amount, ends: [Point; 2], goal: &[Entrance]) -> Option<Route> {
        let arrivals =
            goal.iter().flat_map(|entrance| AXES.map(|axis| (entrance, axis))).filter_map(|(&(at, rest), axis)| {
                let node = self.tracks.node_at(at)?;
                let (effort, _) = self.reached[node][axis]?;
                Some((Effort { length: effort.length + rest, ..effort }, (node, axis)))
            });
        let (Effort { length, .. }, (mut node, mut axis)) = arrivals.min()?;
        let mut turns = vec![self.tracks.points[node]];
        while let Some((_, Some((before, entered)))) = self.reached[node][axis] {
            let load = &mut self.loads[node.min(before)][axis];
            *load = *load + amount;
            turns.extend((entered != axis).then_some(self.tracks.points[before]));
            node = before;
            axis = entered;
        }
        turns.push(self.tracks.points[node]);
        turns.dedup();
        turns.reverse();
        Some(Route { length, ends, turns })
    }

    pub fn stretches(&self) -> Vec<(Rect, Amount)> {
        let mut stretches = Vec::new();
        for (node, axis) in (0..self.loads.len()).flat_map(|node| AXES.map(|axis| (node, axis))) {
            let load = self.loads[node][axis];
            let goes_on = |node: &usize| self.loads[*node][axis] == load;
            if load > Amount::ZERO && !self.tracks.next[node][axis][0].is_some_and(|before| goes_on(&before)) {
                let mut end = node;
                while goes_on(&end)
                    && let Some(next) = self.tracks.next[end][axis][1]
                {
                    end = next;
                }
                stretches.push((Rect::spanning(self.tracks.points[node], self.tracks.points[end]), load));
            }
        }
        stretches.sort_by_key(|&(line, load)| (load, distance(line.min, line.max)));
        stretches
    }
}
