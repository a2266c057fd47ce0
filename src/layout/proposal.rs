//! A plan set against today's: what moves and why, what that costs, and what it saves.

use super::rules::Severance;
use super::{AXES, Amount, AreaKind, Arrangement, Cost, Finding, FindingKind, Layout, Length, Measure, Rates, Rect};
use super::{Report, Share, Target, Variant, Ways, check, total_cost};
use crate::stop::Stop;

/// A column that stands further aside than this is no landmark for a position.
const FARTHEST_ASIDE: Length = Length::from_ticks(4 * Length::METRE.ticks());

/// A layout that others are set against. It is measured whatever rules it breaks.
#[derive(Clone)]
pub struct Today {
    pub layout: Layout,
    pub report: Report,
    /// The layout's own if every flow has a way under it.
    pub measure: Measure,
    /// How many flows have no way even so, and count straight.
    pub straight: usize,
    pub cost: Cost,
    /// In the order of the shares. `None` where an end is not placed.
    lengths: Vec<Option<(Share, Length)>>,
}

/// What a plan changes, in sums.
#[derive(Clone, Copy, Debug)]
pub struct Balance {
    pub moves: usize,
    pub move_cost: Amount,
    /// How many of the moves have no cost to count.
    pub unpriced: usize,
    /// Of transport in one period.
    pub saving: Cost,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// With the rule that the item breaks today.
    Required(String),
    Saves,
    MakesRoom,
}

pub struct Move {
    pub item: usize,
    pub reason: Reason,
    /// Of its own flows. One between two items that move counts half for each.
    pub saving: Cost,
}

pub struct Proposal {
    /// Of the variant that stands for today.
    pub baseline: String,
    pub today: Today,
    pub after: Cost,
    pub balance: Balance,
    /// Those that the rules require come first, and then those that save most.
    pub moves: Vec<Move>,
}

impl Today {
    pub fn of(layout: Layout) -> Self {
        let measured = |measure: Measure| Ways::of(&layout, measure, &Stop::default());
        let (mut measure, mut ways) = (layout.measure, layout.ways());
        if ways.cut_off().next().is_some() && measure == Measure::Aisles {
            measure = if layout.walkway.is_some() { Measure::Walked } else { Measure::Direct };
            ways = measured(measure);
        }
        let direct = measured(Measure::Direct);
        let both = ways.iter().zip(direct.iter());
        let lengths: Vec<_> = both.map(|(way, direct)| Some((way.share, way.length().or(direct.length())?))).collect();
        let cost = total_cost(lengths.iter().flatten().copied());
        Self { report: check(&layout), measure, straight: ways.cut_off().count(), cost, lengths, layout }
    }

    /// For an arrangement whose transport is `after`.
    pub fn balance(&self, arrangement: &Arrangement, after: Cost) -> Balance {
        let costs: Vec<Option<Amount>> =
            self.moved(arrangement).map(|item| self.layout.items[item].move_cost).collect();
        Balance {
            moves: costs.len(),
            move_cost: costs.iter().flatten().copied().sum(),
            unpriced: costs.iter().filter(|cost| cost.is_none()).count(),
            saving: self.cost - after,
        }
    }

    /// In the order of the shares.
    pub fn lengths(&self) -> impl Iterator<Item = Option<Length>> {
        self.lengths.iter().map(|it| it.map(|(_, length)| length))
    }

    fn moved(&self, arrangement: &Arrangement) -> impl Iterator<Item = usize> {
        let placed = arrangement.placements.iter().filter(|it| self.layout.items[it.item].position.is_some());
        placed.filter(|it| !self.layout.stands_at(it)).map(|it| it.item)
    }

    /// What a reader must know to trust its figure, in sentences.
    pub fn caveat(&self) -> Option<String> {
        let broken = match self.report.violations.len() {
            0 => return None,
            1 => "one rule".to_owned(),
            count => format!("the rules in {count} places"),
        };
        let mut text = format!("Today's plan breaks {broken}.");
        if self.measure != self.layout.measure {
            let how = if self.measure == Measure::Walked { "as walked" } else { "straight" };
            text += &format!(" Its flows do not all run along aisles, so it is measured {how}.");
        }
        match self.straight {
            0 => {}
            1 => text += " One flow has no way, and counts straight.",
            count => text += &format!(" {count} flows have no way, and count straight."),
        }
        Some(text)
    }

