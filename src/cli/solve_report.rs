//! What `elbowroom solve` prints.

use crate::files::document::{areas, decimal, number};
use crate::layout::{AreaKind, Balance, Cost, Layout, Measure, Objective, Placement, Target, Today, Unit, X, Y};
use crate::problem::ClearanceRule;
use crate::solve::{Alternative, Incumbent, Outcome, Progress, Status};
use serde::Serialize;
use serde_json::value::RawValue;

/// The result and the points of its curve against the baseline, if there is one.
pub struct Sums {
    pub today: Option<Today>,
    result: Option<Balance>,
    curve: Vec<Balance>,
}

impl Sums {
    pub fn of(layout: &Layout, outcome: &Outcome, curve: &[Incumbent]) -> Self {
        let cost = outcome.last.cost.filter(|_| outcome.objective.counts_transport());
        let today = cost.and(layout.baseline.as_ref()).map(|_| Today::of(layout.today()));
        let result = today.as_ref().zip(cost).map(|(today, cost)| today.balance(&outcome.arrangement, cost));
        let curve =
            today.iter().flat_map(|today| curve.iter().map(|it| today.balance(&it.arrangement, it.cost))).collect();
        Self { today, result, curve }
    }

    fn json(&self, layout: &Layout, balance: &Balance) -> Option<BalanceJson> {
        let (before, rates) = (self.today.as_ref()?.cost, layout.costs.as_ref());
        let is_priced = balance.unpriced == 0;
        Some(BalanceJson {
            moves: balance.moves,
            cost_today: decimal(before.decimal(layout.unit)),
            cost: decimal((before - balance.saving).decimal(layout.unit)),
            move_cost: is_priced.then(|| decimal(balance.move_cost.to_string())),
            saving_a_year: rates.map(|rates| (100.0 * rates.money(balance.saving)).round() / 100.0),
            payback_years: rates.filter(|_| is_priced).and_then(|rates| balance.payback(rates)),
        })
    }
}

#[derive(Serialize)]
struct BalanceJson {
    moves: usize,
    cost_today: Box<RawValue>,
    cost: Box<RawValue>,
    move_cost: Option<Box<RawValue>>,
    saving_a_year: Option<f64>,
    payback_years: Option<f64>,
}

pub fn progress_text(unit: Unit, objective: Objective, progress: &Progress) -> String {
    let format = |cost: Cost| objective.format(unit, cost);
    let cost = progress.cost.map_or("no layout".to_owned(), |cost| format!("{} {}", objective.noun(), format(cost)));
    let gap = progress.gap().map_or(String::new(), |gap| format!(", gap {:.1}%", 100.0 * gap));
    let (bound, nodes, seconds) = (format(progress.bound), progress.stats.nodes, progress.seconds);
    format!("{cost}, bound {bound}{gap}, {nodes} node{}, {seconds:.2} s", if nodes == 1 { "" } else { "s" })
}

pub fn text(layout: &Layout, outcome: &Outcome, sums: &Sums) -> String {
    let (status, objective) = (outcome.status.key(), outcome.objective);
    let rule = if outcome.rule == ClearanceRule::Separation { "separation" } else { "occlusion" };
    let mut lines = vec![match &outcome.reason {
        Some(reason) => format!("{status}: {reason}"),
        None => format!("{status} under the {rule} rule: {}", progress_text(layout.unit, objective, &outcome.last)),
    }];
    let widest = layout.items.iter().map(|item| item.name.chars().count()).max().unwrap_or(0).min(40);
    lines.extend(outcome.arrangement.placements.iter().map(|placement| {
        let [x, y] = placement.position.map(|length| layout.unit.format(length));
        let (name, degrees) = (&layout.items[placement.item].name, placement.rotation.degrees());
        format!("  {name:widest$}  x {x:<10} y {y:<10} {degrees}°")
    }));
    lines.extend(outcome.left_out.iter().map(|&item| format!("  {:widest$}  left out", layout.items[item].name)));
    let solved = outcome.applied_to(layout);
    lines.extend(solved.aisles.iter().filter(|aisle| aisle.laid && outcome.has_layout()).map(|aisle| {
        let [x, y] = aisle.rect.min.map(|length| layout.unit.format(length));
        format!("  {:widest$}  x {x:<10} y {y:<10} {}", aisle.name, layout.unit.format_size(aisle.rect.size()))
    }));
    let costs = outcome.alternatives.iter().map(|it| objective.format(layout.unit, it.cost));
    lines.extend((2..).zip(costs).map(|(number, cost)| format!("variant {number}: {} {cost}", objective.noun())));
    let balances = if sums.curve.is_empty() { sums.result.as_slice() } else { &sums.curve };
    lines.extend(balances.iter().map(|balance| balance.describe(layout)));
    lines.join("\n")
}

