//! The layout search for large rooms. With many items to choose from, one of them nearly always suits the lowest gap,
//! clearances and all. Items that one pass placed wastefully or not at all earn a bonus in the next, so they go in
//! earlier, while there is still a place that suits them.
//! That is best fit (Burke, Kendall and Whitwell, 2004) under squeaky wheel optimisation (Joslin and Clements, 1999).

use super::stack::{Gap, Stack, grown};
use crate::layout::{Footprint, X, Y};
use crate::problem::{Problem, Spot};
use crate::solve::Source;
use crate::solve::auto::strip::{Packer, Strip};
use fastrand::Rng;

const FEWEST_ITEMS: usize = 20;
/// From this many items up, the overlap search gains little on it.
const MANY_ITEMS: usize = 500;
/// Candidates tried in one step.
const STEP_WORK: usize = 60_000;
/// For each gap, the first pass tries this many candidates, and each later one twice as many up to the limit.
const FIRST_SAMPLE: usize = 128;
const LARGEST_SAMPLE: usize = 1024;
/// An item may waste this share of its own area more than a tiny one. That keeps small items for the end.
const AREA_WORTH: f64 = 0.6;
/// What giving a gap up is worth, since it leaves a wider one, and what an item earns by being left over. Both are
/// shares of a typical item's area.
const GIVING_UP_WORTH: f64 = 0.25;
const LEFT_OVER_BONUS: f64 = 0.1;
/// In each pass, a bonus moves this share of the way to what its item has just wasted.
const LEARNING_RATE: f64 = 0.03;
/// The target of the first pass.
const NO_TARGET: i64 = 1 << 60;

/// An item in one pose.
struct Candidate {
    item: usize,
    pose: usize,
    footprint: Footprint<i64>,
    /// Of the grown body.
    size: [i64; 2],
}

struct Choice {
    candidate: usize,
    at: [i64; 2],
    on_right: bool,
    waste: f64,
}

/// One pass, from the empty room until every item stands.
struct Pass {
    stack: Stack,
    /// The candidates of the items that are left, by rising width.
    waiting: Vec<u32>,
    spots: Vec<Spot>,
    /// Envelopes stay under it, and the pass fails if some cannot.
    target: i64,
    /// What gaps that were given up have wasted since the last item.
    given_up: f64,
}

pub struct Stacking<'a> {
    problem: &'a Problem,
    random: Rng,
    /// By rising width.
    candidates: Vec<Candidate>,
    bonuses: Vec<f64>,
    typical_area: f64,
    /// A third of the grown items are smaller along each axis. What is narrower than this counts as lost.
    small: [i64; 2],
    pass: Option<Pass>,
    passes: usize,
    lowest: i64,
}

