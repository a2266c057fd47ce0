//! An exact length.

use serde::{Deserialize, Serialize};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A whole number of picometres, so that metric and imperial sizes add up without error.
/// A layout without a unit counts one of its units as a metre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Length(i128);

/// The greatest common divisor, by Euclid's algorithm. It is never negative.
pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Length {
    pub const ZERO: Self = Self(0);
    pub const METRE: Self = Self(1_000_000_000_000);
    /// The largest magnitude that any input may have.
    pub const LIMIT: Self = Self(Self::METRE.0 * 1_000_000_000);

    pub const fn from_ticks(ticks: i128) -> Self {
        Self(ticks)
    }

    pub const fn ticks(self) -> i128 {
        self.0
    }

    /// The nearest length to an approximate one, such as a pointer position.
    pub fn from_metres(metres: f64) -> Self {
        Self((metres * Self::METRE.0 as f64).round() as i128).clamp(-Self::LIMIT, Self::LIMIT)
    }

    /// For drawing only: rules are decided on exact values.
    pub fn metres(self) -> f64 {
        self.ratio(Self::METRE)
    }

    pub fn ratio(self, whole: Self) -> f64 {
        self.0 as f64 / whole.0 as f64
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    /// How many whole steps fit, rounding down.
    pub fn steps(self, step: Self) -> i128 {
        self.0.div_euclid(step.0)
    }

    pub fn is_multiple_of(self, step: Self) -> bool {
        self.0 % step.0 == 0
    }

    pub fn rounded_to(self, step: Self) -> Self {
        step * (self + step / 2).steps(step)
    }

    pub fn gcd(self, other: Self) -> Self {
        Self(gcd(self.0, other.0))
    }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Length {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl SubAssign for Length {
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Mul<i128> for Length {
    type Output = Self;
    fn mul(self, factor: i128) -> Self {
        Self(self.0 * factor)
    }
}

impl Div<i128> for Length {
    type Output = Self;
    fn div(self, divisor: i128) -> Self {
        Self(self.0.div_euclid(divisor))
    }
}

impl std::iter::Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}
