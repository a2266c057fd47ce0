//! The least transport, and the planning rules under both objectives.

use super::tests::{FORMULATIONS, run};
use super::*;
use crate::layout::{Cost, Layout, Objective, Rect, Rotation, Target, Unit, check};
use crate::problem::ClearanceRule;
use crate::stop::Stop;
use crate::testing::plans::{Rules, least_cost, random_plan};
use crate::testing::{document, units};

pub(super) fn auto() -> Settings {
    Settings { time_limit: None, threads: Some(2), ..Settings::new(Method::Auto) }
}

/// Returns whether there is a layout.
pub(super) fn assert_agrees_with_brute_force(layout: &Layout, settings: &Settings) -> bool {
    let optimum = least_cost(layout, settings.demands(layout));
    let request = Request { layout: layout.clone(), settings: settings.clone() };
    let mut bound = Cost::ZERO;
    let outcome = supervisor::search(&request, &Stop::default(), &mut |event| {
        if let Event::Progress(progress) = event {
            bound = bound.max(progress.bound);
        }
    });
    let (outcome, status) = (outcome.unwrap(), if optimum.is_some() { Status::Optimal } else { Status::Infeasible });
    let written = || crate::files::document::write(layout);
    assert_eq!((outcome.status, outcome.last.cost), (status, optimum), "{settings:?}\n{}", written());
    let solved = outcome.applied_to(layout);
    assert!(
        optimum.is_none_or(|it| bound <= it && check(&solved).is_valid() && solved.cost(outcome.objective) == optimum)
    );
    optimum.is_some()
}

pub(super) fn assert_both_verdicts_occur(verdicts: impl Iterator<Item = bool>) {
    let (fit, unfit): (Vec<bool>, Vec<bool>) = verdicts.partition(|&fits| fits);
    assert!(fit.len() > unfit.len() / 2 && !unfit.is_empty(), "{} fit and {} do not", fit.len(), unfit.len());
}

#[test]
fn all_five_methods_agree_with_brute_force_on_flows_outlines_and_distances() {
    assert_both_verdicts_occur((0..64).map(|seed| {
        let layout = random_plan(seed, if seed % 2 == 0 { Rules::None } else { Rules::OfFormulations });
        let objective = Some(if seed % 4 == 3 { Objective::Height } else { Objective::Flow });
        for (index, method) in FORMULATIONS.into_iter().enumerate() {
            let toggles = Toggles::every_combination().nth((seed as usize / 2 + 11 * index) % 32).unwrap();
            let engine = if toggles.switched().any(|it| Engine::Highs.cannot_switch(it).is_some()) || seed % 3 == 0 {
                Engine::Tree
            } else {
                Engine::Highs
            };
            assert_agrees_with_brute_force(&layout, &Settings { objective, toggles, engine, ..Settings::new(method) });
        }
        assert_agrees_with_brute_force(&layout, &Settings { objective, ..auto() })
    }));
}

#[test]
fn auto_agrees_with_brute_force_under_every_rule() {
    assert_both_verdicts_occur((100..260).map(|seed| {
        let objective = Some(if seed % 3 == 0 { Objective::Height } else { Objective::Flow });
        let rule = if seed % 4 == 0 { ClearanceRule::Occlusion } else { ClearanceRule::Separation };
        assert_agrees_with_brute_force(&random_plan(seed, Rules::All), &Settings { objective, rule, ..auto() })
    }));
}

#[test]
fn auto_agrees_with_brute_force_on_which_items_to_move() {
    assert_both_verdicts_occur((300..400).map(|seed| {
        let (mut layout, mut random) =
            (random_plan(seed, if seed % 3 == 0 { Rules::All } else { Rules::None }), fastrand::Rng::with_seed(seed));
        for item in layout.items.iter_mut().filter(|item| !item.pinned) {
            item.position = (random.u8(..8) > 0).then(|| [random.i64(0..6), random.i64(0..4)].map(units));
        }
        let objective = Some(if seed % 5 == 0 { Objective::Height } else { Objective::Flow });
        assert_agrees_with_brute_force(
            &layout,
            &Settings { objective, most_moves: Some(1 + seed as usize % 2), ..auto() },
        )
    }));
}