    /// A rule that an item breaks.
    fn fault_of(&self, item: usize) -> Option<String> {
        let (layout, own) = (&self.layout, Target::Item(item));
        let blames = |finding: &Finding| match (finding.kind, layout.measure) {
            (FindingKind::NoWay, Measure::Aisles) => {
                let severance = Severance::of(layout, [finding.subject?, finding.other?]);
                (severance.end() == Some(own)).then(|| severance.describe(layout))
            }
            (FindingKind::NoWay, _) => None,
            _ => Some(finding.describe(layout)),
        };
        self.report.violations.iter().filter(|finding| finding.targets().any(|it| it == own)).find_map(blames)
    }
}

impl Balance {
    /// In years. `None` if nothing is saved.
    pub fn payback(&self, rates: &Rates) -> Option<f64> {
        Some(rates.money(self.saving)).filter(|&saved| saved > 0.0).map(|saved| self.move_cost.number() / saved)
    }

    /// Such as `2.4 years`.
    pub fn payback_text(&self, rates: &Rates) -> String {
        match self.payback(rates) {
            _ if self.unpriced > 0 => "unknown".to_owned(),
            None => "never".to_owned(),
            Some(0.0) => "at once".to_owned(),
            Some(years @ ..0.95) => format!("{:.1} months", 12.0 * years),
            Some(years) => format!("{years:.1} years"),
        }
    }

    /// One line for a status bar or a terminal.
    pub fn describe(&self, layout: &Layout) -> String {
        let moves = if self.moves == 1 { "1 move".to_owned() } else { format!("{} moves", self.moves) };
        let verb = if self.saving < Cost::ZERO { "adds" } else { "saves" };
        let Some(rates) = &layout.costs else {
            return format!("{moves}, {verb} {}", self.saving.abs().format(layout.unit));
        };
        let saved = format!("{verb} {} a year", rates.format(rates.money(self.saving.abs())));
        match self.unpriced {
            0 => format!(
                "{moves} for {}, {saved}, payback {}",
                rates.format(self.move_cost.number()),
                self.payback_text(rates)
            ),
            count => format!("{moves}, {count} without a cost, {saved}"),
        }
    }
}

impl Proposal {
    /// `None` without a baseline.
    pub fn of(layout: &Layout) -> Option<Self> {
        let baseline = layout.baseline_variant()?;
        let (today, now) = (Today::of(layout.arranged(&baseline.arrangement)), Today::of(layout.clone()));
        let moved: Vec<usize> = today.moved(&layout.arrangement()).collect();
        let mut savings = vec![Cost::ZERO; layout.items.len()];
        for ((share, before), (_, after)) in today.lengths.iter().zip(&now.lengths).filter_map(|(a, b)| a.zip(*b)) {
            let ends = share.ends().into_iter().filter_map(Target::item);
            let movers: Vec<usize> = ends.filter(|item| moved.binary_search(item).is_ok()).collect();
            let saved = total_cost([(share, before)]) - total_cost([(share, after)]);
            for &item in &movers {
                savings[item] = savings[item] + saved.times_fraction(1.0 / movers.len() as f64);
            }
        }
        let explained = |item: usize| {
            let unforced = if savings[item] > Cost::ZERO { Reason::Saves } else { Reason::MakesRoom };
            Move { item, reason: today.fault_of(item).map_or(unforced, Reason::Required), saving: savings[item] }
        };
        let mut moves: Vec<Move> = moved.into_iter().map(explained).collect();
        moves.sort_by_key(|it| (!matches!(it.reason, Reason::Required(_)), std::cmp::Reverse(it.saving)));
        let balance = today.balance(&layout.arrangement(), now.cost);
        Some(Self { baseline: baseline.name.clone(), today, after: now.cost, balance, moves })
    }
}

impl Layout {
    pub fn baseline_variant(&self) -> Option<&Variant> {
        self.variants.iter().find(|variant| Some(&variant.name) == self.baseline.as_ref())
    }

    /// As it stands today: in the baseline's arrangement if there is one.
    pub fn today(&self) -> Self {
        self.baseline_variant().map_or_else(|| self.clone(), |variant| self.arranged(&variant.arrangement))
    }

