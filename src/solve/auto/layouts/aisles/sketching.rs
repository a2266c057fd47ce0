//! Judges many networks of aisles by a quick greedy plan for each, and breeds new ones from the best.

use super::super::filling;
use super::super::floor::Floor;
use super::super::moves::Mover;
use crate::layout::Rect;
use crate::problem::{Plan, Problem, Spot};

const MOST_KEPT: usize = 24;
/// Of all networks, once the pool is full.
const FRESH_SHARE: f64 = 0.25;
/// Of the new networks.
const COMB_SHARE: f64 = 0.5;
/// An item that finds no spot goes earlier by this factor next time.
const URGENCY_GROWTH: f64 = 1.5;
const URGENCY_DECAY: f64 = 0.9;
/// For each item, the work that may go into completing a sketch that lacks few.
const REPAIR_WORK: usize = 100_000;

#[derive(Clone)]
pub struct Sketch {
    pub spots: Vec<Option<Spot>>,
    pub laid: Vec<Rect<i64>>,
    /// The body area of the items that have no spot.
    pub missing: f64,
    pub excess: f64,
}

pub struct Sketcher<'a> {
    mover: Mover<'a>,
    /// The best first. No two have nearly the same lanes.
    pub pool: Vec<Sketch>,
    urgencies: Vec<f64>,
}

impl Sketch {
    pub fn plan(&self) -> Option<Plan> {
        Some(Plan { spots: self.spots.iter().copied().collect::<Option<_>>()?, aisles: self.laid.clone() })
    }

    fn is_like(&self, other: &Self) -> bool {
        let is_near = |own: &Rect<i64>, others: &Rect<i64>| {
            let across = 1 - own.lengthwise();
            own.lengthwise() == others.lengthwise() && (own.min[across] - others.min[across]).abs() < own.width() / 2
        };
        self.laid.len() == other.laid.len() && self.laid.iter().all(|own| other.laid.iter().any(|it| is_near(own, it)))
    }

    fn beats(&self, other: &Self) -> bool {
        (self.missing, self.excess) < (other.missing, other.excess)
    }
}

