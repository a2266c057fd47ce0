//! Runs one search: prepares the start, keeps the time, and decides the verdict.

use super::record::Record;
use super::task::{Message, Task};
use super::worker::Worker;
use super::{Event, Method, Outcome, Progress, Settings, Status, hand, precision};
use crate::formulation::ModelError;
use crate::layout::{Arrangement, Layout};
use crate::problem::{Problem, Unsolvable, obvious_conflict};
use crate::stop::Stop;
use crossbeam_channel::RecvTimeoutError;
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
const MOST_TO_FINISH: Duration = Duration::from_millis(400);
/// Stands in for a missing time limit in a partial solve, since no proof ends the choice of items.
pub const USUAL_TIME: Duration = Duration::from_secs(30);

#[derive(Clone, Debug)]
pub struct Request {
    pub layout: Layout,
    pub settings: Settings,
}

#[derive(Debug, thiserror::Error)]
pub enum SolveError {
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    TooLarge(#[from] ModelError),
    #[error(transparent)]
    Unsolvable(#[from] Unsolvable),
    #[error("the solver could not be started: {0}")]
    Start(#[from] std::io::Error),
}

/// How an engine's run ended.
enum End {
    CutShort,
    Finished,
    Failed(String),
}

/// The search itself. Where it has no layout, its reason is only what it happened to learn.
/// It ends at its own time limit or at the stop's deadline, whichever is sooner.
pub fn search(request: &Request, stop: &Stop, listener: &mut dyn FnMut(Event)) -> Result<Outcome, SolveError> {
    let Request { layout, settings } = request;
    let started = Instant::now();
    let stop = &stop.within(settings.time_limit);
    let demands = settings.demands(layout);
    let mut outcome = Outcome {
        status: Status::Infeasible,
        objective: demands.objective,
        rule: settings.rule,
        last: Progress::default(),
        arrangement: Arrangement::default(),
        left_out: Vec::new(),
        alternatives: Vec::new(),
        size: None,
        enough_height: None,
        reason: obvious_conflict(layout, demands.turning),
        notes: unturned_note(layout, settings).into_iter().collect(),
    };
    if outcome.reason.is_some() {
        return Ok(outcome);
    }
    let problem = Problem::new(layout, demands)?;
    outcome.size = settings.model_options().map(|options| options.size(&problem)).transpose()?;

    let hand = hand::Hand::of(layout, &problem);
    let mut record = Record::new(layout, &problem, started, listener);
    record.begin(hand.as_ref(), settings.start.as_ref());
    let end = run(&mut record, settings, stop)?;
    if demands.turning {
        record.tidy();
    }
    record.finish(time_to_finish(&problem, settings));
    let doubt = record.doubt.take();
    record.conclude(&mut outcome);
    match end {
        End::Failed(cause) => {
            outcome.notes.push(format!("The solver failed, so this is what it had found until then: {cause}."));
        }
        _ if let Some(doubt) = doubt => match outcome.status {
            Status::Unknown => outcome.reason = Some(format!("No layout was found, but that proves nothing. {doubt}")),
            Status::Feasible => outcome.notes.push(doubt),
            Status::Optimal | Status::Infeasible => {}
        },
        End::Finished if outcome.status == Status::Feasible && settings.node_limit.is_none() && !demands.turning => {
            let note = "The lengths are too fine for a floating-point proof of the last digits. Auto is exact.";
            outcome.notes.push(note.to_owned());
        }
        _ => {}
    }
    if let Some(hand) = hand {
        hand.keep_unless_beaten(demands, &mut outcome);
    }
    Ok(outcome)
}

fn unturned_note(layout: &Layout, settings: &Settings) -> Option<String> {
    let title = settings.method.formulation()?.title();
    let mut turnable = layout.items.iter().filter(|item| item.may_turn());
    let subject = match (&turnable.next()?.name, turnable.count()) {
        (name, 0) => name.clone(),
        (name, others) => format!("{name} and {others} more"),
    };
    Some(format!("{subject} may turn, but {title} keeps each item in one rotation. Auto turns items."))
}

/// How long the search for a whole layout may go on without finding one. A partial layout needs time of its own, and
/// so does finding out which aisles, or how many moves, would do.
fn time_for_the_whole(problem: &Problem, settings: &Settings) -> Option<Duration> {
    let fifth = settings.time_limit.unwrap_or(USUAL_TIME) / 5;
    let needs_advice = problem.aisles.is_some() || (settings.most_moves.is_some() && settings.time_limit.is_some());
    if settings.partial { Some(fifth * 2) } else { needs_advice.then_some(fifth * 4) }
}

/// What the search leaves for finishing its plans.
fn time_to_finish(problem: &Problem, settings: &Settings) -> Duration {
    let share = settings.time_limit.map_or(MOST_TO_FINISH, |limit| limit / 40);
    if problem.has_detours() { share.min(MOST_TO_FINISH) } else { Duration::ZERO }
}

fn run(record: &mut Record<'_>, settings: &Settings, stop: &Stop) -> Result<End, SolveError> {
    let patience = stop.within(time_for_the_whole(record.problem, settings));
    let is_over = |record: &Record<'_>| if record.best().is_some() { stop.requested() } else { patience.requested() };
    if is_over(record) || (record.problem.free().next().is_none() && record.problem.laying().is_none()) {
        return Ok(End::CutShort);
    }
    let task = Task {
        problem: record.problem.clone(),
        settings: Settings {
            time_limit: stop.time_left().map(|left| left.saturating_sub(time_to_finish(record.problem, settings))),
            ..settings.clone()
        },
        start: record.best().cloned(),
    };
    record.doubt = precision::doubt(&task);
    let mut worker = Worker::start(task)?;
    let mut next_progress = Instant::now();
    let is_auto = settings.method == Method::Auto;
    while !is_over(record) {
        match worker.messages.recv_timeout(POLL) {
            Ok(Message::Failed(cause)) => return Ok(End::Failed(cause)),
            Ok(message) => record.take(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(worker.crash().map_or(End::Finished, End::Failed)),
        }
        if Instant::now() >= next_progress {
            if is_auto {
                catch_up(record, &worker);
            }
            record.publish();
            next_progress = Instant::now() + PROGRESS_INTERVAL;
        }
    }
    if is_auto {
        catch_up(record, &worker);
    }
    Ok(End::CutShort)
}

/// In a large room Auto finds layouts faster than they can be checked. Of those that wait, the last is the best.
fn catch_up(record: &mut Record<'_>, worker: &Worker) {
    let waiting = worker.messages.try_iter().take(worker.messages.len());
    let (layouts, others): (Vec<_>, Vec<_>) = waiting.partition(|message| matches!(message, Message::Layout(..)));
    layouts.into_iter().next_back().into_iter().chain(others).for_each(|message| record.take(message));
}
