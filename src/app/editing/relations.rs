//! Flows and distance rules as the window shows and changes them: one for each haul or pair, however often a file
//! repeats it.

use crate::layout::{Amount, Flow, Haul, Layout, Length, Target};

pub type Pair = [Target; 2];

/// The least and the greatest gap.
pub type Limits = [Option<Length>; 2];

/// Repeats are added to the first of their kind.
pub fn merged_flows(layout: &Layout) -> Vec<Flow> {
    let mut numbered: Vec<(usize, Flow)> = layout.flows.iter().copied().enumerate().collect();
    numbered.sort_by_key(|(_, flow)| flow.haul());
    numbered.dedup_by(|(_, repeat), (_, first)| {
        let same = repeat.haul() == first.haul();
        if same {
            first.amount = first.amount + repeat.amount;
        }
        same
    });
    numbered.sort_unstable_by_key(|&(number, _)| number);
    numbered.into_iter().map(|(_, flow)| flow).collect()
}

/// The flow that a share comes from: its own if there is such a flow, or else a group's.
pub fn source_of(layout: &Layout, share: Haul) -> Haul {
    let holding = layout.flows.iter().map(Flow::haul).filter(|&haul| layout.hauls(haul).any(|it| it == share));
    holding.min_by_key(|&haul| haul != share).unwrap_or(share)
}

/// The flow that is meant where only two ends are named. It is direct only if all between them are.
pub fn haul_between(layout: &Layout, ends: Pair) -> Haul {
    let present = layout.flows.iter().map(Flow::haul).filter(|haul| haul.ends == ends);
    present.min().unwrap_or(Haul { ends, direct: false })
}

pub fn amount(layout: &Layout, haul: Haul) -> Option<Amount> {
    layout.flows.iter().filter(|flow| flow.haul() == haul).map(|flow| flow.amount).reduce(|sum, more| sum + more)
}

/// The flow keeps its place in the list. Without an amount it goes.
pub fn set_flow(layout: &mut Layout, haul: Haul, amount: Option<Amount>) {
    replace(&mut layout.flows, |flow| flow.haul() == haul, amount.map(|amount| Flow::new(haul, amount)));
}

/// Makes a flow another haul. If that has a flow already, the two add up.
pub fn redirect_flow(layout: &mut Layout, old: Haul, new: Haul) {
    for flow in layout.flows.iter_mut().filter(|flow| flow.haul() == old) {
        *flow = Flow::new(new, flow.amount);
    }
    set_flow(layout, new, amount(layout, new));
}

/// Puts an entry where the first of those that it replaces stood.
fn replace<T>(list: &mut Vec<T>, is_old: impl Fn(&T) -> bool, new: Option<T>) {
    let place = list.iter().position(&is_old).unwrap_or(list.len());
    list.retain(|entry| !is_old(entry));
    list.splice(place..place, new);
}
