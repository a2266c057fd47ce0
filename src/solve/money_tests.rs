//! Solving where moves cost money.

use super::planning_tests::auto;
use super::tests::run;
use super::*;
use crate::layout::{Amount, Layout, Objective, Rates, Today, check};
use crate::problem::Pricing;
use crate::testing::halls::hall_for_aisles;
use crate::testing::plans::{Rules, least_cost, random_plan};
use crate::testing::row_of_three as row;

fn payback(years: &str) -> Settings {
    Settings { pricing: Pricing::Payback(Amount::parse(years).unwrap()), objective: Some(Objective::Flow), ..auto() }
}

#[test]
fn only_what_pays_is_moved_and_the_cost_stays_the_transport() {
    let layout = row();
    for (years, moves, cost) in [("2", 0, "40"), ("2.999999", 0, "40"), ("3.000001", 2, "20"), ("4", 2, "20")] {
        let outcome = run(&layout, &payback(years)).0;
        let found = (layout.moves(&outcome.arrangement.placements), outcome.last.cost.unwrap().decimal(layout.unit));
        assert_eq!((found, outcome.status), ((moves, cost.to_owned()), Status::Optimal), "{years}");
    }
}

#[test]
fn what_a_payback_lacks_is_named_with_the_remedy() {
    let refusal = |layout: &Layout, years| payback(years).refusal_for(layout).unwrap();
    let mut layout = row();
    assert!(refusal(&layout, "0").contains("above zero"));
    layout.items[1].move_cost = None;
    assert!(refusal(&layout, "2").starts_with("B has no move cost; give one"));
    assert!(refusal(&Layout { costs: None, ..layout }, "2").contains("--costs"));
}

/// With one price for all, the best plan is the best for some limit on moves.
#[test]
fn the_payback_agrees_with_the_brute_force_for_each_number_of_moves() {
    let (mut compared, mut moved) = (0, 0);
    for seed in 0..60 {
        let mut layout = random_plan(seed, Rules::All);
        let start = run(&layout, &Settings { objective: Some(Objective::Height), ..auto() }).0;
        if !start.has_layout() || layout.flows.is_empty() || layout.items.len() != 3 {
            continue;
        }
        layout.arrange(&start.arrangement);
        let price = 1 + seed as i64 % 7;
        let one = Amount::ONE;
        layout.costs = Some(Rates {
            periods_a_year: one,
            metres_an_hour: one,
            hourly_rate: one,
            returns_empty: false,
            ..Rates::usual(layout.unit)
        });
        layout.items.iter_mut().for_each(|item| item.move_cost = Some(Amount::whole(price)));
        let total =
            |cost: crate::layout::Cost, moves: usize| 3.0 * cost.number(layout.unit) + (price * moves as i64) as f64;
        let for_moves = |most: usize| {
            Some(total(
                least_cost(&layout, Settings { most_moves: Some(most), ..payback("3") }.demands(&layout))?,
                most,
            ))
        };
        let known = (0..=3).filter_map(for_moves).fold(f64::INFINITY, f64::min);
        let outcome = run(&layout, &payback("3")).0;
        let moves = layout.moves(&outcome.arrangement.placements);
        assert!(
            outcome.status == Status::Optimal && total(outcome.last.cost.unwrap(), moves) <= known + 1e-9,
            "seed {seed}"
        );
        compared += 1;
        moved += usize::from(moves > 0);
    }
    assert!(compared > 10 && moved > 3 && moved < compared, "{compared} {moved}");
}

#[test]
fn the_curve_starts_at_the_moves_that_the_rules_force_and_each_point_saves_more() {
    let hall = hall_for_aisles(3, 8, 2);
    let quick = Settings { node_limit: Some(200), threads: Some(1), ..auto() };
    let mut layout = run(&hall, &quick).0.applied_to(&hall);
    layout.items[0].position = layout.items[1].position;
    let mut points = Vec::new();
    let settings = Settings { by_moves: true, node_limit: Some(20_000), ..quick };
    let request = Request { layout: layout.clone(), settings };
    let outcome = solve(&request, &Default::default(), &mut |event| {
        points.extend(if let Event::Incumbent(point) = event { Some(point) } else { None });
    });
    let today = Today::of(layout.clone());
    let balances: Vec<_> = points.iter().map(|point| today.balance(&point.arrangement, point.cost)).collect();
    assert!(balances.len() > 2 && balances[0].moves == 1, "{balances:?}");
    assert!(
        balances.is_sorted_by(|fewer, more| fewer.moves < more.moves && fewer.saving < more.saving),
        "{balances:?}"
    );
    assert!(points.iter().all(|point| check(&layout.arranged(&point.arrangement)).is_valid()));
    assert_eq!(outcome.unwrap().arrangement, points[points.len() - 1].arrangement);
}

#[test]
fn where_too_few_may_move_the_reason_says_how_many_would_do() {
    let mut layout =
        Layout { room: crate::layout::Room { height: Some(crate::testing::units(6)), ..row().room }, ..row() };
    layout.items.iter_mut().for_each(|item| item.position = Some(Default::default()));
    let request = Request { layout, settings: Settings { most_moves: Some(1), ..auto() } };
    let outcome = solve(&request, &Default::default(), &mut |_| {}).unwrap();
    assert!(outcome.reason.unwrap().ends_with("It would do to move 2."));
}