impl<'a> Stacking<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Option<Self> {
        (problem.free().count() >= FEWEST_ITEMS).then_some(())?;
        let mut candidates = Vec::new();
        for item in problem.free() {
            for (pose, footprint) in problem.objects[item].poses.iter().map(|pose| pose.footprint).enumerate() {
                candidates.push(Candidate { item, pose, footprint, size: grown(&footprint, [0; 2]).size() });
            }
        }
        let mut random = Rng::with_seed(seed);
        random.shuffle(&mut candidates);
        let ranked = |axis: usize, share: usize| {
            let mut sizes: Vec<i64> = candidates.iter().map(|it| it.size[axis]).collect();
            *sizes.select_nth_unstable(candidates.len() / share).1
        };
        let (typical_area, small) = (ranked(X, 2) as f64 * ranked(Y, 2) as f64, [ranked(X, 3), ranked(Y, 3)]);
        candidates.sort_by_key(|candidate| candidate.size[X]);
        let bonuses = vec![0.0; problem.items().len()];
        Some(Self {
            problem,
            random,
            candidates,
            bonuses,
            typical_area,
            small,
            pass: None,
            passes: 0,
            lowest: NO_TARGET + 1,
        })
    }

    /// The floor that an item wastes under itself and beside itself, and above itself at the top of the room.
    #[inline(always)]
    fn waste(&self, gap: &Gap, candidate: &Candidate, at: [i64; 2], on_right: bool, target: i64) -> f64 {
        let (rect, [width, height]) = (grown(&candidate.footprint, at), candidate.size);
        let [left, right] = [rect.min[X] - gap.left, gap.right - rect.max[X]];
        let [near, far] = if on_right { [right, left] } else { [left, right] };
        let headroom = target - rect.max[Y];
        let beside = near + if far < self.small[X] { far } else { 0 };
        let over_and_under = rect.min[Y] - gap.level + if headroom < self.small[Y] { headroom } else { 0 };
        beside as f64 * height as f64 + over_and_under as f64 * width as f64
    }

    /// Tries the candidates that fill the gap's width most nearly, and some of all the narrower ones.
    fn choose(&mut self, pass: &Pass, gap: &Gap, work: &mut usize) -> Option<Choice> {
        let narrow_enough =
            |&it: &u32| self.candidates[it as usize].size[X] <= gap.right - gap.left + self.small[X] / 8;
        let fitting = &pass.waiting[..pass.waiting.partition_point(narrow_enough)];
        let sample = (FIRST_SAMPLE << self.passes.min(10)).min(LARGEST_SAMPLE) / 2;
        let (narrower, widest) = fitting.split_at(fitting.len().saturating_sub(sample));
        let stride = narrower.len().div_ceil(sample).max(1);
        let narrower = narrower.iter().skip(self.random.usize(..stride)).step_by(stride);

        let mut best = (gap.area_under(gap.next_level().min(pass.target)) - GIVING_UP_WORTH * self.typical_area, None);
        let on_right = gap.rims[1] > gap.rims[0] || (gap.rims[1] == gap.rims[0] && self.random.bool());
        for &index in widest.iter().chain(narrower) {
            *work += 1;
            let candidate = &self.candidates[index as usize];
            let Some(at) = gap.rest(&candidate.footprint, on_right) else { continue };
            if candidate.footprint.envelope(at).max[Y] > pass.target {
                continue;
            }
            let waste = self.waste(gap, candidate, at, on_right, pass.target);
            let area = candidate.size[X] as f64 * candidate.size[Y] as f64;
            let score = waste - AREA_WORTH * area - self.bonuses[candidate.item];
            if score < best.0 {
                best = (score, Some(Choice { candidate: index as usize, at, on_right, waste }));
            }
        }
        best.1
    }

    /// Returns false once the target leaves no gap.
    fn fill_lowest_gap(&mut self, pass: &mut Pass, work: &mut usize) -> bool {
        let gap = pass.stack.lowest_gap();
        *work += 20 + pass.waiting.len() / 64;
        let Some(Choice { candidate, at, on_right, waste }) = self.choose(pass, &gap, work) else {
            let level = gap.next_level().min(pass.target);
            pass.given_up += gap.area_under(level);
            pass.stack.raise(&gap, level);
            return gap.level < pass.target;
        };
        let Candidate { item, pose, footprint, .. } = self.candidates[candidate];
        pass.stack.place(&gap, &footprint, at, on_right);
        pass.spots[item] = Spot { at, pose };
        for other in self.problem.objects[item].poses.iter() {
            let width = grown(&other.footprint, [0; 2]).size()[X];
            let first = pass.waiting.partition_point(|&it| self.candidates[it as usize].size[X] < width);
            let place = pass.waiting[first..].iter().position(|&it| self.candidates[it as usize].item == item);
            if let Some(place) = place {
                pass.waiting.remove(first + place);
            }
        }
        self.bonuses[item] += LEARNING_RATE * (waste + std::mem::take(&mut pass.given_up) - self.bonuses[item]);
        true
    }

    fn end(&mut self, pass: Pass, strip: &Strip<'_>) {
        self.passes += 1;
        strip.count_nodes(1);
        for candidate in pass.waiting.iter().map(|&it| &self.candidates[it as usize]).filter(|it| it.pose == 0) {
            self.bonuses[candidate.item] += LEFT_OVER_BONUS * self.typical_area;
        }
        if pass.waiting.is_empty() {
            self.lowest = self.problem.height(&pass.spots);
            strip.offer(pass.spots, Source::Heuristic);
        }
    }
}

impl Packer for Stacking<'_> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        let mut pass = self.pass.take().unwrap_or_else(|| Pass {
            stack: Stack::new(self.problem),
            waiting: (0..self.candidates.len() as u32).collect(),
            spots: self.problem.blank_spots(),
            target: self.lowest - 1,
            given_up: 0.0,
        });
        let (mut work, mut goes_on) = (0, true);
        while goes_on && work < STEP_WORK {
            goes_on = self.fill_lowest_gap(&mut pass, &mut work) && !pass.waiting.is_empty();
        }
        match goes_on {
            true => self.pass = Some(pass),
            false => self.end(pass, strip),
        }
        let keeps_up = self.passes < 200 || self.lowest <= strip.height() + strip.height() / 40;
        match self.problem.items().len() {
            MANY_ITEMS.. if keeps_up => 5.0,
            _ if keeps_up => 0.7,
            _ => 0.05,
        }
    }
}
