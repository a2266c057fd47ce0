//! The main layout search: lower the ceiling, then drive out the overlaps by guided local search.
//! Pairs that keep overlapping grow heavier until something else gives way.

use super::field::{Field, Place};
use super::{Board, Strategy};
use crate::layout::{AXES, X, Y};
use crate::problem::Problem;
use crate::solve::{Source, tune};
use fastrand::Rng;

/// The weights take four bytes for each pair.
const MOST_PAIRS: usize = 16_000_000;
/// Objects looked at in one step.
const STEP_WORK: usize = 60_000;
/// A line search spans at most this many pieces, which keeps it quick in a large room.
const PIECES_IN_REACH: f32 = 14.0;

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
    patience: f64,
    least_ambition: f64,
}

struct Separator {
    field: Field,
    random: Rng,
    offenders: Vec<usize>,
    /// Those of `offenders` that have not moved yet in this sweep.
    waiting: usize,
    /// Pairs whose weight is above one.
    heavy: Vec<(usize, usize)>,
    /// Pieces that must keep their first pose.
    unturned: Vec<bool>,
    reach: [f32; 2],
    work: usize,
    starts: usize,
    growth: [f32; 2],
    decay: f32,
}

impl Separator {
    fn new(problem: &Problem, height: i64, seed: u64) -> Option<Self> {
        let mut field = Field::new(problem, height)?;
        let count = field.poses.len();
        let typical = AXES
            .map(|s| field.poses.iter().map(|poses| poses[0].size[s] + poses[0].high[s]).sum::<f32>() / count as f32);
        field.contact_cost = tune("CC", 0.1) as f32 * typical[X].min(typical[Y]);
        Some(Self {
            field,
            random: Rng::with_seed(seed),
            offenders: Vec::new(),
            waiting: 0,
            heavy: Vec::new(),
            unturned: vec![false; count],
            reach: typical.map(|size| (size * PIECES_IN_REACH / 2.0).ceil()),
            work: 0,
            starts: tune("ST", 2.0) as usize,
            growth: [tune("G0", 1.02) as f32, tune("G1", 0.1) as f32],
            decay: tune("DE", 0.995) as f32,
        })
    }

    /// Takes the height out at a random level, and starts afresh. Returns false if some piece cannot fit under it.
    fn lower_ceiling(&mut self, ceiling: f32, from: f32) -> bool {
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
    fn advance(&mut self) -> Option<bool> {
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
        for attempt in 0..=self.starts + poses - 1 {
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
            let weight = (field.weights[piece * field.objects + object] * self.decay).max(1.0);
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
            set_weight(field, piece, object, (weight * (self.growth[0] + self.growth[1] * depth / deepest)).min(1e20));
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

impl<'a> OverlapSearch<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Option<Self> {
        let free = problem.pieces.iter().filter(|piece| piece.pin.is_none()).count();
        let search = Self {
            problem,
            separator: None,
            seed,
            rival: i64::MAX,
            ambition: tune("AM", 0.02),
            sweeps_left: 0,
            failures: 0,
            patience: tune("PA", 4000.0),
            least_ambition: tune("LA", 0.004),
        };
        (free * (problem.pieces.len() + problem.blocks.len()) <= MOST_PAIRS).then_some(search)
    }
}

impl Strategy for OverlapSearch<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        if self.separator.is_none() {
            self.separator = Separator::new(self.problem, board.height(), self.seed);
        }
        let Some(separator) = &mut self.separator else { return 0.0 };
        if self.rival != board.height() || self.sweeps_left == 0 {
            if self.rival == board.height() {
                self.failures += 1;
                self.ambition = (self.ambition / 2.0).max(self.least_ambition / 4.0);
            }
            let best = board.best();
            self.rival = self.problem.height(&best);
            let ambition = self.ambition.max(self.least_ambition * separator.random.f64());
            let target = (self.rival - (self.rival as f64 * ambition).max(1.0) as i64).max(board.bound());
            let grain = separator.field.grain;
            separator.field.load(&best);
            if !separator.lower_ceiling((target / grain) as f32, (self.rival / grain) as f32) {
                return 0.0;
            }
            self.sweeps_left =
                (self.patience * if self.failures < 3 { 0.05 } else { (self.failures - 2) as f64 }) as u64;
        }
        separator.work = 0;
        while separator.work < STEP_WORK && self.sweeps_left > 0 {
            let Some(separated) = separator.advance() else { continue };
            board.count_nodes(1);
            self.sweeps_left -= 1;
            if separated {
                board.offer(separator.field.spots(self.problem), Source::Heuristic);
                self.sweeps_left = 0;
            }
        }
        1.0
    }
}

/// Tries each turned piece of the best layout in its first pose, letting the others make room under the same height.
pub fn turn_back(board: &Board<'_>, seed: u64) {
    /// In sweeps, for each piece.
    const PATIENCE: usize = 400;
    let (problem, height) = (board.problem, board.height());
    let Some(mut separator) = OverlapSearch::new(problem, seed).and_then(|_| Separator::new(problem, height, seed))
    else {
        return;
    };
    let (mut spots, ceiling) = (board.best(), separator.field.walls[Y]);
    for piece in 0..separator.unturned.len() {
        separator.field.load(&spots);
        separator.unturned = separator.field.places.iter().map(|place| place.pose == 0).collect();
        if !std::mem::replace(&mut separator.unturned[piece], true) && separator.lower_ceiling(ceiling, ceiling) {
            let sweeps = std::iter::from_fn(|| (!board.stop.requested()).then(|| separator.advance())).flatten();
            if sweeps.take(PATIENCE).any(|separated| separated) {
                spots = separator.field.spots(problem);
                board.restate(spots.clone());
            }
        }
    }
}
