use super::*;
use crate::files::samples::TEACHING;
use crate::layout::{Area, Layout, Length, Rect, Rotation, Unit, check};
use crate::problem::ClearanceRule;
use crate::stop::Stop;
use crate::testing::{brute_force, document, random_room, units};

pub const FORMULATIONS: [Method; 4] = [Method::Su, Method::Ru, Method::SbL, Method::SbM];

pub fn run(layout: &Layout, settings: &Settings) -> (Outcome, Vec<Event>) {
    let mut events = Vec::new();
    let request = Request { layout: layout.clone(), settings: settings.clone() };
    let outcome = solve(&request, &Stop::default(), &mut |event| events.push(event)).unwrap();
    if let Some(height) = outcome.last.height {
        let report = check(&layout.arranged(&outcome.arrangement));
        assert!(report.is_valid() && report.height == height, "{report:?}");
    }
    (outcome, events)
}

pub fn assert_proves(layout: &Layout, settings: &Settings, optimum: Option<Length>) -> Outcome {
    let (outcome, events) = run(layout, settings);
    let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((outcome.status, outcome.last.height), (status, optimum), "{settings:?}\n{layout:?}\n{outcome:?}");
    for event in events {
        if let (Event::Progress(progress), Some(optimum)) = (event, optimum) {
            assert!(progress.bound.length() <= optimum);
        }
    }
    outcome
}

fn every_solver() -> Vec<Settings> {
    let engines = Engine::ALL
        .into_iter()
        .flat_map(|engine| FORMULATIONS.map(|method| Settings { engine, ..Settings::new(method) }));
    engines.chain([Settings::new(Method::Auto)]).collect()
}

fn all_prove(fields: &str, height: &str) -> Vec<Outcome> {
    let (layout, optimum) = (document(fields), Unit::None.parse(height).ok());
    every_solver().iter().map(|settings| assert_proves(&layout, settings, optimum)).collect()
}

fn all_refuse(fields: &str, words: &[&str]) {
    for outcome in all_prove(fields, "none fits") {
        let reason = outcome.reason.unwrap();
        assert!(words.iter().all(|word| reason.contains(word)), "{reason}");
    }
}

