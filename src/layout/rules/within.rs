//! An item's body lies wholly in a region, such as the bay of a crane. Its clearances may reach out.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::geometry::rect_set::RectSet;
use crate::layout::{AXES, AreaKind, Finding, FindingKind, Layout, Length, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Within {
    item: usize,
    region: usize,
}

impl RuleKind for Within {
    fn facts() -> Facts {
        Facts { title: "In a region", version: 3, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        layout.items.iter().enumerate().filter_map(|(item, it)| Some(Self { item, region: it.within? }))
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        for rule in Self::all(layout) {
            let region = layout.regions[rule.region].rect;
            if let Some(body) = layout.items[rule.item].body()
                && !region.holds(&body)
            {
                let outside = RectSet::around(body, [region]).unwrap_or_default().rects().collect();
                inspection.find(Rule::Within(rule), FindingKind::OutsideRegion, &[Target::Item(rule.item)], outside);
            }
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        vec![Target::Item(self.item), Target::Area(AreaKind::Region, self.region)]
    }

    fn sentence(&self, layout: &Layout) -> String {
        format!("{} stands in {}", layout.items[self.item].name, layout.regions[self.region].name)
    }

    fn explain(&self, layout: &Layout, _: &Finding) -> String {
        let item = &layout.items[self.item];
        let region = &layout.regions[self.region];
        let body = item.body().unwrap_or_default();
        if !body.overlaps(&region.rect) {
            return format!("{} stands outside {}", item.name, region.name);
        }
        let beyond = AXES.map(|s| (region.rect.min[s] - body.min[s]).max(body.max[s] - region.rect.max[s]));
        let furthest = beyond.into_iter().fold(Length::ZERO, Length::max);
        format!("{} reaches {} out of {}", item.name, layout.unit.format(furthest), region.name)
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        vec![Constraint::Inside { item: self.item, rect: layout.regions[self.region].rect }]
    }

    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        let to = layout.regions[self.region].rect;
        Vec::from_iter(layout.items[self.item].body().map(|from| RuleMark::Tether { from, to }))
    }

    fn lift(&self, layout: &mut Layout) {
        layout.items[self.item].within = None;
    }
}
