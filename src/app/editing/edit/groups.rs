//! Making groups of items, and taking them apart.

use super::copies::{names, unique_name};
use crate::app::editing::selection::Selection;
use crate::layout::{Amount, DistanceRule, Flow, Group, Layout, Target};

/// Numbered copies give the group their common name, as in `Lathe` for `Lathe 1` and `Lathe 2`.
pub fn add(layout: &mut Layout, selection: &Selection) {
    let members: Vec<usize> = selection.iter().filter_map(|target| target.item()).collect();
    let Some(stem) = members.first().map(|&item| layout.items[item].stem()) else { return };
    let are_copies = members.iter().all(|&item| layout.items[item].stem() == stem);
    let taken = names(layout);
    let name = match (are_copies, taken.contains(stem)) {
        (true, false) => stem.to_owned(),
        (true, true) => format!("{stem} group"),
        (false, _) => "Group".to_owned(),
    };
    layout.groups.push(Group { name: unique_name(&name, &taken), members, at_most: None });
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
