//! The rows that tie the cost column to the centres. All four formulations share them.

use super::{Column, Model, Row, RowKind, Sense};
use crate::layout::{AXES, Objective, Y};
use crate::problem::{Link, Problem};

pub(super) fn row_count(problem: &Problem) -> u64 {
    match problem.objective {
        Objective::Height => problem.items().len() as u64,
        Objective::Flow => 4 * problem.links.len() as u64 + 1,
    }
}

fn length_column(upper: f64) -> Column {
    Column { lower: 0.0, upper, binary: false, priority: 0.0 }
}

impl Model {
    pub(super) fn add_objective(&mut self, problem: &Problem, ceiling: i64) {
        match problem.objective {
            Objective::Height => self.add_height(problem, ceiling),
            Objective::Flow => self.add_transport(problem),
        }
    }

    fn add_height(&mut self, problem: &Problem, ceiling: i64) {
        self.columns.push(length_column(ceiling as f64 * self.scale.length));
        for item in 0..problem.items().len() {
            let terms = vec![(Self::centre_column(item, Y), -1.0), (self.cost_column(), 1.0)];
            let rhs = self.centre(item, Y, self.objects[item].footprint.high[Y]);
            self.rows.push(Row { kind: RowKind::Height, terms, sense: Sense::AtLeast, rhs });
        }
    }

    /// Each leg is at least its link's extent either way, and the cost at least the legs' weighted sum.
    fn add_transport(&mut self, problem: &Problem) {
        let (mut sum, mut dearest) = (vec![(self.cost_column(), 1.0)], 0.0);
        self.columns.push(length_column(0.0));
        for (index, link) in problem.links.iter().enumerate() {
            for axis in AXES {
                let [from, to] = link.ends.map(|end| Self::centre_column(end, axis));
                let (leg, offset) = (self.leg_column(index, axis), self.port_offset(problem, link, axis));
                for sign in [1.0, -1.0] {
                    let terms = vec![(from, -sign), (to, sign), (leg, 1.0)];
                    self.rows.push(Row { kind: RowKind::Leg, terms, sense: Sense::AtLeast, rhs: sign * offset });
                }
                let [from, to] = [from, to].map(|column| self.columns[column]);
                let longest = (from.upper - to.lower + offset).max(to.upper - from.lower - offset);
                let weight = link.weight as f64 * self.scale.weight;
                self.columns.push(length_column(longest));
                sum.push((leg, -weight));
                dearest += weight * longest;
            }
        }
        self.columns[sum[0].0].upper = dearest;
        self.rows.push(Row { kind: RowKind::Transport, terms: sum, sense: Sense::AtLeast, rhs: 0.0 });
    }

    /// How much further the out point lies past the in point than the first centre past the second.
    pub(super) fn port_offset(&self, problem: &Problem, link: &Link, axis: usize) -> f64 {
        let [from, to] = [0, 1].map(|end| {
            let pose = &problem.objects[link.ends[end]].poses[0];
            pose.terminals[link.terminals()[end] as usize][axis] as f64 - pose.footprint.size[axis] as f64 / 2.0
        });
        (from - to) * self.scale.length
    }
}
