//! The sequence-pair rows, SPU and SPB.

use super::{Formulation, Model, PairVariable, Row, RowKind, Sense, Way};
use crate::layout::AXES;
use crate::problem::Problem;

/// Precedence is transitive among items but not through a zone, and the rows need every pair to be ordered.
/// So they range over the free items, and the pins whose clearances cross no other pin's.
pub(super) fn sequenced_items(problem: &Problem) -> Vec<usize> {
    let pins: Vec<_> = problem.items().iter().filter_map(|item| Some((item.footprint(), item.pin?))).collect();
    let ordered = |&index: &usize| {
        let item = &problem.objects[index];
        let crosses = |at: [i64; 2]| {
            (pins.iter())
                .any(|(other, corner)| *corner != at && item.footprint().keep_out(other, *corner).surrounds(at))
        };
        !item.pin.is_some_and(crosses)
    };
    (0..problem.items().len()).filter(ordered).collect()
}

pub(super) fn row_count(problem: &Problem, formulation: Formulation) -> u64 {
    let sequenced = sequenced_items(problem);
    let free = sequenced.iter().filter(|&&item| problem.objects[item].pin.is_none()).count() as u64;
    let pairs = free * free.saturating_sub(1) / 2;
    let triples = pairs * free.saturating_sub(2) / 3 + pairs * (sequenced.len() as u64 - free);
    triples * if formulation.is_unary() { 12 } else { 4 }
}

impl Model {
    pub(super) fn add_sequence_rows(&mut self) {
        let items = self.sequenced.clone();
        for (a, &i) in items.iter().enumerate() {
            for (b, &j) in items.iter().enumerate().skip(a + 1) {
                if self.pair(i, j).is_some() {
                    for &k in &items[b + 1..] {
                        // A triple with two pins lacks one of its pairs, and gets no rows.
                        self.rows.extend(self.triple_rows([i, j, k]).into_iter().flatten());
                    }
                }
            }
        }
    }

    fn triple_rows(&self, [i, j, k]: [usize; 3]) -> Option<Vec<Row<usize, f64>>> {
        let row = |[ij, jk, ik]: [usize; 3], sense: Sense, rhs: f64| Row {
            kind: RowKind::SequencePair,
            terms: vec![(ij, 1.0), (jk, 1.0), (ik, -1.0)],
            sense,
            rhs,
        };
        let d = |a: usize, b: usize, index: usize| Some(self.pair(a, b)?.column(PairVariable::Indicator(index)));
        let mut rows = Vec::new();
        if self.options.formulation.is_unary() {
            for [i, j, k] in [[i, j, k], [i, k, j], [j, i, k], [j, k, i], [k, i, j], [k, j, i]] {
                for axis in AXES {
                    let precedes = |a: usize, b: usize| d(a, b, Way { leader: usize::from(a > b), axis }.index());
                    rows.push(row([precedes(i, j)?, precedes(j, k)?, precedes(i, k)?], Sense::AtMost, 1.0));
                }
            }
        } else {
            for digit in 0..2 {
                let columns = [d(i, j, digit)?, d(j, k, digit)?, d(i, k, digit)?];
                rows.extend([row(columns, Sense::AtLeast, 0.0), row(columns, Sense::AtMost, 1.0)]);
            }
        }
        Some(rows)
    }
}
