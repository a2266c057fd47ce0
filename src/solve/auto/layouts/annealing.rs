//! The search for the least transport: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over legal layouts,
//! in runs that grow longer.

use super::floor::Floor;
use super::moves::{Move, Mover};
use crate::layout::AXES;
use crate::problem::{Plan, Problem};
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;
use crate::solve::task::Message;

const STEP_WORK: f64 = 2_000_000.0;
/// A short run has shorter steps, so that it cools smoothly.
const LEAST_STEPS: f64 = 20.0;
/// In work for each item. The first run is short, so that a decent layout comes at once.
const FIRST_RUN: f64 = 750_000.0;
const RUN_GROWTH: f64 = 8.0;
/// In work for each item cubed. Beyond this length, more runs gain more than longer ones.
const USUAL_RUN: f64 = 100_000.0;
/// Temperatures as multiples of the typical cost, at shares of a run. Where things stand in the room is settled while
/// it is hot, and the last stretch only brings them to rest.
const SCHEDULE: [(f64, f64); 3] = [(0.0, 4.0), (0.9, 0.05), (1.0, 0.003)];
/// By this share of a whole run, nothing is left of its start.
const MELTED: f64 = 0.1;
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
const OFFER_WORK: f64 = 5000.0;
const MOST_OFFER_WORK: f64 = 3e8;

/// How a kind of move has fared lately.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The sum of the changes in cost that it got accepted, up or down.
    stirred: f64,
    work: f64,
    /// The work that it is still owed.
    credit: f64,
}

/// How long some work may go on. It ends with whichever is used up first.
#[derive(Clone, Copy)]
pub struct Length {
    pub work: f64,
    /// Of the solve's budget.
    pub share: f64,
}

struct Run {
    length: Length,
    /// In work.
    done: f64,
    /// The share of the solve's budget that was gone when it began.
    began: f64,
    /// How far into the schedule it starts.
    skipped: f64,
    best: Plan,
    best_excess: f64,
    /// What that was before the run had melted its start.
    unmelted_excess: f64,
    is_offered: bool,
}

/// Makes one run at a time.
pub struct Annealer<'a> {
    mover: Mover<'a>,
    run: Run,
    tallies: Vec<(Move, Tally)>,
    /// What a typical item pays for standing one place further from its partners.
    typical_cost: f64,
    /// The price of each item that no door leads to, and how many there are now.
    penalty: f64,
    cut_off: usize,
    unoffered_work: f64,
    work_between_offers: f64,
}

/// Runs that grow longer, each from the best layout of the one before.
pub struct Annealing<'a>(Annealer<'a>);

impl Length {
    /// Within what is left of the budget, or within a part of that where alternatives are wanted.
    pub fn of_the_rest(work: f64, board: &Board<'_>) -> Self {
        let most = if board.settings.alternatives { ALTERNATIVE_SHARE } else { 1.0 };
        Self { work, share: (LAST_CALL - board.spent()).min(most).max(1.0 - LAST_CALL) }
    }

    /// From zero to one, once so much is used of each.
    pub fn progress(self, work: f64, share: f64) -> f64 {
        (work / self.work).max(share / self.share.max(f64::MIN_POSITIVE))
    }
}

