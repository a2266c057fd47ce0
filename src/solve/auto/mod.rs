//! Auto: layout searches, an exact search and lower bounds, taking turns on all threads and sharing what they find.

mod bars;
mod board;
mod bottom_left;
mod bounds;
mod encoding;
mod field;
mod growth;
mod nogoods;
mod overlap;
mod proof;
mod skyline;
mod solver;
#[cfg(test)]
mod tests;

use super::task::{Outbox, Task};
use crate::stop::Stop;
use board::Board;
use bottom_left::BottomLeft;
use bounds::Bounds;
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
    std::thread::scope(|scope| {
        let board = &board;
        for thread in 1..threads {
            std::thread::Builder::new().spawn_scoped(scope, move || work(board, thread, threads, settings.seed))?;
        }
        work(board, 0, threads, settings.seed);
        Ok(())
    })
    .map_err(|error: std::io::Error| error.to_string())?;
    board.report();
    if may_turn {
        overlap::turn_back(&board, settings.seed);
    }
    Ok(())
}

/// The first thread starts on layouts, and the second on bounds and the proof. Every thread searches for layouts.
fn work(board: &Board<'_>, thread: usize, threads: usize, seed: u64) {
    let (problem, seed) = (board.problem, seed.wrapping_mul(1009).wrapping_add(thread as u64));
    let mut strategies: Vec<Box<dyn Strategy>> = Vec::new();
    if thread == 1 % threads {
        strategies.push(Box::new(Bounds::default()));
        strategies.push(Box::new(Proof::new(problem)));
    }
    if thread == 0 {
        strategies.push(Box::new(BottomLeft::new(problem, seed)));
    }
    strategies.extend(SkylineSearch::new(problem, seed).map(|search| Box::new(search) as Box<dyn Strategy>));
    strategies.extend(OverlapSearch::new(problem, seed).map(|search| Box::new(search) as Box<dyn Strategy>));

    // Each step goes to the strategy that is furthest behind its share of the time.
    let mut turns: Vec<(f64, Box<dyn Strategy>)> = strategies.into_iter().map(|strategy| (0.0, strategy)).collect();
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