fn room(width: f64, height: f64, items: &[&str], rest: &str) -> Layout {
    let item = |(name, fields): (char, &&str)| format!(r#"{{"name": "{name}", {fields}}}"#);
    let items: Vec<String> = ('A'..).zip(items).map(item).collect();
    document(&format!(r#""room": {{"width": {width}, "height": {height}}}, "items": [{}]{rest}"#, items.join(",")))
}

fn flows(flows: &[(&str, &str, u32)]) -> String {
    let flow =
        |(from, to, amount): &(&str, &str, u32)| format!(r#"{{"from": "{from}", "to": "{to}", "amount": {amount}}}"#);
    format!(r#", "flows": [{}]"#, flows.iter().map(flow).collect::<Vec<_>>().join(","))
}

const SQUARE: &str = r#""width": 2, "height": 2"#;

fn proven(layout: &Layout, settings: &Settings, cost: &str) -> Outcome {
    let outcome = run(layout, settings).0;
    assert_eq!(
        (outcome.status, outcome.last.cost.map(|it| it.decimal(Unit::None))),
        (Status::Optimal, Some(cost.to_owned()))
    );
    outcome
}

fn all_prove(layout: &Layout, cost: &str) -> Vec<Outcome> {
    Method::ALL.into_iter().map(|method| proven(layout, &Settings::new(method), cost)).collect()
}

#[test]
fn the_busiest_item_of_a_line_stands_in_the_middle() {
    let layout = room(6.0, 2.0, &[SQUARE; 3], &flows(&[("A", "B", 10), ("B", "C", 1), ("A", "C", 5)]));
    assert!(all_prove(&layout, "34").iter().all(|outcome| outcome.arrangement.placements[0].position[0] == units(2)));
}

#[test]
fn centres_lie_on_half_steps() {
    let dock = r#", "zones": [{"name": "Dock", "x": 9, "y": 1, "width": 1, "height": 2}]"#;
    let layout = room(10.0, 4.0, &[r#""width": 3, "height": 1"#], &format!("{dock}{}", flows(&[("Dock", "A", 2)])));
    assert!(
        all_prove(&layout, "4")
            .iter()
            .all(|outcome| outcome.arrangement.placements[0].position == [units(6), units(3) / 2])
    );
}

#[test]
fn equal_footprints_are_not_equal_poses() {
    let items =
        ["out", "in"].map(|port| format!(r#""width": 4, "height": 2, "rotations": [0, 180], "{port}": [0, 1]"#));
    let outcome = proven(&room(8.0, 2.0, &[&items[0], &items[1]], &flows(&[("A", "B", 1)])), &auto(), "0");
    assert_eq!(outcome.arrangement.placements.iter().filter(|it| it.rotation == Rotation::R180).count(), 1);
}

#[test]
fn least_distances_count_under_both_objectives() {
    let apart = |gap: u8| format!(r#", "distances": [{{"between": ["A", "B"], "at_least": {gap}}}]"#);
    all_prove(&room(10.0, 2.0, &[SQUARE; 2], &(apart(3) + &flows(&[("A", "B", 1)]))), "5");
    all_prove(&room(4.0, 9.0, &[SQUARE; 2], &apart(1)), "5");
}

#[test]
fn nothing_is_pulled_off_its_wall() {
    let outcome = proven(&room(5.5, 4.0, &[r#""width": 2, "height": 1, "wall": "right""#], ""), &auto(), "1");
    assert_eq!(outcome.arrangement.placements[0].position[0], units(7) / 2);
}

#[test]
fn an_outline_takes_floor_away() {
    for (count, status) in [(3, Status::Optimal), (4, Status::Infeasible)] {
        let items: Vec<String> =
            (0..count).map(|it| format!(r#"{{"name": "P{it}", "width": 3, "height": 3}}"#)).collect();
        let outline = r#""outline": [[0, 0], [6, 0], [6, 3], [3, 3], [3, 6], [0, 6]]"#;
        let layout =
            document(&format!(r#""room": {{"width": 6, "height": 6, {outline}}}, "items": [{}]"#, items.join(",")));
        for method in Method::ALL {
            let outcome = run(&layout, &Settings::new(method)).0;
            assert!(
                outcome.status == status && outcome.reason.is_none_or(|it| it == "The items do not fit in the room.")
            );
        }
    }
}

#[test]
fn a_partial_layout_places_the_most_area_and_names_the_rest() {
    let (large, small) = (r#""width": 5, "height": 4"#, r#""width": 6, "height": 1"#);
    let layout =
        room(10.0, 5.0, &[small, large, large, large, r#""width": 11, "height": 1"#], &flows(&[("A", "B", 1)]));
    let request = Request { layout, settings: Settings { partial: true, ..auto() } };
    let outcome = solve(&request, &Stop::default(), &mut |_| {}).unwrap();
    assert_eq!(
        (outcome.status, outcome.arrangement.placements.len(), outcome.left_out.len()),
        (Status::Infeasible, 3, 2)
    );
    assert!(outcome.left_out[0] > 0 && outcome.left_out[1] == 4);
    let mut placed = outcome.applied_to(&request.layout);
    placed.remove(&outcome.left_out.iter().copied().map(Target::Item).collect());
    assert!(check(&placed).is_valid());
}

fn left_out(layout: Layout, settings: Settings) -> Vec<usize> {
    let request = Request { layout, settings: Settings { partial: true, ..settings } };
    solve(&request, &Stop::default(), &mut |_| {}).unwrap().left_out
}

#[test]
fn a_partial_layout_holds_no_less_than_the_one_drawn_and_counts_leaving_out_as_a_move() {
    let small = |x: u32| format!(r#""width": 1, "height": 1, "x": {x}, "y": 0"#);
    let layout = room(3.0, 2.0, &[&small(0), &small(2), r#""width": 3, "height": 2"#], "");
    for (most, absent) in [(Some(0), &[2][..]), (Some(1), &[2]), (Some(2), &[0, 1]), (None, &[0, 1])] {
        assert_eq!(left_out(layout.clone(), Settings { most_moves: most, ..auto() }), absent, "{most:?}");
    }

    // A room cut up without any waste, which no quick search puts together again.
    let (mut items, mut random) = (vec![Rect::at([0; 2], [997, 991])], fastrand::Rng::with_seed(1));
    for cut in 0..24 {
        let (mut low, axis) = (items.remove(0), cut % 2);
        let (mut high, size) = (low, low.size()[axis]);
        low.max[axis] = low.min[axis] + random.i64(size / 3..2 * size / 3);
        high.min[axis] = low.max[axis];
        items.extend([low, high]);
    }
    let fields = |rect: &Rect<i64>| {
        let ([x, y], [width, height]) = (rect.min, rect.size());
        format!(r#""width": {width}, "height": {height}, "x": {x}, "y": {y}"#)
    };
    let items: Vec<String> = items.iter().map(fields).chain([SQUARE.to_owned()]).collect();
    let full = room(997.0, 991.0, &items.iter().map(String::as_str).collect::<Vec<_>>(), "");
    assert_eq!(left_out(full, Settings { time_limit: Some(std::time::Duration::ZERO), ..auto() }), [25]);
}

#[test]
fn allowing_more_moves_never_loses_a_layout() {
    let crossing = [
        r#""width": 2, "height": 2, "x": 0, "y": 0, "clearance": {"right": 3}"#,
        r#""width": 2, "height": 2, "x": 3, "y": 3, "clearance": {"bottom": 3}"#,
        r#""width": 1, "height": 1"#,
    ];
    for most in 0..4 {
        proven(&room(5.0, 5.0, &crossing, ""), &Settings { most_moves: Some(most), ..auto() }, "5");
    }
}

#[test]
fn an_item_that_breaks_a_rule_where_it_stands_cannot_stay() {
    let square = |x: u32, y: u32| format!(r#""width": 1, "height": 1, "x": {x}, "y": {y}"#);
    let zone = r#", "zones": [{"name": "Z", "x": 3, "y": 1, "width": 1, "height": 1}]"#;
    let items = [&(square(2, 1) + r#", "wall": "left""#)[..], &square(0, 0), &square(0, 2)];
    let layout = room(4.0, 3.0, &items, &format!("{zone}{}", flows(&[("A", "Z", 10), ("B", "Z", 1)])));
    for seed in 0..6 {
        proven(&layout, &Settings { most_moves: Some(2), seed, threads: Some(1), ..auto() }, "31");
    }
}

#[test]
fn the_height_that_would_do_leaves_the_walkway_open() {
    let items = [r#""width": 2, "height": 1, "access": "top""#, r#""width": 2, "height": 1, "access": "none""#];
    let mut layout = room(3.0, 1.0, &items, r#", "doors": [{"name": "D", "x": 0, "y": 0, "width": 1, "height": 1}]"#);
    layout.walkway = Some(units(1));
    let reason = run(&layout, &auto()).0.reason.unwrap();
    assert!(reason.contains("A height of 3 would do"), "{reason}");
}

#[test]
fn only_the_rules_that_conflict_are_named() {
    let rule = |a: &str, b: &str, limit: &str| format!(r#"{{"between": ["{a}", "{b}"], {limit}}}"#);
    let rules = [
        rule("D", "E", r#""at_least": 3"#),
        rule("A", "B", r#""at_most": 1"#),
        rule("B", "C", r#""at_most": 1"#),
        rule("F", "A", r#""at_most": 9"#),
        rule("A", "C", r#""at_least": 6"#),
    ];
    let mut items = [SQUARE; 20];
    items[7] = r#""width": 2, "height": 2, "wall": "top""#;
    let layout = room(40.0, 30.0, &items, &format!(r#", "distances": [{}]"#, rules.join(",")));
    let outcome = run(&layout, &auto()).0;
    let named = "A and B are at most 1 apart; B and C are at most 1 apart; A and C are at least 6 apart.";
    assert!(
        outcome.status == Status::Infeasible && outcome.reason.as_ref().unwrap().contains(&format!("room: {named}")),
        "{outcome:?}"
    );
}

#[test]
fn the_formulations_refuse_what_they_have_no_rows_for() {
    let mut walked =
        room(9.0, 9.0, &[SQUARE], r#", "doors": [{"name": "Gate", "x": 0, "y": 0, "width": 1, "height": 1}]"#);
    walked.walkway = Some(units(1));
    let (plain, su) = (room(9.0, 9.0, &[SQUARE], ""), Settings::new(Method::Su));
    let mut open = room(9.0, 9.0, &[SQUARE; 2], &flows(&[("A", "B", 1)]));
    open.room.height = None;
    for (layout, settings, cause) in [
        (walked, su.clone(), "no rows for the rule that a walkway of 1"),
        (room(9.0, 9.0, &[r#""width": 1, "height": 1, "wall": "top""#], ""), su.clone(), "A stands against a wall"),
        (plain.clone(), Settings { most_moves: Some(1), ..su.clone() }, "count moves"),
        (plain.clone(), Settings { partial: true, ..su }, "place every item"),
        (plain, Settings { objective: Some(Objective::Flow), ..auto() }, "no flows"),
        (open, auto(), "needs a room with a height"),
    ] {
        let error = solve(&Request { layout, settings }, &Stop::default(), &mut |_| {}).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_valid_hand_layout_is_never_replaced_by_a_dearer_one() {
    let items = [r#""width": 2, "height": 2, "x": 0.3, "y": 4.7"#, r#""width": 2, "height": 2, "x": 2.3, "y": 4.7"#];
    let layout = room(9.0, 9.0, &items, &flows(&[("A", "B", 3)]));
    assert!(all_prove(&layout, "6").iter().all(|outcome| outcome.arrangement == layout.arrangement()));
}

/// Machines of several sizes in a chain, with some flows across.
pub fn shop(count: usize, seed: u64) -> Layout {
    let (mut layout, mut random) = (crate::layout::generate(count, seed), fastrand::Rng::with_seed(seed));
    layout.room = crate::layout::Room { width: units(150), height: Some(units(150)) };
    let across = (0..count / 2).map(|from| (from, count - 1 - random.usize(..count / 2))).collect::<Vec<_>>();
    for (from, to) in (1..count).map(|to| (to - 1, to)).chain(across) {
        let amount = crate::layout::Amount::from_millionths(1_000_000 * random.i64(1..20));
        layout.flows.push(crate::layout::Flow {
            from: Target::Item(from),
            to: Target::Item(to),
            amount,
            direct: false,
        });
    }
    layout
}

#[test]
fn variants_are_valid_nearly_as_cheap_and_differ() {
    let (layout, limits) = (shop(12, 1), Settings { node_limit: Some(150_000), threads: Some(1), ..auto() });
    let outcome = run(&layout, &Settings { alternatives: true, ..limits }).0;
    let (best, variants) = (outcome.last.cost.unwrap(), outcome.variants(&layout));
    assert!((2..=3).contains(&variants.len()) && variants[0].arrangement != variants[1].arrangement);
    for other in &outcome.alternatives {
        let solved = layout.arranged(&other.arrangement);
        assert!(check(&solved).is_valid() && solved.ways().cost() == Some(other.cost));
        assert!((1.0..=1.1).contains(&other.cost.ratio(best)));
    }
}

#[test]
fn with_one_thread_a_seed_and_a_node_limit_auto_repeats_exactly() {
    for objective in [Objective::Height, Objective::Flow] {
        let settings =
            Settings { objective: Some(objective), node_limit: Some(20_000), threads: Some(1), seed: 3, ..auto() };
        let [first, second] = [0; 2].map(|_| {
            let outcome = run(&shop(18, 2), &settings).0;
            (outcome.status, outcome.arrangement, outcome.last.bound, outcome.last.stats)
        });
        assert!(first.0 == Status::Feasible && first == second);
    }
}

/// Sizes that differ from whole numbers by less than any tolerance make items just fit, or just not.
#[test]
fn no_engine_gives_a_false_verdict_on_lengths_that_nearly_tie() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut layout = random_plan(seed, Rules::OfFormulations);
        for item in &mut layout.items {
            let hair = crate::layout::Length::from_ticks(2 * 10i128.pow(random.u32(2..9)));
            item.footprint.size = item.footprint.size.map(|side| side + hair * random.i128(-1..=1));
            item.rotations.clear();
        }
        let exact = run(&layout, &Settings::new(Method::Auto)).0;
        for engine in Engine::ALL {
            let settings = Settings { engine, ..Settings::new(FORMULATIONS[seed as usize % 4]) };
            let outcome = run(&layout, &settings).0;
            if let Some(cost) = exact.last.cost {
                assert!(outcome.status != Status::Infeasible && outcome.last.bound <= cost, "{seed} {outcome:?}");
            }
        }
    }
}

#[test]
fn rows_with_lanes_are_a_start_for_thousands_of_machines_with_a_walkway() {
    let mut layout = crate::layout::generate(3000, 1);
    layout.room.width = units(1000);
    layout.walkway = Some(units(4));
    layout.doors.push(crate::layout::Area::new("Gate", crate::layout::Rect::at([units(50), units(0)], [units(6); 2])));
    let settings = Settings { time_limit: Some(std::time::Duration::ZERO), ..Settings::new(Method::Auto) };
    assert_eq!(run(&layout, &settings).0.status, Status::Feasible);
}