fn plain(count: usize, width: &str, height: &str) -> String {
    let item = |index| format!(r#"{{"name": "P{index}", "width": {width}, "height": {height}}}"#);
    (0..count).map(item).collect::<Vec<_>>().join(",")
}

#[test]
fn exact_fits_work() {
    all_prove(&format!(r#""room": {{"width": 10}}, "items": [{}]"#, plain(2, "5", "5")), "5");
    all_prove(&format!(r#""room": {{"width": 0.3}}, "items": [{}]"#, plain(3, "0.1", "1")), "1");
}

#[test]
fn facing_clearances_are_shared() {
    let items = r#""items": [{"name": "A", "width": 2, "height": 2, "clearance": {"right": 3}},
        {"name": "B", "width": 2, "height": 2, "clearance": {"left": 1}}]"#;
    all_prove(&format!(r#""room": {{"width": 7}}, {items}"#), "2");
    all_prove(&format!(r#""room": {{"width": 6.9}}, {items}"#), "4");
}

const CROSSING: &str = r#""room": {"width": 5}, "items": [
    {"name": "A", "width": 2, "height": 2, "x": 0, "y": 0, "clearance": {"right": 3}},
    {"name": "B", "width": 2, "height": 2, "x": 3, "y": 3, "clearance": {"bottom": 3}}]"#;

#[test]
fn crossing_saves_floor_only_under_the_occlusion_rule() {
    let unplaced = CROSSING.replace(r#""x": 0, "y": 0,"#, "").replace(r#""x": 3, "y": 3,"#, "");
    all_prove(&unplaced, "7");
    assert_proves(
        &document(&unplaced),
        &Settings { rule: ClearanceRule::Occlusion, ..Settings::new(Method::Auto) },
        Some(units(5)),
    );
}

#[test]
fn a_hand_layout_that_is_lower_through_crossing_stays_and_says_why() {
    let layout = document(CROSSING);
    for settings in every_solver() {
        let (outcome, _) = run(&layout, &settings);
        assert_eq!((outcome.arrangement, outcome.rule), (layout.arrangement(), ClearanceRule::Occlusion));
        assert!(outcome.notes[0].contains("clearances cross") && outcome.notes[0].contains('7'));
    }
}

#[test]
fn a_lower_hand_layout_is_the_start_and_is_not_moved_for_nothing() {
    let layout = document(
        r#""room": {"width": 4.5}, "items": [{"name": "A", "width": 2, "height": 4, "x": 0.25, "y": 0},
        {"name": "B", "width": 2, "height": 2, "x": 2.5, "y": 0}, {"name": "C", "width": 2, "height": 2, "x": 2.4, "y": 2}]"#,
    );
    for settings in every_solver() {
        let (outcome, events) = run(&layout, &settings);
        assert!(matches!(&events[0], Event::Incumbent(first) if first.height == units(4)));
        assert_eq!((outcome.status, outcome.arrangement), (Status::Optimal, layout.arrangement()));
    }
}

#[test]
fn clearances_stay_inside_the_room() {
    let fields = r#""room": {"width": 200}, "items": [{"name": "A", "width": 100, "height": 100,
        "clearance": {"left": 50, "right": 50, "bottom": 50, "top": 50}}]"#;
    assert!(
        all_prove(fields, "200").iter().all(|outcome| outcome.arrangement.placements[0].position == [units(50); 2])
    );
    all_prove(r#""room": {"width": 3}, "items": []"#, "0");
}

#[test]
fn pins_obstacles_and_zones_are_respected() {
    let pin = r#"{"name": "Pin", "width": 4, "height": 4, "x": 3, "y": 0, "pinned": true}"#;
    let pinned = all_prove(&format!(r#""room": {{"width": 10}}, "items": [{pin}, {}]"#, plain(2, "3", "4")), "4");
    assert!(pinned.iter().all(|outcome| outcome.arrangement.placements[0].position == [units(3), units(0)]));
    all_prove(
        r#""room": {"width": 10}, "items": [{"name": "A", "width": 6, "height": 4}],
        "obstacles": [{"name": "Column", "x": 4.5, "y": 2, "width": 1, "height": 1}]"#,
        "7",
    );
    all_prove(
        r#""room": {"width": 4}, "zones": [{"name": "Aisle", "x": 0, "y": 2, "width": 4, "height": 1}], "items": [
        {"name": "A", "width": 4, "height": 2}, {"name": "B", "width": 4, "height": 2, "clearance": {"top": 1}}]"#,
        "5",
    );
}

#[test]
fn pins_may_cross_each_other() {
    let pinned =
        CROSSING.replace(r#""x""#, r#""pinned": true, "x""#).replace("}}]", &format!("}}}}, {}]", plain(3, "1", "3")));
    all_prove(&pinned, "5");
    for method in FORMULATIONS {
        let toggles = Toggles::default().with(Toggle::SequencePairs, true);
        assert_proves(&document(&pinned), &Settings { toggles, ..Settings::new(method) }, Some(units(5)));
    }
}

#[test]
fn only_auto_turns_items_and_the_others_say_so() {
    let layout = document(
        r#""room": {"width": 10}, "items": [{"name": "Tall", "width": 2, "height": 10, "rotations": [0, 90]},
        {"name": "Flat", "width": 10, "height": 1}]"#,
    );
    assert_proves(&layout, &Settings::new(Method::Auto), Some(units(3)));
    let unturned = assert_proves(&layout, &Settings::new(Method::Su), Some(units(11)));
    assert!(unturned.notes[0].starts_with("Tall may turn"));
}

#[test]
fn what_does_not_fit_says_why() {
    all_refuse(
        r#""room": {"width": 10}, "items": [{"name": "Press", "width": 8, "height": 2, "clearance": {"left": 1.5, "right": 1.5}}]"#,
        &["Press", "11"],
    );
    all_refuse(
        &format!(r#""room": {{"width": 10, "height": 7}}, "items": [{}]"#, plain(2, "6", "4")),
        &["height of 8 would do"],
    );
    all_refuse(
        r#""room": {"width": 10}, "items": [
        {"name": "Saw", "width": 2, "height": 2, "x": 0, "y": 0, "pinned": true, "clearance": {"right": 2}},
        {"name": "Mill", "width": 2, "height": 2, "x": 3, "y": 0, "pinned": true}]"#,
        &["Saw", "Mill"],
    );
}

#[test]
fn the_search_goes_on_when_greedy_is_too_high_for_the_room() {
    let tall = r#"{"name": "Tall", "width": 2, "height": 4}"#;
    all_prove(&format!(r#""room": {{"width": 4, "height": 4}}, "items": [{tall}, {}]"#, plain(2, "2", "2")), "4");
}

#[test]
fn a_stop_at_once_keeps_the_start_and_claims_no_proof() {
    let layout = document(&format!(r#""room": {{"width": 100}}, "items": [{}]"#, plain(200, "7", "3")));
    let stop = Stop::default();
    stop.request();
    for settings in every_solver() {
        let outcome = solve(&Request { layout: layout.clone(), settings }, &stop, &mut |_| {}).unwrap();
        assert_eq!((outcome.status, outcome.arrangement.placements.len()), (Status::Feasible, 200));
    }
}

#[test]
fn settings_that_cannot_be_honoured_are_refused_with_the_reason() {
    let layout = document(&format!(r#""room": {{"width": 100}}, "items": [{}]"#, plain(200, "7", "3")));
    let switched = |toggle, on| Toggles::default().with(toggle, on);
    let highs = Settings { engine: Engine::Highs, ..Settings::new(Method::Su) };
    for (settings, cause) in [
        (Settings { toggles: switched(Toggle::Cuts, false), ..highs.clone() }, "root cuts"),
        (Settings { toggles: switched(Toggle::Branching, true), ..highs.clone() }, "no branching priorities"),
        (Settings { rule: ClearanceRule::Occlusion, ..highs.clone() }, "separation rule only"),
        (Settings { toggles: switched(Toggle::SequencePairs, true), ..highs }, "16019700 rows"),
        (Settings { toggles: switched(Toggle::Cuts, false), ..Settings::new(Method::Auto) }, "Auto has none"),
    ] {
        let error = solve(&Request { layout: layout.clone(), settings }, &Stop::default(), &mut |_| {}).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn highs_agrees_with_brute_force_on_every_formulation() {
    for seed in 0..40 {
        let layout = random_room(seed, 3 + seed as usize % 2, false);
        let optimum = brute_force(&layout, ClearanceRule::Separation, false);
        let toggles =
            Toggles::default().with(Toggle::StaticBounds, seed % 3 == 0).with(Toggle::SequencePairs, seed % 4 < 2);
        for method in FORMULATIONS {
            assert_proves(&layout, &Settings { engine: Engine::Highs, toggles, ..Settings::new(method) }, optimum);
        }
    }
}

#[test]
fn a_hand_layout_in_a_rotation_that_is_not_allowed_does_not_stay() {
    let layout = document(
        r#""room": {"width": 10}, "items": [{"name": "A", "width": 8, "height": 2, "x": 0, "y": 0, "rotations": [90]},
        {"name": "B", "width": 2, "height": 2, "x": 0, "y": 2}]"#,
    );
    for settings in every_solver() {
        assert_eq!(assert_proves(&layout, &settings, Some(units(8))).arrangement.placements[0].rotation, Rotation::R90);
    }
}

#[test]
fn a_formulation_calls_nothing_infeasible_that_a_turn_would_fit() {
    let room = |height: u8| {
        document(&format!(
            r#""room": {{"width": 7, "height": {height}}}, "items": [{{"name": "Flat", "width": 7, "height": 2}},
            {{"name": "Tall", "width": 2, "height": 6, "rotations": [0, 90]}}]"#
        ))
    };
    for method in FORMULATIONS {
        // Too low for the tall item alone, and then only for the two together.
        for height in [5, 7] {
            let outcome = run(&room(height), &Settings::new(method)).0;
            assert!(outcome.status == Status::Unknown && outcome.reason.unwrap().contains("fit in a height of 4"));
        }
        assert_proves(&room(3), &Settings::new(method), None);
    }
}

#[test]
fn areas_that_reach_far_past_the_walls_change_no_verdict() {
    for seed in 0..60 {
        let mut layout = random_room(seed, 4, false);
        let (far, width) = (units(100_000_000), layout.room.width);
        let corners = [([-far, -far], [units(2), units(3)]), ([width - units(1), units(4)], [far, far])];
        layout.obstacles.extend(corners.map(|(min, max)| Area::new("Wall", Rect { min, max })));
        layout.room.height = Some(units(14));
        let optimum = brute_force(&layout, ClearanceRule::Separation, false);
        let toggles = Toggles::default().with(Toggle::Heuristics, false).with(Toggle::StaticBounds, seed % 2 == 0);
        let settings = Settings { engine: Engine::Highs, toggles, ..Settings::new(FORMULATIONS[seed as usize % 4]) };
        assert_proves(&layout, &settings, optimum);
    }
}

#[test]
fn a_sliver_of_floor_in_a_huge_room_is_counted_exactly() {
    let items = plain(3, "0.002000000003", "0.001");
    let layout = document(&format!(
        r#""room": {{"width": 300000, "height": 0.002}}, "items": [{items},
        {{"name": "Tall", "width": 0.002000000003, "height": 0.001}}],
        "obstacles": [{{"x": 0, "y": 0, "width": 299999.995999999994, "height": 1}}]"#
    ));
    let settings = Settings { threads: Some(1), ..Settings::new(Method::Auto) };
    assert_proves(&layout, &settings, Unit::None.parse("0.002").ok());
}

#[test]
fn highs_keeps_a_node_limit_whatever_the_threads() {
    for threads in [1, 2, 4] {
        let limits = Settings { node_limit: Some(20), threads: Some(threads), ..Settings::new(Method::SbL) };
        let outcome = run(&TEACHING.layout(), &Settings { engine: Engine::Highs, ..limits }).0;
        assert_eq!(outcome.last.stats.nodes, 20);
    }
}

#[test]
fn fine_lengths_are_proven_by_every_method() {
    let items = r#"{"name": "A", "width": 20, "height": 4.0001}, {"name": "B", "width": 20, "height": 4}"#;
    all_prove(&format!(r#""room": {{"width": 30}}, "items": [{items}]"#), "8.0001");
}
