use super::*;
use crate::layout::{Area, Port, Target, Unit};
use crate::testing::plans::{Rules, random_plan};
use crate::testing::{document, units};
use std::collections::{HashMap, HashSet, VecDeque};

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
    assert_eq!((ways.cost(), ways.cut_off().count()), (None, 1));
    assert!(ways.stretches.iter().all(|(_, load)| load.to_string() == "3"), "both ways share one route");
}

/// A breadth-first search over quarter steps, which knows nothing of cells.
fn length_on_a_fine_grid(layout: &Layout, ends: [Target; 2]) -> Option<Length> {
    let (step, half) = (units(1) / 4, layout.walkway? / 2);
    let square = |at: [i128; 2]| Rect::point(at.map(|count| step * count)).grown(half);
    let is_free =
        |at: &[i128; 2]| layout.floor().holds(&square(*at)) && !layout.solids().any(|it| it.overlaps(&square(*at)));
    let all = (0..48).flat_map(|x| (0..48).map(move |y| [x, y]));
    let free: HashSet<[i128; 2]> = all.filter(is_free).collect();
    let touching = |points: Vec<Point>| {
        let touches = move |at: &[i128; 2]| points.iter().any(|&point| square(*at).holds(&Rect::point(point)));
        free.iter().copied().filter(touches)
    };
    let flood = |starts: Vec<([i128; 2], Length)>| {
        let (mut lengths, mut open) = (HashMap::new(), VecDeque::from(starts));
        while let Some((at @ [x, y], length)) = open.pop_front() {
            if free.contains(&at) && lengths.get(&at).is_none_or(|&known| length < known) {
                lengths.insert(at, length);
                open.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]].map(|next| (next, length + step)));
            }
        }
        lengths
    };
    let doors = layout.door_floors(0..layout.doors.len()).map(|door| door.centre()).collect();
    let from_doors = flood(touching(doors).map(|at| (at, Length::ZERO)).collect());
    let [starts, goals] = [0, 1].map(|end| {
        let own = layout.port(ends[end], Port::OF_ENDS[end]).unwrap();
        let places = touching(layout.handover_points(ends[end], Port::OF_ENDS[end]));
        let open = places.filter(|at| layout.doors.is_empty() || from_doors.contains_key(at));
        open.map(|at| (at, distance(own, square(at).centre()))).collect::<Vec<_>>()
    });
    let lengths = flood(starts);
    goals.into_iter().filter_map(|(at, leg)| Some(*lengths.get(&at)? + leg)).min()
}

#[test]
fn lengths_agree_with_a_search_on_a_fine_grid_and_with_the_routes_that_are_drawn() {
    let (mut random, mut detours, mut lost) = (fastrand::Rng::with_seed(2), 0, 0);
    for seed in 0..300 {
        let mut layout = random_plan(seed, Rules::Walked);
        let mut point = || [0; 2].map(|_| units(random.i64(0..12)) / 2);
        layout.items.iter_mut().for_each(|item| item.position = Some(point()));
        layout.obstacles.push(Area::new("Post", Rect::at(point(), [units(1) / 2; 2])));
        for way in walked(&layout).iter().filter(|way| !way.share.direct) {
            assert_eq!(way.length(), length_on_a_fine_grid(&layout, way.share.ends()), "seed {seed}");
            let Ok(route) = &way.route else {
                lost += 1;
                continue;
            };
            let points = [&route.ends[..1], &route.turns, &route.ends[1..]].concat();
            assert_eq!(points.windows(2).map(|leg| distance(leg[0], leg[1])).sum::<Length>(), route.length);
            for leg in route.turns.windows(2).map(|leg| Rect::spanning(leg[0], leg[1])) {
                let is_end = |solid: &Rect| route.ends.iter().any(|&end| solid.grown(units(1)).surrounds(end));
                assert!(
                    leg.size().contains(&Length::ZERO) && layout.solids().all(|it| is_end(&it) || !it.overlaps(&leg))
                );
            }
            detours += usize::from(route.length > distance(route.ends[0], route.ends[1]));
        }
    }
    assert!(detours > 100 && lost > 100, "{detours} {lost}");
}

fn walked(layout: &Layout) -> Ways {
    Ways::traced(layout, Measure::Walked, &Stop::default())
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
    assert!(walked(&layout).iter().all(|way| way.route.as_ref().err() == Some(&NoWay::NoWalkway)));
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
