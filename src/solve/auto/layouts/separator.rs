//! Drives overlaps out by guided local search: pairs that keep overlapping grow heavier until something else gives way.
//! Guided local search is from Voudouris and Tsang (1999).

use super::field::{Field, Place};
use crate::layout::{AXES, X, Y};
use crate::problem::Problem;
use fastrand::Rng;

/// A line search spans at most this many pieces, which keeps it quick in a large room.
const PIECES_IN_REACH: f32 = 14.0;
/// Beside the piece's own place, and one more for each further pose.
const RANDOM_STARTS: usize = 2;
/// As a share of a typical piece's size.
const CONTACT_COST: f32 = 0.1;
/// Each sweep, weights decay, and those of offending pairs grow; the worst pair gets all of the extra growth.
/// Slow change matters: ten times faster gives layouts about 5% higher.
const WEIGHT_DECAY: f32 = 0.995;
const LEAST_GROWTH: f32 = 1.02;
const EXTRA_GROWTH: f32 = 0.1;

pub struct Separator {
    pub field: Field,
    pub random: Rng,
    offenders: Vec<usize>,
    /// Those of `offenders` that have not moved yet in this sweep.
    waiting: usize,
    /// Pairs whose weight is above one.
    heavy: Vec<(usize, usize)>,
    /// Pieces that must keep their first pose.
    pub unturned: Vec<bool>,
    reach: [f32; 2],
    pub work: usize,
}

impl Separator {
    pub fn new(problem: &Problem, height: i64, seed: u64) -> Option<Self> {
        let mut field = Field::new(problem, height)?;
        let count = field.poses.len();
        let typical = AXES
            .map(|s| field.poses.iter().map(|poses| poses[0].size[s] + poses[0].high[s]).sum::<f32>() / count as f32);
        field.contact_cost = CONTACT_COST * typical[X].min(typical[Y]);
        Some(Self {
            field,
            random: Rng::with_seed(seed),
            offenders: Vec::new(),
            waiting: 0,
            heavy: Vec::new(),
            unturned: vec![false; count],
            reach: typical.map(|size| (size * PIECES_IN_REACH / 2.0).ceil()),
            work: 0,
        })
    }

    /// Takes the height out at a random level, and starts afresh. Returns false if some piece cannot fit under it.
    pub fn lower_ceiling(&mut self, ceiling: f32, from: f32) -> bool {
        let (field, level) = (&mut self.field, self.random.f32() * from);
        field.walls[Y] = ceiling;
        for piece in 0..field.poses.len() {
            let mut place = field.places[piece];
            let mut poses = [place.pose]
                .into_iter()
                .chain(0..field.poses[piece].len())
                .filter(|&pose| pose == 0 || !self.unturned[piece]);
            let Some(pose) = poses.find(|&pose| field.fits(piece, pose)) else { return false };
            place.pose = pose;
            if place.at[Y] > level {
                place.at[Y] -= from - ceiling;
            }
            field.put(piece, field.inside(piece, place));
        }
        for (piece, object) in self.heavy.drain(..) {
            set_weight(field, piece, object, 1.0);
        }
        self.offenders = (0..field.poses.len()).collect();
        self.review();
        true
    }

    /// Moves the next offender. At the end of a sweep, returns whether all overlap is gone.
    pub fn advance(&mut self) -> Option<bool> {
        if self.waiting > 0 {
            self.waiting -= 1;
            self.relocate(self.offenders[self.waiting]);
        }
        (self.waiting == 0).then(|| {
            self.review();
            self.offenders.is_empty()
        })
    }

    fn relocate(&mut self, piece: usize) {
        let here = self.field.places[piece];
        self.field.take_in_hand(piece, here.pose);
        let mut best = (here, self.field.cost(piece, here.at));
        let (poses, mut in_hand) = (self.field.poses[piece].len(), here.pose);
        for attempt in 0..RANDOM_STARTS + poses {
            if best.1 == 0.0 {
                break;
            }
            let mut start = here;
            if attempt > 0 {
                let pose = self.random.usize(..poses);
                if attempt > 1 && !self.unturned[piece] && self.field.fits(piece, pose) {
                    start.pose = pose;
                }
                start.at = AXES.map(|s| {
                    let [from, to] = self.span(piece, start, s);
                    // Drawing a little past the walls makes places along them likelier.
                    (from + (to - from) * (1.2 * self.random.f32() - 0.1)).round().clamp(from, to)
                });
            }
            if std::mem::replace(&mut in_hand, start.pose) != start.pose {
                self.field.take_in_hand(piece, start.pose);
            }
            let found = self.descend(piece, start);
            if found.1 < best.1 {
                best = found;
            }
        }
        self.field.put(piece, best.0);
    }

    fn span(&self, piece: usize, place: Place, axis: usize) -> [f32; 2] {
        let [least, most] = self.field.range(piece, place.pose, axis);
        let from = (place.at[axis] - self.reach[axis]).min(most - 2.0 * self.reach[axis]).max(least);
        [from, (from + 2.0 * self.reach[axis]).min(most)]
    }

    /// Line searches along each axis in turn, until one gains nothing.
    fn descend(&mut self, piece: usize, mut place: Place) -> (Place, f32) {
        let (mut axis, mut cost) = (self.random.usize(..2), f32::INFINITY);
        while cost > 0.0 {
            self.work += self.field.objects + 20;
            let (coordinate, found) = self.field.search_line(piece, place.at, axis, self.span(piece, place, axis));
            if found >= cost {
                break;
            }
            (place.at[axis], cost, axis) = (coordinate, found, 1 - axis);
        }
        (place, cost)
    }

    /// Finds the pairs that still overlap, each of which holds one of the last offenders, and reweighs all pairs.
    fn review(&mut self) {
        let (field, count) = (&mut self.field, self.unturned.len());
        let mut offences: Vec<((usize, usize), f32)> = Vec::new();
        for &piece in &self.offenders {
            field.take_in_hand(piece, field.places[piece].pose);
            field.each_offence(field.places[piece].at, |object, depth| {
                offences.push(((piece.min(object), piece.max(object)), depth))
            });
        }
        offences.sort_unstable_by_key(|offence| offence.0);
        offences.dedup_by_key(|offence| offence.0);

        self.heavy.retain(|&(piece, object)| {
            let weight = (field.weights[piece * field.objects + object] * WEIGHT_DECAY).max(1.0);
            set_weight(field, piece, object, weight);
            weight > 1.0
        });
        let deepest = offences.iter().map(|offence| offence.1).fold(0.0, f32::max);
        self.offenders.clear();
        for ((piece, object), depth) in offences {
            let weight = field.weights[piece * field.objects + object];
            if weight == 1.0 {
                self.heavy.push((piece, object));
            }
            set_weight(field, piece, object, (weight * (LEAST_GROWTH + EXTRA_GROWTH * depth / deepest)).min(1e20));
            self.offenders.extend([piece, object].into_iter().filter(|&offender| offender < count));
        }
        self.offenders.sort_unstable();
        self.offenders.dedup();
        self.random.shuffle(&mut self.offenders);
        self.waiting = self.offenders.len();
    }
}

fn set_weight(field: &mut Field, piece: usize, object: usize, weight: f32) {
    field.weights[piece * field.objects + object] = weight;
    if object < field.places.len() {
        field.weights[object * field.objects + piece] = weight;
    }
}
