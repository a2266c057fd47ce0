//! Solving where transport goes round things.

use super::planning_tests::{assert_agrees_with_brute_force, assert_both_verdicts_occur, auto};
use super::tests::run;
use super::*;
use crate::layout::{Area, AreaKind, Layout, Measure, Objective, Rect, Side, Target, check};
use crate::testing::halls::{hall_for_aisles, random_hall};
use crate::testing::plans::{Rules, least_cost, random_plan};
use crate::testing::{document, units};

fn limited(nodes: u64) -> Settings {
    Settings { node_limit: Some(nodes), threads: Some(1), ..auto() }
}

#[test]
fn every_flow_gets_a_way_under_the_least_height_too() {
    let settings = Settings { objective: Some(Objective::Height), ..auto() };
    assert_both_verdicts_occur(
        (0..60).map(|seed| assert_agrees_with_brute_force(&random_plan(seed, Rules::Walked), &settings)),
    );
}

#[test]
fn no_bound_passes_the_brute_force_and_the_layouts_come_near_it() {
    let [solved, proven, dearer] = against_brute_force(Rules::Walked);
    assert!(solved > 30 && 3 * proven > solved && 10 * dearer < solved, "{solved} {proven} {dearer}");
}

#[test]
fn the_same_holds_along_drawn_aisles() {
    let [solved, _, dearer] = against_brute_force(Rules::Aisles);
    assert!(solved > 15 && 5 * dearer < solved, "{solved} {dearer}");
}

/// How many rooms have a layout, are proven, and cost more than the brute force's. That tries whole steps only, so a
/// solver may beat it.
fn against_brute_force(rules: Rules) -> [usize; 3] {
    let (mut solved, mut proven, mut dearer) = (0, 0, 0);
    for seed in 0..80 {
        let layout = random_plan(seed, rules);
        let settings = Settings { objective: Some(Objective::Flow), ..limited(60_000) };
        let Some(known) = least_cost(&layout, settings.demands(&layout)).filter(|_| !layout.flows.is_empty()) else {
            continue;
        };
        let outcome = run(&layout, &settings).0;
        let report = check(&outcome.applied_to(&layout));
        assert!(report.is_valid() && report.cost == outcome.last.cost && outcome.last.bound <= known, "seed {seed}");
        assert!(outcome.status != Status::Optimal || report.cost <= Some(known), "seed {seed}");
        solved += 1;
        proven += usize::from(outcome.status == Status::Optimal);
        dearer += usize::from(report.cost > Some(known.times_fraction(1.01)));
    }
    [solved, proven, dearer]
}

#[test]
fn a_detour_that_no_layout_avoids_is_not_called_optimal_by_the_direct_bound() {
    let layout = document(
        r#""measure": "walked", "room": {"width": 10, "height": 6, "walkway": 1},
        "items": [{"name": "A", "width": 2, "height": 1, "access": "top", "within": "Bay"}],
        "doors": [{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 1}],
        "obstacles": [{"x": 4, "y": 0, "width": 1, "height": 5}],
        "regions": [{"name": "Bay", "x": 8, "y": 0, "width": 2, "height": 6}],
        "flows": [{"from": "Door", "to": "A", "amount": 1}]"#,
    );
    let outcome = run(&layout, &limited(20_000)).0;
    assert_eq!(
        (outcome.status, outcome.last.cost.unwrap().decimal(layout.unit)),
        (Status::Feasible, "14.5".to_owned())
    );
}

#[test]
fn a_walked_solve_walks_less_than_a_direct_one_which_says_so() {
    let hall = random_hall(1, 12);
    let walked = run(&hall, &limited(300_000)).0.applied_to(&hall);
    let direct = Layout { measure: Measure::Direct, ..walked.clone() };
    let outcome = run(&direct, &limited(300_000)).0;
    assert!(outcome.last.cost < direct.ways().cost());
    assert!(outcome.notes.iter().any(|note| note.contains("Measure transport as walked")), "{:?}", outcome.notes);
}

#[test]
fn limits_on_moves_partial_layouts_and_variants_are_walked_too() {
    assert_serves_every_wish(&random_hall(2, 10), 1);
}

#[test]
fn limits_on_moves_partial_layouts_and_variants_get_aisles_too() {
    assert_serves_every_wish(&hall_for_aisles(2, 10, 3), 300);
}

