//! Items that may overlap, with a weight for each pair, and exact line searches for the cheapest place.
//!
//! Coordinates are whole numbers held in `f32`, which is exact and lets the loops run in vector registers.
//! A room too fine for that is measured in coarser steps, with every size rounded up.

use crate::layout::{AXES, Footprint, Rect, X, Y};
use crate::problem::{ClearanceRule, Problem, Spot};
use fearless_simd::{Level, dispatch, f32x8, prelude::*};

const MOST_STEPS: i64 = 1 << 22;
const FAR: f32 = 1e9;
const NOWHERE: Rect<f32> = Rect { min: [FAR; 2], max: [-FAR; 2] };
const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub at: [f32; 2],
    pub pose: usize,
}

/// One edge of every object, by axis.
type Edges = [Vec<f32>; 2];

/// A closed region that a line crosses.
#[derive(Clone, Copy, Default)]
struct Crossing {
    region: u32,
    /// How far the line lies inside it, across the line.
    depth: f32,
}

/// The stretch of a line that such a region covers.
#[derive(Clone, Copy)]
struct Stretch {
    start: f32,
    end: f32,
    depth: f32,
    weight: f32,
}

pub struct Field {
    /// Grid steps in one of the field's.
    pub grain: i64,
    pub walls: [f32; 2],
    /// The footprints of each free item. Objects count the free items, and then what is fixed.
    pub poses: Vec<Vec<Footprint<f32>>>,
    pub places: Vec<Place>,
    /// For each free item, a row with a weight for each object.
    pub weights: Vec<f32>,
    pub objects: usize,
    free: Vec<usize>,
    body: [Edges; 2],
    envelope: [Edges; 2],
    /// The regions closed to the corner of the item in hand: one for each object, or two under the occlusion rule.
    closed: [Edges; 2],
    level: Level,
    /// Room for one line search.
    crossed: Vec<Crossing>,
    stretches: Vec<Stretch>,
    stops: Vec<f32>,
    /// Added to every penetration, so that few deep overlaps are preferred to many shallow ones.
    pub contact_cost: f32,
}

impl Field {
    /// `None` if rounding up makes an item too wide.
    pub fn new(problem: &Problem, height: i64) -> Option<Self> {
        let grain = problem.width.max(height) / MOST_STEPS + 1;
        let (down, up) = (|steps: i64| steps.div_euclid(grain) as f32, |steps: i64| -(-steps).div_euclid(grain) as f32);
        let free: Vec<usize> = problem.free().collect();
        let coarse =
            |item: &usize| problem.objects[*item].poses.iter().map(|pose| pose.footprint.map(up)).collect::<Vec<_>>();
        let poses: Vec<_> = free.iter().map(coarse).collect();
        let width = down(problem.width);
        poses.iter().flatten().all(|pose| pose.low[X] + pose.size[X] + pose.high[X] <= width).then_some(())?;

        let outward = |rect: Rect<i64>| Rect {
            min: rect.min.map(|at| down(at).max(-FAR)),
            max: rect.max.map(|at| up(at).min(FAR)),
        };
        let fixed = problem.fixed().map(|(object, at)| {
            let spot = Spot { at, pose: 0 };
            [object.body(spot).map_or(NOWHERE, outward), outward(object.envelope(spot))]
        });
        let mut all: Vec<[Rect<f32>; 2]> = free.iter().map(|_| [NOWHERE; 2]).chain(fixed).collect();
        all.resize(all.len().next_multiple_of(LANES), [NOWHERE; 2]);
        let edges = |part: usize| {
            [0, 1].map(|end| AXES.map(|s| all.iter().map(|it| [it[part].min, it[part].max][end][s]).collect()))
        };
        let regions = all.len() * if problem.rule == ClearanceRule::Occlusion { 2 } else { 1 };
        Some(Self {
            grain,
            walls: [width, down(height)],
            places: vec![Place::default(); free.len()],
            weights: vec![1.0; free.len() * all.len()],
            objects: all.len(),
            body: edges(0),
            envelope: edges(1),
            closed: [0; 2].map(|_| [0; 2].map(|_| vec![0.0; regions])),
            crossed: vec![Crossing::default(); regions + LANES],
            stretches: Vec::new(),
            level: Level::new(),
            stops: vec![0.0; 2 * regions + LANES],
            contact_cost: 0.0,
            poses,
            free,
        })
    }

    pub fn load(&mut self, spots: &[Spot]) {
        for item in 0..self.free.len() {
            let spot = spots[self.free[item]];
            self.put(item, Place { at: spot.at.map(|steps| (steps / self.grain) as f32), pose: spot.pose });
        }
    }

