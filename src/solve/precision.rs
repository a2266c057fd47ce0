//! The range of numbers in which a floating-point engine's bound, or its "infeasible", is believed.

use super::Engine;
use super::task::Task;
use crate::formulation::Scale;

/// HiGHS takes numbers within 1e-6 of each other for equal, and its presolve then cuts layouts off. A step of the grid
/// must be a hundred times that, in the model's units, and so must the lightest flow.
const FINEST_FOR_HIGHS: f64 = 1e-4;
/// Up to here a float's last digit is a hundredth of either engine's tolerance.
const LARGEST: f64 = (1u64 << 26) as f64;

/// Why the engine's word is not to be taken on this task, if it is not. The tree engine errs on the safe side however
/// fine the grid is, since it rounds every bound down and judges every leaf exactly.
pub fn doubt(task: &Task) -> Option<String> {
    task.settings.method.formulation()?;
    let problem = &task.problem;
    let scale = Scale::for_solver(problem, task.ceiling());
    let weights = || problem.links.iter().map(|link| link.weight as f64 * scale.weight);
    let pins = problem.objects[problem.barriers().len()..].iter().filter_map(|object| object.pin).flatten();
    let farthest = pins.chain([problem.width, task.ceiling()]).map(i64::abs).max().unwrap_or(0);
    let largest = 2.0 * farthest as f64 * scale.length * weights().sum::<f64>().max(1.0);

    let is_highs = task.settings.engine == Engine::Highs;
    let cause = if largest > LARGEST {
        "The distances are too large"
    } else if is_highs && scale.length < FINEST_FOR_HIGHS {
        "The lengths have too many digits"
    } else if is_highs && weights().any(|weight| weight < FINEST_FOR_HIGHS) {
        "The amounts are too far apart"
    } else {
        return None;
    };
    let engine = if is_highs { "HiGHS" } else { "the tree engine" };
    Some(format!("{cause} for {engine}'s floating point, so its bounds are not used. Round them, or use Auto."))
}
