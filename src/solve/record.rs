//! The best layout and bound of a solve so far. No layout gets in, or out to the listener, without the exact checker.

use super::alternatives::Candidates;
use super::auto;
use super::hand::{Hand, may_cross};
use super::task::Message;
use super::{Alternative, Event, Incumbent, Outcome, Progress, Source, Stats, Status};
use crate::layout::{Arrangement, Cost, Layout, Length, check};
use crate::problem::{GridCost, Plan, Problem, Spot, TrueCost};
use std::time::{Duration, Instant};

pub struct Record<'a> {
    pub problem: &'a Problem,
    layout: &'a Layout,
    /// A copy to check candidates in.
    scratch: Layout,
    started: Instant,
    listener: &'a mut dyn FnMut(Event),
    best: Option<(Plan, TrueCost)>,
    /// The lowest of the layouts that only the room's height rules out.
    too_high: Option<Vec<Spot>>,
    candidates: Candidates,
    /// Those of the candidates that are offered in the end.
    alternatives: Vec<(Plan, TrueCost)>,
    start_cost: Option<TrueCost>,
    bound: GridCost,
    is_refuted: bool,
    /// Why the engine's bounds are not believed.
    pub doubt: Option<String>,
    progress: Progress,
}

impl<'a> Record<'a> {
    pub fn new(layout: &'a Layout, problem: &'a Problem, started: Instant, listener: &'a mut dyn FnMut(Event)) -> Self {
        Self {
            problem,
            layout,
            scratch: layout.clone(),
            started,
            listener,
            best: None,
            too_high: None,
            candidates: Candidates::default(),
            alternatives: Vec::new(),
            start_cost: None,
            bound: problem.plain_bound(),
            is_refuted: false,
            doubt: None,
            progress: Progress::default(),
        }
    }

    pub fn best(&self) -> Option<&Plan> {
        self.best.as_ref().map(|(plan, _)| plan)
    }

    /// Starts from the cheapest of the present layout, another that is given, and the greedy rows.
    pub fn begin(&mut self, hand: Option<&Hand<'_>>, other: Option<&Arrangement>) {
        let problem = self.problem;
        let greedy = problem.greedy();
        let rows = [greedy.clone()].into_iter().chain(problem.rows_with_lanes()).map(Plan::from);
        let given = problem.homes().into_iter().chain(other.and_then(|it| problem.plan_of(it)));
        let valid = given.chain(rows).filter(|plan| self.passes_checker(plan));
        let start = valid.filter_map(|plan| Some((problem.true_cost(&plan)?, plan))).min_by_key(|&(cost, _)| cost);
        self.start_cost = start.as_ref().map(|&(cost, _)| cost);
        let start_cost = self.start_cost.map(|cost| problem.exact_cost(cost.on_grid()));
        if let Some(hand) = hand.filter(|hand| !hand.crosses && start_cost.is_none_or(|cost| hand.cost <= cost)) {
            self.announce(hand.cost, self.layout.height(), Source::Start, self.layout.arrangement());
        }
        self.take(start.map_or(Message::TooHigh(greedy), |(_, start)| Message::Layout(start, Source::Start)));
    }

    pub fn take(&mut self, message: Message) {
        match message {
            Message::Layout(plan, source) => self.offer(plan, source),
            Message::Alternative(plan) => self.candidates.add(self.problem, plan),
            Message::TooHigh(spots) => self.too_high = Some(spots),
            Message::Bound(_) | Message::Infeasible if self.doubt.is_some() => {}
            Message::Stats(stats) if self.doubt.is_some() => self.progress.stats = Stats { root_bound: None, ..stats },
            Message::Bound(bound) => self.bound = self.bound.max(bound),
            Message::Infeasible => self.is_refuted = true,
            Message::Stats(stats) => self.progress.stats = stats,
            Message::Insight(insight) => (self.listener)(Event::Insight(insight)),
            Message::Failed(_) => {}
        }
    }

    fn passes_checker(&mut self, plan: &Plan) -> bool {
        self.checked_cost(plan).is_some()
    }

    /// The checker's figure under the objective, if the layout passes.
    fn checked_cost(&mut self, plan: &Plan) -> Option<Cost> {
        let Self { problem, layout, .. } = *self;
        let arrangement = plan.arrangement(problem);
        self.scratch.arrange(&arrangement);
        let report = check(&self.scratch);
        let stays = |item: usize| layout.stands_at(&arrangement.placements[item]);
        let passes = report.is_valid()
            && self.scratch.allows_its_laid_aisles()
            && (0..plan.spots.len()).all(|item| !layout.items[item].pinned || stays(item))
            && problem.most_moves.is_none_or(|most| layout.moves(&arrangement.placements) <= most)
            && may_cross(problem, &report, stays);
        report.cost_under(problem.objective).filter(|_| passes)
    }

