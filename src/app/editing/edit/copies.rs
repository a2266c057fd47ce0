//! Taking things out of a layout and putting them in, under names of their own.

use super::{arrange, room};
use crate::app::editing::selection::Selection;
use crate::layout::{Layout, Length, Target};
use std::collections::HashSet;

pub fn empty_like(layout: &Layout) -> Layout {
    Layout::new(layout.unit, layout.room.width, layout.room.height)
}

/// The selected things with all that joins them, alone in a room of the same size. A group must be selected whole.
pub fn extract(layout: &Layout, selection: &Selection) -> Layout {
    let mut part = empty_like(layout);
    part.append(Layout { variants: Vec::new(), ..layout.clone() });
    let is_left = |&target: &Target| layout.members(target).any(|member| !selection.contains(&member));
    part.remove(&layout.named().filter(is_left).collect());
    part
}

/// Returns what was added.
pub fn insert(layout: &mut Layout, addition: &Layout, offset: [Length; 2]) -> Selection {
    let mut taken = names(layout);
    let mut copy = Layout { variants: Vec::new(), ..addition.clone() };
    for item in &mut copy.items {
        item.pinned = false;
        item.color = Some(item.tint());
    }
    for target in addition.named() {
        let name = unique_name(addition.name(target), &taken);
        copy.name_mut(target).clone_from(&name);
        taken.insert(name);
    }
    let added = layout.append(copy);
    added.iter().for_each(|&target| arrange::shift(layout, target, offset));
    (layout.doors.len() - addition.doors.len()..layout.doors.len()).for_each(|door| room::bring_inside(layout, door));
    added.into_iter().collect()
}

/// A copy stays bound to its original's region, unless that is copied too.
pub fn duplicate(layout: &mut Layout, selection: &Selection, offset: [Length; 2]) -> Selection {
    let copies = insert(layout, &extract(layout, selection), offset);
    for (original, copy) in selection.iter().zip(&copies).filter_map(|(from, to)| from.item().zip(to.item())) {
        layout.items[copy].within = layout.items[copy].within.or(layout.items[original].within);
    }
    copies
}

pub fn unused_name(layout: &Layout, wanted: &str) -> String {
    unique_name(wanted, &names(layout))
}

/// Of areas and groups too, since a flow may name any of them.
pub fn names(layout: &Layout) -> HashSet<String> {
    layout.named().map(|target| layout.name(target).to_owned()).collect()
}

/// `Lathe`, then `Lathe 2`, `Lathe 3`.
pub fn unique_name(wanted: &str, taken: &HashSet<String>) -> String {
    let numbered =
        wanted.rsplit_once(' ').and_then(|(stem, number)| Some((stem, u64::from(number.parse::<u32>().ok()?))));
    let (stem, mut number) = numbered.unwrap_or((wanted, 1));
    let mut name = wanted.to_owned();
    while taken.contains(&name) {
        number += 1;
        name = format!("{stem} {number}");
    }
    name
}
