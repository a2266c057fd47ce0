//! All choices of one precedence for each pair of three unit squares, and which of them the sequence-pair rows cut off.

use crate::formulation::{Formulation, ModelOptions, RowKind, WAYS, Way};
use crate::ideal::Variant;
use crate::ideal::bench::Side;
use crate::layout::{Footprint, Item, Layout, Unit};
use crate::solve::study_model;

pub struct Triples {
    pub choices: Vec<Choice>,
}

pub struct Choice {
    /// For [`Triples::PAIRS`].
    pub ways: [Way; 3],
    /// The squares pushed down and left. A cycle has none.
    pub corners: Option<[[i64; 2]; 3]>,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Kept,
    /// Cut off, though layouts satisfy it.
    Twin,
    /// Cut off, and no layout satisfies it.
    Cycle,
}

impl Choice {
    /// The squares as each digit of the Gray code sorts them. That is an order only in a kept choice.
    pub fn orders(&self) -> [[usize; 3]; 2] {
        [0, 1].map(|digit| {
            let later = |(pair, way): (&[usize; 2], Way)| pair[usize::from(!way.code()[digit])];
            let mut order = [0, 1, 2];
            order.sort_by_key(|&square| {
                Triples::PAIRS.iter().zip(self.ways).map(later).filter(|&it| it == square).count()
            });
            order
        })
    }
}

impl Triples {
    pub const PAIRS: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

    /// The verdicts come from the formulation's own rows.
    pub fn of(formulation: Formulation) -> Self {
        Self::judged(formulation, false)
    }

    /// As if the Gray code took 3 for the first of the pair 2 and 3, while the rows still take 2.
    pub fn misread() -> Self {
        Self::judged(Formulation::SbL, true)
    }

    fn judged(formulation: Formulation, misread: bool) -> Self {
        let side = Unit::None.one();
        let mut layout = Layout::new(Unit::None, side * 3, Some(side * 3));
        layout.items = ["1", "2", "3"].map(|name| Item::new(name, Footprint::bare([side; 2]))).into();
        let options = ModelOptions { formulation, static_bounds: false, sequence_pairs: true };
        let (problem, model) = study_model(&layout, options, None, Some(3)).expect("a test builds this model");
        let choice = |number: usize| {
            let (ways, mut values) = ([number / 16, number / 4 % 4, number % 4].map(|it| WAYS[it]), Vec::new());
            values.resize(model.columns.len(), 0.0);
            for (pair, way) in Self::PAIRS.iter().filter_map(|&[a, b]| model.pair(a, b)).zip(ways) {
                let indicators = Side::choosing(Variant::plain(formulation), way).indicators;
                values[pair.first_column..][..indicators.len()].copy_from_slice(&indicators);
            }
            let corners = model.layout(&problem, &values).map(|spots| [0, 1, 2].map(|item| spots[item].at));
            if let Some(pair) = model.pair(1, 2).filter(|_| misread) {
                let [first, second] = ways[1].reversed().code().map(f64::from);
                values[pair.first_column..][..2].copy_from_slice(&[second, first]);
            }
            let cut = model.rows.iter().any(|row| row.kind == RowKind::SequencePair && row.slack(&values) < 0.0);
            let verdict = match (cut, corners) {
                (false, _) => Verdict::Kept,
                (true, Some(_)) => Verdict::Twin,
                (true, None) => Verdict::Cycle,
            };
            Choice { ways, corners, verdict }
        };
        Self { choices: (0..64).map(choice).collect() }
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.choices.iter().filter(|choice| choice.verdict == verdict).count()
    }

    /// The places of the kept choices that describe this layout.
    pub fn kept_for(&self, corners: [[i64; 2]; 3]) -> impl Iterator<Item = usize> {
        let holds = move |(pair, way): (&[usize; 2], Way)| {
            corners[pair[way.leader]][way.axis] < corners[pair[way.follower()]][way.axis]
        };
        let fits =
            move |choice: &Choice| choice.verdict == Verdict::Kept && Self::PAIRS.iter().zip(choice.ways).all(holds);
        (0..self.choices.len()).filter(move |&index| fits(&self.choices[index]))
    }

    /// The kept choice that describes the same layout, and differs in the fewest pairs.
    pub fn stand_in(&self, choice: &Choice) -> Option<&Choice> {
        let differences = |other: &&Choice| other.ways.iter().zip(choice.ways).filter(|(a, b)| **a != *b).count();
        self.kept_for(choice.corners?).map(|index| &self.choices[index]).min_by_key(differences)
    }

    /// Every way to put the squares on a board of three by three.
    pub fn layouts() -> impl Iterator<Item = [[i64; 2]; 3]> {
        let cells = (0..9 * 9 * 9).map(|number| [number / 81, number / 9 % 9, number % 9]);
        cells.filter(|[a, b, c]| a != b && b != c && a != c).map(|cells| cells.map(|cell| [cell % 3, cell / 3]))
    }

    /// Those of [`Self::layouts`] that no kept choice describes.
    pub fn lost(&self) -> usize {
        Self::layouts().filter(|&corners| self.kept_for(corners).next().is_none()).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rows_keep_one_choice_for_each_pair_of_orders_and_lose_no_layout() {
        for triples in Formulation::ALL.map(Triples::of) {
            let counts = [Verdict::Kept, Verdict::Twin, Verdict::Cycle].map(|verdict| triples.count(verdict));
            assert_eq!((counts, triples.lost()), ([6 * 6, 24, 4], 0));
            let kept = triples.choices.iter().filter(|choice| choice.verdict == Verdict::Kept);
            assert_eq!(kept.map(Choice::orders).collect::<std::collections::HashSet<_>>().len(), 36);
            assert_eq!(triples.choices[0].orders(), [[0, 1, 2]; 2]);
        }
    }

    #[test]
    fn a_pair_that_is_read_the_other_way_round_loses_a_plain_row_of_squares() {
        let triples = Triples::misread();
        assert_eq!(triples.kept_for([[1, 0], [0, 0], [2, 0]]).count(), 0);
        assert_eq!(triples.kept_for([[0, 0], [1, 0], [2, 0]]).count(), 1);
    }
}
