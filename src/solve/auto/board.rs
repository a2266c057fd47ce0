//! What the strategies share: the best layout, the best bound, and what is left of the budget.

use crate::layout::Objective;
use crate::problem::{GridCost, Plan, Problem, TrueCost};
use crate::solve::task::{Message, Outbox, Task};
use crate::solve::{Settings, Source, Starts, Stats};
use crate::stop::Stop;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const REPORT_INTERVAL: Duration = Duration::from_millis(40);
/// The end of a time limit that is left for the last layout to be tidied and checked, where that comes last.
const CLOSING_SHARE: f64 = 0.01;

pub struct Board<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    pub send: Outbox<'a>,
    started: Instant,
    seconds: f64,
    standing: Mutex<Standing>,
    is_proven: AtomicBool,
    nodes: AtomicU64,
    report_due: Mutex<Instant>,
}

struct Standing {
    best: Option<(Plan, TrueCost)>,
    bound: GridCost,
    /// The cost at which each independent start has ended.
    starts: Vec<f64>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Board<'a> {
    pub fn new(task: &'a Task, stop: &'a Stop, send: Outbox<'a>) -> Self {
        let Task { problem, settings, start } = task;
        let closing = if problem.is_strip() { 0.0 } else { CLOSING_SHARE };
        let standing =
            Standing { best: start.clone().zip(task.start_cost()), bound: problem.plain_bound(), starts: Vec::new() };
        let is_proven = standing.best.as_ref().is_some_and(|(_, cost)| cost.meets(standing.bound)).into();
        Self {
            started: Instant::now(),
            seconds: settings.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64() * (1.0 - closing)),
            is_proven,
            standing: Mutex::new(standing),
            nodes: 0.into(),
            report_due: Mutex::new(Instant::now()),
            problem,
            settings,
            stop,
            send,
        }
    }

    pub fn best(&self) -> Option<Plan> {
        lock(&self.standing).best.as_ref().map(|(plan, _)| plan.clone())
    }

    pub fn cost(&self) -> Option<TrueCost> {
        lock(&self.standing).best.as_ref().map(|&(_, cost)| cost)
    }

    pub fn bound(&self) -> GridCost {
        lock(&self.standing).bound
    }

    /// The greatest cost that would be news: refuting it ends the solve.
    pub fn worth_finding(&self) -> GridCost {
        self.cost().map_or(self.dearest(), TrueCost::cutoff)
    }

    /// No layout costs more.
    fn dearest(&self) -> GridCost {
        match self.problem.objective {
            Objective::Height => self.problem.ceiling.into(),
            Objective::Flow => GridCost::MAX - 1,
        }
    }

    /// Under a node limit nothing is decided by the clock, so that a run on one thread repeats exactly.
    pub fn must_repeat(&self) -> bool {
        self.settings.node_limit.is_some()
    }

    /// The share of the node limit, or else of the time limit, that is gone.
    pub fn spent(&self) -> f64 {
        match self.settings.node_limit {
            Some(limit) => self.nodes.load(Relaxed) as f64 / limit.max(1) as f64,
            None => self.started.elapsed().as_secs_f64() / self.seconds,
        }
    }

    pub fn is_over(&self) -> bool {
        self.is_proven.load(Relaxed)
            || self.stop.requested()
            || self.settings.node_limit.is_some_and(|limit| self.nodes.load(Relaxed) >= limit)
            || self.started.elapsed().as_secs_f64() >= self.seconds
    }

    /// Keeps a layout that obeys every other rule, if every trip has a way and it is the cheapest.
    pub fn offer(&self, plan: impl Into<Plan>, source: Source) {
        self.keep(plan.into(), source, |cost, best| cost < best);
    }

    /// Hands over a tidier layout of the best cost.
    pub fn restate(&self, plan: impl Into<Plan>) {
        self.keep(plan.into(), Source::Heuristic, |cost, best| cost <= best);
    }

    fn keep(&self, plan: Plan, source: Source, beats: impl Fn(TrueCost, TrueCost) -> bool) {
        let Some(cost) = self.problem.true_cost(&plan) else { return };
        let mut standing = lock(&self.standing);
        if standing.best.as_ref().is_none_or(|&(_, best)| beats(cost, best)) {
            standing.best = Some((plan.clone(), cost));
            self.is_proven.fetch_or(cost.meets(standing.bound), Relaxed);
            (self.send)(Message::Layout(plan, source));
        }
    }

    /// Counts a search that began afresh, and has ended with this much above the plain bound.
    pub fn end_start(&self, excess: f64) {
        lock(&self.standing).starts.push(self.problem.plain_bound() as f64 + excess);
    }

    pub fn starts(&self) -> Starts {
        let Standing { best, starts, .. } = &*lock(&self.standing);
        let near = best.as_ref().map_or(0.0, |(_, cost)| cost.on_grid() as f64 * (1.0 + Starts::MARGIN));
        Starts { ended: starts.len(), agreeing: starts.iter().filter(|&&cost| cost <= near).count() }
    }

    /// A bound above every possible cost proves that there is no layout.
    pub fn raise_bound(&self, bound: GridCost) {
        let mut standing = lock(&self.standing);
        if bound > standing.bound {
            standing.bound = bound;
            let is_refuted = bound > self.dearest();
            let meets_best = standing.best.as_ref().is_some_and(|&(_, cost)| cost.meets(bound));
            self.is_proven.fetch_or(is_refuted || meets_best, Relaxed);
            (self.send)(if is_refuted { Message::Infeasible } else { Message::Bound(bound) });
        }
    }

    pub fn refute(&self) {
        self.raise_bound(GridCost::MAX);
    }

    /// A node is one decision of an exact search, or one attempt of a layout search.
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
        (self.send)(Message::Stats(Stats {
            nodes: self.nodes.load(Relaxed),
            starts: self.starts(),
            ..Stats::default()
        }));
    }
}
