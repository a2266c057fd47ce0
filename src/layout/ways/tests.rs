use super::*;
use crate::layout::{Area, AreaKind, Flow, Unit};
use crate::testing::{document, units};
use std::collections::{HashMap, VecDeque};

#[test]
fn routes_go_round_what_stands_between_and_add_up_where_they_meet() {
    let layout = document(
        r#""room": {"width": 10, "height": 6, "walkway": 1}, "items": [
        {"name": "Saw", "width": 2, "height": 1, "x": 8, "y": 0, "access": "top"},
        {"name": "Shut in", "width": 1, "height": 1, "x": 2, "y": 0, "access": "bottom"}],
        "obstacles": [{"x": 4, "y": 0, "width": 1, "height": 5}],
        "doors": [{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 1}],
        "flows": [{"from": "Door", "to": "Saw", "amount": 2}, {"from": "Saw", "to": "Door", "amount": 1},
                  {"from": "Saw", "to": "Shut in", "amount": 1}]"#,
    );
    let ways = walked(&layout);
    assert_eq!(ways.cost_so_far().decimal(Unit::None), "55.5");
    assert_eq!((ways.cost(), ways.lacking(NoWay::CutOff).count()), (None, 1));
    assert!(ways.stretches.iter().all(|(_, load)| load.to_string() == "3"), "both ways share one route");
}

#[test]
fn lengths_agree_with_a_flood_over_whole_steps() {
    let (mut random, mut detours) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..150 {
        let mut layout = Layout { walkway: Some(units(2)), ..Layout::new(Unit::None, units(16), Some(units(16))) };
        let mut rect = || Rect::at([0; 2].map(|_| random.i64(0..15)), [0; 2].map(|_| random.i64(1..6)));
        let solids = [0; 6].map(|_| rect());
        let [from, to] = [0; 2].map(|_| rect().min.map(|at| at + 1));
        let square = |centre: [i64; 2]| Rect::point(centre).grown(1);
        let is_free =
            |at| Rect::at([0; 2], [16; 2]).holds(&square(at)) && !solids.iter().any(|it| it.overlaps(&square(at)));
        let (mut steps, mut open) = (HashMap::new(), VecDeque::from([(from, 0)]));
        while let Some((at @ [x, y], count)) = open.pop_front() {
            if is_free(at) && !steps.contains_key(&at) {
                steps.insert(at, count);
                open.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]].map(|next| (next, count + 1)));
            }
        }
        let Some(&count) = steps.get(&to) else { continue };
        layout.obstacles = solids.map(|solid| Area::new("", solid.map(units))).into();
        layout.doors = [from, to].map(|at| Area::new("", square(at).map(units))).into();
        let [from, to] = [0, 1].map(|door| Target::Area(AreaKind::Door, door));
        layout.flows = vec![Flow { from, to, amount: Amount::ONE }];
        let route = walked(&layout).ways.remove(0).route.unwrap();
        let points = [&route.ends[..1], &route.turns, &route.ends[1..]].concat();
        let drawn = points.windows(2).map(|leg| distance(leg[0], leg[1])).sum();
        assert_eq!([route.length, drawn], [units(count); 2]);
        detours += usize::from(layout.ways().ways[0].length() < Some(drawn));
    }
    assert!(detours > 3);
}

fn walked(layout: &Layout) -> Ways {
    Ways::of(layout, Measure::Walked, &Stop::default())
}

#[test]
fn ports_turn_with_their_item_areas_count_at_their_centre_and_repeats_add_up() {
    let layout = document(
        r#""room": {"width": 20, "height": 10}, "items": [
        {"name": "Saw", "width": 4, "height": 2, "x": 2, "y": 3, "rotation": 90, "out": [4, 0.5]},
        {"name": "Mill", "width": 3, "height": 1, "x": 10, "y": 0}],
        "zones": [{"name": "Dock", "x": 19, "y": 0, "width": 1, "height": 2}],
        "flows": [{"from": "Saw", "to": "Mill", "amount": 1.5}, {"from": "Mill", "to": "Dock", "amount": 0.5},
                  {"from": "Saw", "to": "Mill", "amount": 0.5}]"#,
    );
    let ways = layout.ways();
    assert!(ways.routes().map(|(_, route)| Unit::None.format(route.length)).eq(["14.5", "8.5"]));
    assert_eq!(ways.cost().unwrap().decimal(Unit::None), "33.25");
    assert_eq!(walked(&layout).lacking(NoWay::NoWalkway).count(), 2);
}

#[test]
fn each_kind_of_end_has_its_own_handover_points() {
    let item = |more: &str| format!(r#""items": [{{"name": "End", "width": 4, "height": 2, "x": 4, "y": 2, {more}}}]"#);
    let area = |list: &str, place: &str| {
        format!(r#""items": [], "{list}": [{{"name": "End", "width": 4, "height": 2, {place}}}]"#)
    };
    for (end, length) in [
        (item(r#""access": "right""#), "13.5"),
        (item(r#""access": "none""#), "5.5"),
        (item(r#""access": "left", "in": [2, 1.5]"#), "8"),
        (area("obstacles", r#""x": 4, "y": 2"#), "5.5"),
        (area("zones", r#""x": 9, "y": 2"#), "10.5"),
    ] {
        let layout = document(&format!(
            r#""room": {{"width": 10, "height": 6, "walkway": 1}}, {end},
            "doors": [{{"name": "Door", "x": 0, "y": 2, "width": 1, "height": 2}}],
            "flows": [{{"from": "Door", "to": "End", "amount": 1}}]"#
        ));
        assert_eq!(walked(&layout).cost().unwrap().decimal(Unit::None), length, "{end}");
    }
}

#[test]
fn thirds_of_a_flow_add_up_exactly() {
    let item = |(name, x)| format!(r#"{{"name": "{name}", "width": 2, "height": 2, "x": {x}, "y": 0}}"#);
    let items = [("S", 0), ("L1", 2), ("L2", 4), ("L3", 6)].map(item).join(",");
    let cost = |from: &str| {
        let layout = crate::testing::document(&format!(
            r#""room": {{"width": 8, "height": 2}}, "items": [{items}],
            "groups": [{{"name": "L", "members": ["L1", "L2", "L3"]}}],
            "flows": [{{"from": "{from}", "to": "L", "amount": 10}}]"#
        ));
        layout.ways().cost().unwrap().decimal(layout.unit)
    };
    assert_eq!([cost("S"), cost("L1"), cost("L")], ["40", "20", "17.777777777777778"]);
}
