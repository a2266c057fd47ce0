//! The four formulations for one pair of objects, after Fravel and Hildebrand.
//! Solvers, idealness checks, the row viewer and model export all use these rows.

use super::row::Linear;
use super::{Coefficient, Row, RowKind, Sense};
use crate::layout::{AXES, X, Y};
use PairVariable::{Centre, Indicator, Product};
use Sense::{AtLeast, AtMost, Equal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Formulation {
    Su,
    Ru,
    SbL,
    SbM,
}

/// One term `(k, l, s)` of the disjunction: object `leader` (0 or 1) precedes the other along `axis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Way {
    pub leader: usize,
    pub axis: usize,
}

/// In the order of the unary indicators.
pub const WAYS: [Way; 4] =
    [Way { leader: 0, axis: X }, Way { leader: 1, axis: X }, Way { leader: 0, axis: Y }, Way { leader: 1, axis: Y }];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PairVariable {
    Centre {
        object: usize,
        axis: usize,
    },
    /// A binary δ: one for each of [`WAYS`] in SU and RU, and `δ_ij`, `δ_ji` in SB-L and SB-M.
    Indicator(usize),
    /// SB-M's continuous `Δ = δ_ij · δ_ji`.
    Product,
}

/// The parameters LB, UB and P, each indexed by object and then axis.
#[derive(Clone, Debug, PartialEq)]
pub struct PairData<T> {
    pub lb: [[T; 2]; 2],
    pub ub: [[T; 2]; 2],
    /// `margin[k][s]` is `P_kls`: the least distance between centres when k precedes the other along s.
    pub margin: [[T; 2]; 2],
}

impl Way {
    pub fn follower(self) -> usize {
        1 - self.leader
    }

    pub fn reversed(self) -> Self {
        Self { leader: self.follower(), axis: self.axis }
    }

    /// The place in [`WAYS`].
    pub fn index(self) -> usize {
        2 * self.axis + self.leader
    }

    /// `(δ_ij, δ_ji)` in the reflected Gray code.
    pub fn code(self) -> [bool; 2] {
        [(self.leader == 1) != (self.axis == Y), self.leader == 1]
    }

    /// `1_2_x`
    pub fn name(self, objects: [&str; 2]) -> String {
        format!("{}_{}_{}", objects[self.leader], objects[self.follower()], ["x", "y"][self.axis])
    }
}

impl Formulation {
    pub const ALL: [Self; 4] = [Self::Su, Self::Ru, Self::SbL, Self::SbM];