fn assert_serves_every_wish(hall: &Layout, nodes_to_start: u64) {
    let start = run(hall, &limited(nodes_to_start)).0.applied_to(hall);
    let outcome = run(&start, &Settings { most_moves: Some(2), ..limited(50_000) }).0;
    assert!(start.moves(&outcome.arrangement.placements) <= 2 && outcome.last.cost < start.ways().cost());

    let outcome = run(hall, &Settings { alternatives: true, ..limited(600_000) }).0;
    assert!(!outcome.alternatives.is_empty());
    for other in &outcome.alternatives {
        let report = check(&hall.arranged(&other.arrangement));
        assert!(report.is_valid() && report.cost == Some(other.cost) && report.cost >= outcome.last.cost);
    }

    let mut crowded = hall.clone();
    crowded.items[0].footprint.size = [units(100); 2];
    let time_limit = Some(std::time::Duration::from_secs(1));
    let request = Request { layout: crowded.clone(), settings: Settings { partial: true, time_limit, ..auto() } };
    let outcome = solve(&request, &Default::default(), &mut |_| {}).unwrap();
    let mut placed = outcome.applied_to(&crowded);
    placed.remove(&[Target::Item(0)].into());
    assert!(outcome.left_out == [0] && check(&placed).is_valid());
}

#[test]
fn laid_aisles_obey_their_limits_and_end_at_something_under_either_objective() {
    for seed in 0..8 {
        let mut hall = hall_for_aisles(seed, 6 + seed as usize, 2 + seed as usize % 2);
        let objective = [Objective::Flow, Objective::Height][usize::from(seed % 4 == 3)];
        if seed % 3 == 0 {
            let main = Rect::lane(0, hall.doors[0].rect.min[1], units(2), [units(0), hall.room.width]);
            hall.aisles.push(Area::drawn(AreaKind::Aisle, "Main", main));
        }
        let outcome = run(&hall, &Settings { objective: Some(objective), ..limited(40_000) }).0;
        let solved = outcome.applied_to(&hall);
        assert!(check(&solved).is_valid() && solved.allows_its_laid_aisles(), "seed {seed}");
        assert!(solved.aisles.starts_with(&hall.aisles));
        for (index, aisle) in solved.aisles.iter().enumerate().filter(|(_, aisle)| aisle.laid) {
            let others = solved.aisles.iter().filter(|&other| other != aisle).chain(&solved.doors).map(|it| it.rect);
            let served = (0..solved.items.len()).flat_map(|item| {
                let body = solved.items[item].body().unwrap();
                solved.approaches(item).into_iter().filter(|it| it.aisle == index).map(move |it| it.floor.union(&body))
            });
            let met: Vec<Rect> = others.chain(served).collect();
            for end in [false, true].map(|high| Side { axis: aisle.rect.lengthwise(), high }.of(&aisle.rect)) {
                assert!(met.iter().any(|it| it.contact(&end).is_some()), "seed {seed}: {} leads nowhere", aisle.name);
            }
        }
    }
}

#[test]
fn too_few_aisles_are_no_proof_and_the_reason_says_what_would_do() {
    let layout = document(
        r#""measure": "aisles", "room": {"width": 8, "height": 8, "lay_aisles": {"width": 2, "most": 1}},
        "items": [{"name": "A", "width": 2, "height": 2}],
        "doors": [{"name": "In", "x": 0, "y": 0, "width": 1, "height": 2}, {"name": "Out", "x": 6, "y": 7, "width": 2, "height": 1}],
        "flows": [{"from": "In", "to": "A", "amount": 1}, {"from": "A", "to": "Out", "amount": 1}]"#,
    );
    let settings = Settings { time_limit: Some(std::time::Duration::from_secs(3)), ..auto() };
    let outcome = solve(&Request { layout, settings }, &Default::default(), &mut |_| {}).unwrap();
    assert_eq!(outcome.status, Status::Unknown);
    assert!(
        outcome.reason.unwrap().ends_with("given up to 1 aisle of 2. It would do to let the solver lay 2 aisles of 2.")
    );
}

#[test]
fn a_laid_aisle_that_an_obstacle_has_come_to_block_is_laid_anew() {
    let layout = document(
        r#""measure": "aisles", "room": {"width": 12, "height": 10, "lay_aisles": {"width": 2, "most": 2}},
        "items": [{"name": "A", "width": 2, "height": 2, "x": 8, "y": 2}],
        "obstacles": [{"name": "Post", "x": 5, "y": 4, "width": 1, "height": 1}],
        "aisles": [{"name": "Old", "x": 0, "y": 4, "width": 12, "height": 2, "laid": true}],
        "doors": [{"name": "In", "x": 0, "y": 4, "width": 1, "height": 2}],
        "flows": [{"from": "In", "to": "A", "amount": 1}]"#,
    );
    assert!(!layout.allows_its_laid_aisles());
    let request = Request { layout, settings: limited(2000) };
    let outcome = solve(&request, &Default::default(), &mut |_| {}).unwrap();
    assert!(check(&request.layout.arranged(&outcome.arrangement)).is_valid());
}