    /// Where a search that counts moves starts: as today, except that a pin holds where it was set.
    pub fn today_with_pins(&self) -> Self {
        let mut today = self.today();
        today.place(&Vec::from_iter(self.placements().into_iter().filter(|it| self.items[it.item].pinned)));
        today
    }

    /// On each axis, how far a body stands from the nearest wall or obstacle, which is what a fitter measures.
    pub fn position_in_words(&self, body: &Rect, name: impl Fn(Target) -> String) -> [String; 2] {
        let obstacles = (0..self.obstacles.len()).map(|index| Target::Area(AreaKind::Obstacle, index));
        let mut marks: Vec<(Option<Target>, Rect)> = self.walls().into_iter().map(|wall| (None, wall)).collect();
        marks.extend(obstacles.filter_map(|it| Some((Some(it), self.body(it)?))));
        AXES.map(|s| {
            let gap = |rect: &Rect, axis: usize| (body.min[axis] - rect.max[axis]).max(rect.min[axis] - body.max[axis]);
            let is_in_sight = |(obstacle, rect): &&(Option<Target>, Rect)| match obstacle {
                Some(_) => gap(rect, 1 - s) <= FARTHEST_ASIDE,
                None => rect.min[s] == rect.max[s] && gap(rect, 1 - s) < Length::ZERO,
            };
            let beside = marks.iter().filter(is_in_sight).filter(|(_, rect)| gap(rect, s) >= Length::ZERO);
            let Some((obstacle, rect)) = beside.min_by_key(|(_, rect)| gap(rect, s)) else {
                return format!("{} {}", ["x", "y"][s], self.unit.format(body.min[s]));
            };
            let (length, is_beyond) = (self.unit.format(gap(rect, s)), usize::from(body.min[s] >= rect.max[s]));
            match obstacle {
                Some(it) => {
                    format!("{length} {} {}", [["left of", "right of"], ["below", "above"]][s][is_beyond], name(*it))
                }
                None => format!("{length} from the {} wall", [["right", "left"], ["top", "bottom"]][s][is_beyond]),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    #[test]
    fn a_baseline_without_ways_is_walked_and_each_move_has_its_reason() {
        let layout = document(
            r#""unit": "m", "measure": "aisles", "room": {"width": 20, "height": 8, "walkway": 1}, "items": [
            {"name": "A", "width": 2, "height": 2, "x": 0, "y": 0, "access": "top", "move_cost": 100},
            {"name": "B", "width": 2, "height": 2, "x": 2, "y": 0, "access": "top", "move_cost": 200},
            {"name": "Bin", "width": 1, "height": 1, "x": 8, "y": 6, "move_cost": 20}],
            "obstacles": [{"name": "Post", "x": 10, "y": 5, "width": 1, "height": 1}],
            "aisles": [{"name": "Main", "x": 0, "y": 2, "width": 20, "height": 2}],
            "flows": [{"from": "A", "to": "B", "amount": 10}], "baseline": "Today",
            "costs": {"periods_a_year": 50, "metres_an_hour": 1000, "hourly_rate": 20, "returns_empty": true, "currency": "EUR"},
            "variants": [{"name": "Today", "placements": [{"name": "B", "x": 12, "y": 5}, {"name": "Bin", "x": 2, "y": 0}]}]"#,
        );
        let proposal = Proposal::of(&layout).unwrap();
        assert_eq!([proposal.today.cost, proposal.after].map(|it| it.decimal(layout.unit)), ["200", "40"]);
        assert!(proposal.today.caveat().unwrap().ends_with("so it is measured as walked."));
        assert_eq!(proposal.balance.describe(&layout), "2 moves for 220 EUR, saves 320 EUR a year, payback 8.2 months");
        let reasons: Vec<_> = proposal.moves.iter().map(|it| it.reason.clone()).collect();
        assert_eq!(reasons, [Reason::Required("B faces no aisle".to_owned()), Reason::MakesRoom]);
        let words = layout.position_in_words(&layout.items[2].body().unwrap(), |it| layout.name(it).to_owned());
        assert_eq!(words, ["1 m left of Post", "0 m above Post"]);
    }
}
