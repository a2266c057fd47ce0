//! The main layout search: lower the ceiling over the best layout, and separate the items again.
//! That is overlap minimisation, as in Egeblad, Nielsen and Odgaard (2007).

use super::separator::Separator;
use crate::layout::Y;
use crate::problem::Problem;
use crate::solve::Source;
use crate::solve::auto::strip::{Packer, Strip};

/// The weights take four bytes for each pair.
const MOST_PAIRS: usize = 16_000_000;
/// Objects looked at in one step.
const STEP_WORK: usize = 60_000;
/// The first attempts lower the ceiling by this share of the height, and each failure halves it.
const FIRST_AMBITION: f64 = 0.02;
/// Later attempts still aim up to this much lower, so that a fine grid is not descended step by step.
const LATE_AMBITION: f64 = 0.004;
/// In sweeps. It grows with each failure.
const PATIENCE: u64 = 4000;

pub struct OverlapSearch<'a> {
    problem: &'a Problem,
    separator: Option<Separator>,
    seed: u64,
    /// The best height that the present attempt set out to beat.
    rival: i64,
    /// The share of that height by which the ceiling is lowered.
    ambition: f64,
    sweeps_left: u64,
    failures: u64,
}

impl<'a> OverlapSearch<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Option<Self> {
        let free = problem.free().count();
        let search = Self {
            problem,
            separator: None,
            seed,
            rival: i64::MAX,
            ambition: FIRST_AMBITION,
            sweeps_left: 0,
            failures: 0,
        };
        (free * problem.barriers().len() <= MOST_PAIRS).then_some(search)
    }
}

impl Packer for OverlapSearch<'_> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        if self.separator.is_none() {
            self.separator = Separator::new(self.problem, strip.height(), self.seed);
        }
        let Some(separator) = &mut self.separator else { return 0.0 };
        if self.rival != strip.height() || self.sweeps_left == 0 {
            if self.rival == strip.height() {
                self.failures += 1;
                self.ambition /= 2.0;
            }
            let best = strip.best();
            self.rival = self.problem.height(&best);
            let ambition = self.ambition.max(LATE_AMBITION * separator.random.f64());
            let target = (self.rival - (self.rival as f64 * ambition).max(1.0) as i64).max(strip.bound());
            let grain = separator.field.grain;
            separator.field.load(&best);
            if !separator.lower_ceiling((target / grain) as f32, (self.rival / grain) as f32) {
                return 0.0;
            }
            self.sweeps_left = if self.failures < 3 { PATIENCE / 20 } else { PATIENCE * (self.failures - 2) };
        }
        separator.work = 0;
        while separator.work < STEP_WORK && self.sweeps_left > 0 {
            let Some(separated) = separator.advance() else { continue };
            strip.count_nodes(1);
            self.sweeps_left -= 1;
            if separated {
                strip.offer(separator.field.spots(self.problem), Source::Heuristic);
                self.sweeps_left = 0;
            }
        }
        1.0
    }
}

/// Tries each turned item of the best layout in its first pose, letting the others make room under the same height.
pub fn turn_back(strip: &Strip<'_>, seed: u64) {
    const SWEEPS_PER_PIECE: usize = 400;
    let (problem, mut spots) = (strip.problem, strip.best());
    let height = problem.height(&spots);
    if height > problem.ceiling || spots.iter().all(|spot| spot.pose == 0) {
        return;
    }
    let Some(mut separator) = OverlapSearch::new(problem, seed).and_then(|_| Separator::new(problem, height, seed))
    else {
        return;
    };
    let ceiling = separator.field.walls[Y];
    for item in (0..separator.unturned.len()).take_while(|_| !strip.stop.requested()) {
        separator.field.load(&spots);
        separator.unturned = separator.field.places.iter().map(|place| place.pose == 0).collect();
        if !std::mem::replace(&mut separator.unturned[item], true) && separator.lower_ceiling(ceiling, ceiling) {
            let sweeps = std::iter::from_fn(|| (!strip.stop.requested()).then(|| separator.advance())).flatten();
            if sweeps.take(SWEEPS_PER_PIECE).any(|separated| separated) {
                spots = separator.field.spots(problem);
                spots = problem.settled(spots);
                strip.restate(spots.clone());
            }
        }
    }
}
