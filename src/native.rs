//! The calls into HiGHS that its safe wrappers lack. All of the project's `unsafe` is here.
#![allow(unsafe_code, reason = "HiGHS offers callbacks and warm starts only through its C interface")]

use highs_sys as sys;
use std::ffi::{CStr, c_char, c_int, c_void};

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
