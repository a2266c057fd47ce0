//! The search for the least transport: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over legal layouts,
//! in runs that grow longer.

use super::floor::Floor;
use super::moves::{Move, Mover};
use crate::layout::AXES;
use crate::problem::Spot;
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;
use crate::solve::task::Message;

const STEP_WORK: usize = 2_000_000;
/// In work for each item. The first run is short, so that a decent layout comes at once.
const FIRST_RUN: f64 = 750_000.0;
const RUN_GROWTH: f64 = 8.0;
/// In work for each item cubed. Beyond this length, more runs gain more than longer ones.
const USUAL_RUN: f64 = 100_000.0;
/// Temperatures as multiples of the typical cost, at shares of a run. Where things stand in the room is settled while
/// it is hot, and the last stretch only brings them to rest.
const SCHEDULE: [(f64, f64); 3] = [(0.0, 4.0), (0.9, 0.05), (1.0, 0.003)];
/// A run that the budget cuts short ends at this share of it.
const LAST_CALL: f64 = 0.995;
/// With alternatives wanted, no run takes more than this share of the budget.
const ALTERNATIVE_SHARE: f64 = 0.3;
/// Every kind of move gets at least this share of the work, so that it is noticed when it starts to pay.
const LEAST_SHARE: f64 = 0.02;
/// What a kind of move keeps of its record from one step to the next.
const MEMORY: f64 = 0.95;
/// The price of an item that is cut off changes by this factor in each step.
const PENALTY_CHANGE: f64 = 1.1;

/// For each pair of a link and an object. Measuring a layout with detours exactly is slow, so that is done less often.
const OFFER_WORK: usize = 5000;

/// How a kind of move has fared lately.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The sum of the changes in cost that it got accepted, up or down.
    stirred: f64,
    work: f64,
    /// The work that it is still owed.
    credit: f64,
}

struct Run {
    /// Its length and what is done of it, in work.
    planned: f64,
    done: f64,
    /// The share of the solve's budget that was gone when it began.
    began: f64,
    best: Vec<Spot>,
    best_excess: f64,
    is_offered: bool,
}

pub struct Annealing<'a> {
    mover: Mover<'a>,
    run: Run,
    tallies: [Tally; Move::ALL.len()],
    /// What a typical item pays for standing one place further from its partners.
    typical_cost: f64,
    /// The price of each item that no door leads to, and how many there are now.
    penalty: f64,
    cut_off: usize,
    unoffered_work: usize,
    work_between_offers: usize,
}

impl<'a> Annealing<'a> {
    /// It starts from the board's layout.
    pub fn new(board: &Board<'a>, seed: u64) -> Option<Self> {
        let (problem, start) = (board.problem, board.best()?);
        let floor = Floor::with_detours(problem, &start);
        let count = floor.free.len() as f64;
        let pitch = |item: &usize| {
            let footprint = problem.objects[*item].footprint();
            AXES.iter().map(|&s| (footprint.size[s] + footprint.extent(s)) as f64 / 4.0).sum::<f64>()
        };
        // Many ties pull against each other, so their sum grows as a random walk does.
        let pull = |item: &usize| floor.ties[*item].iter().map(|tie| tie.weight.powi(2)).sum::<f64>().sqrt();
        let mean = |measure: &dyn Fn(&usize) -> f64| floor.free.iter().map(measure).sum::<f64>() / count;
        let typical_cost = (mean(&pull) * mean(&pitch)).max(1e-3);
        let work_between_offers =
            if problem.has_detours() { OFFER_WORK * problem.links.len() * problem.barriers().len() } else { 0 };
        let mut mover = Mover::new(floor, seed);
        let run = Run::from(start, FIRST_RUN * count, board, &mut mover.floor);
        Some(Self {
            mover,
            run,
            tallies: Default::default(),
            typical_cost,
            penalty: typical_cost,
            cut_off: 0,
            unoffered_work: 0,
            work_between_offers,
        })
    }

    fn attempt(&mut self, kind: Move, temperature: f64) -> f64 {
        let mark = self.mover.floor.mark();
        let before = mark.excess + self.penalty * self.cut_off as f64;
        let limit = before - temperature * self.mover.random.f64().max(1e-12).ln();
        let made = self.mover.make(kind, limit, temperature);
        let floor = &mut self.mover.floor;
        let cut_off = made.then(|| floor.cut_off().len());
        let Some(cut_off) = cut_off.filter(|&count| floor.excess + self.penalty * count as f64 <= limit) else {
            floor.undo_to(mark);
            return 0.0;
        };
        floor.commit();
        let stirred = (floor.excess - mark.excess).abs();
        floor.review();
        self.cut_off = cut_off;
        if cut_off == 0 && floor.excess < self.run.best_excess - 0.5 {
            self.run.best.iter_mut().zip(floor.spots()).for_each(|(best, spot)| *best = spot.unwrap_or(*best));
            (self.run.best_excess, self.run.is_offered) = (floor.excess, false);
        }
        stirred
    }

