//! What listeners hear from a solve.

use crate::formulation::ModelSize;
use crate::layout::{Arrangement, Cost, Layout, Length, Objective, Variant};
use crate::problem::ClearanceRule;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub enum Event {
    Incumbent(Incumbent),
    Progress(Progress),
    Insight(Insight),
}

/// A look inside the tree engine. Values are in the columns' order, with lengths and costs on the problem's grid.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Insight {
    /// The optimum of the formulation's own relaxation, before any cut or propagation.
    Relaxation {
        ceiling: i64,
        values: Vec<f64>,
    },
    Node(TreeNode),
}

/// One of the first nodes of the search, in the order in which they were visited. Comparison files hold these.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TreeNode {
    /// The root has none.
    pub branch: Option<Branch>,
    /// Its LP's, or its parent's if it was closed without a point.
    pub bound: f64,
    /// The incumbent's cost when the search arrived.
    pub incumbent: Option<f64>,
    /// The cost of a better layout that its LP or the heuristic gave.
    pub found: Option<f64>,
    pub fate: Fate,
    /// The centres at its LP's optimum; empty if it was closed without one.
    pub centres: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch {
    /// Its place among the nodes that were reported.
    pub parent: usize,
    pub column: usize,
    pub value: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    /// With that column's value, unless the LP failed.
    Branched { column: usize, value: Option<f64> },
    /// Its LP's optimum is a layout, and the new incumbent.
    Layout,
    /// Its LP's bound leaves no room below the incumbent.
    Outbid,
    /// Its parent's bound leaves none, since the incumbent has improved.
    Inherited,
    /// Its LP has no point that is cheaper than the incumbent.
    NoPoint,
    /// Propagation, under the demand to beat the incumbent, left nothing.
    Conflict(Conflict),
    /// Every binary is fixed, so it was judged exactly.
    Settled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Conflict {
    /// This row of the model broke.
    Row(usize),
    /// A nogood from an earlier conflict held.
    Learned,
    /// One decision's binary had been fixed the other way.
    Implied,
    /// Nothing was left at the root either.
    Everywhere,
}

impl TreeNode {
    /// Enough for the whole tree of four items.
    pub const MOST: usize = 255;
}

/// A layout cheaper than all before it. It has passed the exact checker.
#[derive(Clone, Debug)]
pub struct Incumbent {
    pub seconds: f64,
    /// Under the objective.
    pub cost: Cost,
    pub height: Length,
    pub source: Source,
    pub arrangement: Arrangement,
}

/// A good layout that is clearly different from the best. It has passed the exact checker.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub cost: Cost,
    pub arrangement: Arrangement,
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
    /// The incumbent's, under the objective.
    pub cost: Option<Cost>,
    pub height: Option<Length>,
    pub bound: Cost,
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
    pub root_bound: Option<Cost>,
    pub starts: Starts,
}

/// Auto's searches for the least transport that owe nothing to each other's layouts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Starts {
    pub ended: usize,
    /// Those that came within [`Self::MARGIN`] of the best layout.
    pub agreeing: usize,
}

impl Starts {
    /// As a share of the cost.
    pub const MARGIN: f64 = 0.01;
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
    pub objective: Objective,
    /// The rule that the layout follows and the bound holds for.
    pub rule: ClearanceRule,
    pub last: Progress,
    pub arrangement: Arrangement,
    /// The items that a partial layout has no room for. Status and progress still describe the whole problem.
    pub left_out: Vec<usize>,
    pub alternatives: Vec<Alternative>,
    pub size: Option<ModelSize>,
    /// Without a layout: a height of the room that is known to hold one.
    pub enough_height: Option<Length>,
    /// Why there is no layout.
    pub reason: Option<String>,
    pub notes: Vec<String>,
}

impl Progress {
    /// (cost − bound) / cost
    pub fn gap(&self) -> Option<f64> {
        self.cost.map(|cost| if cost > Cost::ZERO { (cost - self.bound).ratio(cost) } else { 0.0 })
    }
}

impl Outcome {
    /// Whether it has a whole or a partial layout.
    pub fn has_layout(&self) -> bool {
        self.last.cost.is_some() || !self.left_out.is_empty()
    }

    /// The request's layout as the result leaves it.
    pub fn applied_to(&self, layout: &Layout) -> Layout {
        let mut solved = layout.arranged(&self.arrangement);
        self.left_out.iter().for_each(|&item| solved.items[item].position = None);
        solved
    }

    /// The best layout and its alternatives, if it has any, under names that `layout` does not use yet.
    pub fn variants(&self, layout: &Layout) -> Vec<Variant> {
        let is_unused = |name: &String| layout.variants.iter().all(|variant| variant.name != *name);
        let names = (1..).map(|number| format!("Solved {number}")).filter(is_unused);
        let best = (!self.alternatives.is_empty()).then_some(&self.arrangement);
        let all = best.into_iter().chain(self.alternatives.iter().map(|it| &it.arrangement));
        all.zip(names).map(|(arrangement, name)| Variant { name, arrangement: arrangement.clone() }).collect()
    }
}

impl Status {
    pub fn has_layout(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}
