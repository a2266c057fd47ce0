//! One short paragraph for each formulation.

use crate::formulation::Formulation;

pub fn explanation(formulation: Formulation) -> &'static str {
    match formulation {
        Formulation::Su => {
            "Standard unary. A pair has four binaries, one each for left, right, below and above, and exactly one is on. \
             It pushes the two centres a margin apart and tightens their bounds. For two objects it is ideal."
        }
        Formulation::Ru => {
            "Refined unary. The same four binaries, but a zero now says that the precedence does not hold, so a diagonal \
             pair turns on two. Each layout then has about one encoding, which spares the search its twins. For two objects \
             it is ideal."
        }
        Formulation::SbL => {
            "Simple binary, linear. Two binaries spell the four cases in a Gray code, and each row relaxes by the number of \
             digits that differ. It is the smallest model, but a difference of two relaxes too far, so it is not ideal."
        }
        Formulation::SbM => {
            "Simple binary, multilinear. The two binaries of SB-L, and a continuous Δ for their product, which caps the \
             difference at one. Three more rows buy back idealness for two objects."
        }
    }
}
