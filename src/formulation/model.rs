//! The MILP for a whole room: the pair rows for every pair and every least distance, and the objective.

use super::priorities::Priorities;
use super::{Formulation, PairData, PairVariable, Row, RowKind, Sense, Way, objective, sequence};
use crate::layout::{AXES, Footprint, Objective};
use crate::problem::{Problem, Role};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// HiGHS stays under 2 GB while it loads and presolves this many rows.
const MOST_ROWS: u64 = 400_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelOptions {
    pub formulation: Formulation,
    pub static_bounds: bool,
    pub sequence_pairs: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelSize {
    pub rows: u64,
    pub columns: u64,
    pub binaries: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this model would have {} rows and {} columns, and the limit is {MOST_ROWS} rows; {advice}", size.rows, size.columns)]
pub struct ModelError {
    size: ModelSize,
    advice: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub lower: f64,
    pub upper: f64,
    pub binary: bool,
    /// The paper's branching priority: higher goes first.
    pub priority: f64,
}

/// One of the problem's objects, in its first pose.
#[derive(Clone, Copy, Debug)]
pub struct Object {
    pub footprint: Footprint<i64>,
    pub fixed: Option<[i64; 2]>,
}

#[derive(Clone, Debug)]
pub struct ModelPair {
    /// In rising order. The Gray code and the sequence-pair rows both rest on that one order.
    pub objects: [usize; 2],
    /// The parts of the two that must be apart: against a zone, an item has no clearances.
    pub footprints: [Footprint<i64>; 2],
    /// The number of the distance rule that it stands for. Without one, it keeps the clearances.
    pub spacing: Option<usize>,
    pub first_column: usize,
    pub rows: Range<usize>,
}

/// How large the problem's units are in a model.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// One step of the grid.
    pub length: f64,
    /// One of a link's weight.
    pub weight: f64,
}

/// Minimise the column [`Model::cost_column`]. The columns are the centres, that cost, each link's two legs, and then
/// the pairs' own.
#[derive(Clone, Debug)]
pub struct Model {
    pub options: ModelOptions,
    pub objective: Objective,
    pub scale: Scale,
    /// The number of links, each with a leg along x and one along y.
    pub link_count: usize,
    pub objects: Vec<Object>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row<usize, f64>>,
    /// Those for clearances come first, sorted by their objects. Two fixed objects form no pair.
    pub pairs: Vec<ModelPair>,
    /// The items that the sequence-pair rows range over.
    pub(super) sequenced: Vec<usize>,
}

impl ModelPair {
    pub fn column(&self, variable: PairVariable) -> usize {
        match variable {
            PairVariable::Centre { object, axis } => Model::centre_column(self.objects[object], axis),
            PairVariable::Indicator(index) => self.first_column + index,
            PairVariable::Product => self.first_column + 2,
        }
    }

    /// Corner to corner, in grid steps.
    pub fn lead(&self, way: Way) -> i64 {
        self.footprints[way.leader].lead(&self.footprints[way.follower()], way.axis)
    }
}

impl ModelOptions {
    /// Counts the model without building it, and refuses one that is too large.
    pub fn size(self, problem: &Problem) -> Result<ModelSize, ModelError> {
        let free = problem.free().count() as u64;
        let parted = problem.spacings.iter().filter(|spacing| spacing.least > 0).count() as u64;
        let tethered = problem.spacings.iter().filter(|spacing| spacing.most.is_some()).count() as u64;
        let pairs = free * free.saturating_sub(1) / 2 + free * problem.fixed().count() as u64 + parted;
        let any_pair = PairData { lb: [[0.0; 2]; 2], ub: [[0.0; 2]; 2], margin: [[0.0; 2]; 2] };
        let pair_rows = pairs * self.formulation.rows(&any_pair, self.static_bounds).len() as u64;
        let plain_rows = objective::row_count(problem) + 4 * tethered + pair_rows;
        let lengths = 2 * (problem.objects.len() + problem.links.len()) as u64 + 1;
        let size = ModelSize {
            rows: plain_rows + if self.sequence_pairs { sequence::row_count(problem, self.formulation) } else { 0 },
            columns: lengths + pairs * self.formulation.auxiliaries().count() as u64,
            binaries: pairs * self.formulation.indicator_count() as u64,
        };
        let advice = match plain_rows {
            _ if size.rows <= MOST_ROWS => return Ok(size),
            ..=MOST_ROWS => "turn sequence pairs off, since they grow with the cube of the item count, or use Auto",
            _ => "use Auto, or pin some items",
        };
        Err(ModelError { size, advice })
    }
}

impl Scale {
    /// Keeps coefficients near those of the paper, whatever the units. Powers of two lose no digits.
    pub fn for_solver(problem: &Problem, ceiling: i64) -> Self {
        let heaviest = problem.links.iter().map(|link| link.weight).max().unwrap_or(1);
        Self {
            length: 0.5f64.powi(problem.width.max(ceiling).max(1).ilog2().saturating_sub(7) as i32),
            weight: 0.5f64.powi(heaviest.ilog2().saturating_sub(2) as i32),
        }
    }

    /// One of the problem's costs.
    pub fn cost(self) -> f64 {
        self.length * self.weight
    }
}

/// LB and UB, by object and axis.
type Ranges = [[[f64; 2]; 2]];

impl Model {
    /// `ceiling` is the region's height in grid steps, which sets the big-M values. Every item must fit under it.
    pub fn new(problem: &Problem, options: ModelOptions, ceiling: i64, scale: Scale) -> Result<Self, ModelError> {
        let size = options.size(problem)?;
        let region = [problem.width, ceiling];
        let object = |object: &crate::problem::Object| match (object.role, object.pin) {
            // A block is cut off just past the region, which keeps the big-M values as small as the region.
            (Role::Obstacle | Role::StrictZone | Role::Zone, Some(corner)) => {
                let min = AXES.map(|s| corner[s].min(region[s]));
                let size = AXES.map(|s| (corner[s] + object.footprint().size[s]).min(region[s] + 1) - min[s]);
                Object { footprint: Footprint::bare(size), fixed: Some(min) }
            }
            (_, fixed) => Object { footprint: *object.footprint(), fixed },
        };
        let mut model = Self {
            options,
            objective: problem.objective,
            scale,
            link_count: problem.links.len(),
            objects: problem.objects.iter().map(object).collect(),
            columns: Vec::with_capacity(size.columns as usize),
            rows: Vec::with_capacity(size.rows as usize),
            pairs: Vec::new(),
            sequenced: sequence::sequenced_items(problem),
        };
        let ranges = model.add_centres(problem, region);
        model.add_objective(problem, ceiling);
        let footprints: Vec<_> = model.objects[..problem.barriers().len()].iter().map(|it| it.footprint).collect();
        let priorities = Priorities::new(&footprints);
        model.add_clearances(problem, &ranges, &priorities);
        model.add_spacings(problem, &ranges, &priorities);
        if options.sequence_pairs {
            model.add_sequence_rows();
        }
        Ok(model)
    }

    pub fn centre_column(object: usize, axis: usize) -> usize {
        2 * object + axis
    }

    pub fn cost_column(&self) -> usize {
        2 * self.objects.len()
    }

    pub fn leg_column(&self, link: usize, axis: usize) -> usize {
        self.cost_column() + 1 + 2 * link + axis
    }

    /// What one step of the grid, or one of the problem's costs, comes to in a column.
    pub fn unit_of(&self, column: usize) -> f64 {
        match column {
            _ if column == self.cost_column() => self.scale.cost(),
            _ if column < self.leg_column(self.link_count, 0) => self.scale.length,
            _ => 1.0,
        }
    }

    /// The pair that keeps two objects' clearances.
    pub fn pair(&self, a: usize, b: usize) -> Option<&ModelPair> {
        let wanted = (None, [a.min(b), a.max(b)]);
        self.pairs.binary_search_by_key(&wanted, |pair| (pair.spacing, pair.objects)).ok().map(|it| &self.pairs[it])
    }

    pub(super) fn centre(&self, object: usize, axis: usize, corner: i64) -> f64 {
        (corner as f64 + self.objects[object].footprint.size[axis] as f64 / 2.0) * self.scale.length
    }

    /// A pin fixes the columns and leaves LB and UB as its size gives them.
    fn add_centres(&mut self, problem: &Problem, region: [i64; 2]) -> Box<Ranges> {
        let mut ranges = Vec::new();
        for index in 0..self.objects.len() {
            let Object { footprint, fixed } = self.objects[index];
            ranges.push(AXES.map(|s| {
                let inside = [footprint.low[s], region[s] - footprint.size[s] - footprint.high[s]];
                let [lower, upper] = fixed.map_or(inside, |corner| [corner[s]; 2]).map(|at| self.centre(index, s, at));
                self.columns.push(Column { lower, upper, binary: false, priority: 0.0 });
                if index < problem.items().len() { inside.map(|at| self.centre(index, s, at)) } else { [lower, upper] }
            }));
        }
        ranges.into()
    }

    fn add_clearances(&mut self, problem: &Problem, ranges: &Ranges, priorities: &Priorities) {
        for i in 0..problem.items().len() {
            for (j, other) in problem.barriers().iter().enumerate().skip(i + 1) {
                let (first, second) = (self.objects[i], self.objects[j]);
                if first.fixed.is_none() || second.fixed.is_none() {
                    self.add_pair(
                        [i, j],
                        [other.role.excluded(&first.footprint), second.footprint],
                        None,
                        ranges,
                        priorities,
                    );
                }
            }
        }
    }

    /// A least distance is a pair of its own, as if one of the two had that clearance all round. It cannot just widen
    /// the margins of their first pair, since the two rules may be met along different axes.
    fn add_spacings(&mut self, problem: &Problem, ranges: &Ranges, priorities: &Priorities) {
        for (number, spacing) in (1..).zip(&problem.spacings) {
            let objects = [spacing.ends[0].min(spacing.ends[1]), spacing.ends[0].max(spacing.ends[1])];
            let [first, second] = objects.map(|object| Footprint::bare(self.objects[object].footprint.size));
            if spacing.least > 0 {
                let cleared = Footprint { low: [spacing.least; 2], high: [spacing.least; 2], ..first };
                self.add_pair(objects, [cleared, second], Some(number), ranges, priorities);
            }
            let Some(most) = spacing.most else { continue };
            for (s, sign) in AXES.into_iter().flat_map(|s| [(s, 1.0), (s, -1.0)]) {
                let terms =
                    vec![(Self::centre_column(objects[0], s), sign), (Self::centre_column(objects[1], s), -sign)];
                let rhs = (first.size[s] + second.size[s] + 2 * most) as f64 / 2.0 * self.scale.length;
                self.rows.push(Row { kind: RowKind::Nearness, terms, sense: Sense::AtMost, rhs });
            }
        }
    }

    fn add_pair(
        &mut self,
        objects: [usize; 2],
        footprints: [Footprint<i64>; 2],
        spacing: Option<usize>,
        ranges: &Ranges,
        priorities: &Priorities,
    ) {
        let ModelOptions { formulation, static_bounds, .. } = self.options;
        let mut pair =
            ModelPair { objects, footprints, spacing, first_column: self.columns.len(), rows: self.rows.len()..0 };
        let whole = objects.map(|object| self.objects[object].footprint);
        self.columns.extend(formulation.auxiliaries().enumerate().map(|(index, variable)| {
            let binary = variable != PairVariable::Product;
            let axis = formulation.is_unary().then_some(index / 2);
            Column { lower: 0.0, upper: 1.0, binary, priority: if binary { priorities.of(whole, axis) } else { 0.0 } }
        }));
        for row in formulation.rows(&self.pair_data(&pair, ranges), static_bounds) {
            let terms = row.terms.iter().map(|&(variable, weight)| (pair.column(variable), weight)).collect();
            self.rows.push(Row { kind: row.kind, terms, sense: row.sense, rhs: row.rhs });
        }
        pair.rows.end = self.rows.len();
        self.pairs.push(pair);
    }

    fn pair_data(&self, pair: &ModelPair, ranges: &Ranges) -> PairData<f64> {
        let margin = [0, 1].map(|k| {
            let (leader, follower) = (pair.footprints[k], pair.footprints[1 - k]);
            AXES.map(|s| {
                (leader.size[s] + follower.size[s] + 2 * leader.gap_before(&follower, s)) as f64 / 2.0
                    * self.scale.length
            })
        });
        let end = |object: usize, axis: usize, side: usize| ranges[pair.objects[object]][axis][side];
        // SB-L's rows are valid only if LB_k + P ≥ LB_l and UB_l − P ≤ UB_k. Two items always meet that;
        // against a block, the range is widened until it holds. The columns keep the true bounds.
        PairData {
            lb: [0, 1].map(|l| AXES.map(|s| end(l, s, 0).min(end(1 - l, s, 0) + margin[1 - l][s]))),
            ub: [0, 1].map(|k| AXES.map(|s| end(k, s, 1).max(end(1 - k, s, 1) - margin[k][s]))),
            margin,
        }
    }
}
