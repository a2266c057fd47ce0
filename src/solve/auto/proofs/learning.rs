//! The exact search for any strip. It asks whether the largest items fit under a height: a no raises the bound,
//! and a yes brings in the next item, until all are in and the answer is a layout.

use super::differences::Atom;
use super::encoding::Encoding;
use super::symmetry::largest_first;
use crate::problem::Problem;
use crate::solve::Source;
use crate::solve::auto::strip::{Packer, Strip};

const CONFLICTS_PER_STEP: u64 = 100;
const RESTART_INTERVAL: u64 = 100;
/// The encoding grows with the pairs, and no proof is in reach beyond this many.
const MOST_CHOICES: usize = 20_000;

pub struct Learning<'a> {
    problem: &'a Problem,
    encoding: Option<Encoding<'a>>,
    /// The order in which the free items come in.
    order: Vec<usize>,
    /// Whether no other exact search is at work on the optimum. Otherwise this one only raises the bound.
    alone: bool,
    /// The height in question, and the count of conflicts at which it is given up for another.
    question: Option<(i64, u64)>,
    questions_given_up: u32,
    next_restart: u64,
    nogood_limit: usize,
    /// Conflicts since the bound last rose.
    fruitless: u64,
}

enum Answer {
    Fits,
    Refuted(i64),
    Pending,
    OutOfReach,
}

impl<'a> Learning<'a> {
    pub fn new(problem: &'a Problem, alone: bool) -> Self {
        Self {
            problem,
            encoding: None,
            order: largest_first(problem),
            alone,
            question: None,
            questions_given_up: 0,
            next_restart: 0,
            nogood_limit: 2000,
            fruitless: 0,
        }
    }

    /// Turn about: the height that would end the solve, and one just above the bound.
    fn ask(&mut self, strip: &Strip<'_>, conflicts: u64) -> i64 {
        let (bound, top) = (strip.bound(), strip.worth_finding());
        if let Some((height, until)) = self.question.filter(|&(height, _)| (bound..=top).contains(&height)) {
            if conflicts < until {
                return height;
            }
            self.questions_given_up += 1;
        }
        let bold = self.alone && self.questions_given_up.is_multiple_of(2);
        let height = if bold { top } else { bound + ((top - bound) / 4).min(bound / 100) };
        let budget = if bold { 4000.0 } else { 1000.0 } * 1.5f64.powi((self.questions_given_up / 2).min(40) as i32);
        self.question = Some((height, conflicts + budget as u64));
        height
    }

    fn search(&mut self, encoding: &mut Encoding<'_>, height: i64, strip: &Strip<'_>) -> Answer {
        let ceiling = Atom { signed: encoding.height.negated(), value: -height };
        let pause = encoding.solver.nogoods.conflicts + CONFLICTS_PER_STEP;
        let mut decisions = 0;
        let answer = loop {
            let solver = &mut encoding.solver;
            if !solver.propagate() {
                if !solver.learn() {
                    break Answer::Refuted(encoding.ceiling + 1);
                }
            } else if solver.is_overrun() {
                break Answer::OutOfReach;
            } else if solver.nogoods.conflicts >= self.next_restart {
                self.next_restart = solver.nogoods.conflicts + RESTART_INTERVAL;
                solver.backtrack(0);
                if solver.nogoods.count() > self.nogood_limit + encoding.choices.len() {
                    self.nogood_limit += 50;
                    if !solver.forget() {
                        break Answer::Refuted(encoding.ceiling + 1);
                    }
                }
            } else if solver.level() == 0 {
                if solver.holds(ceiling.not()) {
                    break Answer::Refuted(solver.bound(encoding.height));
                }
                solver.decide(ceiling);
            } else if solver.nogoods.conflicts >= pause || (decisions % 64 == 63 && strip.stop.requested()) {
                break Answer::Pending;
            } else if let Some(atom) = encoding.next_decision() {
                decisions += 1;
                encoding.solver.decide(atom);
            } else {
                break Answer::Fits;
            }
        };
        strip.count_nodes(decisions);
        answer
    }
}

impl Packer for Learning<'_> {
    fn step(&mut self, strip: &Strip<'_>) -> f64 {
        let mut encoding =
            self.encoding.take().unwrap_or_else(|| Encoding::new(self.problem, strip.worth_finding(), &self.order));
        let (asked, conflicts) = (self.question.map(|question| question.0), encoding.solver.nogoods.conflicts);
        let height = self.ask(strip, conflicts);
        if asked != Some(height) {
            encoding.solver.backtrack(0);
        }
        let answer = if encoding.lower_ceiling(strip.worth_finding()) {
            self.search(&mut encoding, height, strip)
        } else {
            Answer::Refuted(encoding.ceiling + 1)
        };
        self.fruitless += encoding.solver.nogoods.conflicts - conflicts;
        match answer {
            Answer::Pending => {}
            Answer::OutOfReach => return 0.0,
            Answer::Refuted(bound) => {
                strip.raise_bound(bound);
                self.fruitless = 0;
            }
            Answer::Fits => match self.order.get(encoding.item_count()).copied() {
                None => strip.offer(encoding.spots(), Source::Search),
                Some(_) if encoding.choices.len() > MOST_CHOICES => return 0.0,
                Some(item) if !encoding.add_item(item) => strip.raise_bound(encoding.ceiling + 1),
                Some(_) => {}
            },
        }
        self.encoding = Some(encoding);
        // With few items a proof is likely; with many, layouts gain more from the time.
        match self.order.len() {
            ..=14 if self.alone => 4.0,
            ..=18 if self.alone => 1.0,
            _ if self.alone && self.fruitless < 5000 => 1.0,
            _ => 0.1,
        }
    }
}