    pub fn spots(&self, problem: &Problem) -> Vec<Spot> {
        let mut spots = problem.blank_spots();
        for (&item, place) in self.free.iter().zip(&self.places) {
            spots[item] = Spot { at: place.at.map(|steps| steps as i64 * self.grain), pose: place.pose };
        }
        spots
    }

    /// The least and greatest coordinate of a body's corner. They cross if the pose is too tall.
    pub fn range(&self, item: usize, pose: usize, axis: usize) -> [f32; 2] {
        let footprint = &self.poses[item][pose];
        [footprint.low[axis], self.walls[axis] - footprint.size[axis] - footprint.high[axis]]
    }

    pub fn fits(&self, item: usize, pose: usize) -> bool {
        let [least, most] = self.range(item, pose, Y);
        least <= most
    }

    pub fn inside(&self, item: usize, place: Place) -> Place {
        let clamp = |s: usize, [least, most]: [f32; 2]| place.at[s].round().min(most).max(least);
        Place { at: AXES.map(|s| clamp(s, self.range(item, place.pose, s))), ..place }
    }

    pub fn put(&mut self, item: usize, place: Place) {
        let footprint = self.poses[item][place.pose];
        self.places[item] = place;
        for s in AXES {
            let end = place.at[s] + footprint.size[s];
            (self.body[0][s][item], self.body[1][s][item]) = (place.at[s], end);
            (self.envelope[0][s][item], self.envelope[1][s][item]) =
                (place.at[s] - footprint.low[s], end + footprint.high[s]);
        }
    }

    /// Works out the regions closed to an item in a pose. The searches below use them.
    pub fn take_in_hand(&mut self, item: usize, pose: usize) {
        let (footprint, count) = (self.poses[item][pose], self.objects);
        let [starts, ends] = &mut self.closed;
        for s in AXES {
            let (size, low, high) = (footprint.size[s], footprint.low[s], footprint.high[s]);
            let (first, second) = starts[s].split_at_mut(count);
            fill(first, second, &self.envelope[0][s], &self.body[0][s], [-size, -size - high], |a, b| {
                if a < b { a } else { b }
            });
            let (first, second) = ends[s].split_at_mut(count);
            fill(first, second, &self.envelope[1][s], &self.body[1][s], [0.0, low], |a, b| if a > b { a } else { b });
            starts[s].iter_mut().skip(item).step_by(count).for_each(|own| *own = FAR);
        }
    }

    /// Calls `visit` with each object that the item in hand would offend at a point, and how badly.
    pub fn each_offence(&self, at: [f32; 2], mut visit: impl FnMut(usize, f32)) {
        dispatch!(self.level, simd => {
            for first in (0..self.closed[0][X].len()).step_by(LANES) {
                let (along, across) = (self.depths(simd, first, X, at[X]), self.depths(simd, first, Y, at[Y]));
                if along.min(across).simd_gt(0.0).any_true() {
                    let costs = self.penalty(simd, along, across);
                    let offended = (first..).zip(costs.as_slice()).filter(|(_, cost)| **cost > 0.0);
                    offended.for_each(|(region, &cost)| visit(region % self.objects, cost));
                }
            }
        });
    }

    pub fn cost(&self, item: usize, at: [f32; 2]) -> f32 {
        let mut total = 0.0;
        self.each_offence(at, |object, cost| total += self.weights[item * self.objects + object] * cost);
        total
    }

    /// How far a coordinate lies inside each of a run of closed regions, along one axis.
    #[inline(always)]
    fn depths<S: Simd>(&self, simd: S, first: usize, axis: usize, at: f32) -> f32x8<S> {
        let starts = f32x8::from_slice(simd, &self.closed[0][axis][first..][..LANES]);
        let ends = f32x8::from_slice(simd, &self.closed[1][axis][first..][..LANES]);
        (f32x8::splat(simd, at) - starts).min(ends - at)
    }

    /// The root of the two penetrations' product, and a fixed cost for any overlap at all.
    #[inline(always)]
    fn penalty<S: Simd>(&self, simd: S, along: f32x8<S>, across: f32x8<S>) -> f32x8<S> {
        let depth = along.min(across).max(f32x8::splat(simd, 0.0));
        let contact = depth.min(f32x8::splat(simd, 1.0)) * self.contact_cost;
        (depth * along.max(across)).sqrt() + contact
    }