    pub fn title(self) -> &'static str {
        match self {
            Self::Su => "SU",
            Self::Ru => "RU",
            Self::SbL => "SB-L",
            Self::SbM => "SB-M",
        }
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Self::Su | Self::Ru)
    }

    pub fn indicator_count(self) -> usize {
        if self.is_unary() { 4 } else { 2 }
    }

    /// The variables that each pair adds to the centres: its indicators, then Δ.
    pub fn auxiliaries(self) -> impl Iterator<Item = PairVariable> {
        (0..self.indicator_count()).map(Indicator).chain((self == Self::SbM).then_some(Product))
    }

    /// A name such as `c_1_x` or `d_1_2_x`, given the labels of the pair's two objects.
    pub fn variable_name(self, variable: PairVariable, objects: [&str; 2]) -> String {
        match variable {
            Centre { object, axis } => format!("c_{}_{}", objects[object], ["x", "y"][axis]),
            Indicator(index) if self.is_unary() => format!("d_{}", WAYS[index].name(objects)),
            Indicator(index) => format!("d_{}_{}", objects[index], objects[1 - index]),
            Product => format!("D_{}_{}", objects[0], objects[1]),
        }
    }

    /// The simple lower and upper bound that the relaxation puts on a variable, beside its rows.
    pub fn bounds<T: Coefficient>(
        self,
        variable: PairVariable,
        data: &PairData<T>,
        static_bounds: bool,
    ) -> [Option<T>; 2] {
        match variable {
            Centre { object, axis } if static_bounds || self == Self::SbL => {
                [Some(data.lb[object][axis].clone()), Some(data.ub[object][axis].clone())]
            }
            Centre { .. } => [None, None],
            Indicator(_) => [Some(T::whole(0)), Some(T::whole(1))],
            Product => [Some(T::whole(0)), None],
        }
    }

    /// With static bounds, the eight rows that move the bounds with the indicators are left out.
    pub fn rows<T: Coefficient>(self, data: &PairData<T>, static_bounds: bool) -> Vec<Row<PairVariable, T>> {
        let value = Linear::constant;
        let mut rows = Vec::with_capacity(15);
        for way in WAYS {
            let (k, l, s) = (way.leader, way.follower(), way.axis);
            let c = |object: usize| Linear::variable(Centre { object, axis: s });
            let lb = |object: usize| data.lb[object][s].clone();
            let ub = |object: usize| data.ub[object][s].clone();
            let p = |object: usize| data.margin[object][s].clone();
            let chosen = |factor: T| self.chosen(way, factor);

            if !static_bounds {
                rows.push(c(l).row(AtLeast, value(lb(l)) + chosen(lb(k) + p(k) - lb(l)), RowKind::Lower(way)));
                rows.push(c(k).row(AtMost, value(ub(k)) + chosen(ub(l) - p(k) - ub(k)), RowKind::Upper(way)));
            }
            let limit = match self {
                Self::Ru => value(p(l)) - chosen(p(l) + p(k)) + self.chosen(way.reversed(), ub(k) - p(l) - lb(l)),
                _ => value(ub(k) - lb(l)) + chosen(lb(l) - p(k) - ub(k)),
            };
            rows.push((c(k) - c(l)).row(AtMost, limit, RowKind::Precedence(way)));
        }
        rows.extend(self.logic_rows());
        rows
    }

    /// `factor · δ_kls`. The binary formulations put one minus their comparison function in the place of `δ_kls`.
    fn chosen<T: Coefficient>(self, way: Way, factor: T) -> Linear<PairVariable, T> {
        let (ij, ji) = (Indicator(0), Indicator(1));
        let comparison = |constant: i32, weights: &[(PairVariable, i32)]| {
            Linear::constant(factor.clone()) - Linear::scaled(factor.clone(), constant, weights)
        };
        match (self, way.code()) {
            (Self::Su | Self::Ru, _) => Linear::scaled(factor, 0, &[(Indicator(way.index()), 1)]),
            (Self::SbL, [false, false]) => comparison(0, &[(ij, 1), (ji, 1)]),
            (Self::SbL, [true, false]) => comparison(1, &[(ij, -1), (ji, 1)]),
            (Self::SbL, [true, true]) => comparison(2, &[(ij, -1), (ji, -1)]),
            (Self::SbL, [false, true]) => comparison(1, &[(ij, 1), (ji, -1)]),
            (Self::SbM, [false, false]) => comparison(0, &[(ij, 1), (ji, 1), (Product, -1)]),
            (Self::SbM, [true, false]) => comparison(1, &[(ij, -1), (Product, 1)]),
            (Self::SbM, [true, true]) => comparison(1, &[(Product, -1)]),
            (Self::SbM, [false, true]) => comparison(1, &[(ji, -1), (Product, 1)]),
        }
    }

    fn logic_rows<T: Coefficient>(self) -> Vec<Row<PairVariable, T>> {
        let d = |index: usize| Linear::variable(Indicator(index));
        let product = || Linear::variable(Product);
        let whole = |value: i32| Linear::constant(T::whole(value));
        let any_way = || d(0) + d(1) + d(2) + d(3);
        match self {
            Self::Su => vec![any_way().row(Equal, whole(1), RowKind::Disjunction)],
            Self::Ru => {
                let one_order = AXES.map(|s| (d(2 * s) + d(2 * s + 1)).row(AtMost, whole(1), RowKind::OneOrder(s)));
                one_order.into_iter().chain([any_way().row(AtLeast, whole(1), RowKind::Disjunction)]).collect()
            }
            Self::SbL => Vec::new(),
            Self::SbM => vec![
                (d(0) + d(1) - product()).row(AtMost, whole(1), RowKind::Product(0)),
                (d(0) - product()).row(AtLeast, whole(0), RowKind::Product(1)),
                (d(1) - product()).row(AtLeast, whole(0), RowKind::Product(2)),
            ],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn two_squares() -> PairData<f64> {
        PairData { lb: [[1.0; 2]; 2], ub: [[9.0; 2]; 2], margin: [[2.0; 2]; 2] }
    }

    #[test]
    fn each_pair_has_the_size_in_the_papers_table() {
        // Precedence, bound and logic rows; continuous and binary variables.
        let table = [[4, 8, 1, 0, 4], [4, 8, 3, 0, 4], [4, 8, 0, 0, 2], [4, 8, 3, 1, 2]];
        for (formulation, expected) in Formulation::ALL.into_iter().zip(table) {
            let rows = formulation.rows(&two_squares(), false);
            let precedence = rows.iter().filter(|row| matches!(row.kind, RowKind::Precedence(_))).count();
            let bounds = rows.iter().filter(|row| matches!(row.kind, RowKind::Lower(_) | RowKind::Upper(_))).count();
            let continuous = formulation.auxiliaries().filter(|&variable| variable == Product).count();
            let binary = formulation.auxiliaries().count() - continuous;
            assert_eq!([precedence, bounds, rows.len() - precedence - bounds, continuous, binary], expected);
            assert_eq!(formulation.rows(&two_squares(), true).len(), rows.len() - 8);
        }
    }

    #[test]
    fn the_ways_follow_the_papers_gray_code() {
        assert_eq!(WAYS.map(Way::code), [[false, false], [true, true], [true, false], [false, true]]);
    }
}
