//! Fits items in under every rule. What stands is always legal: the search lifts a few items, puts back as many as
//! it can, and wants those most that have long been left out.
//! That is ruin and recreate (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000).

use super::aisles::Sketcher;
use super::floor::{Floor, Passages};
use super::moves::MOST_POLISHED;
use super::pulls::Pulls;
use crate::layout::{AXES, Rect, Y};
use crate::problem::{Plan, Problem, Spot};
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;
use crate::stop::Stop;
use fastrand::Rng;
use std::time::{Duration, Instant};

const STEP_WORK: usize = 2_000_000;
const MOST_LIFTED: usize = 7;
/// Beside those that were lifted, an attempt tries this many that were left out before.
const MOST_RETRIED: usize = 3;
/// In each attempt, an item that is left out gains this share of its area in urgency.
const URGENCY_GROWTH: f64 = 0.003;
/// After a success, the ceiling comes down by up to this share.
const AMBITION: f64 = 0.01;
/// A partial layout is taken as it is after this many attempts without gain, for each item.
const PATIENCE: usize = 3000;
/// Even when no time is left, a partial layout gets this much.
const LEAST_TIME: Duration = Duration::from_millis(200);

pub struct Filling<'a> {
    floor: Floor<'a>,
    random: Rng,
    pulls: Pulls,
    /// The items that have not had their first try. The last is next.
    untried: Vec<usize>,
    urgencies: Vec<f64>,
    /// In a partial layout under a limit on moves, leaving one of these out counts as moving it.
    residents: Vec<usize>,
}

