//! A layout search for plain rectangles, where exact fits matter most: fill the lowest gap of a skyline with the
//! item that suits it best, and shuffle the order of preference until everything fits under the target.
//! The scores follow Leung, Zhang and Sim (2011).

use crate::layout::{X, Y};
use crate::problem::{Problem, Spot};
use crate::solve::Source;
use crate::solve::auto::strip::{Packer, Strip};
use fastrand::Rng;

/// Whole envelopes are packed, so more clearance than this share of their area wastes too much.
const MOST_CLEARANCE: f64 = 0.1;
/// Swaps without gain, for each item, before a fresh order is tried.
const PATIENCE: usize = 100;
const STEP_WORK: usize = 300_000;

#[derive(Clone, Copy)]
struct Segment {
    x: i64,
    width: i64,
    y: i64,
}

/// An item in one pose.
#[derive(Clone, Copy)]
struct Candidate {
    size: [i64; 2],
    item: usize,
    pose: usize,
}

pub struct SkylineSearch<'a> {
    problem: &'a Problem,
    random: Rng,
    order: Vec<Candidate>,
    target: i64,
    /// The area that `order` leaves out under the target.
    left_out: f64,
    idle: usize,
    restarts: usize,
    spots: Vec<Spot>,
    work: usize,
}

impl<'a> SkylineSearch<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Option<Self> {
        let (mut order, mut bodies, mut envelopes) = (Vec::new(), 0.0, 0.0);
        for (item, it) in problem.items().iter().enumerate() {
            let candidates = it.poses.iter().enumerate().map(|(pose, it)| Candidate {
                size: [X, Y].map(|s| it.footprint.extent(s)),
                item,
                pose,
            });
            order.extend(candidates);
            bodies += area(it.footprint().size);
            envelopes += area(order.last()?.size);
        }
        let open_floor = problem.fixed().next().is_none();
        (open_floor && bodies >= (1.0 - MOST_CLEARANCE) * envelopes).then(|| Self {
            problem,
            random: Rng::with_seed(seed),
            order,
            target: i64::MAX,
            left_out: f64::INFINITY,
            idle: usize::MAX,
            restarts: 0,
            spots: vec![Spot::default(); problem.items().len()],
            work: 0,
        })
    }

    fn restart(&mut self) {
        let (tallness, noise) = (self.random.f64(), if self.restarts == 0 { 0.0 } else { self.random.f64() });
        let random = &mut self.random;
        self.order.sort_by_cached_key(|candidate| {
            let [width, height] = candidate.size.map(|side| (side as f64).ln());
            (-1e6 * (tallness * height + (1.0 - tallness) * width + noise * random.f64())) as i64
        });
        (self.left_out, self.idle, self.restarts) = (f64::INFINITY, 0, self.restarts + 1);
    }

    /// Packs under the target, and returns the area that is left out.
    fn pack(&mut self) -> f64 {
        let mut waiting = self.order.clone();
        let mut skyline = vec![Segment { x: 0, width: self.problem.width, y: 0 }];
        while !waiting.is_empty() {
            let Some((index, gap)) =
                skyline.iter().copied().enumerate().min_by_key(|(_, gap)| gap.y).filter(|(_, gap)| gap.y < self.target)
            else {
                break;
            };
            let headroom = self.target - gap.y;
            let [left, right] = [index.wrapping_sub(1), index + 1]
                .map(|next| skyline.get(next).map_or(headroom, |next| next.y - gap.y));
            self.work += waiting.len() + 20;
            if let Some(candidate) = best_fit(&waiting, [gap.width, headroom], [left.max(right), left.min(right)]) {
                let [width, height] = candidate.size;
                let on_left = left >= right;
                let x = if on_left { gap.x } else { gap.x + gap.width - width };
                let low = self.problem.objects[candidate.item].poses[candidate.pose].footprint.low;
                self.spots[candidate.item] = Spot { at: [x + low[X], gap.y + low[Y]], pose: candidate.pose };
                waiting.retain(|other| other.item != candidate.item);
                skyline[index] = Segment { x, width, y: gap.y + height };
                if width < gap.width {
                    let rest =
                        Segment { x: if on_left { x + width } else { gap.x }, width: gap.width - width, y: gap.y };
                    skyline.insert(index + usize::from(on_left), rest);
                }
            } else {
                skyline[index].y += left.min(right);
            }
            skyline.dedup_by(|next, kept| {
                kept.width += if next.y == kept.y { next.width } else { 0 };
                next.y == kept.y
            });
        }
        waiting.iter().filter(|candidate| candidate.pose == 0).map(|candidate| area(candidate.size)).sum()
    }
}

fn area([width, height]: [i64; 2]) -> f64 {
    width as f64 * height as f64
}

/// The first candidate with the most edges that meet their surroundings. `sides` are the heights of the gap's walls.
fn best_fit(waiting: &[Candidate], [gap, headroom]: [i64; 2], [higher, lower]: [i64; 2]) -> Option<Candidate> {
    let mut best = (0, None);
    for candidate in waiting.iter().filter(|candidate| candidate.size[X] <= gap && candidate.size[Y] <= headroom) {
        let [width, height] = candidate.size;
        let level = height == higher || height == headroom;
        let score = if width == gap { 3 + u8::from(level || height == lower) } else { 1 + u8::from(level) };
        if score > best.0 {
            best = (score, Some(*candidate));
            if score == 4 {
                break;
            }
        }
    }
    best.1
}

impl Packer for SkylineSearch<'_> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        self.work = 0;
        while self.work < STEP_WORK && !strip.is_over() {
            let height = strip.height();
            let stuck = self.idle > PATIENCE * self.order.len();
            if stuck || self.target >= height {
                let ambition = if stuck { 0.01 * self.random.f64() } else { 0.002 };
                let target = height - ((height as f64 * ambition) as i64).max(1);
                // A perfect fit is easier to find than a near one, so the bound itself is often worth a try.
                let perfect = stuck && self.restarts % 3 == 2;
                (self.target, self.left_out) =
                    (if perfect { strip.bound() } else { target.max(strip.bound()) }, f64::INFINITY);
            }
            if stuck {
                self.restart();
            }
            let [a, b] = [0; 2].map(|_| self.random.usize(..self.order.len()));
            self.order.swap(a, b);
            let left_out = self.pack();
            strip.count_nodes(1);
            self.idle = if left_out < self.left_out { 0 } else { self.idle + 1 };
            if left_out == 0.0 {
                strip.offer(self.spots.clone(), Source::Heuristic);
            } else if left_out <= self.left_out {
                self.left_out = left_out;
            } else {
                self.order.swap(a, b);
            }
        }
        2.0
    }
}
