//! Growing bodies into their clearances so that they still never overlap, which lets plain packing bounds apply.
//!
//! Cut the depth of clearance into bands, and give each band a share θ. A body grows on its high side by θ of each
//! band that its high clearance covers, and on its low side by 1 − θ of each band that its low clearance covers.
//! Two facing growths then add up to no more than the larger clearance, which is the gap that the rules demand.

use crate::layout::{AXES, Footprint, Rect, X, Y};
use crate::problem::Problem;
use fastrand::Rng;

/// More bands gain little.
const MOST_BANDS: usize = 48;

#[derive(Clone)]
pub struct Growth {
    /// On each axis, the far edge of each band and its share.
    bands: [Vec<(f64, f64)>; 2],
}

impl Growth {
    /// Grows along the given axes, with every share the same.
    pub fn even(problem: &Problem, axes: [bool; 2], shares: [f64; 2]) -> Self {
        let footprints = || problem.pieces.iter().flat_map(|piece| &piece.poses).map(|pose| pose.footprint);
        let bands = AXES.map(|s| {
            let mut edges: Vec<i64> =
                footprints().flat_map(|it| [it.low[s], it.high[s]]).filter(|&edge| axes[s] && edge > 0).collect();
            edges.sort_unstable();
            edges.dedup();
            let kept = edges.iter().rev().step_by(edges.len().div_ceil(MOST_BANDS).max(1)).rev();
            kept.map(|&edge| (edge as f64, shares[s])).collect()
        });
        Self { bands }
    }

    /// How far a body grows on its low and on its high side.
    pub fn margins(&self, footprint: &Footprint<i64>, axis: usize) -> [f64; 2] {
        let (mut near, mut margins) = (0.0, [0.0; 2]);
        for &(far, share) in &self.bands[axis] {
            let covered = |clearance: i64| (clearance as f64).clamp(near, far) - near;
            margins = [
                margins[0] + (1.0 - share) * covered(footprint.low[axis]),
                margins[1] + share * covered(footprint.high[axis]),
            ];
            near = far;
        }
        margins
    }

    pub fn size(&self, footprint: &Footprint<i64>) -> [f64; 2] {
        AXES.map(|s| footprint.size[s] as f64 + self.margins(footprint, s).iter().sum::<f64>())
    }

    pub fn rect(&self, footprint: &Footprint<i64>, corner: [i64; 2]) -> Rect<f64> {
        let (min, size) = (AXES.map(|s| corner[s] as f64 - self.margins(footprint, s)[0]), self.size(footprint));
        Rect { min, max: AXES.map(|s| min[s] + size[s]) }
    }

    /// Each piece counts in its least pose.
    pub fn area(&self, problem: &Problem, pinned_too: bool) -> f64 {
        let counted = problem.pieces.iter().filter(|piece| pinned_too || piece.pin.is_none());
        counted
            .map(|piece| {
                piece
                    .poses
                    .iter()
                    .map(|pose| self.size(&pose.footprint))
                    .map(|size| size[X] * size[Y])
                    .fold(f64::INFINITY, f64::min)
            })
            .sum()
    }

    /// Changes one share at a time for as long as the area rises.
    pub fn maximised(mut self, problem: &Problem, halted: impl Fn() -> bool) -> Self {
        let mut best = self.area(problem, true);
        loop {
            let before = best;
            for (axis, band) in AXES.into_iter().flat_map(|s| (0..MOST_BANDS).map(move |band| (s, band))) {
                for share in [0.0, 0.5, 1.0] {
                    let Some(present) =
                        self.bands[axis].get_mut(band).filter(|present| present.1 != share && !halted())
                    else {
                        continue;
                    };
                    let kept = std::mem::replace(&mut present.1, share);
                    match self.area(problem, true) {
                        area if area > best => best = area,
                        _ => self.bands[axis][band].1 = kept,
                    }
                }
            }
            if best <= before * (1.0 + 1e-6) {
                return self;
            }
        }
    }

    /// Gives a few neighbouring bands one random share.
    pub fn varied(&self, random: &mut Rng) -> Option<Self> {
        let mut varied = self.clone();
        let axis = if self.bands[Y].is_empty() || (!self.bands[X].is_empty() && random.bool()) { X } else { Y };
        let first = random.choice(0..self.bands[axis].len())?;
        let share = f64::from(random.u8(..3)) / 2.0;
        varied.bands[axis].iter_mut().skip(first).take(random.usize(1..6)).for_each(|band| band.1 = share);
        Some(varied)
    }
}
