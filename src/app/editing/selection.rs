//! The things that an edit acts on.

use crate::layout::{Layout, Rect, Target};
use std::collections::BTreeSet;

pub type Selection = BTreeSet<Target>;

/// Around the bodies of those that are placed.
pub fn hull(layout: &Layout, selection: &Selection) -> Option<Rect> {
    selection.iter().filter_map(|&target| layout.body(target)).reduce(|all, body| all.union(&body))
}

impl Layout {
    /// The group whose members are exactly the selection.
    pub fn group_of(&self, selection: &Selection) -> Option<usize> {
        self.groups_in(selection).find(|&group| self.groups[group].members.len() == selection.len())
    }

    /// The groups whose members are all selected, the newest first.
    fn groups_in(&self, selection: &Selection) -> impl Iterator<Item = usize> {
        let is_selected = |&group: &usize| self.members(Target::Group(group)).all(|it| selection.contains(&it));
        (0..self.groups.len()).rev().filter(is_selected)
    }

    /// What picking a thing on the canvas selects: the first group that it is in, or else the thing itself.
    pub fn picked_with(&self, target: Target) -> Target {
        let group = target.item().and_then(|item| self.groups.iter().position(|it| it.members.contains(&item)));
        group.map_or(target, Target::Group)
    }

    /// The two ends that a flow or a distance rule for the selection would have. A whole group counts as one.
    pub fn pair_in(&self, selection: &Selection) -> Option<[Target; 2]> {
        let mut rest = selection.clone();
        let mut ends = Vec::new();
        for group in self.groups_in(selection).map(Target::Group) {
            if selection.len() > 2 && self.members(group).all(|member| rest.contains(&member)) {
                rest = &rest - &self.members(group).collect();
                ends.push(group);
            }
        }
        ends.extend(rest.into_iter().take(3));
        ends.try_into().ok().filter(|_| !selection.iter().any(|target| target.is_aisle()))
    }
}
