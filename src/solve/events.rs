//! What listeners hear from a solve.

use crate::formulation::ModelSize;
use crate::layout::{Length, Placement};
use crate::problem::Rule;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub enum Event {
    Incumbent(Incumbent),
    Progress(Progress),
    Insight(Insight),
}

/// A look inside the tree engine. Values are in the columns' order, with lengths in the problem's grid steps.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Insight {
    /// The optimum of the formulation's own relaxation, before any cut or propagation.
    Relaxation {
        ceiling: i64,
        values: Vec<f64>,
    },
    Node(TreeNode),
}

/// A node near the top of the search tree.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TreeNode {
    /// The root is 1. The children of n are 2n, where a binary is set to zero, and 2n + 1.
    pub number: u32,
    /// The column that its parent branched on.
    pub column: Option<usize>,
    pub bound: f64,
    pub fate: Fate,
    /// The centres at its LP's optimum; empty if it was closed without one.
    pub centres: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fate {
    Branched,
    /// Its LP's optimum is a layout.
    Integral,
    /// It holds nothing lower than the incumbent.
    Pruned,
}

/// A layout lower than all before it. It has passed the exact checker.
#[derive(Clone, Debug)]
pub struct Incumbent {
    pub seconds: f64,
    pub height: Length,
    pub source: Source,
    pub placements: Vec<Placement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    Start,
    Heuristic,
    Search,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub seconds: f64,
    pub height: Option<Length>,
    pub bound: Length,
    pub stats: Stats,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stats {
    pub nodes: u64,
    /// Simplex iterations.
    pub iterations: u64,
    /// Cutting planes added, where the engine tells.
    pub cuts: Option<u64>,
    /// The bound when the root node was done, before rounding up.
    pub root_bound: Option<Length>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    /// The rule that the layout follows and the bound holds for.
    pub rule: Rule,
    pub last: Progress,
    pub placements: Vec<Placement>,
    pub size: Option<ModelSize>,
    /// Why there is no layout.
    pub reason: Option<String>,
    pub notes: Vec<String>,
}

impl Progress {
    /// (height − bound) / height
    pub fn gap(&self) -> Option<f64> {
        self.height.map(|height| if height.is_positive() { (height - self.bound).ratio(height) } else { 0.0 })
    }
}

impl Status {
    pub fn key(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}
