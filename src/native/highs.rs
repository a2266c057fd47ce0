//! The calls into HiGHS that its safe wrappers lack.
#![allow(unsafe_code, reason = "HiGHS offers callbacks and warm starts only through its C interface")]

use crate::stop::Stop;
use highs_sys as sys;
use std::ffi::{CStr, c_char, c_int, c_void};

const SIMPLEX_INTERRUPT: c_int = 1;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;

/// The state of HiGHS's branch and cut at one callback.
pub struct MipProgress<'a> {
    /// Present when HiGHS has just found a better solution.
    pub solution: Option<&'a [f64]>,
    pub bound: f64,
    pub nodes: u64,
    pub iterations: u64,
}

type Watcher<'a> = &'a mut dyn FnMut(MipProgress<'_>) -> bool;

/// Solves a MILP while `watch` follows its progress; `watch` returns true to interrupt it.
/// HiGHS can go many seconds between callbacks on a large model.
pub fn solve_watched(
    mut model: highs::Model,
    mut watch: impl FnMut(MipProgress<'_>) -> bool,
) -> Result<highs::SolvedModel, String> {
    let mut watcher: Watcher<'_> = &mut watch;
    let highs = model.as_mut_ptr();
    // SAFETY: `watcher` outlives the solve, and the callback is removed before the model is handed back.
    unsafe {
        sys::Highs_setCallback(highs, Some(on_mip_callback), (&raw mut watcher).cast());
        sys::Highs_startCallback(highs, IMPROVING_SOLUTION);
        sys::Highs_startCallback(highs, MIP_INTERRUPT);
    }
    let mut solved = model.try_solve().map_err(|status| format!("HiGHS failed ({status:?})"))?;
    // SAFETY: the pointer belongs to a live model.
    unsafe { sys::Highs_setCallback(solved.as_mut_ptr(), None, std::ptr::null_mut()) };
    Ok(solved)
}

unsafe extern "C" fn on_mip_callback(
    kind: c_int,
    _message: *const c_char,
    out: *const sys::HighsCallbackDataOut,
    answer: *mut sys::HighsCallbackDataIn,
    watcher: *mut c_void,
) {
    // SAFETY: HiGHS passes valid structures, and the user data that `solve_watched` gave it.
    unsafe {
        let Some(out) = out.as_ref() else { return };
        let solution = (kind == IMPROVING_SOLUTION && !out.mip_solution.is_null())
            .then(|| std::slice::from_raw_parts(out.mip_solution, out.mip_solution_size as usize));
        let interrupt = (*watcher.cast::<Watcher<'_>>())(MipProgress {
            solution,
            bound: out.mip_dual_bound,
            nodes: out.mip_node_count.max(0) as u64,
            iterations: out.mip_total_lp_iterations.max(0) as u64,
        });
        if let (MIP_INTERRUPT, Some(answer)) = (kind, answer.as_mut()) {
            answer.user_interrupt = interrupt.into();
        }
    }
}

/// One of HiGHS's 64-bit counters, such as `mip_node_count`.
pub fn counter(model: &highs::SolvedModel, name: &CStr) -> u64 {
    let mut value = 0;
    // SAFETY: the pointer belongs to a live model, and HiGHS writes one integer.
    unsafe { sys::Highs_getInt64InfoValue(model.as_ptr(), name.as_ptr(), &raw mut value) };
    value.max(0) as u64
}

/// A minimising LP that keeps its basis between solves. Its rows have only an upper side.
pub struct Lp {
    model: highs::Model,
    /// HiGHS holds a pointer to it, so it is boxed and dropped after the model.
    _stop: Box<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LpStatus {
    Optimal,
    Infeasible,
    /// Interrupted, or numerical trouble.
    Failed,
}

unsafe extern "C" fn on_simplex_callback(
    _kind: c_int,
    _message: *const c_char,
    _out: *const sys::HighsCallbackDataOut,
    answer: *mut sys::HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: HiGHS passes a valid structure, and the `Stop` that its `Lp` owns.
    unsafe {
        if let Some(answer) = answer.as_mut() {
            answer.user_interrupt = (*stop.cast::<Stop>()).requested().into();
        }
    }
}

impl Lp {
    /// Each column is its cost, lower bound and upper bound.
    pub fn new(columns: impl Iterator<Item = [f64; 3]>, stop: &Stop) -> Option<Self> {
        let mut problem = highs::RowProblem::default();
        for [cost, lower, upper] in columns {
            problem.add_column(cost, lower..=upper);
        }
        let mut model = problem.try_optimise(highs::Sense::Minimise).ok()?;
        model.try_set_option("presolve", "off").ok()?;
        model.try_set_option("solver", "simplex").ok()?;
        model.try_set_option("threads", 1).ok()?;
        model.try_set_option("simplex_scale_strategy", 0).ok()?;
        // Devex weights restart for free, where steepest-edge weights would be recomputed.
        model.try_set_option("simplex_dual_edge_weight_strategy", 1).ok()?;
        let mut stop = Box::new(stop.clone());
        // SAFETY: the box lives as long as the model does.
        unsafe {
            sys::Highs_setCallback(model.as_mut_ptr(), Some(on_simplex_callback), (&raw mut *stop).cast());
            sys::Highs_startCallback(model.as_mut_ptr(), SIMPLEX_INTERRUPT);
        }
        Some(Self { model, _stop: stop })
    }

    pub fn limit_iterations(&mut self, limit: i32) {
        self.model.set_option("simplex_iteration_limit", limit);
    }

    /// Adds rows `terms ≤ rhs`. Returns whether HiGHS took them.
    pub fn add_rows<'a>(&mut self, rows: impl Iterator<Item = (&'a [(usize, f64)], f64)>) -> bool {
        let (mut upper, mut starts, mut columns, mut weights) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (terms, rhs) in rows {
            upper.push(rhs);
            starts.push(columns.len() as sys::HighsInt);
            columns.extend(terms.iter().map(|term| term.0 as sys::HighsInt));
            weights.extend(terms.iter().map(|term| term.1));
        }
        let lower = vec![f64::NEG_INFINITY; upper.len()];
        // SAFETY: each array is as long as the count that goes with it, and HiGHS checks the indices.
        let status = unsafe {
            sys::Highs_addRows(
                self.model.as_mut_ptr(),
                upper.len() as sys::HighsInt,
                lower.as_ptr(),
                upper.as_ptr(),
                columns.len() as sys::HighsInt,
                starts.as_ptr(),
                columns.as_ptr(),
                weights.as_ptr(),
            )
        };
        status != sys::STATUS_ERROR
    }

    /// Keeps the rows for whose index `keep` is true.
    pub fn retain_rows(&mut self, keep: impl Fn(usize) -> bool) {
        let mut mask: Vec<sys::HighsInt> = (0..self.model.num_rows()).map(|row| (!keep(row)).into()).collect();
        // SAFETY: the mask has an entry for each row.
        unsafe { sys::Highs_deleteRowsByMask(self.model.as_mut_ptr(), mask.as_mut_ptr()) };
    }

    /// The columns must be in rising order.
    pub fn set_bounds(&mut self, changes: &[(usize, [f64; 2])]) {
        let columns: Vec<sys::HighsInt> = changes.iter().map(|change| change.0 as sys::HighsInt).collect();
        let [lower, upper] = [0, 1].map(|side| changes.iter().map(|change| change.1[side]).collect::<Vec<f64>>());
        let (highs, count) = (self.model.as_mut_ptr(), changes.len() as sys::HighsInt);
        // SAFETY: the three arrays have `count` entries.
        unsafe { sys::Highs_changeColsBoundsBySet(highs, count, columns.as_ptr(), lower.as_ptr(), upper.as_ptr()) };
    }

    /// Also returns the number of simplex iterations.
    pub fn solve(&mut self) -> (LpStatus, u64) {
        let (highs, mut iterations) = (self.model.as_mut_ptr(), 0);
        // SAFETY: the pointer belongs to a live model, and HiGHS writes one integer.
        let status = unsafe {
            sys::Highs_run(highs);
            sys::Highs_getIntInfoValue(highs, c"simplex_iteration_count".as_ptr(), &raw mut iterations);
            sys::Highs_getModelStatus(highs)
        };
        let status = match status {
            sys::MODEL_STATUS_OPTIMAL => LpStatus::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => LpStatus::Infeasible,
            _ => LpStatus::Failed,
        };
        (status, iterations.max(0) as u64)
    }

    /// After an optimal solve: the columns' values, and the rows' duals, which are zero or negative.
    pub fn solution(&self) -> (Vec<f64>, Vec<f64>) {
        let (mut values, mut duals) = (vec![0.0; self.model.num_cols()], vec![0.0; self.model.num_rows()]);
        let skip = std::ptr::null_mut();
        // SAFETY: the arrays have an entry for each column and row, and HiGHS skips null ones.
        unsafe { sys::Highs_getSolution(self.model.as_ptr(), values.as_mut_ptr(), skip, skip, duals.as_mut_ptr()) };
        (values, duals)
    }

    /// After an infeasible solve: row multipliers that claim to prove it.
    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let (mut found, mut ray) = (0, vec![0.0; self.model.num_rows()]);
        // SAFETY: the array has an entry for each row.
        unsafe { sys::Highs_getDualRay(self.model.as_mut_ptr(), &raw mut found, ray.as_mut_ptr()) };
        (found != 0).then_some(ray)
    }

    /// For each place in the basis, the column there, unless it holds a row's slack.
    pub fn basic_columns(&mut self) -> Vec<Option<usize>> {
        let mut basis = vec![-1; self.model.num_rows()];
        // SAFETY: the array has an entry for each row.
        unsafe { sys::Highs_getBasicVariables(self.model.as_mut_ptr(), basis.as_mut_ptr()) };
        basis.into_iter().map(|variable| usize::try_from(variable).ok()).collect()
    }

    /// The row multipliers that give the tableau's row for a place in the basis.
    pub fn basis_inverse_row(&mut self, place: usize) -> Vec<f64> {
        let (mut row, skip) = (vec![0.0; self.model.num_rows()], std::ptr::null_mut());
        // SAFETY: the array has an entry for each row, and HiGHS checks the place and skips null arrays.
        unsafe {
            sys::Highs_getBasisInverseRow(self.model.as_mut_ptr(), place as sys::HighsInt, row.as_mut_ptr(), skip, skip)
        };
        row
    }
}
