//! From a layout to the model's columns, and back.

use super::{Formulation, Model, ModelPair, PairVariable, WAYS, Way};
use crate::layout::{AXES, X, Y};
use crate::problem::{Precedence, Problem, Spot};

impl Model {
    /// A value for every column that satisfies every row, given a layout that follows the separation rule.
    pub fn values(&self, problem: &Problem, spots: &[Spot]) -> Option<Vec<f64>> {
        let corner = |object: usize| self.objects[object].fixed.unwrap_or_else(|| spots[object].at);
        let mut values = vec![0.0; self.columns.len()];
        for object in 0..self.objects.len() {
            for axis in AXES {
                values[Self::centre_column(object, axis)] = self.centre(object, axis, corner(object)[axis]);
            }
        }
        values[self.cost_column()] = problem.direct_cost(spots) as f64 * self.scale.cost();
        for (index, link) in problem.links.iter().enumerate() {
            for axis in AXES {
                let [from, to] = link.ends.map(|end| values[Self::centre_column(end, axis)]);
                values[self.leg_column(index, axis)] = (from - to + self.port_offset(problem, link, axis)).abs();
            }
        }

        let precedes = |a: usize, b: usize, axis: usize| {
            corner(a)[axis] + self.objects[a].footprint.lead(&self.objects[b].footprint, axis) <= corner(b)[axis]
        };
        let ascending = self.sequence(|a, b| precedes(a, b, X) || precedes(a, b, Y))?;
        let descending = self.sequence(|a, b| precedes(a, b, X) || precedes(b, a, Y))?;

        for pair in &self.pairs {
            let holds = |way: Way| {
                corner(pair.objects[way.leader])[way.axis] + pair.lead(way)
                    <= corner(pair.objects[way.follower()])[way.axis]
            };
            let [i, j] = pair.objects;
            let later = |ranks: &[Option<usize>]| Some(ranks[i]? > ranks[j]?);
            let code =
                later(&descending).zip(later(&ascending)).map(<[bool; 2]>::from).filter(|_| pair.spacing.is_none());
            let chosen = WAYS.into_iter().find(|&way| holds(way) && code.is_none_or(|code| code == way.code()))?;
            for variable in self.options.formulation.auxiliaries() {
                let on = match (self.options.formulation, variable) {
                    (Formulation::Su, PairVariable::Indicator(index)) => index == chosen.index(),
                    // In RU a zero says that the precedence does not hold, so every true one is set.
                    (Formulation::Ru, PairVariable::Indicator(index)) => holds(WAYS[index]),
                    (_, PairVariable::Indicator(digit)) => chosen.code()[digit],
                    _ => chosen.code() == [true, true],
                };
                values[pair.column(variable)] = f64::from(u8::from(on));
            }
        }
        Some(values)
    }

    /// Ranks the sequenced items so that each may go before all later ones. Where two transitive relations
    /// together cover every pair, some item may always go first (Sands, Sauer and Woodrow, 1982).
    fn sequence(&self, may_lead: impl Fn(usize, usize) -> bool) -> Option<Vec<Option<usize>>> {
        let blockers = |a: usize| self.sequenced.iter().filter(|&&b| a != b && !may_lead(a, b)).count();
        let mut waiting: Vec<(usize, usize)> = self.sequenced.iter().map(|&item| (item, blockers(item))).collect();
        let mut ranks = vec![None; self.objects.len()];
        for rank in 0..self.sequenced.len() {
            let (next, _) = waiting.swap_remove(waiting.iter().position(|&(_, blockers)| blockers == 0)?);
            ranks[next] = Some(rank);
            for (item, blockers) in &mut waiting {
                *blockers -= usize::from(!may_lead(*item, next));
            }
        }
        Some(ranks)
    }

    /// Reads only the precedence choices from a floating-point solution, and rebuilds the coordinates exactly.
    pub fn layout(&self, problem: &Problem, values: &[f64]) -> Option<Vec<Spot>> {
        let choice = |pair: &ModelPair| {
            let way = self.chosen_way(pair, values)?;
            let (leader, follower) = (pair.objects[way.leader], pair.objects[way.follower()]);
            Some(Precedence { leader, follower, axis: way.axis, lead: pair.lead(way) })
        };
        let corner = |item: usize, axis: usize| {
            ((values[Self::centre_column(item, axis)] - self.centre(item, axis, 0)) / self.scale.length).round() as i64
        };
        let guess = (0..problem.items().len()).map(|item| Spot { at: AXES.map(|s| corner(item, s)), pose: 0 });
        problem.cheapest_under(&self.pairs.iter().map(choice).collect::<Option<Vec<_>>>()?, &guess.collect::<Vec<_>>())
    }

    fn chosen_way(&self, pair: &ModelPair, values: &[f64]) -> Option<Way> {
        let on = |index: usize| values[pair.column(PairVariable::Indicator(index))] > 0.5;
        let unary = self.options.formulation.is_unary();
        WAYS.into_iter().find(|way| if unary { on(way.index()) } else { way.code() == [on(0), on(1)] })
    }
}

#[cfg(test)]
mod tests {
    use crate::formulation::{Formulation, Model, ModelOptions, Scale};
    use crate::problem::{ClearanceRule, Demands, Problem, obvious_conflict};
    use crate::testing::random_room;

    #[test]
    fn the_greedy_start_satisfies_every_row_of_every_formulation() {
        let mut tried = 0;
        for seed in 0..40 {
            let mut layout = random_room(seed, 11 + seed as usize % 5, false);
            layout.room.height = None;
            if obvious_conflict(&layout, false).is_some() {
                continue;
            }
            tried += 1;
            let problem = Problem::new(&layout, Demands::height(false, ClearanceRule::Separation)).unwrap();
            let start = problem.greedy();
            assert!(crate::layout::check(&layout.arranged(&problem.arrangement(&start))).is_valid());
            for formulation in Formulation::ALL {
                for static_bounds in [false, true] {
                    let options = ModelOptions { formulation, static_bounds, sequence_pairs: true };
                    let model =
                        Model::new(&problem, options, problem.height(&start), Scale { length: 1.0, weight: 1.0 })
                            .unwrap();
                    let size = options.size(&problem).unwrap();
                    assert_eq!([size.rows, size.columns], [model.rows.len() as u64, model.columns.len() as u64]);
                    let values = model.values(&problem, &start).unwrap();
                    for row in &model.rows {
                        assert!(row.slack(&values) >= 0.0, "seed {seed}, {options:?}: {row:?}");
                    }
                    assert!(model.columns.iter().zip(&values).all(|(c, v)| (c.lower..=c.upper).contains(v)));
                    assert!(problem.height(&model.layout(&problem, &values).unwrap()) <= problem.height(&start));
                }
            }
        }
        assert!(tried >= 20);
    }
}
