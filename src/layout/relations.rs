//! What joins the things in a layout: groups, flows, distance rules and named arrangements. They refer to things
//! by index, so a new name breaks nothing, and they are kept whole when things are removed.

use super::{AXES, Amount, AreaKind, Arrangement, Cost, Item, Layout, Length, Objective, Placement, Target};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flow {
    pub from: Target,
    pub to: Target,
    pub amount: Amount,
    /// It is measured directly under every measure, as for a crane or a conveyor.
    pub direct: bool,
}

/// What tells flows apart. Those of one haul add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Haul {
    /// Where it comes from, and where it goes.
    pub ends: [Target; 2],
    pub direct: bool,
}

/// Where material enters or leaves an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Port {
    In,
    Out,
}

/// Limits on the gap between two bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DistanceRule {
    pub between: [Target; 2],
    pub at_least: Option<Length>,
    pub at_most: Option<Length>,
}

/// Items that share the flows and the distance rules that name the group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub name: String,
    /// At least one, and none twice.
    pub members: Vec<usize>,
    /// The greatest gap between any two of them.
    pub at_most: Option<Length>,
}

/// One product's part in the flows. It only tells them apart, and adds nothing to the transport.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub name: String,
    pub legs: Vec<Flow>,
}

/// A named arrangement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variant {
    pub name: String,
    pub arrangement: Arrangement,
}

impl Flow {
    pub fn new(Haul { ends: [from, to], direct }: Haul, amount: Amount) -> Self {
        Self { from, to, amount, direct }
    }

    pub fn haul(&self) -> Haul {
        Haul { ends: [self.from, self.to], direct: self.direct }
    }
}

impl Port {
    pub const ALL: [Self; 2] = [Self::In, Self::Out];
    /// The one that each end of a flow uses.
    pub const OF_ENDS: [Self; 2] = [Self::Out, Self::In];

    pub fn key(self) -> &'static str {
        ["in", "out"][self as usize]
    }
}

impl Item {
    /// From the corner of the body as it stands.
    pub fn port_offset(&self, port: Port) -> [Length; 2] {
        match self.ports[port as usize] {
            Some(point) => self.rotation.turn_point(point, self.footprint.size),
            None => self.standing().size.map(|side| side / 2),
        }
    }
}

impl Layout {
    /// An area's ports are at its centre. An item that is not placed has none.
    pub fn port(&self, target: Target, port: Port) -> Option<[Length; 2]> {
        let Target::Item(index) = target else { return self.body(target).map(|rect| rect.centre()) };
        let (corner, offset) = (self.items[index].position?, self.items[index].port_offset(port));
        Some(AXES.map(|s| corner[s] + offset[s]))
    }

    pub fn cost(&self, objective: Objective) -> Option<Cost> {
        match objective {
            Objective::Height => Some(Cost::of_height(self.height())),
            Objective::Flow => self.ways().cost(),
        }
    }

    pub fn usual_objective(&self) -> Objective {
        if self.flows.is_empty() { Objective::Height } else { Objective::Flow }
    }

    /// A group's members, or else the thing itself.
    pub fn members(&self, target: Target) -> impl ExactSizeIterator<Item = Target> + Clone {
        let members = if let Target::Group(group) = target { Some(&self.groups[group].members) } else { None };
        (0..members.map_or(1, Vec::len)).map(move |place| members.map_or(target, |items| Target::Item(items[place])))
    }

    /// Each member of the first end with each member of the second but itself.
    pub fn pairs(&self, [first, second]: [Target; 2]) -> impl Iterator<Item = [Target; 2]> {
        let all = self.members(first).flat_map(move |one| self.members(second).map(move |other| [one, other]));
        all.filter(|[one, other]| one != other)
    }

    /// The things that flows, products and distance rules name, with repeats.
    pub fn related(&self) -> impl Iterator<Item = Target> {
        let legs = self.products.iter().flat_map(|product| &product.legs);
        let flows = self.flows.iter().chain(legs).map(|flow| [flow.from, flow.to]);
        flows.chain(self.distances.iter().map(|rule| rule.between)).flatten()
    }

    /// How many placed items would be moved or turned.
    pub fn moves(&self, placements: &[Placement]) -> usize {
        let moved = |it: &&Placement| self.items[it.item].position.is_some() && !self.stands_at(it);
        placements.iter().filter(moved).count()
    }

    pub fn stands_at(&self, placement: &Placement) -> bool {
        let item = &self.items[placement.item];
        (item.position, item.rotation) == (Some(placement.position), placement.rotation)
    }

