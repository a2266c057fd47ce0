//! What the stored flows come to: how much goes from one thing to another, and what that costs.

use crate::layout::{Amount, Cost, Flow, Haul, Layout, Length, Target, gcd};
use serde::{Deserialize, Serialize};

/// All that goes from one thing to another. Neither is a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub from: Target,
    pub to: Target,
    pub direct: bool,
    /// Rounded up, so that it is zero only if the share is.
    pub amount: Amount,
    pub exact: Portion,
}

/// A fraction of an amount: `parts / divisor` millionths. All shares of one layout have the same divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Portion {
    pub parts: i128,
    divisor: i128,
}

impl Share {
    pub fn ends(&self) -> [Target; 2] {
        [self.from, self.to]
    }

    pub fn haul(&self) -> Haul {
        Haul { ends: self.ends(), direct: self.direct }
    }
}

impl Portion {
    pub const ONE: Self = Self { parts: Amount::ONE.millionths() as i128, divisor: 1 };
    /// It keeps every sum of remainders inside 128 bits.
    pub const MOST_DIVISOR: i128 = 100_000_000_000;

    /// In millionths, as a numerator and a denominator.
    pub fn fraction(self) -> [i128; 2] {
        [self.parts, self.divisor]
    }

    pub fn with_parts(self, parts: i128) -> Self {
        Self { parts, ..self }
    }

    /// For drawing and plotting only.
    pub fn number(self) -> f64 {
        self.parts as f64 / (self.divisor * Self::ONE.parts) as f64
    }

    /// What it costs over a length: rounded down, and the remainder in parts.
    fn over(self, length: Length) -> (Cost, i128) {
        // Most layouts have no groups, and dividing 128 bits is slow.
        if self.divisor == 1 {
            return (Cost::of(Amount::from_millionths(self.parts as i64), length), 0);
        }
        let whole = Cost::of(Amount::from_millionths((self.parts / self.divisor) as i64), length);
        let [rest, ticks] = [self.parts % self.divisor, length.ticks()];
        let small = ticks % self.divisor * rest;
        let of_rest = Length::from_ticks(ticks / self.divisor * rest + small / self.divisor);
        (whole + Cost::of(Amount::from_millionths(1), of_rest), small % self.divisor)
    }

    /// Rounded as [`total_cost`] rounds.
    pub fn cost_over(self, length: Length) -> Cost {
        self.over(length).0
    }
}

impl Layout {
    /// One for each haul, in rising order. Whatever measures, solves or draws takes its flows from here.
    ///
    /// A flow of a group is split evenly among the pairs of members, and a member's share to itself is dropped.
    pub fn shares(&self) -> Vec<Share> {
        let divisor = self.share_divisor();
        let split = |flow: &Flow| {
            let parts = i128::from(flow.amount.millionths()) * (divisor / self.share_count(flow));
            self.hauls(flow.haul()).map(move |haul| (haul, parts))
        };
        let mut all: Vec<(Haul, i128)> = self.flows.iter().flat_map(split).collect();
        all.sort_unstable_by_key(|&(haul, _)| haul);
        let merged = |repeats: &[(Haul, i128)]| {
            let Haul { ends: [from, to], direct } = repeats[0].0;
            let parts: i128 = repeats.iter().map(|(_, parts)| parts).sum();
            let amount = Amount::from_millionths(((parts + divisor - 1) / divisor) as i64);
            Share { from, to, direct, amount, exact: Portion { parts, divisor } }
        };
        all.chunk_by(|a, b| a.0 == b.0).map(merged).collect()
    }

    /// The same kind of haul for each pair of members.
    pub fn hauls(&self, haul: Haul) -> impl Iterator<Item = Haul> {
        self.pairs(haul.ends).map(move |ends| Haul { ends, ..haul })
    }

    /// The hauls that need a way, unless the measure is direct.
    pub fn trips(&self) -> Vec<Haul> {
        self.shares().iter().filter(|share| !share.direct && share.amount > Amount::ZERO).map(Share::haul).collect()
    }

    /// Into how many shares a flow is split, the dropped ones included.
    pub fn share_count(&self, flow: &Flow) -> i128 {
        (self.members(flow.from).len() * self.members(flow.to).len()) as i128
    }

    /// The least common multiple of those counts, or the first to pass [`Portion::MOST_DIVISOR`].
    pub fn share_divisor(&self) -> i128 {
        let mut divisor = 1;
        for count in self.flows.iter().map(|flow| self.share_count(flow)) {
            if count > 1 && divisor <= Portion::MOST_DIVISOR {
                divisor *= count / gcd(count, divisor);
            }
        }
        divisor
    }
}

/// The transport of some shares, each over its own length. Only the total is rounded, to 18 decimals of a metre.
pub fn total_cost(carried: impl IntoIterator<Item = (Share, Length)>) -> Cost {
    let mut total = Cost::ZERO;
    let mut remainder = 0;
    for (share, length) in carried {
        let (cost, rest) = share.exact.over(length);
        total = total + cost;
        remainder += rest;
        if remainder >= share.exact.divisor {
            remainder -= share.exact.divisor;
            total = total + Cost::of(Amount::from_millionths(1), Length::from_ticks(1));
        }
    }
    total
}
