//! Two operators never share a space: the floor in front of an item overlaps that of no other item with this rule.

use super::{Constraint, Facts, Owner, Rule, RuleKind, RuleMark, Switch};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, FindingKind, Item, Layout, Rect, Side, Target, X, Y};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OwnFront {
    item: usize,
}

pub const SWITCH: Switch = Switch {
    key: "own_front",
    label: "Its front is its own",
    about: "The clearance at its front is shared with no other item that has this ticked",
    owner: Owner::Item { get: |item| item.own_front, set: |item, on| item.own_front = on },
};

/// As the item stands: each side with a clearance that could be the working side.
fn fronts(item: &Item) -> impl Iterator<Item = Side> {
    item.served_sides().filter(|side| side.clearance(&item.standing()).is_positive())
}

fn floors(item: &Item) -> impl Iterator<Item = Rect> {
    fronts(item).filter_map(|side| Some(item.standing().floor_before(side, item.position?)))
}

impl Item {
    /// The floor that it has to itself.
    pub fn own_floors(&self) -> impl Iterator<Item = Rect> {
        floors(self).filter(|_| self.own_front)
    }
}

impl RuleKind for OwnFront {
    fn facts() -> Facts {
        Facts { title: "Own front", version: 3, is_slow: false }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        (0..layout.items.len()).filter(|&item| layout.items[item].own_front).map(|item| Self { item })
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        let placed = |rule: Self| {
            let item = &layout.items[rule.item];
            Some((item.envelope()?, rule.item, floors(item).collect::<Vec<_>>()))
        };
        let mut owners: Vec<_> = Self::all(layout).filter_map(placed).collect();
        owners.sort_unstable_by_key(|(envelope, ..)| envelope.min[X]);
        for (place, (envelope, item, own)) in owners.iter().enumerate() {
            if inspection.is_full() {
                return;
            }
            let near = owners[place + 1..].iter().take_while(|(next, ..)| next.min[X] < envelope.max[X]);
            for (_, other, others) in near.filter(|(next, ..)| next.overlaps(envelope)) {
                let shared = own.iter().flat_map(|floor| others.iter().filter_map(|it| it.intersection(floor)));
                let shared: Vec<Rect> = shared.collect();
                if !shared.is_empty() {
                    let pair = [*item.min(other), *item.max(other)];
                    let rule = Rule::OwnFront(Self { item: pair[0] });
                    inspection.find(rule, FindingKind::SharedFront, &pair.map(Target::Item), shared);
                }
            }
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        vec![Target::Item(self.item)]
    }

    fn sentence(&self, layout: &Layout) -> String {
        format!("{} has its front to itself", layout.items[self.item].name)
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let names: Vec<&str> = finding.targets().map(|target| layout.name(target)).collect();
        let depth = finding.areas.iter().map(|area| area.size()[X].min(area.size()[Y])).max().unwrap_or_default();
        format!("The fronts of {} overlap by {}", names.join(" and "), layout.unit.format(depth))
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        let item = &layout.items[self.item];
        let sides: Vec<Side> = fronts(item).map(|side| side.turned(item.rotation.inverse())).collect();
        if sides.is_empty() { Vec::new() } else { vec![Constraint::Claim { item: self.item, sides }] }
    }

    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        floors(&layout.items[self.item]).map(RuleMark::Reserved).collect()
    }

    fn lift(&self, layout: &mut Layout) {
        layout.items[self.item].own_front = false;
    }
}
