//! HiGHS's own branch and cut, reached through good_lp.

use super::task::{Message, Outbox, Task};
use super::{Source, Stats, Toggle};
use crate::formulation::{Model, Sense};
use crate::native;
use crate::problem::{GridCost, Plan};
use crate::stop::Stop;
use good_lp::{Expression, ProblemVariables, SolverModel, Variable, variable};
use highs::HighsModelStatus;
use std::time::{Duration, Instant};

/// HiGHS's feasibility tolerances are 1e-6 or less, on coefficients of a few hundred.
const BOUND_TOLERANCE: f64 = 1e-4;
/// A transport sums the errors of many legs.
const RELATIVE_TOLERANCE: f64 = 1e-8;

const HEURISTIC_SWITCHES: [&str; 6] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
    "mip_heuristic_run_zi_round",
    "mip_heuristic_run_shifting",
];

pub fn run(task: &Task, stop: &Stop, send: Outbox<'_>) -> Result<(), String> {
    let (problem, model) = (&task.problem, task.model()?);
    let mut highs = load(&model)?;
    configure(&mut highs, task, model.scale.cost()).map_err(|_| "HiGHS refused an option")?;
    if let Some(Plan { spots: start, .. }) = &task.start {
        let start = model.values(problem, start).ok_or("the start layout does not fit the model")?;
        highs.try_set_solution(Some(&start), None, None, None).map_err(|_| "HiGHS refused the start layout")?;
    }

    let offer = |values: &[f64]| {
        if let Some(spots) = model.layout(problem, values) {
            send(Message::Layout(spots.into(), Source::Search));
        }
    };
    let mut root_bound = None;
    let mut report = |bound: f64, nodes: u64, iterations: u64| {
        if bound.is_finite() {
            let sure = bound - BOUND_TOLERANCE.max(RELATIVE_TOLERANCE * bound);
            send(Message::Bound((sure / model.scale.cost()).ceil() as GridCost));
            if nodes == 0 || root_bound.is_none() {
                root_bound = Some(problem.fractional_cost(bound / model.scale.cost()));
            }
        }
        send(Message::Stats(Stats { nodes, iterations, root_bound, ..Stats::default() }));
    };
    let mut next_report = Instant::now();
    let solved = native::solve_watched(highs, |progress| {
        match progress.solution {
            Some(values) => offer(values),
            None if Instant::now() >= next_report || progress.nodes == 0 => {
                report(progress.bound, progress.nodes, progress.iterations);
                next_report = Instant::now() + Duration::from_millis(40);
            }
            None => {}
        }
        stop.requested()
    })?;

    let (mut bound, status) = (solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NAN), solved.status());
    match status {
        HighsModelStatus::Optimal => offer(solved.get_solution().columns()),
        HighsModelStatus::Infeasible if task.start.is_none() => {
            send(Message::Infeasible);
            bound = f64::NAN;
        }
        HighsModelStatus::ReachedInterrupt | HighsModelStatus::ReachedSolutionLimit => {}
        _ => return Err(format!("HiGHS ended with the status {status:?}")),
    }
    report(bound, native::counter(&solved, c"mip_node_count"), solved.simplex_iteration_count().max(0) as u64);
    Ok(())
}

fn load(model: &Model) -> Result<highs::Model, String> {
    let mut variables = ProblemVariables::new();
    let columns: Vec<Variable> = (model.columns.iter())
        .map(|column| if column.binary { variable().binary() } else { variable().clamp(column.lower, column.upper) })
        .map(|definition| variables.add(definition))
        .collect();
    let mut program = variables.minimise(columns[model.cost_column()]).using(good_lp::highs);
    for row in &model.rows {
        let sum: Expression = row.terms.iter().map(|&(column, weight)| weight * columns[column]).sum();
        program.add_constraint(match row.sense {
            Sense::AtMost => sum.leq(row.rhs),
            Sense::AtLeast => sum.geq(row.rhs),
            Sense::Equal => sum.eq(row.rhs),
        });
    }
    program.try_into_inner().map_err(|error| error.to_string())
}

/// Options go on the inner model, because good_lp drops its own when it hands that over.
fn configure(highs: &mut highs::Model, task: &Task, scale: f64) -> Result<(), highs::TrySetOptionError> {
    let settings = &task.settings;
    let whole = |value: u64| value.min(i32::MAX as u64) as i32;
    highs.try_set_option("mip_rel_gap", 0.0)?;
    // The optimum is whole on the grid, so a gap under one is closed.
    highs.try_set_option("mip_abs_gap", (scale - 2.0 * BOUND_TOLERANCE).max(0.0))?;
    highs.try_set_option("random_seed", whole(settings.seed % (1 << 31)))?;
    // Each of HiGHS's threads counts its own nodes against the limit.
    let threads = if settings.node_limit.is_some() { 1 } else { settings.thread_count() };
    highs.try_set_option("threads", whole(threads as u64))?;
    if let Some(limit) = settings.node_limit {
        highs.try_set_option("mip_max_nodes", whole(limit))?;
    }
    if !settings.toggles[Toggle::Heuristics] {
        highs.try_set_option("mip_heuristic_effort", 0.0)?;
        HEURISTIC_SWITCHES.into_iter().try_for_each(|switch| highs.try_set_option(switch, false))?;
    }
    Ok(())
}
