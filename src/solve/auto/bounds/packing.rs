//! Lower bounds from grown rectangles: their area and the rim against the free floor, and then the bar relaxation.

use super::bars::Bars;
use super::growth::{Growth, HALVES};
use super::rim::floor_needed;
use crate::layout::{AXES, Rect, X, Y};
use crate::problem::{ClearanceRule, Pose, Problem, Role};
use crate::solve::auto::strip::{Packer, Strip};
use fastrand::Rng;

/// Far more than floating point can lose in the bar relaxation's sums.
const SAFETY: f64 = 1.0 - 1e-10;
/// Only this many of the largest fixed things count against the floor.
const MOST_FIXED: usize = 400;
const MOST_BAR_ITEMS: usize = 250;
const VARIATIONS: usize = 300;

#[derive(Default)]
pub struct PackingBounds {
    started: bool,
    /// Growths that wait for the area bound.
    fresh: Vec<Growth>,
    /// Those that wait for the bar relaxation.
    ripe: Vec<Growth>,
    running: Option<(Growth, Bars)>,
    best: Option<(Growth, f64)>,
    variations: usize,
}

fn round_up(bound: f64) -> i64 {
    (bound * SAFETY).ceil() as i64
}

impl Packer for PackingBounds {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        let problem = strip.problem;
        if !std::mem::replace(&mut self.started, true) {
            raise_by_area(strip, &Growth::even(problem, [false; 2], [0; 2]));
            self.fresh = first_growths(problem);
        }
        if let Some(growth) = self.fresh.pop() {
            raise_by_area(strip, &growth);
            let growth = if problem.items().len() <= MOST_BAR_ITEMS {
                growth.maximised(problem, || strip.is_over())
            } else {
                growth
            };
            raise_by_area(strip, &growth);
            if self.ripe.iter().all(|other| other.area(problem) != growth.area(problem)) {
                self.ripe.push(growth);
                self.ripe.sort_by_cached_key(|growth| growth.area(problem));
            }
            return 20.0;
        }
        if self.running.is_none() {
            self.running = self
                .next_growth()
                .inspect(|growth| raise_by_area(strip, growth))
                .and_then(|growth| Some((bars(strip, &growth)?, growth)))
                .map(|(bars, growth)| (growth, bars));
        }
        let Some((growth, bars)) = &mut self.running else { return 0.0 };
        let record = self.best.as_ref().map_or(0.0, |best| best.1);
        let goes_on = bars.improve() && bars.promise > record && bars.promise > bars.bound * 1.0005;
        strip.raise_bound(round_up(bars.bound));
        if !goes_on {
            if bars.bound > record {
                self.best = Some((growth.clone(), bars.bound));
            }
            self.running = None;
        }
        if self.variations == 0 { 0.5 } else { 0.05 }
    }
}

impl PackingBounds {
    fn next_growth(&mut self) -> Option<Growth> {
        self.ripe.pop().or_else(|| {
            self.variations += 1;
            self.best
                .as_ref()
                .filter(|_| self.variations <= VARIATIONS)?
                .0
                .varied(&mut Rng::with_seed(self.variations as u64))
        })
    }
}

/// Under the occlusion rule only growth along one axis is safe.
fn first_growths(problem: &Problem) -> Vec<Growth> {
    let axes: &[[bool; 2]] =
        if problem.rule == ClearanceRule::Separation { &[[true; 2]] } else { &[[true, false], [false, true]] };
    let shares = [[0, 0], [0, HALVES], [HALVES, 0], [HALVES; 2], [HALVES / 2; 2]];
    axes.iter().flat_map(|&axes| shares.map(|shares| Growth::even(problem, axes, shares))).collect()
}

/// Pins are left out, since their clearances may cross.
fn bars(strip: &Strip<'_>, growth: &Growth) -> Option<Bars> {
    let free = strip.problem.items().iter().filter(|item| item.pin.is_none());
    let size = |pose: &Pose| growth.size(&pose.footprint).map(|halves| halves as f64 / HALVES as f64);
    let sizes: Vec<Vec<[f64; 2]>> = free.map(|item| item.poses.iter().map(size).collect()).collect();
    (sizes.len() <= MOST_BAR_ITEMS).then(|| Bars::new(&sizes, strip.problem.width as f64, strip.stop))?
}

/// A higher room has longer walls and loses more along them, so each rise of the bound may bring another.
fn raise_by_area(strip: &Strip<'_>, growth: &Growth) {
    let (problem, taken) = (strip.problem, taken_floor(strip.problem, growth));
    for _ in 0..4 {
        let before = strip.bound();
        strip.raise_bound(height_for(floor_needed(problem, growth, &taken, before), HALVES * problem.width, &taken));
        if strip.bound() <= before + before / 2000 {
            break;
        }
    }
}

/// The height under which the floor that is not taken has the needed area.
/// It is worked out in whole numbers, because the free width can be a tiny difference of huge ones.
fn height_for(mut needed: i128, width: i64, taken: &[Rect<i64>]) -> i64 {
    let mut levels: Vec<i64> =
        taken.iter().flat_map(|rect| [rect.min[Y], rect.max[Y]]).filter(|&level| level > 0).collect();
    levels.sort_unstable();
    let filled = |bottom: i64, needed: i128, free: i64| {
        let halves = bottom as u128 + (needed as u128).div_ceil(free.max(1) as u128);
        halves.div_ceil(HALVES as u128) as i64
    };
    let mut bottom = 0;
    for top in levels {
        let (mut free, mut reached) = (width, 0);
        for rect in taken.iter().filter(|rect| rect.min[Y] <= bottom && top <= rect.max[Y]) {
            free -= (rect.max[X].min(width) - rect.min[X].max(reached)).max(0);
            reached = reached.max(rect.max[X]);
        }
        let band = i128::from(free) * i128::from(top - bottom);
        if band >= needed {
            return filled(bottom, needed, free);
        }
        (needed, bottom) = (needed - band, top);
    }
    filled(bottom, needed, width)
}

/// What no grown free item overlaps, by left edge: grown pins, obstacles, and zones less the deepest growth into them.
fn taken_floor(problem: &Problem, growth: &Growth) -> Vec<Rect<i64>> {
    let poses = || problem.items().iter().filter(|item| item.pin.is_none()).flat_map(|item| &item.poses);
    let [low, high] =
        [0, 1].map(|side| AXES.map(|s| poses().map(|pose| growth.margins(&pose.footprint, s)[side]).fold(0, i64::max)));
    let fixed = problem.fixed().map(|(object, at)| match (object.role, growth.rect(object.footprint(), at)) {
        (Role::Zone, rect) => {
            Rect { min: AXES.map(|s| rect.min[s] + high[s]), max: AXES.map(|s| rect.max[s] - low[s]) }
        }
        (_, rect) => rect,
    });
    let area = |rect: &Rect<i64>| rect.size().map(|side| i128::from(side.max(0))).iter().product::<i128>();
    let mut taken: Vec<Rect<i64>> = fixed.filter(|rect| area(rect) > 0).collect();
    taken.sort_by_key(|rect| std::cmp::Reverse(area(rect)));
    taken.truncate(MOST_FIXED);
    taken.sort_by_key(|rect| rect.min[X]);
    taken
}
