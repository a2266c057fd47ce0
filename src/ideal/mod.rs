//! Whether a relaxation is ideal, decided in rationals: by its vertices, by the Ideal O'Matic, and for all sizes.
//! Knows no file format and no window.

mod algebra;
pub mod all_sizes;
pub mod bench;
pub mod compact;
mod cone;
mod examples;
pub mod notation;
pub mod omatic;
mod pair;
mod projection;
pub mod rational;
mod simplex;
pub mod statement;
#[cfg(test)]
mod statement_tests;
mod system;
#[cfg(test)]
mod tests;
mod vertices;

pub use examples::Example;
pub use pair::{Body, Pair, Variant, hypotheses, second_hypothesis};
pub use projection::{Direction, Projection};
pub use rational::Rational;
pub use system::{Constraint, MOST_ROWS, MOST_VARIABLES, System, Variable};
pub use vertices::{Enumeration, Verdict, Vertex, enumerate};

/// Why a check ended without its full answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("the check was stopped")]
    Stopped,
    #[error("the vertices do not fit in the memory set aside for them")]
    TooManyVertices,
    #[error("{0}")]
    Solver(String),
}

impl Halt {
    fn if_requested(stop: &crate::stop::Stop) -> Result<(), Self> {
        if stop.requested() { Err(Self::Stopped) } else { Ok(()) }
    }
}
