//! Affine forms in the parameters, so that the formulations' rows can be written for all sizes at once.

use crate::formulation::Coefficient;
use crate::ideal::Rational;
use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form {
    pub constant: Rational,
    /// By parameter name. None is zero, so that equal forms compare equal.
    pub terms: BTreeMap<String, Rational>,
}

impl Form {
    pub fn parameter(name: String) -> Self {
        Self { constant: Rational::ZERO, terms: BTreeMap::from([(name, Rational::ONE)]) }
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let terms =
            self.terms.iter().filter(|_| !factor.is_zero()).map(|(name, weight)| (name.clone(), weight * factor));
        Self { constant: &self.constant * factor, terms: terms.collect() }
    }

    /// The value, if it does not depend on the parameters.
    pub fn fixed(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// A parameter without a value counts as zero.
    pub fn at(&self, values: &BTreeMap<String, Rational>) -> Rational {
        let products = self.terms.iter().filter_map(|(name, weight)| Some(weight * values.get(name)?));
        products.fold(self.constant.clone(), Add::add)
    }
}

impl Add for Form {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        for (name, weight) in other.terms {
            *self.terms.entry(name).or_default() += weight;
        }
        self.terms.retain(|_, weight| !weight.is_zero());
        Self { constant: self.constant + other.constant, terms: self.terms }
    }
}

impl Neg for Form {
    type Output = Self;
    fn neg(self) -> Self {
        self.times(-1)
    }
}

impl Sub for Form {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Coefficient for Form {
    fn whole(value: i32) -> Self {
        Self { constant: value.into(), terms: BTreeMap::new() }
    }

    fn times(self, factor: i32) -> Self {
        self.scaled(&factor.into())
    }
}
