//! Branch and cut over HiGHS's warm-started LP solves.
//!
//! This file alone knows of layouts. The search sees only columns and rows, so it treats every formulation alike.

mod branching;
mod cuts;
mod dive;
mod domain;
mod learning;
mod nodes;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;

use super::task::{Message, Outbox, Task};
use super::{Branch, Conflict, Fate, Insight, Source, Stats, Toggle, TreeNode};
use crate::formulation::{Column, Model, Sense};
use crate::problem::{GridCost, Plan, TrueCost};
use crate::stop::Stop;
use relaxation::{Relaxation, Verdict};
use search::{Host, Options, Search};

/// The least improvement that floating point can tell from none, in model units.
const FINEST_IMPROVEMENT: f64 = 1e-5;
/// A larger root relaxation is too crowded to draw.
const MOST_COLUMNS_SHOWN: usize = 30_000;

/// `Σ weight · column ≤ rhs`
#[derive(Clone, Debug)]
struct Inequality {
    terms: Vec<(usize, f64)>,
    rhs: f64,
}

/// Minimise one column, over bounded columns.
struct Program<'a> {
    columns: &'a [Column],
    rows: Vec<Inequality>,
    objective: usize,
}

/// A row becomes one inequality for each of these factors.
fn signs(sense: Sense) -> &'static [f64] {
    match sense {
        Sense::AtMost => &[1.0],
        Sense::AtLeast => &[-1.0],
        Sense::Equal => &[1.0, -1.0],
    }
}

impl<'a> Program<'a> {
    fn of(model: &'a Model) -> Self {
        let mut rows = Vec::with_capacity(model.rows.len());
        for row in &model.rows {
            rows.extend(signs(row.sense).iter().map(|sign| Inequality {
                terms: row.terms.iter().map(|&(column, weight)| (column, sign * weight)).collect(),
                rhs: sign * row.rhs,
            }));
        }
        Self { columns: &model.columns, rows, objective: model.cost_column() }
    }
}

impl Inequality {
    fn excess(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, weight)| weight * values[column]).sum::<f64>() - self.rhs
    }
}

/// The optimum of the model's own relaxation with some binaries fixed, if there is one.
pub fn plain_relaxation(model: &Model, fixed: &[Branch], stop: &Stop) -> Option<Vec<f64>> {
    let mut columns = model.columns.clone();
    for &Branch { column, value, .. } in fixed {
        (columns[column].lower, columns[column].upper) = (value.into(), value.into());
    }
    let program = Program { columns: &columns, ..Program::of(model) };
    let Verdict::Point(values, _) = Relaxation::new(&program, stop)?.solve(None) else { return None };
    Some(values)
}

pub fn run(task: &Task, stop: &Stop, send: Outbox<'_>) -> Result<(), String> {
    run_limited(task, stop, send, None)
}

fn run_limited(task: &Task, stop: &Stop, send: Outbox<'_>, iteration_limit: Option<i32>) -> Result<(), String> {
    let (model, settings) = (task.model()?, &task.settings);
    let options = Options {
        cuts: settings.toggles[Toggle::Cuts],
        heuristics: settings.toggles[Toggle::Heuristics],
        priorities: settings.toggles[Toggle::Branching],
        node_limit: settings.node_limit.unwrap_or(u64::MAX),
        iteration_limit,
        seed: settings.seed,
    };
    // The column's limit is a rounded sum, and the dearest layout must not lie above it.
    let dearest = (model.columns[model.cost_column()].upper * (1.0 + 1e-12) / model.scale.cost()).round() as GridCost;
    let mut host = Floor { task, model: &model, send, worth_finding: dearest, best: None, nodes: 0 };
    let start = task.start.as_ref().and_then(|start| model.values(&task.problem, &start.spots));
    task.start_cost().into_iter().for_each(|cost| host.beat(cost));
    Search::new(&Program::of(&model), options, start, &mut host, stop).ok_or("HiGHS refused the LP")?.run();
    Ok(())
}

/// Translates between the search's numbers and layouts.
struct Floor<'a> {
    task: &'a Task,
    model: &'a Model,
    send: Outbox<'a>,
    worth_finding: GridCost,
    best: Option<TrueCost>,
    /// As far as they are reported.
    nodes: usize,
}

impl Floor<'_> {
    /// A small tree follows every near tie down to its leaves, which are judged exactly. A large one cannot afford to.
    fn beat(&mut self, cost: TrueCost) {
        let finest = (FINEST_IMPROVEMENT / self.model.scale.cost()).ceil() as GridCost;
        self.worth_finding = cost.on_grid() - if self.nodes < TreeNode::MOST { 1 } else { finest };
        self.best = Some(cost);
    }

    fn rounded_up(&self, bound: f64) -> GridCost {
        ((bound - 1e-6) / self.model.scale.cost()).ceil() as GridCost
    }

    fn in_steps(&self, values: &[f64]) -> Vec<f64> {
        values.iter().enumerate().map(|(column, value)| value / self.model.unit_of(column)).collect()
    }
}

impl Host for Floor<'_> {
    fn cutoff(&self) -> f64 {
        self.worth_finding as f64 * self.model.scale.cost()
    }

    fn rank(&self, bound: f64) -> i128 {
        self.rounded_up(bound)
    }

    fn offer(&mut self, values: &[f64], source: Source) -> bool {
        let problem = &self.task.problem;
        let Some(plan) = self.model.layout(problem, values).map(Plan::from) else { return false };
        let Some(cost) = problem.true_cost(&plan) else { return false };
        let better = cost.on_grid() <= self.worth_finding;
        if better {
            self.beat(cost);
            (self.send)(Message::Layout(plan, source));
        }
        better
    }

    fn progress(&mut self, lowest_open: Option<f64>, mut stats: Stats, root_bound: Option<f64>) {
        let closed = self.worth_finding + 1;
        let on_grid = |bound: f64| (bound / self.model.scale.cost()).min(closed as f64);
        stats.root_bound = root_bound.map(|bound| self.task.problem.fractional_cost(on_grid(bound)));
        (self.send)(Message::Stats(stats));
        (self.send)(match lowest_open.map_or(closed, |bound| self.rounded_up(bound).min(closed)) {
            bound if bound == closed && self.best.is_none() => Message::Infeasible,
            bound => Message::Bound(bound),
        });
    }

    fn relaxation(&mut self, values: &[f64]) {
        if values.len() <= MOST_COLUMNS_SHOWN {
            (self.send)(Message::Insight(Insight::Relaxation {
                ceiling: self.task.ceiling(),
                values: self.in_steps(values),
            }));
        }
    }

    fn incumbent(&self) -> Option<f64> {
        self.best.map(|cost| cost.on_grid() as f64 * self.model.scale.cost())
    }

    fn node(&mut self, mut node: TreeNode) {
        self.nodes += 1;
        if let Some(best) = self.best {
            self.beat(best);
        }
        if self.model.columns.len() > MOST_COLUMNS_SHOWN {
            return;
        }
        let on_grid = |cost: f64| cost / self.model.scale.cost();
        node.centres.truncate(self.model.cost_column());
        (node.centres, node.bound) = (self.in_steps(&node.centres), on_grid(node.bound));
        (node.incumbent, node.found) = (node.incumbent.map(on_grid), node.found.map(on_grid));
        if let Fate::Conflict(Conflict::Row(row)) = &mut node.fate {
            let origins =
                self.model.rows.iter().enumerate().flat_map(|(at, it)| signs(it.sense).iter().map(move |_| at));
            *row = origins.take(*row + 1).last().unwrap_or(0);
        }
        (self.send)(Message::Insight(Insight::Node(node)));
    }
}
