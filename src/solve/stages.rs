//! A whole solve: the search, a second look if that finds no layout, and then as many items as fit.

use super::by_moves::search_by_moves;
use super::supervisor::{Request, SolveError, search};
use super::{Event, Outcome, partial, second_look};
use crate::layout::{Layout, Measure, Ways};
use crate::stop::Stop;
use std::time::{Duration, Instant};

/// What walking two plans may take, after the solve.
const TIME_TO_WALK: Duration = Duration::from_millis(300);

/// Returns soon after a stop or the time limit, whatever the engine is doing. The limit covers every search that
/// follows the first, too.
pub fn solve(request: &Request, stop: &Stop, listener: &mut dyn FnMut(Event)) -> Result<Outcome, SolveError> {
    let Request { layout, settings } = request;
    if let Some(reason) = settings.refusal_for(layout) {
        return Err(SolveError::Refused(reason));
    }
    let started = Instant::now();
    let stop = &stop.within(settings.time_limit);
    let mut outcome =
        if settings.by_moves { search_by_moves(request, stop, listener)? } else { search(request, stop, listener)? };
    if outcome.last.cost.is_none() {
        second_look::explain(request, &mut outcome, stop);
    }
    if outcome.last.cost.is_none() && settings.partial {
        partial::place_what_fits(request, &mut outcome, stop)?;
    }
    outcome.notes.extend(walking_note(layout, &outcome));
    outcome.last.seconds = started.elapsed().as_secs_f64();
    Ok(outcome)
}

/// A plan that is cheap when measured directly may be dear to walk.
fn walking_note(layout: &Layout, outcome: &Outcome) -> Option<String> {
    if layout.measure != Measure::Direct || layout.demanded_walkway().is_none() || outcome.last.cost.is_none() {
        return None;
    }
    let stop = Stop::default().within(Some(TIME_TO_WALK));
    let [after, before] = [&outcome.applied_to(layout), layout].map(|plan| Ways::of(plan, Measure::Walked, &stop));
    let warning = match after.cut_off().count() {
        0 => {
            let costs = after.cost().zip(before.cost()).filter(|(after, before)| after > before)?;
            let [after, before] = <[_; 2]>::from(costs).map(|cost| cost.format(layout.unit));
            format!("This plan walks further than the one that it replaces: {after} against {before}")
        }
        1 => "One flow cannot be walked in this plan".to_owned(),
        count => format!("{count} flows cannot be walked in this plan"),
    };
    Some(format!("{warning}. Measure transport as walked, and the solver minimises that."))
}
