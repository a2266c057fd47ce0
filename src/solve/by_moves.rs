//! What is worth moving: the fewest moves that the rules force, and then the least transport for each number more.

use super::supervisor::{SolveError, USUAL_TIME, search};
use super::{Event, Incumbent, Outcome, Progress, Request, Settings, Source, Status};
use crate::layout::{Layout, Variant};
use crate::problem::Pricing;
use crate::stop::Stop;
use std::time::Instant;

/// Of the time that is left, for the best plan with any moves, and then for the fewest moves.
const FREEST_SHARE: f64 = 0.2;
const FEWEST_SHARE: f64 = 0.25;
/// More numbers of moves than this are tried in growing steps.
const MOST_POINTS: usize = 16;

/// Each number of moves that saves more than all fewer do is one incumbent. The outcome is the last.
pub fn search_by_moves(request: &Request, stop: &Stop, listener: &mut dyn FnMut(Event)) -> Result<Outcome, SolveError> {
    let (layout, started) = (&request.layout, Instant::now());
    let stop = &stop.within(Some(stop.time_left().unwrap_or(USUAL_TIME).min(USUAL_TIME * 1000)));
    let search_for = |share: f64, settings: Settings| {
        let time_limit = stop.time_left().map(|left| left.mul_f64(share));
        search(
            &Request { layout: layout.clone(), settings: Settings { time_limit, by_moves: false, ..settings } },
            stop,
            &mut |_| {},
        )
    };
    // With every move allowed a plan is found soonest, and each later search has one to start from.
    let mut freest = search_for(FREEST_SHARE, request.settings.clone())?;
    if freest.status == Status::Unknown {
        freest = search_for(0.5, request.settings.clone())?;
    }
    if !freest.status.has_layout() {
        return Ok(freest);
    }
    let start = Some(freest.arrangement.clone());
    let fewest =
        search_for(FEWEST_SHARE, Settings { pricing: Pricing::FewestMoves, start, ..request.settings.clone() })?;
    let mut best = if fewest.status.has_layout() { fewest } else { freest.clone() };
    let moves = |outcome: &Outcome| layout.moves(&outcome.arrangement.placements);
    // Only the bound of the freest search holds for every number of moves.
    let bound = freest.last.bound;
    let mut announce = |outcome: &Outcome| {
        let (seconds, arrangement) = (started.elapsed().as_secs_f64(), outcome.arrangement.clone());
        let Some((cost, height)) = outcome.last.cost.zip(outcome.last.height) else { return };
        listener(Event::Incumbent(Incumbent { seconds, cost, height, source: Source::Heuristic, arrangement }));
        listener(Event::Progress(Progress { seconds, bound, ..outcome.last }));
    };
    let movable = layout.items.iter().filter(|item| item.position.is_some() && !item.pinned).count();
    let counts = counts_between(moves(&best), request.settings.most_moves.unwrap_or(movable).min(movable));
    let mut consider = |best: &mut Outcome, next: Outcome| {
        if next.status.has_layout() && next.last.cost < best.last.cost {
            // One that is better with no more moves takes the other's place.
            if moves(&next) > moves(best) {
                announce(best);
            }
            *best = next;
        }
    };
    for (done, &count) in counts.iter().enumerate().take_while(|_| !stop.requested()) {
        if moves(&freest) <= count {
            consider(&mut best, freest.clone());
        }
        let settings =
            Settings { most_moves: Some(count), start: Some(best.arrangement.clone()), ..request.settings.clone() };
        consider(&mut best, search_for(1.0 / (counts.len() - done) as f64, settings)?);
    }
    consider(&mut best, freest.clone());
    announce(&best);
    Ok(Outcome { status: Status::Feasible, last: Progress { bound, ..best.last }, ..best })
}

/// The points of the curve, each named after its moves.
pub fn by_moves_variants(today: &Layout, points: &[Incumbent]) -> Vec<Variant> {
    let variant = |point: &Incumbent| {
        let moves = today.moves(&point.arrangement.placements);
        let stem = if moves == 1 { "1 move".to_owned() } else { format!("{moves} moves") };
        let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem} ({number})")));
        let name = names.find(|name| today.variants.iter().all(|other| other.name != *name))?;
        (moves > 0).then(|| Variant { name, arrangement: point.arrangement.clone() })
    };
    points.iter().filter_map(variant).collect()
}

/// From `least` to `most`, both included.
fn counts_between(least: usize, most: usize) -> Vec<usize> {
    let span = most.saturating_sub(least);
    let steps = span.min(MOST_POINTS - 1);
    let beyond = |step: usize| step + (span - steps) * step.pow(3) / steps.max(1).pow(3);
    (0..=steps).map(|step| least + beyond(step)).filter(|&count| count > 0).collect()
}
