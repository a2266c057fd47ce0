//! The marks of the rules, and which of them are broken.

use super::Point;
use crate::layout::rules::RuleMark;
use crate::layout::{Layout, Rect, Report, Rule, Target};
use std::collections::HashMap;

/// One mark of one rule.
pub struct Ruling {
    /// Of the rule's kind, for a legend.
    pub title: &'static str,
    pub targets: Vec<Target>,
    pub is_broken: bool,
    pub mark: RuleMark,
}

pub fn of(layout: &Layout, report: &Report) -> Vec<Ruling> {
    let broken = broken_rules(report);
    let broken_at = |pair: [Target; 2]| broken.get(&pair).map_or(&[][..], Vec::as_slice);
    let mut rulings = Vec::new();
    for rule in layout.rules() {
        for mark in rule.marks(layout) {
            let (targets, is_broken) = if let RuleMark::Gap { between, .. } = mark {
                // A line also stands for a rule between the same two that draws none of its own.
                let is_shown = |other: &Rule| *other == rule || other.marks(layout).is_empty();
                (between.to_vec(), broken_at(between).iter().any(is_shown))
            } else {
                let targets = rule.targets(layout);
                let is_broken = targets.iter().any(|&target| broken_at([target; 2]).contains(&rule));
                (targets, is_broken)
            };
            rulings.push(Ruling { title: rule.facts().title, targets, is_broken, mark });
        }
    }
    rulings
}

/// By the two things between which they are broken, and by each of those paired with itself.
fn broken_rules(report: &Report) -> HashMap<[Target; 2], Vec<Rule>> {
    let mut broken: HashMap<_, Vec<Rule>> = HashMap::new();
    for (finding, rule) in report.violations.iter().filter_map(|finding| Some((finding, finding.rule?))) {
        let both = finding.subject.zip(finding.other).map(<[Target; 2]>::from);
        for pair in finding.targets().map(|target| [target; 2]).chain(both) {
            let rules = broken.entry(pair).or_default();
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
    }
    broken
}

pub fn nearest_points([first, second]: [Rect; 2]) -> [Point; 2] {
    let middle = first.between(&second).centre();
    [first, second].map(|body| body.clamp(middle))
}
