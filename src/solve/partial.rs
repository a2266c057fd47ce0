//! When not everything can be placed: choose as much body area as fits, and then solve for those items alone.

use super::supervisor::{SolveError, USUAL_TIME, search};
use super::{Outcome, Progress, Request, Settings, Status, auto};
use crate::layout::{Arrangement, Layout, Objective, Placement, Target, check};
use crate::problem::{Demands, Problem, obvious_conflict, too_large};
use crate::stop::Stop;
use std::time::Duration;

/// Some of a layout's items.
struct Subset {
    layout: Layout,
    /// Each one's index in the whole.
    items: Vec<usize>,
}

impl Subset {
    fn of(whole: &Layout, keeps: impl Fn(usize) -> bool) -> Self {
        let (items, gone): (Vec<usize>, Vec<usize>) = (0..whole.items.len()).partition(|&item| keeps(item));
        let mut layout = whole.clone();
        layout.remove(&gone.into_iter().map(Target::Item).collect());
        Self { layout, items }
    }
}

pub fn place_what_fits(
    Request { layout, settings }: &Request,
    outcome: &mut Outcome,
    stop: &Stop,
) -> Result<(), SolveError> {
    let spent = Duration::from_secs_f64(outcome.last.seconds);
    let usual = stop.within(Some(USUAL_TIME.saturating_sub(spent)));
    let left = || stop.time_left().or(usual.time_left()).unwrap_or_default();
    let may_fit = |item: usize| layout.items[item].pinned || too_large(layout, &layout.items[item], true).is_none();
    let candidates = Subset::of(layout, may_fit);
    if obvious_conflict(&candidates.layout, true).is_some() {
        return Ok(());
    }
    let demands = Demands { objective: Objective::Height, ..settings.demands(layout) };
    let problem = Problem::new(&candidates.layout, demands)?;
    let (spots, aisles) = auto::fullest(&problem, settings.seed, left() / 3 * 2, stop);
    let aisles = aisles.iter().map(|aisle| aisle.map(|steps| problem.length(steps))).collect();
    let placed = |(item, spot): (usize, &Option<_>)| {
        Some(Placement { item: candidates.items[item], ..problem.placement(item, (*spot)?) })
    };
    let placements: Vec<Placement> = spots.iter().enumerate().filter_map(placed).collect();
    let is_placed = |item: usize| placements.binary_search_by_key(&item, |placement| placement.item).is_ok();
    let mut chosen = Subset::of(&layout.arranged(&Arrangement { placements: placements.clone(), aisles }), is_placed);
    let valid = check(&chosen.layout).is_valid();
    debug_assert!(valid, "a partial layout breaks a rule");
    if !valid {
        return Ok(());
    }
    // Moves count from where the items stood before, which a new search would not know.
    if settings.most_moves.is_none() {
        let rest = Settings { time_limit: Some(left()), partial: false, alternatives: false, ..settings.clone() };
        let objective = Some(if chosen.layout.flows.is_empty() { Objective::Height } else { outcome.objective });
        let request = Request { layout: chosen.layout.clone(), settings: Settings { objective, ..rest } };
        chosen.layout.arrange(&search(&request, stop, &mut |_| {})?.arrangement);
    }
    outcome.arrangement = chosen.layout.arrangement().renumbered(|item| Some(chosen.items[item]));
    outcome.left_out = (0..layout.items.len()).filter(|&item| !is_placed(item)).collect();
    outcome.last.height = Some(chosen.layout.height());
    if outcome.left_out.is_empty() {
        outcome.last = Progress { cost: chosen.layout.cost(outcome.objective), ..outcome.last };
        (outcome.status, outcome.reason) = (Status::Feasible, None);
    }
    Ok(())
}
