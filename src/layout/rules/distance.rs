//! A least or a greatest gap between two bodies. With a group at one end, it holds for each member.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{DistanceRule, Finding, FindingKind, Layout, Length, Target, Unit};

/// One of the two limits of an entry in the layout's distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Distance {
    entry: usize,
    limit: Limit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    AtLeast(Length),
    AtMost(Length),
}

/// Such as `≥ 5 m`, or `2 m to 5 m`.
pub fn limits_text(unit: Unit, rule: &DistanceRule) -> String {
    match [rule.at_least, rule.at_most].map(|limit| limit.map(|limit| unit.format(limit))) {
        [Some(least), Some(most)] => format!("{least} to {most}"),
        [Some(least), None] => format!("≥ {least}"),
        [None, most] => format!("≤ {}", most.unwrap_or_default()),
    }
}

impl Limit {
    pub fn check(self, rule: Rule, between: [Target; 2], inspection: &mut Inspection<'_>) {
        let [Some(first), Some(second)] = between.map(|target| inspection.layout.body(target)) else { return };
        let kind = match self {
            Self::AtLeast(least) if first.gap(&second) < least => FindingKind::TooClose,
            Self::AtMost(most) if first.gap(&second) > most => FindingKind::TooFar,
            _ => return,
        };
        inspection.find(rule, kind, &between, vec![first.between(&second)]);
    }

    pub fn explain(self, layout: &Layout, finding: &Finding) -> String {
        let names: Vec<&str> = finding.targets().map(|target| layout.name(target)).collect();
        let bodies: Vec<_> = finding.targets().filter_map(|target| layout.body(target)).collect();
        let gap = bodies.first().zip(bodies.last()).map(|(first, second)| first.gap(second)).unwrap_or_default();
        let verb = match self {
            Self::AtLeast(_) => "must",
            Self::AtMost(_) => "may",
        };
        let [gap, limit] = [layout.unit.format(gap), self.words(layout.unit)];
        format!("{} are {gap} apart, and {verb} be {limit}", names.join(" and "))
    }

    pub fn words(self, unit: Unit) -> String {
        match self {
            Self::AtLeast(least) => format!("at least {}", unit.format(least)),
            Self::AtMost(most) => format!("at most {}", unit.format(most)),
        }
    }

    pub fn constraint(self, between: [Target; 2]) -> Constraint {
        match self {
            Self::AtLeast(least) => Constraint::Gap { between, least, most: None },
            Self::AtMost(most) => Constraint::Gap { between, least: Length::ZERO, most: Some(most) },
        }
    }
}

impl Distance {
    fn pairs(self, layout: &Layout) -> impl Iterator<Item = [Target; 2]> {
        layout.pairs(layout.distances[self.entry].between)
    }
}

impl RuleKind for Distance {
    fn facts() -> Facts {
        Facts { title: "Distance rule", version: 2, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        layout.distances.iter().enumerate().flat_map(|(entry, rule)| {
            let limits = [rule.at_least.map(Limit::AtLeast), rule.at_most.map(Limit::AtMost)];
            limits.into_iter().flatten().map(move |limit| Self { entry, limit })
        })
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        for rule in Self::all(layout) {
            rule.pairs(layout).for_each(|pair| rule.limit.check(Rule::Distance(rule), pair, inspection));
        }
    }

    fn targets(&self, layout: &Layout) -> Vec<Target> {
        layout.distances[self.entry].between.into_iter().flat_map(|end| layout.members(end)).collect()
    }

    fn sentence(&self, layout: &Layout) -> String {
        let [first, second] = layout.distances[self.entry].between.map(|target| layout.name(target));
        format!("{first} and {second} are {} apart", self.limit.words(layout.unit))
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        self.limit.explain(layout, finding)
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        self.pairs(layout).map(|pair| self.limit.constraint(pair)).collect()
    }

    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        let entry = &layout.distances[self.entry];
        // One line shows both limits.
        if matches!(self.limit, Limit::AtMost(_)) && entry.at_least.is_some() {
            return Vec::new();
        }
        let line = |between: [Target; 2]| {
            let bodies = [layout.body(between[0])?, layout.body(between[1])?];
            Some(RuleMark::Gap { between, bodies, limits: limits_text(layout.unit, entry) })
        };
        self.pairs(layout).filter_map(line).collect()
    }

    fn lift(&self, layout: &mut Layout) {
        let entry = &mut layout.distances[self.entry];
        match self.limit {
            Limit::AtLeast(_) => entry.at_least = None,
            Limit::AtMost(_) => entry.at_most = None,
        }
    }
}
