//! An aisle lies in the room and off obstacles. It keeps items out as a zone does, which the check of pairs sees to.

use super::{Constraint, Facts, Owner, Rule, RuleKind, RuleMark, Switch};
use crate::layout::checker::check::Inspection;
use crate::layout::{AreaKind, Finding, FindingKind, Layout, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClearAisle {
    aisle: usize,
}

pub const LAID: Switch = Switch {
    key: "laid",
    label: "The solver may replace it",
    about: "Untick it to make it a drawn aisle, which stays where it is",
    owner: Owner::Area { kinds: &[AreaKind::Aisle], get: |aisle| aisle.laid, set: |aisle, on| aisle.laid = on },
};

impl RuleKind for ClearAisle {
    fn facts() -> Facts {
        Facts { title: "Aisle", version: 3, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        (0..layout.aisles.len()).map(|aisle| Self { aisle })
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        for rule in Self::all(layout) {
            let areas = layout.blockages(&layout.aisles[rule.aisle].rect);
            if !areas.is_empty() {
                inspection.find(Rule::ClearAisle(rule), FindingKind::AisleBlocked, &rule.targets(layout), areas);
            }
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        vec![Target::Area(AreaKind::Aisle, self.aisle)]
    }

    fn sentence(&self, layout: &Layout) -> String {
        let aisle = &layout.aisles[self.aisle];
        format!("{} is clear over its width of {}", aisle.name, layout.unit.format(aisle.rect.width()))
    }

    fn explain(&self, layout: &Layout, _: &Finding) -> String {
        let aisle = &layout.aisles[self.aisle];
        match layout.obstacles.iter().find(|obstacle| obstacle.rect.overlaps(&aisle.rect)) {
            Some(obstacle) => format!("{} is blocked by {}", aisle.name, obstacle.name),
            None => format!("{} runs through a wall", aisle.name),
        }
    }

    /// No item's place can mend or break it.
    fn constraints(&self, _: &Layout) -> Vec<Constraint> {
        Vec::new()
    }

    fn marks(&self, _: &Layout) -> Vec<RuleMark> {
        Vec::new()
    }

    /// An aisle is part of the room, and stays.
    fn lift(&self, _: &mut Layout) {}
}
