//! Iterative deepening (Korf, 1985): the cutoffs of an exact search that works in passes. Each pass that finds nothing
//! raises the bound past its cutoff, so a search that has no time for the proof still has something to show.

use crate::problem::GridCost;

/// A pass should take about this many times the nodes of the one before, so that the last outweighs all the others.
const GROWTH: f64 = 6.0;
/// Passes with fewer nodes cost nothing, and say nothing about the next.
const FEW_NODES: u64 = 3000;
/// As a share of the bound.
const FIRST_STRIDE: f64 = 0.015;

#[derive(Default)]
pub struct Deepening {
    /// How far above the bound the next cutoff lies.
    stride: Option<f64>,
    last_nodes: u64,
}

impl Deepening {
    /// From `bound` up to `top`, whose pass is the proof.
    pub fn next_cutoff(&mut self, bound: GridCost, top: GridCost) -> GridCost {
        let stride = *self.stride.get_or_insert((FIRST_STRIDE * bound as f64).max(0.5));
        // A pass that stops just short of the proof would be done twice.
        if 1.5 * stride >= (top - bound + 1) as f64 { top } else { bound + (stride.ceil() as GridCost - 1).max(0) }
    }

    pub fn record_pass(&mut self, nodes: u64) {
        let growth = nodes as f64 / std::mem::replace(&mut self.last_nodes, nodes).max(FEW_NODES) as f64;
        self.stride = self.stride.map(|stride| stride * (GROWTH.ln() / growth.max(1.1).ln()).clamp(0.6, 1.6));
    }
}
