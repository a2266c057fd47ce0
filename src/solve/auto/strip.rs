//! Plain strip packing of a problem's objects, with a best height and a bound of its own.
//!
//! Packers push layouts down and left, and take equal footprints for twins, so they may only ever see this relaxation.
//! Its bounds hold for the whole problem. Its layouts are passed on if they happen to obey every rule.

use super::board::{Board, lock};
use super::turns::Strategy;
use crate::layout::Objective;
use crate::problem::{Problem, Spot};
use crate::solve::Source;
use crate::solve::task::Message;
use crate::stop::Stop;
use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// Under planning rules, packers give little but bounds.
const SHARE_UNDER_RULES: f64 = 0.1;

/// A [`Strategy`] for strip packing alone.
pub trait Packer {
    fn step(&mut self, strip: &Strip<'_>) -> f64;
}

pub struct Strip<'a> {
    pub problem: &'a Problem,
    pub stop: &'a Stop,
    board: &'a Board<'a>,
    /// It may be higher than the room.
    best: Mutex<Vec<Spot>>,
    height: AtomicI64,
    bound: AtomicI64,
}

struct Seated<'a, P> {
    strip: &'a Strip<'a>,
    packer: P,
}

impl<'a> Strip<'a> {
    pub fn new(problem: &'a Problem, board: &'a Board<'a>) -> Self {
        let start = board.best().map_or_else(|| problem.greedy(), |plan| plan.spots);
        let (height, bound) = (problem.height(&start).into(), problem.tallest_item().into());
        Self { problem, stop: board.stop, board, best: Mutex::new(start), height, bound }
    }

    pub fn seat<P: Packer>(&'a self, packer: Option<P>) -> Option<impl Strategy + use<'a, P>> {
        packer.map(|packer| Seated { strip: self, packer })
    }

    pub fn height(&self) -> i64 {
        self.height.load(Relaxed)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }

    /// The greatest height that would be news.
    pub fn worth_finding(&self) -> i64 {
        (self.height() - 1).min(self.problem.height_limit.unwrap_or(i64::MAX))
    }

    pub fn best(&self) -> Vec<Spot> {
        lock(&self.best).clone()
    }

    pub fn fits(&self) -> bool {
        self.height() <= self.problem.ceiling
    }

    /// For the least transport, it only matters whether anything fits.
    pub fn is_over(&self) -> bool {
        let is_answered = !self.board.problem.objective.is_height() && self.fits();
        is_answered || self.bound() > self.worth_finding() || self.board.is_over()
    }

    /// Settles a valid packing, and keeps it if it is the lowest.
    pub fn offer(&self, spots: Vec<Spot>, source: Source) {
        let (spots, whole) = (self.problem.settled(spots), self.board.problem);
        let (height, mut best) = (self.problem.height(&spots), lock(&self.best));
        if height < self.height() {
            self.height.store(height, Relaxed);
            best.clone_from(&spots);
            if !self.fits() {
                (self.board.send)(Message::TooHigh(spots));
            } else if whole.rule == self.problem.rule && whole.admits(&spots) {
                self.board.offer(spots, source);
            }
        }
    }

    /// Hands over a tidier layout, unless a lower one has come meanwhile. The whole problem must be a strip.
    pub fn restate(&self, spots: Vec<Spot>) {
        let (height, mut best) = (self.problem.height(&spots), lock(&self.best));
        if height <= self.height() {
            self.height.store(height, Relaxed);
            best.clone_from(&spots);
            self.board.restate(spots);
        }
    }

    pub fn raise_bound(&self, bound: i64) {
        if self.bound.fetch_max(bound, Relaxed) < bound {
            match self.board.problem.objective {
                Objective::Height => self.board.raise_bound(bound.into()),
                Objective::Flow if bound > self.problem.ceiling => self.board.refute(),
                Objective::Flow => {}
            }
        }
    }

    pub fn count_nodes(&self, nodes: u64) {
        self.board.count_nodes(nodes);
    }
}

impl<P: Packer> Strategy for Seated<'_, P> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let gives_way = board.problem.has_planning_rules() && self.strip.fits();
        match self.strip.is_over() {
            true => 0.0,
            false => self.packer.step(self.strip) * if gives_way { SHARE_UNDER_RULES } else { 1.0 },
        }
    }
}
