//! Quick layouts at any size: each item in turn takes the lowest free spot.
//! That is the bottom-left heuristic (Baker, Coffman and Rivest, 1980).

use crate::layout::{X, Y};
use crate::problem::{Problem, Spot, lowest_free_point};
use crate::solve::Source;
use crate::solve::auto::strip::{Packer, Strip};
use fastrand::Rng;

/// Holes more than about this many rows below the top are given up, which keeps large rooms fast.
const ROWS_IN_REACH: usize = 12;
const PIECES_PER_STEP: usize = 40;

pub struct BottomLeft<'a> {
    problem: &'a Problem,
    random: Rng,
    attempts: usize,
    /// The last is placed next.
    waiting: Vec<usize>,
    spots: Vec<Spot>,
    /// The objects that reach above `floor`.
    in_reach: Vec<usize>,
    floor: i64,
    most_in_reach: usize,
}

impl<'a> BottomLeft<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        let widths: f64 = problem.items().iter().map(|item| item.footprint().size[X] as f64).sum();
        let per_row = problem.width as f64 * problem.items().len() as f64 / widths;
        let most_in_reach = (ROWS_IN_REACH * per_row as usize).clamp(150, 1500);
        Self {
            problem,
            random: Rng::with_seed(seed),
            attempts: 0,
            waiting: Vec::new(),
            spots: Vec::new(),
            in_reach: Vec::new(),
            floor: 0,
            most_in_reach,
        }
    }

    /// Large items go first, by a measure that changes with each attempt.
    fn begin(&mut self) {
        let items = self.problem.items();
        let tallness = [0.8, 0.5, 0.2].get(self.attempts).copied().unwrap_or_else(|| self.random.f64());
        let noise = if self.attempts < 3 { 0.0 } else { 0.3 };
        let mut keyed: Vec<(f64, usize)> = Vec::new();
        for (index, item) in items.iter().enumerate().filter(|(_, item)| item.pin.is_none()) {
            let [width, height] = [X, Y].map(|s| (item.footprint().size[s] + item.footprint().extent(s)) as f64);
            keyed.push((tallness * height.ln() + (1.0 - tallness) * width.ln() + noise * self.random.f64(), index));
        }
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.waiting = keyed.into_iter().map(|(_, item)| item).collect();
        self.spots = self.problem.blank_spots();
        self.in_reach =
            (0..self.problem.barriers().len()).filter(|&it| self.problem.objects[it].pin.is_some()).collect();
        (self.floor, self.attempts) = (0, self.attempts + 1);
    }

    fn top(&self, item: usize, spot: Spot) -> i64 {
        self.problem.footprint(item, spot).envelope(spot.at).max[Y]
    }

    fn place(&mut self, item: usize) {
        let problem = self.problem;
        let lowest_spot = |pose: usize| {
            let footprint = &problem.objects[item].poses[pose].footprint;
            let mut range = problem.corner_range(footprint, i64::MAX);
            range.min[Y] += self.floor;
            let mut blocked = Vec::with_capacity(self.in_reach.len());
            for &other in &self.in_reach {
                let spot = problem.spot(other, &self.spots);
                problem.objects[other].keep_outs(spot, footprint, problem.rule, &mut |rect| blocked.push(rect));
            }
            Spot { at: lowest_free_point(&mut blocked, &range).unwrap_or(range.min), pose }
        };
        let spots = (0..problem.objects[item].poses.len()).map(lowest_spot);
        self.spots[item] = spots.min_by_key(|&spot| self.top(item, spot)).unwrap_or_default();
        self.in_reach.push(item);

        let movable = || self.in_reach.iter().filter(|&&other| problem.objects[other].pin.is_none());
        if movable().count() > self.most_in_reach {
            self.floor = movable().map(|&other| self.top(other, self.spots[other])).min().unwrap_or(self.floor);
            self.in_reach = self
                .in_reach
                .iter()
                .copied()
                .filter(|&other| self.top(other, problem.spot(other, &self.spots)) > self.floor)
                .collect();
        }
    }
}

impl Packer for BottomLeft<'_> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        if self.waiting.is_empty() {
            self.begin();
        }
        for _ in 0..PIECES_PER_STEP {
            let Some(item) = self.waiting.pop() else { break };
            self.place(item);
        }
        if self.waiting.is_empty() {
            strip.count_nodes(1);
            if self.problem.height(&self.spots) <= strip.height() {
                strip.offer(self.spots.clone(), Source::Heuristic);
            }
        }
        // Its first attempts give the other searches their start; later ones seldom win.
        if self.attempts <= 2 { 100.0 } else { 0.01 }
    }
}
