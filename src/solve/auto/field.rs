//! Pieces that may overlap, with a weight for each pair, and exact line searches for the cheapest place.
//!
//! Coordinates are whole numbers held in `f32`, which is exact and lets the loops run in vector registers.
//! A room too fine for that is measured in coarser steps, with every size rounded up.

use crate::layout::{AXES, AreaKind, Footprint, Rect, X, Y};
use crate::problem::{Problem, Rule, Spot};

const MOST_STEPS: i64 = 1 << 22;
const FAR: f32 = 1e9;
const LANES: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub at: [f32; 2],
    pub pose: usize,
}

/// One edge of every object, by axis.
type Edges = [Vec<f32>; 2];

pub struct Field {
    /// Grid steps in one of the field's.
    pub grain: i64,
    pub walls: [f32; 2],
    /// The footprints of each free piece. Objects count the free pieces, and then what is fixed.
    pub poses: Vec<Vec<Footprint<f32>>>,
    pub places: Vec<Place>,
    /// For each free piece, a row with a weight for each object.
    pub weights: Vec<f32>,
    pub objects: usize,
    free: Vec<usize>,
    body: [Edges; 2],
    envelope: [Edges; 2],
    /// The regions closed to the corner of the piece in hand: one for each object, or two under the occlusion rule.
    closed: [Edges; 2],
    crossed: Vec<[f32; 4]>,
    stops: Vec<f32>,
    /// Added to every penetration, so that few deep overlaps are preferred to many shallow ones.
    pub contact_cost: f32,
}

impl Field {
    /// `None` if rounding up makes a piece too wide.
    pub fn new(problem: &Problem, height: i64) -> Option<Self> {
        let grain = problem.width.max(height) / MOST_STEPS + 1;
        let (down, up) = (|steps: i64| steps.div_euclid(grain) as f32, |steps: i64| -(-steps).div_euclid(grain) as f32);
        let free: Vec<usize> = (0..problem.pieces.len()).filter(|&piece| problem.pieces[piece].pin.is_none()).collect();
        let coarse =
            |piece: &usize| problem.pieces[*piece].poses.iter().map(|pose| pose.footprint.map(up)).collect::<Vec<_>>();
        let poses: Vec<_> = free.iter().map(coarse).collect();
        let width = down(problem.width);
        poses.iter().flatten().all(|pose| pose.low[X] + pose.size[X] + pose.high[X] <= width).then_some(())?;

        let outward = |rect: Rect<i64>| Rect {
            min: rect.min.map(|at| down(at).max(-FAR)),
            max: rect.max.map(|at| up(at).min(FAR)),
        };
        let pins = problem.pieces.iter().filter_map(|piece| Some((piece.poses[0].footprint, piece.pin?)));
        let pins = pins.map(|(footprint, at)| [outward(footprint.body(at)), outward(footprint.envelope(at))]);
        let blocks = problem.blocks.iter().map(|block| match block.kind {
            AreaKind::Obstacle => [outward(block.rect); 2],
            AreaKind::Zone => [Rect { min: [FAR; 2], max: [-FAR; 2] }, outward(block.rect)],
        });
        let all: Vec<[Rect<f32>; 2]> = free.iter().map(|_| Default::default()).chain(pins).chain(blocks).collect();
        let edges = |part: usize| {
            [0, 1].map(|end| AXES.map(|s| all.iter().map(|it| [it[part].min, it[part].max][end][s]).collect()))
        };
        let regions = all.len() * if problem.rule == Rule::Occlusion { 2 } else { 1 };
        Some(Self {
            grain,
            walls: [width, down(height)],
            places: vec![Place::default(); free.len()],
            weights: vec![1.0; free.len() * all.len()],
            objects: all.len(),
            body: edges(0),
            envelope: edges(1),
            closed: [0; 2].map(|_| [0; 2].map(|_| vec![0.0; regions])),
            crossed: vec![[0.0; 4]; regions + 1],
            stops: Vec::new(),
            contact_cost: 0.0,
            poses,
            free,
        })
    }

    pub fn load(&mut self, spots: &[Spot]) {
        for piece in 0..self.free.len() {
            let spot = spots[self.free[piece]];
            self.put(piece, Place { at: spot.at.map(|steps| (steps / self.grain) as f32), pose: spot.pose });
        }
    }

    pub fn spots(&self, problem: &Problem) -> Vec<Spot> {
        let mut spots: Vec<Spot> =
            problem.pieces.iter().map(|piece| Spot { at: piece.pin.unwrap_or_default(), pose: 0 }).collect();
        for (&piece, place) in self.free.iter().zip(&self.places) {
            spots[piece] = Spot { at: place.at.map(|steps| steps as i64 * self.grain), pose: place.pose };
        }
        spots
    }

