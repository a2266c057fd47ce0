//! Auto: layout searches, an exact search and lower bounds, taking turns on all threads and sharing what they find.

mod bars;
mod board;
mod bottom_left;
mod bounds;
mod distances;
mod encoding;
mod exhaustive;
mod field;
mod growth;
mod nogoods;
mod overlap;
mod proof;
mod separator;
mod skyline;
mod solver;
mod symmetry;
#[cfg(test)]
mod tests;

use super::task::{Outbox, Task};
use crate::stop::Stop;
use board::Board;
use bottom_left::BottomLeft;
use bounds::Bounds;
use exhaustive::{Exhaustive, Pool};
use overlap::OverlapSearch;
use proof::Proof;
use skyline::SkylineSearch;
use std::time::Instant;

/// The end of the time limit, as a share of it, that goes to turning pieces back.
const TIDYING_SHARE: f64 = 0.03;

/// One method, cut into steps of a few milliseconds.
trait Strategy {
    /// Returns the share of its thread that it now deserves, against 1 for a layout search. Zero retires it.
    fn step(&mut self, board: &Board<'_>) -> f64;
}

pub fn run(task: &Task, stop: &Stop, send: Outbox<'_>) -> Result<(), String> {
    let (problem, settings) = (&task.problem, &task.settings);
    let may_turn = problem.pieces.iter().any(|piece| piece.poses.len() > 1);
    let search_time =
        settings.time_limit.filter(|_| may_turn).map(|limit| limit.div_f64(2.0).mul_f64(2.0 - 2.0 * TIDYING_SHARE));
    let board = Board::new(task, stop, send, search_time.and_then(|time| Instant::now().checked_add(time)));
    let threads = settings.thread_count();
    let small = Pool::<16>::new(problem, board.worth_finding());
    let medium = Pool::<24>::new(problem, board.worth_finding()).filter(|_| small.is_none());
    let work = |thread: usize| {
        let seed = settings.seed.wrapping_mul(1009).wrapping_add(thread as u64);
        let mut strategies: Vec<Box<dyn Strategy>> = Vec::new();
        // Every thread searches for layouts. The first starts them, and the second has the bounds.
        if thread == 1 % threads {
            strategies.push(Box::new(Bounds::default()));
            strategies.push(Box::new(Proof::new(problem, small.is_none() && medium.is_none())));
        }
        strategies.extend((thread == 0).then(|| boxed(BottomLeft::new(problem, seed))));
        strategies.extend(SkylineSearch::new(problem, seed).map(boxed));
        strategies.extend(OverlapSearch::new(problem, seed).map(boxed));
        strategies.extend(small.as_ref().map(|pool| boxed(Exhaustive::new(problem, pool))));
        strategies.extend(medium.as_ref().map(|pool| boxed(Exhaustive::new(problem, pool))));
        take_turns(&board, strategies);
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
    if may_turn {
        overlap::turn_back(&board, settings.seed);
    }
    Ok(())
}

fn boxed<'a>(strategy: impl Strategy + 'a) -> Box<dyn Strategy + 'a> {
    Box::new(strategy)
}

/// Each step goes to the strategy that is furthest behind its share of the time.
fn take_turns(board: &Board<'_>, strategies: Vec<Box<dyn Strategy + '_>>) {
    let mut turns: Vec<_> = strategies.into_iter().map(|strategy| (0.0f64, strategy)).collect();
    while let Some(next) =
        (0..turns.len()).min_by(|&a, &b| turns[a].0.total_cmp(&turns[b].0)).filter(|_| !board.is_over())
    {
        let started = Instant::now();
        match turns[next].1.step(board) {
            0.0 => drop(turns.remove(next)),
            share => turns[next].0 += started.elapsed().as_secs_f64() / share,
        }
        board.report_if_due();
    }
}