impl<'a> Sketcher<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self {
            mover: Mover::new(Floor::new(problem), seed),
            pool: Vec::new(),
            urgencies: vec![1.0; problem.items().len()],
        }
    }

    /// Tries one network, and returns the work that it took.
    pub fn try_one(&mut self) -> usize {
        self.mover.floor.work = 3000;
        let mark = self.mover.floor.mark();
        if let Some(laid) = self.any_network().filter(|laid| self.mover.floor.lay(laid) && self.joins_what_is_fixed()) {
            let sketch = self.sketch(laid);
            self.keep(sketch);
        }
        self.mover.floor.undo_to(mark);
        self.mover.floor.work
    }

    fn joins_what_is_fixed(&self) -> bool {
        let floor = &self.mover.floor;
        let Some(berths) = &floor.berths else { return false };
        let has_berth = |&end: &usize| !floor.stands(end) || !berths.of(end).is_empty();
        berths.aisles.trips.iter().flatten().all(has_berth) && floor.stranded().is_empty()
    }

    pub fn keep(&mut self, sketch: Sketch) {
        let is_beaten = self.pool.iter().any(|other| other.is_like(&sketch) && !sketch.beats(other));
        if sketch.missing.is_finite() && !is_beaten {
            self.pool.retain(|other| !other.is_like(&sketch));
            self.pool.insert(self.pool.partition_point(|other| other.beats(&sketch)), sketch);
            self.pool.truncate(MOST_KEPT);
        }
    }

    /// A new one, or one of the pool with a lane or two changed.
    fn any_network(&mut self) -> Option<Vec<Rect<i64>>> {
        let (problem, random) = (self.mover.floor.problem, &mut self.mover.random);
        let maker = self.mover.lanes.as_mut()?;
        // Where few items may move, the lanes must mostly go round the others.
        let fixed = maker.blockers.len();
        if problem.most_moves.is_some() {
            let share = random.f64().sqrt();
            let homes = problem.items().iter().filter_map(|item| Some(item.envelope(item.home?)));
            maker.blockers.extend(homes.filter(|_| random.f64() < share));
        }
        let fresh_share = if self.pool.len() < MOST_KEPT { 0.5 } else { FRESH_SHARE };
        let parent = self.pool.get((random.f64().powi(3) * self.pool.len() as f64) as usize);
        let parent = parent.filter(|_| random.f64() >= fresh_share);
        let is_bred = parent.is_some();
        let mut laid = match parent {
            Some(parent) => parent.laid.clone(),
            None if random.u8(..16) == 0 => problem.aisles.as_ref()?.laid_now.clone(),
            None if random.f64() < COMB_SHARE => maker.comb(random),
            None => Vec::new(),
        };
        let mut count = laid.len();
        match (random.choice(0..laid.len()), random.u8(..8)) {
            (None, _) => count = maker.most - (random.f64().powi(2) * (maker.most + 1) as f64) as usize,
            (Some(_), 0) => {}
            _ if !is_bred => {}
            (Some(index), 1..4) => {
                let (along, reach) = (laid[index].lengthwise(), 2 * maker.width);
                let far = maker.any_offset(along, &laid, random) - laid[index].min[1 - along];
                let by = if far.abs() <= reach { far } else { random.i64(-reach..=reach) / 2 };
                laid = maker.slid(&laid, index, by).unwrap_or(laid);
            }
            (Some(_), _) => {
                (0..random.usize(..3).min(count)).for_each(|_| _ = laid.remove(random.usize(..laid.len())));
                count = (count + random.usize(..3)).saturating_sub(random.usize(..2)).min(maker.most);
            }
        }
        let is_rooted = maker.complete(&mut laid, count, random);
        maker.blockers.truncate(fixed);
        is_rooted.then_some(laid)
    }

    /// Next is always the item with the heaviest links to what stands, give or take chance and urgency.
    fn sketch(&mut self, laid: Vec<Rect<i64>>) -> Sketch {
        let problem = self.mover.floor.problem;
        let mut waiting = self.mover.floor.free.clone();
        if problem.most_moves.is_some() {
            waiting.retain(|&item| !filling::send_home(&mut self.mover.floor, item));
        }
        let floor = &self.mover.floor;
        let to_standing =
            |item: usize| floor.ties[item].iter().filter(|it| floor.stands(it.other)).map(|it| it.weight).sum();
        let mut appeal: Vec<f64> = (0..problem.objects.len()).map(to_standing).collect();
        let luck: Vec<f64> =
            self.urgencies.iter().map(|urgency| urgency * (0.7 + 0.6 * self.mover.random.f64())).collect();
        let to_beat =
            self.pool.get(MOST_KEPT - 1).filter(|worst| worst.missing == 0.0).map_or(f64::INFINITY, |it| it.excess);
        let traffic = self.mover.traffic.clone();
        let rank = |item: usize, appeal: &[f64]| luck[item] * (1.0 + appeal[item] + traffic[item] / 2.0);
        while let Some(next) =
            (0..waiting.len()).max_by(|&a, &b| rank(waiting[a], &appeal).total_cmp(&rank(waiting[b], &appeal)))
        {
            let item = waiting.swap_remove(next);
            let anywhere = [problem.width, problem.ceiling].map(|wall| self.mover.random.i64(0..=wall));
            let spot = self.mover.cheapest_spot(item, Spot { at: anywhere, pose: 0 }, f64::INFINITY);
            self.mover.floor.set(item, spot);
            self.urgencies[item] =
                (self.urgencies[item] * if spot.is_some() { URGENCY_DECAY } else { URGENCY_GROWTH }).clamp(1.0, 1e6);
            self.mover.floor.ties[item].iter().for_each(|tie| appeal[tie.other] += tie.weight);
            if self.mover.floor.excess > to_beat {
                break;
            }
        }
        self.repaired(laid, to_beat)
    }

    /// Lifts what is cut off, and tries to fit in the rest if the sketch is promising.
    fn repaired(&mut self, laid: Vec<Rect<i64>>, to_beat: f64) -> Sketch {
        let floor = &mut self.mover.floor;
        let problem = floor.problem;
        let missing = |floor: &Floor<'_>| {
            floor.free.iter().filter(|&&it| !floor.stands(it)).map(|&it| problem.objects[it].area()).sum::<f64>()
        };
        let is_hopeless = floor.excess > to_beat || !filling::lift_cut_off(floor);
        let least_missing = self.pool.get(MOST_KEPT / 4).map_or(f64::INFINITY, |it| it.missing);
        let typical_area = problem.items().iter().map(|item| item.area()).sum::<f64>() / problem.items().len() as f64;
        if !is_hopeless && missing(floor) > 0.0 && missing(floor) <= least_missing + typical_area {
            let work = REPAIR_WORK * floor.free.len();
            let filled = filling::fuller(floor, self.mover.random.u64(..), work);
            floor.work += work / 2;
            floor.free.clone().into_iter().for_each(|item| floor.set(item, filled[item]));
            floor.find_berths();
        }
        let missing = if is_hopeless { f64::INFINITY } else { missing(floor) };
        Sketch { spots: floor.spots().to_vec(), laid, missing, excess: floor.excess }
    }
}
