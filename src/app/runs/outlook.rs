//! What a solve's own course says about giving it more time. It is evidence, and never a proof.

use crate::solve::{Progress, Starts};

/// With fewer, one lucky or unlucky start would decide.
const FEWEST_AGREEING: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outlook {
    seconds_since_gain: f64,
    /// Whether the second half of the time has gained no more than the starts' margin.
    has_levelled: bool,
    starts: Starts,
}

impl Outlook {
    /// `None` without a layout, and once that is proven best.
    pub fn of(curve: &[Progress]) -> Option<Self> {
        let now = curve.last()?;
        let best = now.cost.filter(|&cost| cost > now.bound)?;
        let first_within = |margin: f64| {
            let is_within = |point: &&Progress| point.cost.is_some_and(|cost| (cost - best).ratio(best) <= margin);
            curve.iter().find(is_within).map_or(now.seconds, |point| point.seconds)
        };
        Some(Self {
            seconds_since_gain: now.seconds - first_within(0.0),
            has_levelled: first_within(Starts::MARGIN) <= now.seconds / 2.0,
            starts: now.stats.starts,
        })
    }

    pub fn describe(self, is_running: bool) -> String {
        let when = if is_running { "ago" } else { "before the end" };
        let gain = format!("The last gain was {:.1} s {when}.", self.seconds_since_gain);
        let Starts { ended, agreeing } = self.starts;
        if ended < FEWEST_AGREEING {
            return gain;
        }
        let verdict = match self.has_levelled && agreeing >= FEWEST_AGREEING {
            true => "More time is unlikely to gain much, but that is no proof.",
            false => "More time may help.",
        };
        let margin = 100.0 * Starts::MARGIN;
        format!("{verdict} {agreeing} of {ended} independent starts came within {margin}% of this plan. {gain}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::Cost;
    use crate::solve::Stats;
    use crate::testing::units;

    fn said(costs: &[i64], bound: i64, [agreeing, ended]: [usize; 2]) -> Option<String> {
        let point = |(second, &cost): (usize, &i64)| Progress {
            seconds: second as f64,
            cost: Some(Cost::of_height(units(cost))),
            bound: Cost::of_height(units(bound)),
            stats: Stats { starts: Starts { ended, agreeing }, ..Stats::default() },
            height: None,
        };
        Outlook::of(&costs.iter().enumerate().map(point).collect::<Vec<_>>()).map(|it| it.describe(true))
    }

    #[test]
    fn more_time_is_called_unlikely_to_help_only_if_the_curve_is_level_and_starts_agree() {
        let level = [2000, 1005, 1005, 1000, 1000];
        assert_eq!(
            said(&level, 500, [3, 4]).unwrap(),
            "More time is unlikely to gain much, but that is no proof. 3 of 4 independent starts came within 1% of \
             this plan. The last gain was 1.0 s ago."
        );
        assert!(said(&level, 500, [1, 4]).unwrap().starts_with("More time may help."));
        assert!(said(&[2000, 1100, 1100, 1000, 1000], 500, [3, 4]).unwrap().starts_with("More time may help."));
        assert_eq!(said(&level, 500, [0, 0]).unwrap(), "The last gain was 1.0 s ago.");
        assert_eq!(said(&level, 1000, [3, 4]), None);
    }
}
