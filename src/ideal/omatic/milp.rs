//! Solves one of the Ideal O'Matic's small MILPs to optimality.

use crate::ideal::Halt;
use crate::native;
use crate::stop::Stop;
use highs::{HighsModelStatus, RowProblem, Sense};

/// On models this small, HiGHS's heuristics cost more than the whole tree.
const HEURISTICS: [&str; 4] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
];

/// The optimal value and columns, or None if the MILP is infeasible.
pub fn solve(problem: RowProblem, sense: Sense, stop: &Stop) -> Result<Option<(f64, Vec<f64>)>, Halt> {
    Halt::if_requested(stop)?;
    let refused = || Halt::Solver("HiGHS refused the model, whose numbers may be too far apart".to_owned());
    let mut model = problem.try_optimise(sense).map_err(|_| refused())?;
    configure(&mut model).map_err(|_| Halt::Solver("HiGHS refused an option".to_owned()))?;
    let solved = native::solve_watched(model, |_| stop.requested()).map_err(Halt::Solver)?;
    match solved.status() {
        HighsModelStatus::Optimal => Ok(Some((solved.objective_value(), solved.get_solution().columns().to_vec()))),
        HighsModelStatus::Infeasible => Ok(None),
        HighsModelStatus::ReachedInterrupt => Err(Halt::Stopped),
        status => Err(Halt::Solver(format!("HiGHS ended with the status {status:?}"))),
    }
}

fn configure(model: &mut highs::Model) -> Result<(), highs::TrySetOptionError> {
    model.try_set_option("threads", 1)?;
    model.try_set_option("mip_rel_gap", 0.0)?;
    model.try_set_option("mip_abs_gap", super::TOLERANCE / 10.0)?;
    model.try_set_option("mip_feasibility_tolerance", 1e-8)?;
    model.try_set_option("mip_heuristic_effort", 0.0)?;
    model.try_set_option("mip_pscost_minreliable", 0)?;
    model.try_set_option("mip_allow_cut_separation_at_nodes", false)?;
    model.try_set_option("mip_allow_restart", false)?;
    HEURISTICS.into_iter().try_for_each(|switch| model.try_set_option(switch, false))
}
