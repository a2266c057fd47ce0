//! Picks the few layouts that are nearly as cheap as the best, and that a planner would call different.

use crate::layout::geometry::reach::middle;
use crate::layout::{X, Y};
use crate::problem::{Plan, Problem, Spot, TrueCost};

const MOST_OFFERED: usize = 2;
const MOST_KEPT: usize = 200;
/// An alternative costs at most this much more than the best.
const MOST_EXTRA: f64 = 0.1;
/// The distances between its items differ from those of every cheaper one by at least this share.
const LEAST_DIFFERENCE: f64 = 0.15;
/// Each item is measured against this many others at most.
const MOST_PARTNERS: usize = 100;

/// The cheapest first.
#[derive(Default)]
pub struct Candidates(Vec<(Plan, TrueCost)>);

impl Candidates {
    pub fn add(&mut self, problem: &Problem, plan: Plan) {
        let Some(cost) = problem.true_cost(&plan) else { return };
        if let Err(place) = self.0.binary_search_by_key(&cost, |&(_, cost)| cost) {
            self.0.insert(place, (plan, cost));
            self.0.truncate(MOST_KEPT);
        }
    }

    pub fn unlike(self, problem: &Problem, (best, least): &(Plan, TrueCost)) -> Vec<(Plan, TrueCost)> {
        let dearest = least.on_grid() as f64 * (1.0 + MOST_EXTRA);
        let mut chosen: Vec<(Plan, TrueCost)> = Vec::new();
        for (plan, cost) in self.0.into_iter().take_while(|(_, cost)| cost.on_grid() as f64 <= dearest) {
            let differs = |other: &Plan| difference(problem, [&other.spots, &plan.spots]) >= LEAST_DIFFERENCE;
            if chosen.len() < MOST_OFFERED && differs(best) && chosen.iter().all(|(other, _)| differs(other)) {
                chosen.push((plan, cost));
            }
        }
        chosen
    }
}

/// The second layout, with equal items exchanged so that each stands near its place in the first. That is no new idea.
fn with_twins_matched(problem: &Problem, [first, second]: [&[Spot]; 2]) -> Vec<Spot> {
    let (items, mut matched) = (problem.items(), second.to_vec());
    for item in 0..items.len() {
        let twins = (item..items.len()).take(MOST_PARTNERS).filter(|&other| items[other].poses == items[item].poses);
        let way = |&twin: &usize| [X, Y].map(|s| (matched[twin].at[s] - first[item].at[s]).abs()).iter().sum::<i64>();
        let nearest = twins.min_by_key(way).unwrap_or(item);
        matched.swap(item, nearest);
    }
    matched
}

/// Distances between items do not change when a whole layout is moved, turned or mirrored, which is no new idea.
fn difference(problem: &Problem, layouts: [&[Spot]; 2]) -> f64 {
    let matched = with_twins_matched(problem, layouts);
    let layouts = [layouts[0], &matched];
    let (mut change, mut total, count) = (0.0, 0.0, problem.items().len());
    for (a, b) in (0..count).flat_map(|a| (a + 1..count).take(MOST_PARTNERS).map(move |b| (a, b))) {
        let [first, second] = layouts.map(|spots| {
            let [from, to] = [a, b].map(|item| middle(&problem.body(item, spots[item])));
            ((from[X] - to[X]).abs() + (from[Y] - to[Y]).abs()) as f64
        });
        (change, total) = (change + (first - second).abs(), total + (first + second) / 2.0);
    }
    if total > 0.0 { change / total } else { 0.0 }
}
