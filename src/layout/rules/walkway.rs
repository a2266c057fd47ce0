//! People get from a door to each item's working side.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, FindingKind, Layout, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Walkway;

fn width(layout: &Layout) -> String {
    layout.unit.format(layout.walkway.unwrap_or_default())
}

impl RuleKind for Walkway {
    fn facts() -> Facts {
        Facts { title: "Walkway", version: 2, is_slow: true }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        layout.walkway.map(|_| Self).into_iter()
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        if layout.walkway.is_some() && layout.doors.is_empty() {
            inspection.find(Rule::Walkway(Self), FindingKind::NoDoor, &[], Vec::new());
        }
        let Some(walk) = inspection.walk() else { return };
        let stop = inspection.stop;
        let items = layout.items.iter().enumerate().take_while(|_| !stop.requested());
        for (index, item) in items.filter(|(_, item)| !walk.reaches(item)) {
            let sides = item.working_sides().filter_map(|side| Some(side.of(&item.body()?)));
            let kind = FindingKind::Unreachable;
            inspection.find_cut_off(Rule::Walkway(Self), kind, Target::Item(index), index, sides.collect());
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        Vec::new()
    }

    fn sentence(&self, layout: &Layout) -> String {
        format!("a walkway of {} leads to every item", width(layout))
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let width = width(layout);
        let Some(item) = finding.cut_off.map(|item| &layout.items[item]) else {
            return format!("The walkway of {width} is not checked, because there is no door to start from");
        };
        match item.working_sides().collect::<Vec<_>>()[..] {
            [side] => format!("No walkway of {width} leads to {}'s {} side", item.name, side.key()),
            _ => format!("No walkway of {width} leads to {}", item.name),
        }
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        let doors = (0..layout.doors.len()).collect();
        Vec::from_iter(layout.demanded_walkway().map(|_| Constraint::Reach { doors }))
    }

    fn marks(&self, _: &Layout) -> Vec<RuleMark> {
        Vec::new()
    }

    fn lift(&self, layout: &mut Layout) {
        layout.set_walkway(None);
    }
}