impl<'a> Filling<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self::starting(problem, seed, problem.most_moves.is_some())
    }

    /// With the aisles that are laid now.
    fn starting(problem: &'a Problem, seed: u64, from_homes: bool) -> Self {
        let mut floor = Floor::new(problem);
        problem.aisles.iter().for_each(|aisles| _ = floor.lay(&aisles.laid_now));
        if from_homes {
            problem.free().for_each(|item| _ = send_home(&mut floor, item));
        }
        Self::on(floor, seed)
    }

    /// From some items that stand legally among some laid aisles.
    fn resuming(problem: &'a Problem, spots: &[Option<Spot>], laid: &[Rect<i64>], seed: u64) -> Self {
        let mut floor = Floor::new(problem);
        floor.lay(laid);
        problem.free().for_each(|item| floor.set(item, spots[item]));
        floor.find_berths();
        floor.commit();
        Self { untried: Vec::new(), ..Self::on(floor, seed) }
    }

    fn on(floor: Floor<'a>, seed: u64) -> Self {
        let problem = floor.problem;
        let mut untried: Vec<usize> = problem.free().filter(|&item| !floor.stands(item)).collect();
        let is_ruled = |item: usize| problem.objects[item].poses[0].is_held() || !floor.spacings[item].is_empty();
        let rank = |item: usize| (is_ruled(item), problem.objects[item].area().to_bits());
        untried.sort_by_key(|&item| rank(item));
        let urgencies = problem.items().iter().map(|item| item.area()).collect();
        let (random, pulls) = (Rng::with_seed(seed), Pulls::default());
        let mut filling = Self { floor, random, pulls, untried, urgencies, residents: Vec::new() };
        filling.lift_cut_off();
        filling
    }

    fn standing(&self) -> impl Iterator<Item = usize> {
        self.floor.free.iter().copied().filter(|&item| self.floor.spot(item).is_some())
    }

    fn area(&self) -> f64 {
        self.standing().map(|item| self.floor.problem.objects[item].area()).sum()
    }

    fn keeps_to_the_moves(&self) -> bool {
        let evicted = || self.residents.iter().filter(|&&item| self.floor.spot(item).is_none()).count();
        self.floor.problem.most_moves.is_none_or(|most| self.floor.moves + evicted() <= most)
    }

    fn absent(&self) -> Vec<usize> {
        self.floor.free.iter().copied().filter(|&item| self.floor.spot(item).is_none()).collect()
    }

    fn lift_cut_off(&mut self) -> bool {
        lift_cut_off(&mut self.floor)
    }

    /// Puts an item as near as it goes to a point, in its best pose. `leaning` weighs the two axes.
    fn place(&mut self, item: usize, point: [i64; 2], leaning: [f64; 2], passages: Passages) -> bool {
        let object = &self.floor.problem.objects[item];
        if self.floor.problem.most_moves.is_some() && object.is_placed {
            let must_stay = !self.floor.may_move_another();
            let has_stayed = (must_stay || self.random.u8(..4) > 0) && send_home(&mut self.floor, item);
            if has_stayed || must_stay {
                return has_stayed;
            }
        }
        let (first, count) = (self.random.usize(..object.poses.len()), object.poses.len());
        let (mut best, mut limit) = (None, f64::INFINITY);
        for pose in (first..count).chain(0..first).take(if self.random.u8(..8) == 0 { 1 } else { count }) {
            let size = object.poses[pose].footprint.size;
            self.pulls.clear();
            self.pulls.add(AXES.map(|s| (point[s] - size[s] / 2) as f64), leaning);
            self.pulls.balance();
            if let Some((spot, cost)) = self.floor.cheapest(item, pose, &self.pulls, limit, passages) {
                (best, limit) = (Some(spot), cost);
            }
        }
        self.floor.set(item, best);
        best.is_some()
    }

    /// The first try of an item leaves a way all round it, if there is room for that.
    fn try_first(&mut self, item: usize) {
        let mark = self.floor.mark();
        let _ =
            [Passages::ALL, Passages::NONE].into_iter().any(|passages| self.place(item, [0; 2], [0.1, 1.0], passages));
        let has_pins = self.floor.free.len() < self.floor.spots().len();
        if (has_pins || self.untried.is_empty()) && !self.lift_cut_off() {
            self.floor.undo_to(mark);
        }
        self.floor.commit();
    }

    /// Where to make room for an item: by its home, by what it must be near, or anywhere.
    fn place_of_ruin(&mut self, wanted: usize) -> [i64; 2] {
        let problem = self.floor.problem;
        let partner = self.random.choice(&self.floor.spacings[wanted]).map(|spacing| spacing.partner(wanted));
        let home = problem.objects[wanted].home.filter(|_| problem.most_moves.is_some());
        let standing = self.random.choice(&self.floor.free).and_then(|&item| self.floor.spot(item));
        let hint = partner.and_then(|it| self.floor.spot(it)).or(home).filter(|_| self.random.bool()).or(standing);
        let anywhere = [problem.width, self.floor.ceiling].map(|wall| self.random.i64(0..=wall));
        hint.filter(|_| self.random.u8(..4) > 0).map_or(anywhere, |spot| spot.at)
    }

    fn attempt(&mut self, absent: &[usize]) {
        let (problem, mark) = (self.floor.problem, self.floor.mark());
        let mut items = self.random.choose_multiple(absent.iter().copied(), MOST_RETRIED);
        let (retried, point) = (items.len(), self.place_of_ruin(items[0]));
        self.floor.add_nearest(point, self.random.usize(1..=MOST_LIFTED), &mut items);
        if !self.floor.may_move_another() {
            let has_moved = |&item: &usize| self.floor.spot(item).is_some_and(|spot| problem.has_moved(item, spot));
            let moved: Vec<usize> =
                self.floor.free.iter().copied().filter(|it| has_moved(it) && !items.contains(it)).collect();
            items.extend(self.random.choice(moved));
        }
        items[retried..].iter().for_each(|&item| self.floor.set(item, None));
        let (noise, random) = (3.0 * self.random.f64(), &mut self.random);
        items.sort_by_cached_key(|&item| (-1e6 * (self.urgencies[item].ln() + noise * random.f64())) as i64);

        let walls = [problem.width, self.floor.ceiling];
        let corner =
            if self.random.bool() { [0; 2] } else { walls.map(|wall| if self.random.bool() { wall } else { 0 }) };
        let leaning = if self.random.u8(..4) == 0 { [1.0, 0.2] } else { [0.2, 1.0] };
        let target = if problem.has_planning_rules() && self.random.u8(..8) == 0 { point } else { corner };
        for item in items {
            let keeps_some = problem.walkway.is_some() && self.random.bool();
            let passages =
                if keeps_some { Passages(self.random.u64(..) | self.random.u64(..)) } else { Passages::NONE };
            let _ = self.place(item, target, leaning, passages)
                || (keeps_some && self.place(item, target, leaning, Passages::NONE));
        }
        let urgency = |this: &Self, items: &[usize]| items.iter().map(|&item| this.urgencies[item]).sum::<f64>();
        let is_no_worse =
            |this: &Self| urgency(this, &this.absent()) <= urgency(this, absent) && this.keeps_to_the_moves();
        if is_no_worse(self) && self.lift_cut_off() && is_no_worse(self) {
            self.floor.commit();
        } else {
            self.floor.undo_to(mark);
        }
        for &item in absent {
            self.urgencies[item] += URGENCY_GROWTH * problem.objects[item].area();
        }
    }

    /// One try. Returns the layout, once everything stands.
    fn advance(&mut self) -> Option<Vec<Spot>> {
        self.floor.work += 100 + 10 * self.floor.free.len();
        match (self.untried.pop(), self.absent()) {
            (Some(item), _) => self.try_first(item),
            (None, absent) if !absent.is_empty() => self.attempt(&absent),
            // Homes can shut a pin in, and some item must then make way.
            _ if !self.lift_cut_off() => self.floor.set(*self.random.choice(&self.floor.free)?, None),
            _ => return self.floor.layout(),
        }
        None
    }

    /// Lifts what no longer fits under a height.
    fn lower_ceiling(&mut self, height: i64) {
        self.floor.ceiling = height;
        for item in self.floor.free.clone() {
            let object = &self.floor.problem.objects[item];
            self.urgencies[item] = object.area();
            if self.floor.spot(item).is_some_and(|spot| object.envelope(spot).max[Y] > height) {
                self.floor.set(item, None);
            }
        }
        self.floor.commit();
    }
}