    /// Removes things, together with the flows and rules that name them, and the groups that lose all members.
    pub fn remove(&mut self, gone: &BTreeSet<Target>) {
        let groups = (0..self.groups.len()).map(Target::Group);
        let emptied = groups.filter(|&group| self.members(group).all(|member| gone.contains(&member)));
        let gone = &gone.iter().copied().chain(emptied).collect::<BTreeSet<Target>>();
        let sorted: Vec<Target> = gone.iter().copied().collect();
        self.retarget(|target| {
            let before = sorted.binary_search(&target).err()?;
            let of_other_kinds = sorted.partition_point(|&other| other < target.with_index(0));
            Some(target.with_index(target.index() - (before - of_other_kinds)))
        });
        fn retain<T>(list: &mut Vec<T>, first: Target, gone: &BTreeSet<Target>) {
            let mut targets = (0..).map(|index| first.with_index(index));
            list.retain(|_| targets.next().is_some_and(|target| !gone.contains(&target)));
        }
        retain(&mut self.items, Target::Item(0), gone);
        AreaKind::ALL.into_iter().for_each(|kind| retain(self.areas_mut(kind), Target::Area(kind, 0), gone));
        retain(&mut self.groups, Target::Group(0), gone);
    }

    /// Adds another layout's things, with all that joins them, under the names that they have. Returns the things.
    pub fn append(&mut self, mut addition: Self) -> Vec<Target> {
        let moved = |target: Target| target.with_index(self.count_like(target) + target.index());
        let added = addition.targets().map(moved).collect();
        addition.retarget(|target| Some(moved(target)));
        AreaKind::ALL.into_iter().for_each(|kind| self.areas_mut(kind).append(addition.areas_mut(kind)));
        self.items.append(&mut addition.items);
        self.groups.append(&mut addition.groups);
        self.flows.append(&mut addition.flows);
        self.distances.append(&mut addition.distances);
        self.variants.append(&mut addition.variants);
        added
    }

    /// Points every relation at other things, and drops those that lose one.
    pub fn retarget(&mut self, new: impl Fn(Target) -> Option<Target>) {
        for item in &mut self.items {
            item.within = item.within.and_then(|region| new(Target::Area(AreaKind::Region, region))).map(Target::index);
        }
        for group in &mut self.groups {
            group.members = group.members.iter().filter_map(|&item| new(Target::Item(item))?.item()).collect();
        }
        let flow = |flow: &Flow| Some(Flow { from: new(flow.from)?, to: new(flow.to)?, ..*flow });
        self.flows = self.flows.iter().filter_map(flow).collect();
        for product in &mut self.products {
            product.legs = product.legs.iter().filter_map(flow).collect();
        }
        self.products.retain(|product| !product.legs.is_empty());
        let rule = |rule: &DistanceRule| {
            Some(DistanceRule { between: [new(rule.between[0])?, new(rule.between[1])?], ..*rule })
        };
        self.distances = self.distances.iter().filter_map(rule).collect();
        for variant in &mut self.variants {
            variant.arrangement = variant.arrangement.renumbered(|item| new(Target::Item(item))?.item());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    const SHOP: &str = r#""room": {"width": 20, "height": 10}, "items": [
        {"name": "Spare", "width": 1, "height": 1, "x": 15, "y": 0},
        {"name": "Saw", "width": 4, "height": 2, "x": 2, "y": 3, "rotation": 90, "out": [4, 0.5]},
        {"name": "Mill", "width": 3, "height": 1, "x": 10, "y": 0}],
        "zones": [{"name": "Lane", "x": 0, "y": 9, "width": 1, "height": 1},
                  {"name": "Dock", "x": 19, "y": 0, "width": 1, "height": 2}],
        "flows": [{"from": "Saw", "to": "Mill", "amount": 2}, {"from": "Mill", "to": "Dock", "amount": 0.5},
                  {"from": "Spare", "to": "Mill", "amount": 1}]"#;

    #[test]
    fn removing_things_keeps_the_other_flows_whole() {
        let mut layout = document(SHOP);
        layout.remove(&[Target::Item(0), Target::Area(AreaKind::Zone, 0)].into());
        let names: Vec<_> = layout.flows.iter().map(|flow| [flow.from, flow.to].map(|end| layout.name(end))).collect();
        assert_eq!(names, [["Saw", "Mill"], ["Mill", "Dock"]]);
    }
}