    /// The least and greatest coordinate of a body's corner. They cross if the pose is too tall.
    pub fn range(&self, piece: usize, pose: usize, axis: usize) -> [f32; 2] {
        let footprint = &self.poses[piece][pose];
        [footprint.low[axis], self.walls[axis] - footprint.size[axis] - footprint.high[axis]]
    }

    pub fn fits(&self, piece: usize, pose: usize) -> bool {
        let [least, most] = self.range(piece, pose, Y);
        least <= most
    }

    pub fn inside(&self, piece: usize, place: Place) -> Place {
        let clamp = |s: usize, [least, most]: [f32; 2]| place.at[s].round().min(most).max(least);
        Place { at: AXES.map(|s| clamp(s, self.range(piece, place.pose, s))), ..place }
    }

    pub fn put(&mut self, piece: usize, place: Place) {
        let footprint = self.poses[piece][place.pose];
        self.places[piece] = place;
        for s in AXES {
            let end = place.at[s] + footprint.size[s];
            (self.body[0][s][piece], self.body[1][s][piece]) = (place.at[s], end);
            (self.envelope[0][s][piece], self.envelope[1][s][piece]) =
                (place.at[s] - footprint.low[s], end + footprint.high[s]);
        }
    }

    /// Works out the regions closed to a piece in a pose. The searches below use them.
    pub fn take_in_hand(&mut self, piece: usize, pose: usize) {
        let (footprint, count) = (self.poses[piece][pose], self.objects);
        let [starts, ends] = &mut self.closed;
        for s in AXES {
            let (size, low, high) = (footprint.size[s], footprint.low[s], footprint.high[s]);
            let (first, second) = starts[s].split_at_mut(count);
            fill(first, second, &self.envelope[0][s], &self.body[0][s], [-size, -size - high], |a, b| {
                if a < b { a } else { b }
            });
            let (first, second) = ends[s].split_at_mut(count);
            fill(first, second, &self.envelope[1][s], &self.body[1][s], [0.0, low], |a, b| if a > b { a } else { b });
            starts[s].iter_mut().skip(piece).step_by(count).for_each(|own| *own = FAR);
        }
    }

    /// Calls `visit` with each object that the piece in hand would offend at a point, and how deeply.
    pub fn each_offence(&self, at: [f32; 2], mut visit: impl FnMut(usize, f32)) {
        let [starts, ends] = &self.closed;
        for (region, (((left, right), bottom), top)) in
            starts[X].iter().zip(&ends[X]).zip(&starts[Y]).zip(&ends[Y]).enumerate()
        {
            let depth = least(least(at[X] - left, right - at[X]), least(at[Y] - bottom, top - at[Y]));
            if depth > 0.0 {
                visit(if region < self.objects { region } else { region - self.objects }, depth);
            }
        }
    }

    pub fn cost(&self, piece: usize, at: [f32; 2]) -> f32 {
        let mut cost = 0.0;
        self.each_offence(at, |object, depth| {
            cost += self.weights[piece * self.objects + object] * (depth + self.contact_cost)
        });
        cost
    }

    /// The cheapest coordinate within `span` on the line through `at`, and its cost.
    /// Each region's cost is concave where it is not zero, so only their edges need trying.
    pub fn search_line(&mut self, piece: usize, at: [f32; 2], axis: usize, [from, to]: [f32; 2]) -> (f32, f32) {
        let ([starts, ends], across) = (&self.closed, at[1 - axis]);
        let weights = &self.weights[piece * self.objects..][..self.objects];
        let mut count = 0;
        for offset in (0..starts[X].len()).step_by(self.objects) {
            let sides = starts[1 - axis][offset..].iter().zip(&ends[1 - axis][offset..]);
            for ((&weight, (near, far)), (&start, &end)) in
                weights.iter().zip(sides).zip(starts[axis][offset..].iter().zip(&ends[axis][offset..]))
            {
                let depth = least(across - near, far - across);
                self.crossed[count] = [start, end, depth, weight];
                count += usize::from(least(depth, least(to - start, end - from)) > 0.0);
            }
        }
        let crossed = &self.crossed[..count];
        self.stops.clear();
        self.stops.extend([from, to]);
        self.stops.extend(crossed.iter().flat_map(|region| [most(region[0], from), least(region[1], to)]));
        self.stops.resize(self.stops.len().next_multiple_of(LANES), from);

        let mut best = (at[axis], f32::INFINITY);
        for stops in self.stops.as_chunks::<LANES>().0 {
            let mut costs = [0.0f32; LANES];
            for &[start, end, depth, weight] in crossed {
                for (cost, stop) in costs.iter_mut().zip(stops) {
                    let along = least(stop - start, end - stop);
                    *cost += if along > 0.0 { weight * (least(along, depth) + self.contact_cost) } else { 0.0 };
                }
            }
            for (&stop, cost) in stops.iter().zip(costs) {
                if cost < best.1 {
                    best = (stop, cost);
                }
            }
        }
        best
    }
}

/// Unlike `f32::min`, this compiles to one instruction.
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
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
