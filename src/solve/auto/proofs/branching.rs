//! The exact search for any objective and every rule: branch and bound with iterative deepening (Korf, 1985). Each pass
//! raises the bound, and the last one is the proof.

use super::deepening::Deepening;
use super::descent::Descent;
use super::movers::Movers;
use crate::problem::{GridCost, Problem};
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::turns::Strategy;

/// A step visits this many nodes, over the number of objects.
const STEP_WORK: usize = 6000;
/// With more items that move at once, no pass gets far enough to matter.
const MOST_MOVERS: usize = 14;
const MOST_OBJECTS: usize = 2000;

struct Pass<'a> {
    /// `None` while no layout is known, and any would do.
    cutoff: Option<GridCost>,
    movers: Movers,
    descent: Option<Descent<'a>>,
    least_cut: GridCost,
    nodes: u64,
}

pub struct Branching<'a> {
    problem: &'a Problem,
    pass: Option<Pass<'a>>,
    deepening: Deepening,
    share: f64,
}

impl<'a> Branching<'a> {
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let unplaced = problem.free().filter(|&item| !problem.objects[item].is_placed).count();
        let share = match problem.most_moves.map_or(problem.free().count(), |most| most + unplaced) {
            _ if problem.objects.len() > MOST_OBJECTS => return None,
            ..=6 => 2.0,
            7..=8 => 0.5,
            9..=MOST_MOVERS => 0.1,
            _ => 0.0,
        };
        (share > 0.0 || problem.most_moves.is_some()).then_some(Self {
            problem,
            pass: None,
            deepening: Deepening::default(),
            share,
        })
    }

    fn begin(&mut self, board: &Board<'_>) -> Pass<'a> {
        let movers = Movers::new(self.problem);
        board.raise_bound(movers.bound());
        let cutoff = board.cost().map(|cost| self.deepening.next_cutoff(board.bound(), cost.cutoff()));
        Pass { cutoff, movers, descent: None, least_cut: GridCost::MAX, nodes: 0 }
    }
}

impl Strategy for Branching<'_> {
    fn step(&mut self, board: &Board<'_>) -> f64 {
        let goes_on = |pass: &Pass<'_>| pass.cutoff.map_or(board.cost().is_none(), |cutoff| cutoff >= board.bound());
        let mut pass = self.pass.take().filter(goes_on).unwrap_or_else(|| self.begin(board));
        let mut cutoff = board.worth_finding().min(pass.cutoff.unwrap_or(GridCost::MAX));
        for _ in 0..STEP_WORK.div_ceil(self.problem.objects.len()) {
            pass.nodes += 1;
            board.count_nodes(1);
            match &mut pass.descent {
                Some(descent) if descent.is_done() => {
                    pass.least_cut = pass.least_cut.min(descent.least_cut);
                    pass.descent = None;
                }
                Some(descent) => {
                    if let Some((spots, cost)) = descent.advance(cutoff) {
                        board.offer(spots, Source::Search);
                        cutoff = cutoff.min(cost.cutoff());
                    }
                }
                None if pass.movers.is_done() => {
                    let bound = pass.least_cut.min(pass.movers.least_cut).min(board.worth_finding() + 1);
                    board.raise_bound(bound);
                    self.deepening.record_pass(pass.nodes);
                    // A bound within the cutoff is that of a leaf with a detour or without an aisle.
                    // No later pass can raise it.
                    return if bound <= cutoff { 0.0 } else { self.share };
                }
                None => pass.descent = pass.movers.advance(cutoff).map(|movers| Descent::new(self.problem, &movers)),
            }
        }
        self.pass = Some(pass);
        self.share
    }
}
