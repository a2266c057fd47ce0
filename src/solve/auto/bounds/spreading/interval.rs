//! Interval arithmetic (Moore, 1966). Each operation rounds outward, so the exact result lies between the two ends.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};

/// Covers underflow, and keeps the ends clear of subnormal numbers, which are slow.
const LEAST_MARGIN: f64 = 1e-100;

#[derive(Clone, Copy, Debug, Default)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ZERO: Self = Self::exact(0.0);

    pub const fn exact(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn whole(value: i64) -> Self {
        Self::outward(value as f64, value as f64)
    }

    /// Both arguments are correctly rounded, and the margin is at least the distance to the next float.
    fn outward(low: f64, high: f64) -> Self {
        let margin = |end: f64| end.abs() * f64::EPSILON + LEAST_MARGIN;
        Self { low: low - margin(low), high: high + margin(high) }
    }

    fn around(ends: [f64; 4]) -> Self {
        let [a, b, c, d] = ends;
        Self::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }

    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    pub fn min(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high) }
    }

    pub fn squared(self) -> Self {
        self * self
    }

    pub fn cubed(self) -> Self {
        self * self * self
    }

    /// Of a number that is not negative.
    pub fn sqrt(self) -> Self {
        Self::outward(self.low.max(0.0).sqrt(), self.high.sqrt())
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::outward(self.low + other.low, self.high + other.high)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::outward(self.low - other.high, self.high - other.low)
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::around([self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high])
    }
}

/// By a positive number.
impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        debug_assert!(other.low > 0.0);
        Self::around([self.low / other.low, self.low / other.high, self.high / other.low, self.high / other.high])
    }
}

impl Mul<f64> for Interval {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::exact(factor)
    }
}

impl Div<f64> for Interval {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        self / Self::exact(divisor)
    }
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
