//! What is asked about, and a relaxation once it has been judged.

use crate::formulation::PairData;
use crate::ideal::{Direction, Enumeration, Pair, Rational, System, Variant, enumerate};
use crate::stop::Stop;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub data: PairData<Rational>,
    /// None if LB, UB and P were given directly.
    pub pair: Option<Pair>,
    pub names: [String; 2],
}

/// Cheap to copy, and equal only to its own copies.
#[derive(Clone)]
pub struct Case(Arc<Judged>);

pub struct Judged {
    pub title: String,
    /// None for a model file.
    pub origin: Option<(Variant, Question)>,
    pub system: System,
    pub found: Enumeration,
    /// What a projection may have on its axes.
    pub directions: Vec<Direction>,
}

impl Question {
    pub fn of(pair: Pair) -> Self {
        Self { data: pair.data(), pair: Some(pair), names: ["1", "2"].map(str::to_owned) }
    }

    pub fn judge_all(&self, stop: &Stop) -> [Case; 8] {
        Variant::all().map(|variant| self.judge(variant, stop))
    }

    pub fn judge(&self, variant: Variant, stop: &Stop) -> Case {
        let system = variant.relaxation(&self.data);
        let (found, origin) = (enumerate(&system, stop), Some((variant, self.clone())));
        let directions = Direction::variables(&system).into_iter().chain(Direction::sums(&system)).collect();
        Case(Arc::new(Judged { title: variant.title(), origin, system, found, directions }))
    }
}

impl Case {
    pub fn of_model(title: String, system: System, stop: &Stop) -> Self {
        let (found, directions) = (enumerate(&system, stop), Direction::variables(&system));
        Self(Arc::new(Judged { title, origin: None, system, found, directions }))
    }

    pub fn variant(&self) -> Option<Variant> {
        self.origin.as_ref().map(|origin| origin.0)
    }
}

impl std::ops::Deref for Case {
    type Target = Judged;
    fn deref(&self) -> &Judged {
        &self.0
    }
}

impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