/// Returns false if a pin is cut off, which lifting others does not mend for sure.
pub fn lift_cut_off(floor: &mut Floor<'_>) -> bool {
    let (pins, free): (Vec<usize>, Vec<usize>) =
        floor.cut_off().into_iter().partition(|&item| floor.problem.objects[item].pin.is_some());
    free.into_iter().for_each(|item| floor.set(item, None));
    pins.is_empty()
}

pub fn send_home(floor: &mut Floor<'_>, item: usize) -> bool {
    let home = floor.problem.objects[item].home.filter(|&home| floor.is_legal(item, home));
    home.inspect(|&home| floor.set(item, Some(home))).is_some()
}

impl Strategy for Filling<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let problem = board.problem;
        let is_beaten = |height: &i64| problem.objective.is_height() && *height <= self.floor.ceiling;
        if let Some(height) = board.cost().map(|cost| cost.on_grid() as i64).filter(is_beaten) {
            if let Some(best) = board.best().filter(|_| self.untried.is_empty() || problem.laying().is_some()) {
                self.untried.clear();
                self.floor.load(&best);
            }
            let drop = (height as f64 * AMBITION * self.random.f64().powi(2)) as i64;
            self.lower_ceiling((height - drop.max(1)).max(board.bound() as i64));
        }
        self.floor.work = 0;
        while self.floor.work < STEP_WORK {
            board.count_nodes(1);
            let Some(spots) = self.advance() else { continue };
            let free = &self.floor.free;
            let polished = (free.len() <= MOST_POLISHED && problem.aisles.is_none())
                .then(|| problem.polished(&spots, free, || true, |it| it.pull_loose()))
                .flatten();
            let polished = polished.filter(|polished| problem.admits(polished));
            board.offer(
                Plan { spots: polished.unwrap_or(spots), aisles: self.floor.laid().to_vec() },
                Source::Heuristic,
            );
            break;
        }
        1.0
    }
}

/// The legal layout with the most body area that the time allows to find. Some items may have no spot.
/// With it come its laid aisles.
pub fn fullest(problem: &Problem, seed: u64, time: Duration, stop: &Stop) -> (Vec<Option<Spot>>, Vec<Rect<i64>>) {
    let started = Instant::now();
    let is_late = || stop.requested() || started.elapsed() >= time.max(LEAST_TIME);
    let mut best: Vec<Option<Spot>> = problem.items().iter().map(|item| item.pinned_spot()).collect();
    let mut laid = Vec::new();
    let mut most = 0.0;
    let mut record = |filling: &mut Filling<'_>| {
        let gains = filling.area() > most && filling.keeps_to_the_moves() && filling.floor.cut_off().is_empty();
        if gains {
            best = filling.floor.spots().to_vec();
            laid = filling.floor.laid().to_vec();
            most = filling.area();
        }
        gains
    };

    // The user's own arrangement may hold more than any fresh one.
    let mut starts = vec![Filling::starting(problem, seed, true)];
    match problem.most_moves {
        Some(_) => starts[0].residents = starts[0].standing().collect(),
        None if starts[0].area() > 0.0 => starts.push(Filling::starting(problem, seed, false)),
        None => {}
    }
    if problem.laying().is_some() {
        let mut sketcher = Sketcher::new(problem, seed);
        while !stop.requested() && started.elapsed() < time.max(LEAST_TIME) / 2 {
            sketcher.try_one();
        }
        let residents = starts[0].residents.clone();
        let resumed = sketcher.pool.first().map(|it| Filling::resuming(problem, &it.spots, &it.laid, seed));
        starts.extend(resumed.map(|filling| Filling { residents, ..filling }));
    }
    for filling in &mut starts {
        record(filling);
        while !filling.untried.is_empty() && !is_late() {
            filling.advance();
        }
        filling.lift_cut_off();
        record(filling);
    }
    if let Some(filling) = starts.iter_mut().max_by(|a, b| a.area().total_cmp(&b.area())) {
        let (mut idle, mut is_whole) = (0, false);
        while !is_whole && !is_late() && idle <= PATIENCE * filling.floor.free.len() {
            is_whole = filling.advance().is_some();
            idle = if record(filling) { 0 } else { idle + 1 };
        }
    }
    (best, laid)
}

/// The items' spots after some work on fitting in those that a floor lacks.
pub fn fuller(floor: &Floor<'_>, seed: u64, work: usize) -> Vec<Option<Spot>> {
    let mut filling = Filling::resuming(floor.problem, floor.spots(), floor.laid(), seed);
    while filling.floor.work < work && !filling.absent().is_empty() {
        filling.advance();
    }
    filling.floor.spots().to_vec()
}