    /// A layout of the same cost is a tidier version. It replaces the best, but is no news.
    fn offer(&mut self, plan: Plan, source: Source) {
        let problem = self.problem;
        let Some(cost) = problem.true_cost(&plan) else { return };
        if self.best.as_ref().is_some_and(|&(_, best)| cost > best) {
            return;
        }
        let exact = problem.figure_of(&plan, cost);
        let valid = self.checked_cost(&plan) == Some(exact);
        debug_assert!(
            valid,
            "{source:?} offered a wrong layout at {exact:?}: {:?}",
            (check(&self.scratch), &self.scratch)
        );
        if !valid {
            return;
        }
        // Where moves have a price, a better layout may have more transport.
        let saves_moves =
            self.best.as_ref().is_some_and(|(best, _)| problem.price_of(&plan.spots) < problem.price_of(&best.spots));
        let arrangement = plan.arrangement(problem);
        self.best = Some((plan, cost));
        if saves_moves || self.progress.cost.is_none_or(|shown| exact < shown) {
            self.announce(exact, self.scratch.height(), source, arrangement);
        }
    }

    fn announce(&mut self, cost: Cost, height: Length, source: Source, arrangement: Arrangement) {
        (self.progress.cost, self.progress.height) = (Some(cost), Some(height));
        let seconds = self.started.elapsed().as_secs_f64();
        (self.listener)(Event::Incumbent(Incumbent { seconds, cost, height, source, arrangement }));
        self.publish();
    }

    pub fn publish(&mut self) {
        self.progress.seconds = self.started.elapsed().as_secs_f64();
        // It holds for every layout whose moves cost no more than the best one's.
        let paid = self.best().map_or(0, |plan| self.problem.price_of(&plan.spots));
        self.progress.bound = self.problem.exact_cost((self.bound - paid).max(self.problem.plain_bound()));
        (self.listener)(Event::Progress(self.progress));
    }

    /// Auto tidies as it ends, but a stop leaves it no time to.
    pub fn tidy(&mut self) {
        if let Some(best) = self.best().filter(|_| self.problem.is_strip() && self.problem.is_quick_to_tidy()) {
            self.offer(self.problem.tidied(best.spots.clone()).into(), Source::Heuristic);
        }
    }

    /// Finishes the best layout and its alternatives, within this time for them all.
    pub fn finish(&mut self, time: Duration) {
        let Some(best) = self.best.take() else { return };
        let alternatives = std::mem::take(&mut self.candidates).unlike(self.problem, &best);
        let time = time / (1 + alternatives.len() as u32);
        self.best = Some(self.finished(best, time));
        self.alternatives = alternatives.into_iter().map(|other| self.finished(other, time)).collect();
        // Finishing costs each another amount.
        if let Some((best, cheapest)) = self.best.as_mut().zip(self.alternatives.iter_mut().min_by_key(|it| it.1))
            && cheapest.1 < best.1
        {
            std::mem::swap(best, cheapest);
        }
        self.alternatives.sort_by_key(|&(_, cost)| cost);
    }

    /// One that is proven optimal stays so.
    fn finished(&mut self, (plan, cost): (Plan, TrueCost), time: Duration) -> (Plan, TrueCost) {
        let problem = self.problem;
        let extra = if cost.meets(self.bound) { 0.0 } else { auto::MOST_EXTRA };
        let finished = auto::finished(problem, &plan, self.layout, extra, time);
        let valid = finished.filter(|it| *it != plan && self.passes_checker(it));
        // A gain on the start is worth more than a finish.
        let is_cheap = |&(_, new): &(Plan, TrueCost)| {
            let is_within = (new.on_grid() as f64) < cost.on_grid() as f64 * (1.0 + extra);
            new <= cost || (is_within && self.start_cost.is_none_or(|start| new < start))
        };
        valid.and_then(|it| problem.true_cost(&it).map(|new| (it, new))).filter(is_cheap).unwrap_or((plan, cost))
    }

    pub fn conclude(mut self, outcome: &mut Outcome) {
        let problem = self.problem;
        let cost = self.best.as_ref().map(|&(_, cost)| cost);
        if cost.is_some_and(|cost| self.is_refuted || cost.on_grid() < self.bound) {
            debug_assert!(false, "an engine's bound is above a valid layout");
            outcome.notes.push("The solver's bound contradicted a valid layout, and was dropped.".to_owned());
            self.bound = problem.plain_bound();
        }
        outcome.status = match cost {
            Some(cost) if cost.meets(self.bound) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.is_refuted => Status::Infeasible,
            None => Status::Unknown,
        };
        self.publish();
        let height = self.best().map(|plan| problem.length(problem.height(&plan.spots)));
        let cost = self.best.as_ref().map(|(plan, cost)| problem.figure_of(plan, *cost));
        outcome.last = Progress { cost, height, ..self.progress };
        match self.best.take() {
            Some((plan, _)) => {
                outcome.alternatives = self.checked_alternatives();
                outcome.arrangement = plan.arrangement(problem);
            }
            None => outcome.enough_height = self.enough_height(),
        }
    }

    fn checked_alternatives(&mut self) -> Vec<Alternative> {
        let (problem, all) = (self.problem, std::mem::take(&mut self.alternatives));
        let describe = |(plan, cost): (Plan, TrueCost)| Alternative {
            cost: problem.figure_of(&plan, cost),
            arrangement: plan.arrangement(problem),
        };
        all.into_iter().filter(|(plan, _)| self.passes_checker(plan)).map(describe).collect()
    }

    fn enough_height(&mut self) -> Option<Length> {
        let spots = self.too_high.take().filter(|_| self.layout.outline.is_none())?;
        let height = self.problem.length(self.problem.height(&spots));
        self.scratch.room.height = Some(height);
        self.passes_checker(&spots.into()).then_some(height)
    }
}
