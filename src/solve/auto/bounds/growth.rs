//! Growing bodies into their clearances so that they still never overlap, which lets plain packing bounds apply.
//!
//! Cut the depth of clearance into bands, and give each band a share θ. A body grows on its high side by θ of each
//! band that its high clearance covers, and on its low side by 1 − θ of each band that its low clearance covers.
//! Two facing growths then add up to no more than the larger clearance, which is the gap that the rules demand.

use crate::layout::{AXES, Footprint, Rect, X, Y};
use crate::problem::{Pose, Problem};
use fastrand::Rng;

/// More bands gain little.
const MOST_BANDS: usize = 48;

/// Grown lengths are counted in half steps, which keeps them whole.
pub const HALVES: i64 = 2;

#[derive(Clone, Copy)]
struct Band {
    far_edge: i64,
    /// θ, in halves.
    share: i64,
}

#[derive(Clone)]
pub struct Growth {
    bands: [Vec<Band>; 2],
}

impl Growth {
    /// Grows along the given axes, with every share the same.
    pub fn even(problem: &Problem, axes: [bool; 2], shares: [i64; 2]) -> Self {
        let footprints = || problem.items().iter().flat_map(|item| &item.poses).map(|pose| pose.footprint);
        let bands = AXES.map(|s| {
            let mut edges: Vec<i64> =
                footprints().flat_map(|it| [it.low[s], it.high[s]]).filter(|&edge| axes[s] && edge > 0).collect();
            edges.sort_unstable();
            edges.dedup();
            let kept = edges.iter().rev().step_by(edges.len().div_ceil(MOST_BANDS).max(1)).rev();
            kept.map(|&far_edge| Band { far_edge, share: shares[s] }).collect()
        });
        Self { bands }
    }

    /// How far a body grows on its low and on its high side.
    pub fn margins(&self, footprint: &Footprint<i64>, axis: usize) -> [i64; 2] {
        let (mut near_edge, mut low, mut high) = (0, 0, 0);
        for &Band { far_edge, share } in &self.bands[axis] {
            let covered = |clearance: i64| clearance.max(near_edge).min(far_edge) - near_edge;
            low += (HALVES - share) * covered(footprint.low[axis]);
            high += share * covered(footprint.high[axis]);
            near_edge = far_edge;
        }
        [low, high]
    }

    pub fn size(&self, footprint: &Footprint<i64>) -> [i64; 2] {
        AXES.map(|s| HALVES * footprint.size[s] + self.margins(footprint, s).iter().sum::<i64>())
    }

    pub fn rect(&self, footprint: &Footprint<i64>, corner: [i64; 2]) -> Rect<i64> {
        Rect::at(AXES.map(|s| HALVES * corner[s] - self.margins(footprint, s)[0]), self.size(footprint))
    }

    /// Each item counts in its least pose.
    pub fn area(&self, problem: &Problem) -> i128 {
        let of_pose = |pose: &Pose| self.size(&pose.footprint).map(i128::from).iter().product::<i128>();
        problem.items().iter().filter_map(|item| item.poses.iter().map(of_pose).min()).sum()
    }

    /// Changes one share at a time for as long as the area rises.
    pub fn maximised(mut self, problem: &Problem, halted: impl Fn() -> bool) -> Self {
        let mut best = self.area(problem);
        loop {
            let before = best;
            for (axis, band) in AXES.into_iter().flat_map(|s| (0..MOST_BANDS).map(move |band| (s, band))) {
                for share in 0..=HALVES {
                    let Some(present) =
                        self.bands[axis].get_mut(band).filter(|present| present.share != share && !halted())
                    else {
                        continue;
                    };
                    let kept = std::mem::replace(&mut present.share, share);
                    match self.area(problem) {
                        area if area > best => best = area,
                        _ => self.bands[axis][band].share = kept,
                    }
                }
            }
            if best - before <= before / 1_000_000 {
                return self;
            }
        }
    }

    /// Gives a few neighbouring bands one random share.
    pub fn varied(&self, random: &mut Rng) -> Option<Self> {
        let mut varied = self.clone();
        let axis = if self.bands[Y].is_empty() || (!self.bands[X].is_empty() && random.bool()) { X } else { Y };
        let first = random.choice(0..self.bands[axis].len())?;
        let share = i64::from(random.u8(..3));
        varied.bands[axis].iter_mut().skip(first).take(random.usize(1..6)).for_each(|band| band.share = share);
        Some(varied)
    }
}