#[derive(Serialize)]
struct OutcomeJson<'a, Aisles> {
    status: &'static str,
    rule: ClearanceRule,
    objective: Objective,
    measure: Measure,
    cost: Option<Box<RawValue>>,
    height: Option<Box<RawValue>>,
    bound: Option<Box<RawValue>>,
    gap: Option<f64>,
    seconds: f64,
    nodes: u64,
    placements: Vec<PlacementJson<'a>>,
    aisles: Aisles,
    left_out: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<AlternativeJson<'a, Aisles>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proposal: Option<BalanceJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    curve: Vec<BalanceJson>,
    reason: &'a Option<String>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct AlternativeJson<'a, Aisles> {
    cost: Box<RawValue>,
    placements: Vec<PlacementJson<'a>>,
    aisles: Aisles,
}

#[derive(Serialize)]
struct PlacementJson<'a> {
    name: &'a str,
    x: Box<RawValue>,
    y: Box<RawValue>,
    rotation: u16,
}

pub fn json(layout: &Layout, outcome: &Outcome, sums: &Sums) -> serde_json::Result<String> {
    let (unit, last) = (layout.unit, &outcome.last);
    let placement = |placement: &Placement| PlacementJson {
        name: &layout.items[placement.item].name,
        x: number(unit, placement.position[X]),
        y: number(unit, placement.position[Y]),
        rotation: placement.rotation.degrees(),
    };
    let exact = |cost: Cost| decimal(cost.decimal(unit));
    // Of a partial layout, the flows between what is placed.
    let mut placed = layout.arranged(&outcome.arrangement);
    placed.remove(&outcome.left_out.iter().copied().map(Target::Item).collect());
    let alternative = |it: &Alternative| AlternativeJson {
        cost: exact(it.cost),
        placements: it.arrangement.placements.iter().map(placement).collect(),
        aisles: areas(&layout.arranged(&it.arrangement), AreaKind::Aisle),
    };
    serde_json::to_string(&OutcomeJson {
        status: outcome.status.key(),
        rule: outcome.rule,
        objective: outcome.objective,
        measure: layout.measure,
        cost: placed.ways().cost().filter(|_| outcome.has_layout()).map(exact),
        height: last.height.map(|height| number(unit, height)),
        bound: (outcome.status != Status::Infeasible).then(|| exact(last.bound)),
        gap: last.gap(),
        seconds: (last.seconds * 1e6).round() / 1e6,
        nodes: last.stats.nodes,
        placements: outcome.arrangement.placements.iter().map(placement).collect(),
        aisles: areas(&placed, AreaKind::Aisle),
        left_out: outcome.left_out.iter().map(|&item| layout.items[item].name.as_str()).collect(),
        alternatives: outcome.alternatives.iter().map(alternative).collect(),
        proposal: sums.result.and_then(|balance| sums.json(layout, &balance)),
        curve: sums.curve.iter().filter_map(|balance| sums.json(layout, balance)).collect(),
        reason: &outcome.reason,
        notes: &outcome.notes,
    })
}
