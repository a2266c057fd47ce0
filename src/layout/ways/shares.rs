//! What the stored flows come to: how much goes from one thing to another, and what that costs.

use crate::layout::{Amount, Cost, Layout, Length, Target};

/// All that goes from one thing to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub from: Target,
    pub to: Target,
    pub amount: Amount,
}

impl Share {
    pub fn ends(&self) -> [Target; 2] {
        [self.from, self.to]
    }
}

impl Layout {
    /// One for each pair of ends, in rising order. Whatever measures, solves or draws takes its flows from here.
    pub fn shares(&self) -> Vec<Share> {
        let mut shares: Vec<Share> =
            self.flows.iter().map(|flow| Share { from: flow.from, to: flow.to, amount: flow.amount }).collect();
        shares.sort_unstable_by_key(Share::ends);
        let merged = |repeats: &[Share]| Share { amount: repeats.iter().map(|it| it.amount).sum(), ..repeats[0] };
        shares.chunk_by(|a, b| a.ends() == b.ends()).map(merged).collect()
    }
}

/// The transport of some shares, each over its own length.
pub fn total_cost(carried: impl IntoIterator<Item = (Share, Length)>) -> Cost {
    carried.into_iter().map(|(share, length)| Cost::of(share.amount, length)).sum()
}