    /// Shares out one step's work by how much each kind has stirred for the work that it took.
    fn share_work(&mut self) {
        let yields = Move::ALL.map(|kind| {
            let Tally { stirred, work, .. } = self.tallies[kind as usize];
            kind.merit() * (stirred / (work + 1.0)).powf(0.3)
        });
        let total = yields.iter().sum::<f64>();
        for (tally, own) in self.tallies.iter_mut().zip(yields) {
            let share = if total > 0.0 { (own / total).max(LEAST_SHARE) } else { 1.0 / yields.len() as f64 };
            tally.credit += share * STEP_WORK as f64;
            (tally.stirred, tally.work) = (tally.stirred * MEMORY, tally.work * MEMORY);
        }
    }

    /// Polishes the run's best layout, hands it in, and begins the next run from it.
    fn end_run(&mut self, board: &Board<'_>) {
        for _ in 0..if board.problem.walkway.is_some() { 4 } else { 1 } {
            self.mover.floor.load(&self.run.best);
            self.cut_off = 0;
            self.attempt(Move::Polish, 0.0);
        }
        self.run.offer(board);
        if board.settings.alternatives {
            (board.send)(Message::Alternative(self.run.best.clone()));
        }
        self.mover.favours_traffic = !board.settings.alternatives || !self.mover.favours_traffic;
        let count = self.mover.floor.free.len() as f64;
        let usual = USUAL_RUN * count.powi(3);
        let planned = (self.run.planned * RUN_GROWTH).min(usual).max(self.run.planned * 1.05);
        self.run = Run::from(std::mem::take(&mut self.run.best), planned, board, &mut self.mover.floor);
        (self.run.best_excess, self.cut_off) = (f64::INFINITY, 0);
    }
}

impl Run {
    fn from(start: Vec<Spot>, planned: f64, board: &Board<'_>, floor: &mut Floor<'_>) -> Self {
        floor.load(&start);
        Self { planned, done: 0.0, began: board.spent(), best: start, best_excess: floor.excess, is_offered: true }
    }

    /// From zero to one. A run that would outlast the budget cools faster, and so does one of several alternatives.
    fn progress(&self, board: &Board<'_>) -> f64 {
        let allowed = (LAST_CALL - self.began).min(if board.settings.alternatives { ALTERNATIVE_SHARE } else { 1.0 });
        (self.done / self.planned).max((board.spent() - self.began) / allowed.max(1.0 - LAST_CALL))
    }

    fn offer(&mut self, board: &Board<'_>) {
        let estimate = board.problem.plain_bound() as f64 + self.best_excess;
        let may_gain = board.cost().is_none_or(|best| estimate < best.on_grid() as f64 * (1.0 + 1e-9));
        if !std::mem::replace(&mut self.is_offered, true) && may_gain {
            board.offer(self.best.clone(), Source::Heuristic);
        }
    }
}

/// Falls by a steady factor between the points of the schedule.
fn scheduled(progress: f64) -> f64 {
    let stretch = usize::from(progress >= SCHEDULE[1].0);
    let [(from, hot), (to, cold)] = [SCHEDULE[stretch], SCHEDULE[stretch + 1]];
    hot * (cold / hot).powf((progress - from) / (to - from))
}

impl Strategy for Annealing<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let progress = self.run.progress(board);
        if progress >= 1.0 {
            self.end_run(board);
            return 1.0;
        }
        let temperature = self.typical_cost * scheduled(progress);
        let mut attempts = 0;
        self.share_work();
        for (index, kind) in Move::ALL.into_iter().enumerate() {
            while self.tallies[index].credit > 0.0 {
                self.mover.floor.work = 30;
                let (stirred, work) = (self.attempt(kind, temperature), self.mover.floor.work as f64);
                let tally = &mut self.tallies[index];
                (tally.stirred, tally.work, tally.credit) =
                    (tally.stirred + stirred, tally.work + work, tally.credit - work);
                (self.run.done, attempts) = (self.run.done + work, attempts + 1);
            }
        }
        board.count_nodes(attempts);
        let change = if self.cut_off > 0 { PENALTY_CHANGE } else { 1.0 / PENALTY_CHANGE.sqrt() };
        self.penalty = (self.penalty * change).clamp(temperature, 100.0 * self.typical_cost);
        self.unoffered_work += STEP_WORK;
        if self.unoffered_work >= self.work_between_offers && !self.run.is_offered {
            self.unoffered_work = 0;
            self.run.offer(board);
        }
        1.0
    }

    fn finish(&mut self, board: &Board<'_>) {
        self.run.offer(board);
        if board.settings.alternatives {
            (board.send)(Message::Alternative(self.run.best.clone()));
        }
    }
}
