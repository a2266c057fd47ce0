//! Reasons why no layout exists that need no search.

use crate::layout::rules::Severance;
use crate::layout::{FindingKind, Item, Layout, Measure, Target, X, Y, check};

/// An item that is too large for the room, or pins that break a rule, in plain words.
pub fn obvious_conflict(layout: &Layout, turning: bool) -> Option<String> {
    let mut free = layout.items.iter().filter(|item| !item.pinned);
    free.find_map(|item| too_large(layout, item, turning))
        .or_else(|| conflicting_pins(layout))
        .or_else(|| stranded_end(layout))
}

/// Why an item fits the room in no rotation, if it does not.
pub fn too_large(layout: &Layout, item: &Item, turning: bool) -> Option<String> {
    let (room, name, unit) = (layout.room, &item.name, layout.unit);
    let footprints: Vec<_> =
        item.choices(turning).into_iter().map(|rotation| item.footprint.turned(rotation)).collect();
    let narrow_enough = footprints.iter().filter(|footprint| footprint.extent(X) <= room.width);
    let (needs, has, measure) = match narrow_enough.map(|footprint| footprint.extent(Y)).min() {
        Some(height) => (height, room.height.filter(|&limit| height > limit)?, "height"),
        None => (footprints.iter().map(|footprint| footprint.extent(X)).min()?, room.width, "width"),
    };
    let [needs, has] = unit.format_apart([needs, has]);
    Some(format!("{name} needs a {measure} of {needs} with its clearances, and the room's {measure} is {has}."))
}

fn conflicting_pins(layout: &Layout) -> Option<String> {
    let mut fixed = layout.clone();
    fixed.remove(&(0..layout.items.len()).filter(|&item| !layout.items[item].pinned).map(Target::Item).collect());
    fixed.lay(&[]);
    let mut report = check(&fixed);
    report.violations.retain(|finding| finding.kind != FindingKind::NoWay || layout.laying().is_none());
    let conflicts: Vec<String> = report.violations.iter().take(3).map(|finding| finding.describe(&fixed)).collect();
    (!conflicts.is_empty()).then(|| format!("Things that may not move break a rule: {}.", conflicts.join("; ")))
}

/// Where no aisle may be laid: an end of a flow that cannot get to one, wherever the free items stand.
fn stranded_end(layout: &Layout) -> Option<String> {
    if layout.measure != Measure::Aisles || layout.laying().is_some() {
        return None;
    }
    let mut fixed = layout.clone();
    fixed.items.iter_mut().filter(|item| !item.pinned).for_each(|item| item.position = None);
    fixed.lay(&[]);
    let hindrances = fixed.hindrances();
    let is_stranded = |&end: &Target| {
        fixed.aisles.is_empty() || (fixed.body(end).is_some() && fixed.landings(end, &hindrances).is_empty())
    };
    let end = layout.trips().into_iter().flat_map(|trip| trip.ends).find(is_stranded)?;
    let cause = Severance::of(&fixed, [end; 2]).describe(&fixed);
    Some(format!(
        "Transport is measured along the aisles, but {cause}. Draw an aisle there, or let the solver lay some."
    ))
}