    /// The cheapest coordinate within `span` on the line through `at`, and its cost.
    /// Each region's cost is concave where it is not zero, so only their edges need trying.
    pub fn search_line(&mut self, item: usize, at: [f32; 2], axis: usize, span: [f32; 2]) -> (f32, f32) {
        dispatch!(self.level, simd => {
            let count = self.find_crossings(simd, at, axis, span);
            self.weigh_crossings(item, axis, count);
            self.cheapest_stop(simd, span)
        })
    }

    /// Fills the start of `crossed`, and returns how much of it.
    #[inline(always)]
    fn find_crossings<S: Simd>(&mut self, simd: S, at: [f32; 2], axis: usize, [from, to]: [f32; 2]) -> usize {
        let mut count = 0;
        for first in (0..self.closed[0][X].len()).step_by(LANES) {
            let depths = self.depths(simd, first, 1 - axis, at[1 - axis]);
            let starts = f32x8::from_slice(simd, &self.closed[0][axis][first..][..LANES]);
            let ends = f32x8::from_slice(simd, &self.closed[1][axis][first..][..LANES]);
            let met = depths.min(f32x8::splat(simd, to) - starts).min(ends - from).simd_gt(0.0);
            if met.any_true() {
                // Every lane is written, and only one that is met moves the place on. That needs no branch.
                let (crossed, mut taken) = (&mut self.crossed[count..][..LANES], 0);
                for lane in 0..LANES {
                    crossed[taken % LANES] = Crossing { region: (first + lane) as u32, depth: depths[lane] };
                    taken += (met[lane] & 1) as usize;
                }
                count += taken;
            }
        }
        count
    }

    #[inline(always)]
    fn weigh_crossings(&mut self, item: usize, axis: usize, count: usize) {
        let (weights, [starts, ends]) = (&self.weights[item * self.objects..][..self.objects], &self.closed);
        self.stretches.clear();
        self.stretches.extend(self.crossed[..count].iter().map(|&Crossing { region, depth }| {
            let region = region as usize;
            let object = if region < self.objects { region } else { region - self.objects };
            Stretch { start: starts[axis][region], end: ends[axis][region], depth, weight: weights[object] }
        }));
    }

    /// The stops are the ends of every stretch and of the span. Each lane keeps the best of every eighth stop.
    #[inline(always)]
    fn cheapest_stop<S: Simd>(&mut self, simd: S, [from, to]: [f32; 2]) -> (f32, f32) {
        let edges = 2 * self.stretches.len();
        let stops = &mut self.stops[..(edges + 2).next_multiple_of(LANES)];
        stops[edges] = to;
        stops[edges + 1..].fill(from);
        for (pair, stretch) in stops.as_chunks_mut().0.iter_mut().zip(&self.stretches) {
            *pair = [stretch.start, stretch.end];
        }

        let (mut best_stops, mut best_costs) = (f32x8::splat(simd, from), f32x8::splat(simd, f32::INFINITY));
        for stops in self.stops[..(edges + 2).next_multiple_of(LANES)].chunks_exact(LANES) {
            let stops = f32x8::from_slice(simd, stops).max(f32x8::splat(simd, from)).min(f32x8::splat(simd, to));
            let mut costs = f32x8::splat(simd, 0.0);
            for &Stretch { start, end, depth, weight } in &self.stretches {
                let along = (stops - start).min(f32x8::splat(simd, end) - stops);
                costs += self.penalty(simd, along, f32x8::splat(simd, depth)) * weight;
            }
            (best_stops, best_costs) = (costs.simd_lt(best_costs).select(stops, best_stops), costs.min(best_costs));
        }
        // Costs are not negative, so their bits sort as they do. With the lane beside them, no branch is needed.
        let keyed = (0..LANES).map(|lane| u64::from(best_costs[lane].to_bits()) << 8 | lane as u64);
        let lane = keyed.min().unwrap_or(0) as usize % LANES;
        (best_stops[lane], best_costs[lane])
    }
}

/// One edge of the closed regions, from envelopes and from bodies: side by side if there is a `second` half, else merged.
fn fill(
    first: &mut [f32],
    second: &mut [f32],
    envelopes: &[f32],
    bodies: &[f32],
    shifts: [f32; 2],
    outer: impl Fn(f32, f32) -> f32,
) {
    if second.is_empty() {
        for ((edge, envelope), body) in first.iter_mut().zip(envelopes).zip(bodies) {
            *edge = outer(envelope + shifts[0], body + shifts[1]);
        }
    } else {
        first.iter_mut().zip(envelopes).for_each(|(edge, envelope)| *edge = envelope + shifts[0]);
        second.iter_mut().zip(bodies).for_each(|(edge, body)| *edge = body + shifts[1]);
    }
}
