//! Drives overlaps out by guided local search: pairs that keep overlapping grow heavier until something else gives way.
//! Guided local search is from Voudouris and Tsang (1999).

use super::field::{Field, Place};
use crate::layout::{AXES, X, Y};
use crate::problem::Problem;
use fastrand::Rng;

/// A line search spans at most this many items, which keeps it quick in a large room.
const PIECES_IN_REACH: f32 = 14.0;
/// Beside the item's own place, and one more for each further pose.
const RANDOM_STARTS: usize = 2;
/// As a share of a typical item's size.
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
    /// Items that must keep their first pose.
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

    /// Takes the height out at a random level, and starts afresh. Returns false if some item cannot fit under it.
    pub fn lower_ceiling(&mut self, ceiling: f32, from: f32) -> bool {
        let (field, level) = (&mut self.field, self.random.f32() * from);
        field.walls[Y] = ceiling;
        for item in 0..field.poses.len() {
            let mut place = field.places[item];
            let mut poses = [place.pose]
                .into_iter()
                .chain(0..field.poses[item].len())
                .filter(|&pose| pose == 0 || !self.unturned[item]);
            let Some(pose) = poses.find(|&pose| field.fits(item, pose)) else { return false };
            place.pose = pose;
            if place.at[Y] > level {
                place.at[Y] -= from - ceiling;
            }
            field.put(item, field.inside(item, place));
        }
        for (item, object) in self.heavy.drain(..) {
            set_weight(field, item, object, 1.0);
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

    fn relocate(&mut self, item: usize) {
        let here = self.field.places[item];
        self.field.take_in_hand(item, here.pose);
        let mut best = (here, self.field.cost(item, here.at));
        let (poses, mut in_hand) = (self.field.poses[item].len(), here.pose);
        for attempt in 0..RANDOM_STARTS + poses {
            if best.1 == 0.0 {
                break;
            }
            let mut start = here;
            if attempt > 0 {
                let pose = self.random.usize(..poses);
                if attempt > 1 && !self.unturned[item] && self.field.fits(item, pose) {
                    start.pose = pose;
                }
                start.at = AXES.map(|s| {
                    let [from, to] = self.span(item, start, s);
                    // Drawing a little past the walls makes places along them likelier.
                    (from + (to - from) * (1.2 * self.random.f32() - 0.1)).round().clamp(from, to)
                });
            }
            if std::mem::replace(&mut in_hand, start.pose) != start.pose {
                self.field.take_in_hand(item, start.pose);
            }
            let found = self.descend(item, start);
            if found.1 < best.1 {
                best = found;
            }
        }
        self.field.put(item, best.0);
    }

    fn span(&self, item: usize, place: Place, axis: usize) -> [f32; 2] {
        let [least, most] = self.field.range(item, place.pose, axis);
        let from = (place.at[axis] - self.reach[axis]).min(most - 2.0 * self.reach[axis]).max(least);
        [from, (from + 2.0 * self.reach[axis]).min(most)]
    }

    /// Line searches along each axis in turn, until one gains nothing.
    fn descend(&mut self, item: usize, mut place: Place) -> (Place, f32) {
        let (mut axis, mut cost) = (self.random.usize(..2), f32::INFINITY);
        while cost > 0.0 {
            self.work += self.field.objects + 20;
            let (coordinate, found) = self.field.search_line(item, place.at, axis, self.span(item, place, axis));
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
        for &item in &self.offenders {
            field.take_in_hand(item, field.places[item].pose);
            field.each_offence(field.places[item].at, |object, depth| {
                offences.push(((item.min(object), item.max(object)), depth))
            });
        }
        offences.sort_unstable_by_key(|offence| offence.0);
        offences.dedup_by_key(|offence| offence.0);

        self.heavy.retain(|&(item, object)| {
            let weight = (field.weights[item * field.objects + object] * WEIGHT_DECAY).max(1.0);
            set_weight(field, item, object, weight);
            weight > 1.0
        });
        let deepest = offences.iter().map(|offence| offence.1).fold(0.0, f32::max);
        self.offenders.clear();
        for ((item, object), depth) in offences {
            let weight = field.weights[item * field.objects + object];
            if weight == 1.0 {
                self.heavy.push((item, object));
            }
            set_weight(field, item, object, (weight * (LEAST_GROWTH + EXTRA_GROWTH * depth / deepest)).min(1e20));
            self.offenders.extend([item, object].into_iter().filter(|&offender| offender < count));
        }
        self.offenders.sort_unstable();
        self.offenders.dedup();
        self.random.shuffle(&mut self.offenders);
        self.waiting = self.offenders.len();
    }
}

fn set_weight(field: &mut Field, item: usize, object: usize, weight: f32) {
    field.weights[item * field.objects + object] = weight;
    if object < field.places.len() {
        field.weights[object * field.objects + item] = weight;
    }
}
