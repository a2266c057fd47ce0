//! The members of a group, and the greatest gap between every two of them if the group has one.

use super::distance::Limit;
use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, Layout, Target};

const MOST_NAMED: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Together {
    group: usize,
    limit: Option<Limit>,
}

impl Together {
    /// None without a limit.
    fn limited_pairs(self, layout: &Layout) -> impl Iterator<Item = (Limit, [Target; 2])> {
        let pairs = move || layout.pairs([Target::Group(self.group); 2]).filter(|[first, second]| first < second);
        self.limit.into_iter().flat_map(move |limit| pairs().map(move |pair| (limit, pair)))
    }
}

impl RuleKind for Together {
    fn facts() -> Facts {
        Facts { title: "Group", version: 3, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        layout.groups.iter().enumerate().map(|(group, it)| Self { group, limit: it.at_most.map(Limit::AtMost) })
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        for rule in Self::all(layout) {
            rule.limited_pairs(layout).for_each(|(limit, pair)| limit.check(Rule::Together(rule), pair, inspection));
        }
    }

    fn targets(&self, layout: &Layout) -> Vec<Target> {
        layout.members(Target::Group(self.group)).collect()
    }

    fn sentence(&self, layout: &Layout) -> String {
        let group = &layout.groups[self.group];
        match self.limit {
            Some(limit) => format!("the members of {} are {} apart", group.name, limit.words(layout.unit)),
            None if group.members.len() > MOST_NAMED => format!("{} is a group of {}", group.name, group.members.len()),
            None => {
                let names: Vec<&str> = group.members.iter().map(|&item| layout.items[item].name.as_str()).collect();
                format!("{} is the group of {}", group.name, names.join(", "))
            }
        }
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let broken = self.limit.map(|limit| limit.explain(layout, finding)).unwrap_or_default();
        format!("{broken} in {}", layout.groups[self.group].name)
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        self.limited_pairs(layout).map(|(limit, pair)| limit.constraint(pair)).collect()
    }

    /// Members without a limit may stand all over the room, where an outline round them would mislead.
    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        let name = layout.groups[self.group].name.clone();
        let hull = self.limit.and(layout.body(Target::Group(self.group)));
        Vec::from_iter(hull.map(|rect| RuleMark::Hull { rect, name }))
    }

    fn lift(&self, layout: &mut Layout) {
        layout.groups[self.group].at_most = None;
    }
}
