//! Flows as arrows whose width shows the amount.

use crate::layout::{AXES, Amount, Layout, Length, Port, Share, Target, X, Y};

pub struct Arrow {
    /// In metres.
    pub ends: [[f64; 2]; 2],
    pub amount: Amount,
    /// Of the largest amount.
    share: f64,
    /// A flow the other way runs beside it.
    is_paired: bool,
}

/// From the largest amount.
pub fn of(layout: &Layout) -> Vec<Arrow> {
    let ways = layout.ways();
    let mut flows: Vec<Share> = ways.iter().map(|way| way.share).filter(|flow| flow.amount > Amount::ZERO).collect();
    flows.sort_by_key(|flow| std::cmp::Reverse(flow.amount));
    let pairs: std::collections::BTreeSet<_> = flows.iter().map(|flow| (flow.from, flow.to)).collect();
    let arrow = |flow: &Share| {
        let route = ways.between(flow.ends())?.route.as_ref().ok()?;
        let [from, to] = Some(route.ends).filter(|[from, to]| from != to)?.map(|end| end.map(Length::metres));
        let along = |share: f64| AXES.map(|s| from[s] + share * (to[s] - from[s]));
        let [start, end] = [(flow.from, Port::Out), (flow.to, Port::In)].map(|it| name_space(layout, it, from, to));
        Some(Arrow {
            ends: [along(start), along(1.0 - end)],
            amount: flow.amount,
            share: flow.amount.number() / flows[0].amount.number(),
            is_paired: pairs.contains(&(flow.to, flow.from)),
        })
    };
    flows.iter().filter_map(arrow).collect()
}

/// The share of the way that is left out at an end in the middle of a body, where the name stands.
fn name_space(layout: &Layout, (target, port): (Target, Port), from: [f64; 2], to: [f64; 2]) -> f64 {
    let has_point = target.item().is_some_and(|index| layout.items[index].ports[port as usize].is_some());
    let Some(body) = layout.body(target).filter(|_| !has_point) else { return 0.0 };
    let to_edge = AXES.map(|s| body.size()[s].metres() / 2.0 / (to[s] - from[s]).abs());
    0.8 * to_edge[X].min(to_edge[Y]).min(0.5)
}

impl Arrow {
    /// Between two points, on which a millimetre of paper measures `millimetre`.
    pub fn shape(&self, ends: [[f64; 2]; 2], millimetre: f64) -> [[f64; 2]; 7] {
        let width = (0.2 + 1.4 * self.share) * millimetre;
        shape(ends, width, millimetre, if self.is_paired { width / 2.0 + 0.6 * millimetre } else { 0.0 })
    }
}

pub fn shape([from, to]: [[f64; 2]; 2], width: f64, millimetre: f64, aside: f64) -> [[f64; 2]; 7] {
    let length = (to[X] - from[X]).hypot(to[Y] - from[Y]).max(f64::MIN_POSITIVE);
    let [x, y] = AXES.map(|s| (to[s] - from[s]) / length);
    let (neck, half) = (length - (1.5 * millimetre + width).min(0.7 * length), width / 2.0);
    let barb = half * 1.4 + 0.45 * millimetre;
    [[0.0, half], [neck, half], [neck, barb], [length, 0.0], [neck, -barb], [neck, -half], [0.0, -half]]
        .map(|[along, across]| [from[X] + along * x - (across + aside) * y, from[Y] + along * y + (across + aside) * x])
}
