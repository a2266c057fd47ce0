//! Inputs that are known to break idealness. Their verdicts are computed like any other.

use super::rational::half;
use super::{Pair, Rational, Variant};
use crate::formulation::{Formulation, PairData};
use crate::layout::X;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Example {
    SbL,
    StaticBounds,
    Ru,
}

impl Example {
    pub const ALL: [Self; 3] = [Self::SbL, Self::StaticBounds, Self::Ru];

    /// Two 2 × 2 objects without clearance in a 10 × 10 region.
    pub fn two_squares() -> Pair {
        Pair::whole([10, 10], [2, 2, 0, 0, 0, 0], [2, 2, 0, 0, 0, 0])
    }

    pub fn variant(self) -> Variant {
        match self {
            Self::SbL => Variant::plain(Formulation::SbL),
            Self::StaticBounds => Variant { formulation: Formulation::Su, static_bounds: true },
            Self::Ru => Variant::plain(Formulation::Ru),
        }
    }

    /// Parameters that no sizes give, for the example that needs them. The others use [`Example::two_squares`].
    pub fn parameters(self) -> Option<PairData<Rational>> {
        (self == Self::Ru).then(|| {
            let mut data = Self::two_squares().data();
            data.lb[0][X] = 4.into();
            data
        })
    }

    /// The vertex that Fravel and Hildebrand print.
    pub fn published_vertex(self) -> Option<Vec<Rational>> {
        (self == Self::SbL).then(|| [18, 2, 18, 2, 1, 1].map(|doubled| half(&doubled.into())).to_vec())
    }
}
