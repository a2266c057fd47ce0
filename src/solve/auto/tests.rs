use crate::layout::{Footprint, Item, Layout, Length, Rotation, check, generate};
use crate::problem::ClearanceRule;
use crate::solve::tests::{assert_proves, run};
use crate::solve::{Method, Settings};
use crate::testing::{brute_force, document, random_room, units};

pub const RULES: [ClearanceRule; 2] = [ClearanceRule::Separation, ClearanceRule::Occlusion];

/// Also rooms of plain or even rectangles, and of twins, where symmetry is broken.
pub fn varied_room(seed: u64) -> Layout {
    let mut layout = random_room(seed, 3 + seed as usize % 3, seed % 7 < 4);
    if seed % 4 == 1 {
        layout.items[2] = Item { name: "Twin".to_owned(), pinned: false, position: None, ..layout.items[1].clone() };
    }
    if seed % 5 < 2 {
        (layout.obstacles, layout.zones) = Default::default();
        for item in &mut layout.items {
            let even = if seed.is_multiple_of(5) { Default::default() } else { item.footprint.low };
            let size = item.footprint.size.map(|side| side + units(1));
            (item.footprint, item.pinned, item.position) = (Footprint { size, low: even, high: even }, false, None);
        }
    }
    layout
}

pub fn settings(rule: ClearanceRule) -> Settings {
    Settings { rule, time_limit: None, threads: Some(2), ..Settings::new(Method::Auto) }
}

#[test]
fn auto_agrees_with_brute_force_under_both_rules() {
    for seed in 0..150 {
        let mut layout = varied_room(seed);
        // A room that is all pins and valid would be kept as a hand layout, which brute force does not model.
        layout.items[2].position = None;
        for rule in RULES {
            assert_proves(&layout, &settings(rule), brute_force(&layout, rule, true));
        }
    }
}

#[test]
fn auto_and_the_tree_prove_the_same_heights_beyond_brute_force() {
    for seed in 0..6 {
        let mut layout = generate(7, seed);
        layout.room.width = units(62);
        assert_proves(
            &layout,
            &settings(ClearanceRule::Separation),
            run(&layout, &Settings::new(Method::SbL)).0.last.height,
        );
    }
}

#[test]
fn lengths_with_no_common_divisor_are_still_proven() {
    let mut layout = generate(8, 3);
    let coarse = run(&layout, &settings(ClearanceRule::Separation)).0.last.height.unwrap();
    for (ticks, item) in (1..).zip(&mut layout.items) {
        item.footprint.size = item.footprint.size.map(|side| side - Length::from_ticks(ticks));
    }
    let fine = run(&layout, &settings(ClearanceRule::Separation)).0.last;
    assert!(fine.cost == Some(fine.bound) && (0.999..1.0).contains(&fine.bound.length().ratio(coarse)));
}

#[test]
fn results_rest_against_walls_and_nothing_is_turned_for_nothing() {
    let turning = |name: &str, width: u8, height: u8| {
        format!(r#"{{"name": "{name}", "width": {width}, "height": {height}, "rotations": [0, 90, 180, 270]}}"#)
    };
    let items = [turning("Long", 3, 12), turning("A", 2, 3), turning("B", 1, 2), turning("C", 2, 3)].join(",");
    let layout = document(&format!(r#""room": {{"width": 20}}, "items": [{items}]"#));
    let outcome = assert_proves(&layout, &settings(ClearanceRule::Separation), Some(units(3)));
    assert_eq!(outcome.arrangement.placements.iter().filter(|placement| placement.rotation != Rotation::R0).count(), 1);
    for (item, axis) in (0..4).flat_map(|item| [(item, 0), (item, 1)]) {
        let mut nudged = outcome.arrangement.placements.clone();
        nudged[item].position[axis] -= Length::from_ticks(1);
        assert!(!check(&layout.with_placements(&nudged)).is_valid());
    }
}
