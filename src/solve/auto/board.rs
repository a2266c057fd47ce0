//! What the strategies share: the best layout and the best bound.

use crate::problem::{Problem, Spot};
use crate::solve::task::{Message, Outbox, Task};
use crate::solve::{Source, Stats};
use crate::stop::Stop;
use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const REPORT_INTERVAL: Duration = Duration::from_millis(40);

pub struct Board<'a> {
    pub problem: &'a Problem,
    pub stop: &'a Stop,
    send: Outbox<'a>,
    deadline: Option<Instant>,
    node_limit: u64,
    best: Mutex<Vec<Spot>>,
    height: AtomicI64,
    bound: AtomicI64,
    nodes: AtomicU64,
    report_due: Mutex<Instant>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Board<'a> {
    pub fn new(task: &'a Task, stop: &'a Stop, send: Outbox<'a>, deadline: Option<Instant>) -> Self {
        Self {
            problem: &task.problem,
            node_limit: task.settings.node_limit.unwrap_or(u64::MAX),
            best: Mutex::new(task.start.clone()),
            height: task.problem.height(&task.start).into(),
            bound: task.problem.tallest_piece().into(),
            nodes: 0.into(),
            report_due: Mutex::new(Instant::now()),
            stop,
            send,
            deadline,
        }
    }

    /// The best layout's, which may still be above the room's.
    pub fn height(&self) -> i64 {
        self.height.load(Relaxed)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }

    /// The greatest height that would be news: refuting it ends the solve.
    pub fn worth_finding(&self) -> i64 {
        (self.height() - 1).min(self.problem.height_limit.unwrap_or(i64::MAX))
    }

    pub fn best(&self) -> Vec<Spot> {
        lock(&self.best).clone()
    }

    pub fn is_over(&self) -> bool {
        self.bound() > self.worth_finding()
            || self.stop.requested()
            || self.nodes.load(Relaxed) >= self.node_limit
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Settles a valid layout, and keeps it if it is the lowest. Returns whether it was.
    pub fn offer(&self, spots: Vec<Spot>, source: Source) -> bool {
        let spots = self.problem.settled(spots);
        let (height, mut best) = (self.problem.height(&spots), lock(&self.best));
        let lower = height < self.height();
        if lower {
            self.height.store(height, Relaxed);
            best.clone_from(&spots);
            (self.send)(Message::Layout(spots, source));
        }
        lower
    }

    /// Hands over a tidier layout of the best height.
    pub fn restate(&self, spots: Vec<Spot>) {
        (self.send)(Message::Layout(spots, Source::Heuristic));
    }

    pub fn raise_bound(&self, bound: i64) {
        if self.bound.fetch_max(bound, Relaxed) < bound {
            (self.send)(Message::Bound(bound));
        }
    }

    /// A node is one decision of the exact search, or one attempt of a layout search.
    pub fn count_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn report_if_due(&self) {
        let mut due = lock(&self.report_due);
        if Instant::now() >= *due {
            *due = Instant::now() + REPORT_INTERVAL;
            self.report();
        }
    }

    pub fn report(&self) {
        (self.send)(Message::Stats(Stats { nodes: self.nodes.load(Relaxed), ..Stats::default() }));
    }
}
