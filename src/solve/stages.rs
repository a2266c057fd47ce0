//! A whole solve: the search, a second look if that finds no layout, and then as many items as fit.

use super::supervisor::{Request, SolveError, search};
use super::{Event, Outcome, partial, second_look};
use crate::stop::Stop;
use std::time::Instant;

/// Returns soon after a stop or the time limit, whatever the engine is doing. The limit covers every search that
/// follows the first, too.
pub fn solve(request: &Request, stop: &Stop, listener: &mut dyn FnMut(Event)) -> Result<Outcome, SolveError> {
    let Request { layout, settings } = request;
    if let Some(reason) = settings.refusal_for(layout) {
        return Err(SolveError::Refused(reason));
    }
    let started = Instant::now();
    let stop = &stop.within(settings.time_limit);
    let mut outcome = search(request, stop, listener)?;
    if outcome.last.cost.is_none() {
        second_look::explain(request, &mut outcome, stop);
    }
    if outcome.last.cost.is_none() && settings.partial {
        partial::place_what_fits(request, &mut outcome, stop)?;
    }
    outcome.last.seconds = started.elapsed().as_secs_f64();
    Ok(outcome)
}
