//! A linear program over the lengths of the links. Terminals are points that may coincide, fixed ones hold the others
//! apart, and cuts say what groups of links must cost together.
//!
//! The LP only suggests multipliers. The bound is worked out from them here, so its errors cannot make a bound false.
//! Such safe bounds are from Neumaier and Shcherbina (2004).

use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, Rect, X, Y};
use crate::native::{Lp, LpStatus};
use crate::problem::{GridCost, Link, Object, Pose, Problem, Terminal};
use crate::stop::Stop;

/// Far more than floating point can lose, as a share of the magnitudes that are summed.
const SAFETY: f64 = 1e-11;
/// With more, the rows for the terminals would keep a thread from its layouts for seconds.
const MOST_LINKS_WITH_TERMINALS: usize = 1500;

/// `Σ weight · column ≤ rhs`
struct Row {
    terms: Vec<(usize, f64)>,
    rhs: f64,
}

#[derive(Clone, Copy)]
struct Column {
    cost: f64,
    lower: f64,
    upper: f64,
}

/// The first columns are the links' lengths, and the rest the coordinates of terminals.
pub struct Legs {
    lp: Lp,
    columns: Vec<Column>,
    rows: Vec<Row>,
    loaded: usize,
    /// How large one step and one weight are in the LP.
    step: f64,
    weight: f64,
    legs_cost: GridCost,
    /// In steps, as of the last solve.
    pub lengths: Vec<f64>,
}

impl Legs {
    pub fn new(problem: &Problem, stop: &Stop) -> Option<Self> {
        let step = 100.0 / problem.width.max(problem.ceiling) as f64;
        let weight = 1.0 / problem.links.iter().map(|link| link.weight).max()? as f64;
        let ranges = |object: usize| Terminal::ALL.map(|terminal| terminal_range(problem, object, terminal));
        let length = |link: &Link| {
            let all =
                link.ends.map(ranges).as_flattened().iter().copied().reduce(|a, b| a.union(&b)).unwrap_or_default();
            let [lower, upper] = [link.least, all.size()[X] + all.size()[Y]].map(|steps| steps as f64 * step);
            Column { cost: link.weight as f64 * weight, lower, upper: upper.max(lower) }
        };
        let (mut columns, mut rows): (Vec<Column>, _) = (problem.links.iter().map(length).collect(), Vec::new());
        let is_held = |end: &Object| end.pin.is_some() || end.poses[0].is_held();
        let is_held = problem.links.iter().flat_map(|link| link.ends).any(|end| is_held(&problem.objects[end]));
        if is_held && problem.links.len() <= MOST_LINKS_WITH_TERMINALS {
            let first = columns.len();
            for range in (0..problem.objects.len()).flat_map(ranges) {
                columns.extend(AXES.map(|s| Column {
                    cost: 0.0,
                    lower: range.min[s] as f64 * step,
                    upper: range.max[s] as f64 * step,
                }));
            }
            rows = distance_rows(problem, first, step);
        }
        let lp = Lp::new(columns.iter().map(|it| [it.cost, it.lower, it.upper]), stop)?;
        let lengths = problem.links.iter().map(|link| link.least as f64).collect();
        Some(Self { lp, columns, rows, loaded: 0, step, weight, legs_cost: problem.legs_cost, lengths })
    }

    /// These links cost at least so much together.
    pub fn add_cut(&mut self, links: &[usize], cost: GridCost) {
        let terms = links.iter().map(|&link| (link, -self.columns[link].cost)).collect();
        self.rows.push(Row { terms, rhs: -(cost as f64) * self.step * self.weight });
    }

    pub fn solve(&mut self) -> Option<GridCost> {
        let fresh = &self.rows[std::mem::replace(&mut self.loaded, self.rows.len())..];
        self.lp.add_rows(fresh.iter().map(|row| (row.terms.as_slice(), row.rhs))).then_some(())?;
        (self.lp.solve().0 == LpStatus::Optimal).then_some(())?;
        let (values, duals) = self.lp.solution();
        self.lengths.iter_mut().zip(values).for_each(|(length, value)| *length = value / self.step);

        let mut costs: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        let (mut bound, mut magnitude) = (0.0, self.columns.iter().map(|it| it.cost * it.upper).sum::<f64>());
        for (row, multiplier) in self.rows.iter().zip(duals).map(|(row, dual)| (row, (-dual).max(0.0))) {
            bound -= multiplier * row.rhs;
            for &(column, weight) in &row.terms {
                costs[column] += multiplier * weight;
                magnitude +=
                    (multiplier * weight).abs() * self.columns[column].lower.abs().max(self.columns[column].upper);
            }
        }
        bound += costs.iter().zip(&self.columns).map(|(cost, it)| (cost * it.lower).min(cost * it.upper)).sum::<f64>();
        Some(self.legs_cost + ((bound - SAFETY * magnitude) / self.step / self.weight).ceil() as GridCost)
    }
}

/// Where a terminal can lie, in any pose.
fn terminal_range(problem: &Problem, object: usize, terminal: Terminal) -> Rect<i64> {
    let object = &problem.objects[object];
    let range = |pose: &Pose| Some(problem.corners(object, pose)?.moved(pose.terminals[terminal as usize]));
    hull(object.poses.iter().filter_map(range)).unwrap_or_default()
}

/// A link is at least as long as its terminals are apart, and an object's terminals are as far apart as in any pose.
fn distance_rows(problem: &Problem, first_column: usize, step: f64) -> Vec<Row> {
    let span = |object: usize, pair: [Terminal; 2]| {
        let [from, to] = pair.map(|terminal| problem.objects[object].poses[0].terminals[terminal as usize]);
        AXES.iter().map(|&s| (from[s] - to[s]).abs()).sum::<i64>()
    };
    let first_alike = |object: usize, terminal: Terminal| {
        Terminal::ALL.into_iter().find(|&other| span(object, [other, terminal]) == 0).unwrap_or(terminal)
    };
    let point = |object: usize, terminal: Terminal| {
        first_column + 2 * (Terminal::ALL.len() * object + first_alike(object, terminal) as usize)
    };
    let mut rows = Vec::new();
    let mut within = |[from, to]: [usize; 2], length: Option<usize>, rhs: f64| {
        for [along, across] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let terms = [(from + X, along), (to + X, -along), (from + Y, across), (to + Y, -across)];
            rows.push(Row { terms: terms.into_iter().chain(length.map(|column| (column, -1.0))).collect(), rhs });
        }
    };
    for (index, link) in problem.links.iter().enumerate() {
        within([0, 1].map(|end| point(link.ends[end], link.terminals()[end])), Some(index), 0.0);
    }
    for item in problem.free() {
        let used = |terminal: &Terminal| first_alike(item, *terminal) == *terminal;
        let terminals: Vec<Terminal> = Terminal::ALL.into_iter().filter(used).collect();
        for (place, &first) in terminals.iter().enumerate() {
            for &second in &terminals[..place] {
                within([first, second].map(|it| point(item, it)), None, span(item, [first, second]) as f64 * step);
            }
        }
    }
    rows
}
