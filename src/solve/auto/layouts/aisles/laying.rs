//! Chooses the aisles by a race (successive halving; Karnin, Koren and Somekh, 2013). Many networks are sketched, the
//! best are annealed briefly, and ever fewer for ever longer. Annealing moves the lanes too.

use super::super::annealing::{Annealer, Length};
use super::sketching::Sketcher;
use crate::problem::{Plan, Problem};
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;

const STEP_WORK: usize = 2_000_000;
/// Of a race, for each item squared, in work. Beyond this, more races gain more than longer ones.
const USUAL_RACE: f64 = 6_000_000.0;
/// The share of a race that goes into sketches.
const SKETCHING: f64 = 0.25;
/// For each round: how many run, and how far into the cooling they start.
const ROUNDS: [(usize, f64); 4] = [(12, 0.12), (5, 0.2), (2, 0.28), (1, 0.36)];

pub struct Laying<'a> {
    sketcher: Sketcher<'a>,
    annealer: Annealer<'a>,
    /// Of the whole race.
    length: Length,
    /// The share of the solve's budget that was gone when it began.
    began: f64,
    sketched: f64,
    /// `None` while it sketches.
    round: Option<usize>,
    /// Those that are still to run in this round, and the results of those that have.
    waiting: Vec<Runner>,
    finished: Vec<Runner>,
    /// Whether the one that runs comes from this race's sketches, and the least excess of all that did.
    is_running_own: bool,
    own_excess: f64,
    offered: f64,
}

struct Runner {
    excess: f64,
    plan: Plan,
    is_own: bool,
}

impl<'a> Laying<'a> {
    pub fn new(board: &Board<'a>, seed: u64) -> Option<Self> {
        let problem: &Problem = board.problem;
        problem.laying()?;
        Some(Self {
            sketcher: Sketcher::new(problem, seed),
            annealer: Annealer::new(problem, seed),
            length: Self::length(board),
            began: board.spent(),
            sketched: 0.0,
            round: None,
            waiting: Vec::new(),
            finished: Vec::new(),
            is_running_own: false,
            own_excess: f64::INFINITY,
            offered: f64::INFINITY,
        })
    }

    fn length(board: &Board<'_>) -> Length {
        let items = board.problem.free().count().max(4) as f64;
        Length::of_the_rest(USUAL_RACE * items * items, board)
    }

    fn sketch(&mut self, board: &Board<'_>) {
        let until = self.sketched + STEP_WORK as f64;
        while self.sketched < until {
            self.sketched += self.sketcher.try_one() as f64;
            board.count_nodes(1);
        }
        if let Some(best) = self.sketcher.pool.first().filter(|best| best.missing == 0.0 && best.excess < self.offered)
        {
            self.offered = best.excess;
            best.plan().into_iter().for_each(|plan| board.offer(plan, Source::Heuristic));
        }
        let progress = self.length.progress(self.sketched, board.spent() - self.began);
        if progress >= SKETCHING && !board.problem.objective.is_height() && board.cost().is_some() {
            for sketch in self.sketcher.pool.drain(..) {
                self.finished.extend(sketch.plan().map(|plan| Runner { excess: sketch.excess, plan, is_own: true }));
            }
            // The user's own plan, or an earlier winner, has a claim to run too.
            let earlier = board.best().filter(|_| !board.settings.alternatives || self.finished.is_empty());
            self.finished.extend(earlier.map(|plan| Runner { excess: 0.0, plan, is_own: false }));
            self.next_run(board);
        }
    }

    fn next_run(&mut self, board: &Board<'_>) {
        let mut round = self.round.unwrap_or_default();
        if self.waiting.is_empty() {
            round = self.round.map_or(0, |round| round + 1);
            self.finished.sort_by(|a, b| a.excess.total_cmp(&b.excess));
            if round == ROUNDS.len() {
                board.end_start(std::mem::replace(&mut self.own_excess, f64::INFINITY));
                self.finished.clear();
                (self.round, self.sketched, self.began, self.length) = (None, 0.0, board.spent(), Self::length(board));
                return;
            }
            self.waiting = self.finished.drain(..).take(ROUNDS[round].0).rev().collect();
        }
        self.round = Some(round);
        let running = self.waiting.len() + self.finished.len();
        let Some(start) = self.waiting.pop() else { return };
        // What earlier runs have left of the race's share is spread over those to come.
        let to_come = (ROUNDS.len() - 1 - round) as f64 + (self.waiting.len() + 1) as f64 / running as f64;
        let share = (self.began + self.length.share - board.spent()) / to_come / running as f64;
        let work = self.length.work * (1.0 - SKETCHING) / (ROUNDS.len() * running) as f64;
        self.is_running_own = start.is_own;
        self.annealer.begin(start.plan, Length { work, share }, ROUNDS[round].1, board);
    }
}

impl Strategy for Laying<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        if self.round.is_none() {
            self.sketch(board);
        } else if let Some((excess, plan)) = self.annealer.advance(board) {
            if self.is_running_own {
                self.own_excess = self.own_excess.min(excess);
            }
            self.finished.push(Runner { excess, plan, is_own: self.is_running_own });
            self.next_run(board);
        }
        1.0
    }

    fn finish(&mut self, board: &Board<'_>) {
        if self.round.is_some() {
            self.annealer.hand_in(board);
        }
    }
}
