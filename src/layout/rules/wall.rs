//! One side of an item, with its clearance, lies on a wall or on the side of an obstacle.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, FindingKind, Layout, Side, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wall {
    item: usize,
    /// As at rotation 0.
    side: Side,
}

impl RuleKind for Wall {
    fn facts() -> Facts {
        Facts { title: "Against a wall", version: 2, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        layout.items.iter().enumerate().filter_map(|(item, it)| Some(Self { item, side: it.wall? }))
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        let faces = std::cell::LazyCell::new(|| layout.faces());
        for rule in Self::all(layout) {
            if let Some(edge) = layout.items[rule.item].wall_edge()
                && !faces.iter().any(|face| face.holds(&edge))
            {
                inspection.find(Rule::Wall(rule), FindingKind::OffWall, &rule.targets(layout), vec![edge]);
            }
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        vec![Target::Item(self.item)]
    }

    fn sentence(&self, layout: &Layout) -> String {
        let item = &layout.items[self.item];
        format!("{} stands against a wall with its {} side", item.name, self.side.turned(item.rotation).key())
    }

    fn explain(&self, layout: &Layout, _: &Finding) -> String {
        let item = &layout.items[self.item];
        format!("{}'s {} side does not stand against a wall", item.name, self.side.turned(item.rotation).key())
    }

    fn constraints(&self, _: &Layout) -> Vec<Constraint> {
        vec![Constraint::OnFace { item: self.item, side: self.side }]
    }

    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        let item = &layout.items[self.item];
        Vec::from_iter(item.wall_edge().zip(item.envelope()).map(|(edge, inside)| RuleMark::Edge { edge, inside }))
    }

    fn lift(&self, layout: &mut Layout) {
        layout.items[self.item].wall = None;
    }
}
