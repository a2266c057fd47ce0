//! Auto: layout searches, exact searches and lower bounds, taking turns on all threads and sharing what they find.
//! This file is the line-up: which strategies suit a problem, and on which thread.

mod board;
mod bounds;
mod layouts;
mod proofs;
#[cfg(test)]
mod strategy_tests;
mod strip;
#[cfg(test)]
mod tests;
mod turns;

pub use layouts::{MOST_EXTRA, finished, fullest};

use super::task::{Outbox, Task};
use crate::layout::Objective;
use crate::stop::Stop;
use board::Board;
use bounds::{PackingBounds, Spreading, TransportBound};
use layouts::{Annealing, BottomLeft, Filling, Laying, OverlapSearch, SkylineSearch, Stacking};
use proofs::{Branching, Conflicts, Exhaustive, Learning, Pool};
use strip::Strip;
use turns::Turns;

/// The share of the budget after which turned items are turned back.
const TIME_TO_TIDY: f64 = 0.97;

/// One thread's part.
#[derive(Clone, Copy)]
struct Seat {
    seed: u64,
    /// The first thread starts the layouts, and tidies them.
    is_first: bool,
    /// The second has the bounds, or the first if it is alone.
    has_bounds: bool,
}

/// The exhaustive search's shared tree, in the smallest size that holds the problem.
struct Pools<'a> {
    small: Option<Pool<'a, 16>>,
    medium: Option<Pool<'a, 24>>,
}

pub fn run(task: &Task, stop: &Stop, send: Outbox<'_>) -> Result<(), String> {
    let (settings, board, relaxed) = (&task.settings, Board::new(task, stop, send), task.problem.as_strip());
    let strip = Strip::new(&relaxed, &board);
    let small = Pool::new(&relaxed, strip.worth_finding());
    let pools = Pools { medium: Pool::new(&relaxed, strip.worth_finding()).filter(|_| small.is_none()), small };
    let threads = settings.thread_count();
    let work = |thread: usize| {
        let seed = settings.seed.wrapping_mul(1009).wrapping_add(thread as u64);
        let seat = Seat { seed, is_first: thread == 0, has_bounds: thread == 1 % threads };
        match task.problem.objective {
            Objective::Height => minimise_height(&board, &strip, &pools, seat),
            Objective::Flow => minimise_transport(&board, &strip, &pools, seat),
        }
    };
    std::thread::scope(|scope| {
        for thread in 1..threads {
            std::thread::Builder::new().spawn_scoped(scope, move || work(thread))?;
        }
        work(0);
        Ok(())
    })
    .map_err(|error: std::io::Error| error.to_string())?;
    board.report();
    match task.problem.is_strip() {
        true => layouts::turn_back(&strip, settings.seed),
        false => layouts::tidy(&board),
    }
    Ok(())
}

fn minimise_height(board: &Board<'_>, strip: &Strip<'_>, pools: &Pools<'_>, seat: Seat) {
    if board.problem.laying().is_some() {
        find_any_layout(board, strip, pools, seat);
    }
    let mut turns = fitting(board, strip, pools, seat);
    if seat.is_first && board.problem.is_strip() {
        turns.take_until(board, || board.spent() >= TIME_TO_TIDY);
        layouts::turn_back(strip, seat.seed);
    }
    turns.take_until(board, || false);
}

fn find_any_layout(board: &Board<'_>, strip: &Strip<'_>, pools: &Pools<'_>, seat: Seat) {
    if board.cost().is_none() {
        fitting(board, strip, pools, seat).take_until(board, || board.cost().is_some());
    }
}

/// First any layout at all, and then cheaper ones.
fn minimise_transport(board: &Board<'_>, strip: &Strip<'_>, pools: &Pools<'_>, seat: Seat) {
    find_any_layout(board, strip, pools, seat);
    let (problem, mut turns) = (board.problem, Turns::default());
    turns.add(Annealing::new(board, seat.seed));
    turns.add(Laying::new(board, seat.seed));
    if seat.has_bounds {
        turns.add(Spreading::new(problem));
        turns.add(TransportBound::new(problem, board.stop, seat.seed));
        turns.add(Branching::new(problem));
    }
    turns.take_until(board, || false);
}

/// The strategies that fit everything under a height, or prove that it cannot be done.
fn fitting<'a>(board: &Board<'a>, strip: &'a Strip<'a>, pools: &'a Pools<'a>, seat: Seat) -> Turns<'a> {
    let (problem, relaxed, mut turns) = (board.problem, strip.problem, Turns::default());
    if problem.laying().is_some() && board.cost().is_none() {
        turns.add(Laying::new(board, seat.seed));
    } else if !problem.is_strip() && problem.free().next().is_some() {
        turns.add(Some(Filling::new(problem, seat.seed)));
    }
    if seat.has_bounds {
        turns.add(Conflicts::new(problem));
        turns.add(Branching::new(problem).filter(|_| problem.has_planning_rules()));
        turns.add(strip.seat(Some(PackingBounds::default())));
        turns.add(strip.seat(Some(Learning::new(relaxed, pools.small.is_none() && pools.medium.is_none()))));
    }
    turns.add(strip.seat(seat.is_first.then(|| BottomLeft::new(relaxed, seat.seed))));
    turns.add(strip.seat(Stacking::new(relaxed, seat.seed)));
    turns.add(strip.seat(SkylineSearch::new(relaxed, seat.seed)));
    turns.add(strip.seat(OverlapSearch::new(relaxed, seat.seed)));
    turns.add(strip.seat(pools.small.as_ref().map(|pool| Exhaustive::new(relaxed, pool))));
    turns.add(strip.seat(pools.medium.as_ref().map(|pool| Exhaustive::new(relaxed, pool))));
    turns
}
