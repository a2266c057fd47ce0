//! The exact search for any objective and every rule: branch and bound with iterative deepening (Korf, 1985). Each pass
//! raises the bound, and the last one is the proof.

use super::deepening::Deepening;
use super::descent::Descent;
use super::movers::Movers;
use crate::problem::{GridCost, Problem};
use crate::solve::Source;
use crate::solve::auto::board::Board;
use crate::solve::auto::bounds::Spreading;
use crate::solve::auto::turns::Strategy;
use std::collections::BTreeMap;

/// A step visits this many nodes, over the number of objects.
const STEP_WORK: usize = 6000;
/// With more items that move at once, no pass gets far enough to matter.
const MOST_MOVERS: usize = 14;
const MOST_OBJECTS: usize = 2000;
/// In rounds of the spreading bound.
const FORESIGHT: usize = 64;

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
    /// What [`Descent::foresee`] was told, by the number of items that are in.
    foreseen: BTreeMap<usize, GridCost>,
    share: f64,
}

impl<'a> Branching<'a> {
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let unplaced = problem.free().filter(|&item| !problem.objects[item].is_placed).count();
        // Under the direct transport the search's own cost is the true one, and its bounds are strong.
        let provable = if problem.objective.counts_transport() && !problem.has_detours() { 9 } else { 6 };
        let share = match problem.most_moves.map_or(problem.free().count(), |most| most + unplaced) {
            _ if problem.objects.len() > MOST_OBJECTS => return None,
            movers if movers <= provable => 2.0,
            ..=8 => 0.5,
            9..=MOST_MOVERS => 0.1,
            _ => 0.0,
        };
        (share > 0.0 || problem.most_moves.is_some()).then_some(Self {
            problem,
            pass: None,
            deepening: Deepening::default(),
            foreseen: BTreeMap::new(),
            share,
        })
    }

    fn begin(&mut self, board: &Board<'_>) -> Pass<'a> {
        let movers = Movers::new(self.problem);
        board.raise_bound(movers.bound());
        let cutoff = board.cost().map(|cost| self.deepening.next_cutoff(board.bound(), cost.cutoff()));
        Pass { cutoff, movers, descent: None, least_cut: GridCost::MAX, nodes: 0 }
    }

    /// Without a limit on moves all descents have the same order, so it pays to bound the links outside each level.
    fn descend(&mut self, movers: &[usize]) -> Descent<'a> {
        let problem = self.problem;
        let mut descent = Descent::new(problem, movers);
        if problem.most_moves.is_none() {
            descent.foresee(|entered, links| {
                *self.foreseen.entry(entered).or_insert_with(|| Spreading::least_cost_of(problem, links, FORESIGHT))
            });
        }
        descent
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
                None => pass.descent = pass.movers.advance(cutoff).map(|movers| self.descend(&movers)),
            }
        }
        self.pass = Some(pass);
        self.share
    }
}