impl<'a> Annealer<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        let floor = Floor::with_detours(problem);
        let count = floor.free.len().max(1) as f64;
        let pitch = |item: &usize| {
            let footprint = problem.objects[*item].footprint();
            AXES.iter().map(|&s| (footprint.size[s] + footprint.extent(s)) as f64 / 4.0).sum::<f64>()
        };
        // Many ties pull against each other, so their sum grows as a random walk does.
        let pull = |item: &usize| floor.ties[*item].iter().map(|tie| tie.weight.powi(2)).sum::<f64>().sqrt();
        let mean = |measure: &dyn Fn(&usize) -> f64| floor.free.iter().map(measure).sum::<f64>() / count;
        let typical_cost = (mean(&pull) * mean(&pitch)).max(1e-3);
        let pairs = if problem.has_detours() { problem.links.len() * problem.barriers().len() } else { 0 };
        let length = Length { work: 1.0, share: 1.0 };
        let best = Plan::default();
        Self {
            mover: Mover::new(floor, seed),
            run: Run {
                length,
                done: 0.0,
                began: 0.0,
                skipped: 0.0,
                best,
                best_excess: f64::INFINITY,
                unmelted_excess: 0.0,
                is_offered: true,
            },
            tallies: Move::ALL
                .into_iter()
                .filter(|kind| kind.suits(problem))
                .map(|it| (it, Tally::default()))
                .collect(),
            typical_cost,
            penalty: typical_cost,
            cut_off: 0,
            unoffered_work: 0.0,
            work_between_offers: (OFFER_WORK * pairs as f64).min(MOST_OFFER_WORK),
        }
    }

    /// `skipped` is how far into the schedule the run starts.
    pub fn begin(&mut self, start: Plan, length: Length, skipped: f64, board: &Board<'_>) {
        self.mover.floor.load(&start);
        self.cut_off = 0;
        let best_excess = self.mover.floor.excess;
        self.run = Run {
            length,
            done: 0.0,
            began: board.spent(),
            skipped,
            best: start,
            best_excess,
            unmelted_excess: 0.0,
            is_offered: true,
        };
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
            self.run.best.spots.iter_mut().zip(floor.spots()).for_each(|(best, spot)| *best = spot.unwrap_or(*best));
            floor.laid().clone_into(&mut self.run.best.aisles);
            self.run.best_excess = floor.excess;
            self.run.is_offered = false;
        }
        stirred
    }

    /// Shares out one step's work by how much each kind has stirred for the work that it took.
    fn share_work(&mut self, step: f64) {
        let own_yield = |(kind, tally): &(Move, Tally)| kind.merit() * (tally.stirred / (tally.work + 1.0)).powf(0.3);
        let yields: Vec<f64> = self.tallies.iter().map(own_yield).collect();
        let total = yields.iter().sum::<f64>();
        for ((_, tally), own) in self.tallies.iter_mut().zip(&yields) {
            let share = if total > 0.0 { (own / total).max(LEAST_SHARE) } else { 1.0 / yields.len() as f64 };
            tally.credit += share * step;
            tally.stirred *= MEMORY;
            tally.work *= MEMORY;
        }
    }

    /// One step. At the run's end it polishes the best layout, hands it in, and returns it with its excess.
    pub fn advance(&mut self, board: &Board<'_>) -> Option<(f64, Plan)> {
        let progress = self.run.length.progress(self.run.done, board.spent() - self.run.began);
        if progress >= 1.0 {
            // A best layout from before the melt is the start's. Then only where the run came to rest is its own doing.
            let is_inherited = self.run.best_excess >= self.run.unmelted_excess;
            let at_rest = (self.cut_off == 0).then_some(self.mover.floor.excess);
            let polishes = if board.problem.walkway.is_some() { 4 } else { 1 };
            for _ in (0..polishes).filter(|_| Move::Polish.suits(board.problem)) {
                self.mover.floor.load(&self.run.best);
                self.cut_off = 0;
                self.attempt(Move::Polish, 0.0);
            }
            let own = if is_inherited { at_rest } else { Some(self.run.best_excess) };
            own.into_iter().filter(|_| self.run.skipped == 0.0).for_each(|excess| board.end_start(excess));
            self.hand_in(board);
            return Some((self.run.best_excess, self.run.best.clone()));
        }
        let temperature = self.typical_cost * scheduled(self.run.skipped + progress * (1.0 - self.run.skipped));
        let (step, mut attempts) = (STEP_WORK.min(self.run.length.work / LEAST_STEPS), 0);
        self.share_work(step);
        for index in 0..self.tallies.len() {
            while self.tallies[index].1.credit > 0.0 {
                self.mover.floor.work = 30;
                let stirred = self.attempt(self.tallies[index].0, temperature);
                let (tally, work) = (&mut self.tallies[index].1, self.mover.floor.work as f64);
                tally.stirred += stirred;
                tally.work += work;
                tally.credit -= work;
                self.run.done += work;
                attempts += 1;
            }
        }
        board.count_nodes(attempts);
        if progress < MELTED {
            self.run.unmelted_excess = self.run.best_excess;
        }
        let change = if self.cut_off > 0 { PENALTY_CHANGE } else { 1.0 / PENALTY_CHANGE.sqrt() };
        self.penalty = (self.penalty * change).clamp(temperature, 100.0 * self.typical_cost);
        self.unoffered_work += step;
        if self.unoffered_work >= self.work_between_offers && !self.run.is_offered {
            self.unoffered_work = 0.0;
            self.offer(board);
        }
        None
    }

    fn offer(&mut self, board: &Board<'_>) {
        let estimate = board.problem.plain_bound() as f64 + self.run.best_excess;
        let may_gain = board.cost().is_none_or(|best| estimate < best.on_grid() as f64 * (1.0 + 1e-9));
        if !std::mem::replace(&mut self.run.is_offered, true) && may_gain {
            board.offer(self.run.best.clone(), Source::Heuristic);
        }
    }

    /// The best layout of the run so far, also as an alternative if those are wanted.
    pub fn hand_in(&mut self, board: &Board<'_>) {
        self.offer(board);
        if board.settings.alternatives {
            (board.send)(Message::Alternative(self.run.best.clone()));
        }
    }
}

/// Falls by a steady factor between the points of the schedule.
fn scheduled(progress: f64) -> f64 {
    let stretch = usize::from(progress >= SCHEDULE[1].0);
    let [(from, hot), (to, cold)] = [SCHEDULE[stretch], SCHEDULE[stretch + 1]];
    hot * (cold / hot).powf((progress - from) / (to - from))
}

impl<'a> Annealing<'a> {
    /// It starts from the board's layout. Where aisles are laid, a race of such runs takes its place.
    pub fn new(board: &Board<'a>, seed: u64) -> Option<Self> {
        let start = board.best().filter(|_| board.problem.laying().is_none())?;
        let mut annealer = Annealer::new(board.problem, seed);
        let length = Length::of_the_rest(FIRST_RUN * board.problem.free().count() as f64, board);
        annealer.begin(start, length, 0.0, board);
        Some(Self(annealer))
    }
}

impl Strategy for Annealing<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let annealer = &mut self.0;
        if let Some((_, best)) = annealer.advance(board) {
            let (usual, last) =
                (USUAL_RUN * (annealer.mover.floor.free.len() as f64).powi(3), annealer.run.length.work);
            let work = (last * RUN_GROWTH).min(usual).max(last * 1.05);
            annealer.begin(best, Length::of_the_rest(work, board), 0.0, board);
            // Each run hands in what it finds itself.
            annealer.run.best_excess = f64::INFINITY;
            annealer.mover.favours_traffic = !board.settings.alternatives || !annealer.mover.favours_traffic;
        }
        1.0
    }

    fn finish(&mut self, board: &Board<'_>) {
        self.0.hand_in(board);
    }
}
