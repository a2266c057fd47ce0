//! Making groups of items, and taking them apart.

use super::copies::{names, unique_name};
use crate::app::editing::selection::Selection;
use crate::layout::{Amount, DistanceRule, Flow, Layout, Length, Target};

/// The group of the selected items, which is made if there is none. Numbered copies give it their common name, as in
/// `Lathe` for `Lathe 1` and `Lathe 2`, and others what their notes have in common.
pub fn of(layout: &mut Layout, selection: &Selection) -> Option<usize> {
    let members: Vec<usize> = selection.iter().filter_map(|target| target.item()).collect();
    let stem = layout.items[*members.first()?].stem();
    let are_copies = members.iter().all(|&item| layout.items[item].stem() == stem);
    let taken = names(layout);
    let name = match (are_copies, taken.contains(stem)) {
        (true, false) => stem.to_owned(),
        (true, true) => format!("{stem} group"),
        (false, _) => layout.shared_name(&members).unwrap_or("Group".to_owned()),
    };
    Some(layout.group_for(&members, unique_name(&name, &taken)))
}

pub fn keep_together(layout: &mut Layout, selection: &Selection) {
    if let Some(group) = of(layout, selection) {
        layout.groups[group].at_most = Some(layout.gap_for_a_row(&layout.groups[group].members));
    }
}

pub fn keep_away(layout: &mut Layout, selection: &Selection, thing: Target, least: Length) {
    let kept = if selection.len() == 1 { selection.first().copied() } else { of(layout, selection).map(Target::Group) };
    if let Some(between) = kept.map(|kept| [kept, thing]) {
        layout.keep_gap(between, [Some(least), layout.gap_limits(between)[1]]);
    }
}

/// The members take over the flows and the distance rules that name the group, with shares rounded to a millionth.
pub fn dissolve(layout: &mut Layout, group: usize) {
    let group = Target::Group(group);
    let members: Vec<Target> = layout.members(group).collect();
    let spelled = |end: Target| if end == group { members.clone() } else { vec![end] };
    let pairs = |[first, second]: [Target; 2]| -> Vec<[Target; 2]> {
        spelled(first).into_iter().flat_map(|one| spelled(second).into_iter().map(move |other| [one, other])).collect()
    };
    for flow in layout.flows.clone().into_iter().filter(|flow| [flow.from, flow.to].contains(&group)) {
        let pairs = pairs([flow.from, flow.to]);
        let (amount, _) = flow.amount.divided_by(Amount::whole(pairs.len() as i64));
        let shares =
            pairs.into_iter().filter(|[from, to]| from != to).map(|[from, to]| Flow { from, to, amount, ..flow });
        layout.flows.extend(shares);
    }
    for rule in layout.distances.clone().into_iter().filter(|rule| rule.between.contains(&group)) {
        let pairs = pairs(rule.between).into_iter().filter(|[first, second]| first != second);
        layout.distances.extend(pairs.map(|between| DistanceRule { between, ..rule }));
    }
    layout.remove(&[group].into());
}
