use super::*;
use crate::layout::{Measure, check};
use crate::stop::Stop;
use crate::testing::{document, units};

fn shop() -> Layout {
    document(
        r#""room": {"width": 10, "height": 6, "walkway": 1},
        "items": [{"name": "Spare", "width": 1, "height": 1},
            {"name": "Saw", "width": 2, "height": 1, "x": 8, "y": 0, "access": "top", "wall": "top"},
            {"name": "Bin", "width": 1, "height": 1, "x": 2, "y": 3, "in": [0, 1]}],
        "doors": [{"name": "Gate", "x": 0, "y": 0, "width": 1, "height": 1}],
        "flows": [{"from": "Gate", "to": "Saw", "amount": 1}, {"from": "Gate", "to": "Saw", "amount": 3},
            {"from": "Saw", "to": "Bin", "amount": 1}],
        "distances": [{"between": ["Saw", "Bin"], "at_most": 2}, {"between": ["Saw", "Gate"], "at_least": 2}]"#,
    )
}

#[test]
fn a_scene_holds_what_is_placed_with_its_fronts_ports_and_faults() {
    let layout = shop();
    let scene = Scene::of(&layout, &check(&layout), &layout.ways());
    let [saw, bin] = &scene.machines[..] else { panic!("two items are placed") };
    assert!(saw.front_bars().eq([[17, 19].map(|halves| [units(halves) / 2, units(1)])]));
    assert_eq!((bin.item, bin.fronts.len(), bin.ports[0].1), (2, 0, [2, 4].map(units)));
    assert!(scene.faults.iter().map(|fault| fault.spot).eq([Spot::Edge, Spot::Between]));
    let gaps = scene.rules.iter().filter(|ruling| matches!(ruling.mark, RuleMark::Gap { .. }));
    assert!(gaps.map(|ruling| ruling.is_broken).eq([true, false]));
}

#[test]
fn a_flow_is_a_route_where_the_ways_know_one_and_else_an_arrow() {
    let mut layout = shop();
    let direct = Traffic::of(&layout, &layout.ways());
    assert!(direct.routes.is_empty() && direct.arrows.iter().map(|arrow| arrow.weight).eq([1.0, 0.25]));
    assert_eq!(direct.arrows[1].ends[1], [2.0, 4.0], "an arrow ends on an in point");

    let walked = Ways::traced(&layout, Measure::Walked, &Stop::default());
    let flow = &mut layout.flows[2];
    std::mem::swap(&mut flow.from, &mut flow.to);
    let traffic = Traffic::of(&layout, &walked);
    assert_eq!((traffic.routes.len(), traffic.arrows.len()), (1, 1));
}
