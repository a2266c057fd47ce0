//! Layouts for tests, and a brute-force optimum that shares no code with the solvers.

pub mod halls;
pub mod plans;

use crate::layout::{Area, AreaKind, Footprint, Item, Layout, Length, Rect, Rotation, Unit, check};
use crate::problem::ClearanceRule;

pub fn units(count: i64) -> Length {
    Unit::None.one() * i128::from(count)
}

/// A version 1 document from the rest of its fields.
pub fn document(fields: &str) -> Layout {
    crate::files::document::read(&format!("{{\"version\": 1, {fields}}}")).unwrap()
}

/// Three machines that fill a room. Swapping two costs 60, and saves 20 a year.
pub fn row_of_three() -> Layout {
    document(
        r#""unit": "m", "room": {"width": 6, "height": 2}, "items": [
        {"name": "A", "width": 2, "height": 2, "x": 0, "y": 0, "move_cost": 30},
        {"name": "B", "width": 2, "height": 2, "x": 2, "y": 0, "move_cost": 30},
        {"name": "C", "width": 2, "height": 2, "x": 4, "y": 0, "move_cost": 30}],
        "flows": [{"from": "A", "to": "C", "amount": 10}],
        "costs": {"periods_a_year": 1, "metres_an_hour": 1, "hourly_rate": 1, "currency": "EUR"}"#,
    )
}

/// A narrow room with small whole sizes, and sometimes pins, obstacles, zones and a height.
pub fn random_room(seed: u64, items: usize, turning: bool) -> Layout {
    let mut random = fastrand::Rng::with_seed(seed);
    let width = random.i64(6..10);
    let mut layout = Layout::new(Unit::None, units(width), (random.u8(..4) == 0).then(|| units(random.i64(5..10))));
    for index in 0..items {
        let mut clearances = || [0; 2].map(|_| units(if random.u8(..5) < 2 { random.i64(1..3) } else { 0 }));
        let (low, high) = (clearances(), clearances());
        let size = [0; 2].map(|_| units(random.i64(1..4)));
        let mut item = Item::new(format!("B{index}"), Footprint { size, low, high });
        item.rotation = Rotation::ALL[random.usize(..4)];
        if index < 2 && random.u8(..4) == 0 {
            let offset = [units(random.i64(0..3)), units(random.i64(0..5))];
            item.position = Some([0, 1].map(|s| item.standing().low[s] + offset[s]));
            item.pinned = true;
        } else if turning {
            item.rotations = Rotation::ALL.into_iter().filter(|_| random.bool()).collect();
        }
        layout.items.push(item);
    }
    for kind in [AreaKind::Obstacle, AreaKind::Zone, AreaKind::Zone] {
        if random.u8(..3) == 0 {
            let corner = [random.i64(-1..width), random.i64(-1..9)].map(units);
            let rect = Rect::at(corner, [random.i64(1..6), random.i64(1..3)].map(units));
            let name = format!("{} {}", kind.noun(), layout.all_areas().count());
            layout.areas_mut(kind).push(Area::new(name, rect));
        }
    }
    layout
}

/// The least height over all whole positions of a room whose lengths are whole; `None` if nothing fits.
pub fn brute_force(layout: &Layout, rule: ClearanceRule, turning: bool) -> Option<Length> {
    let whole = |length: Length| length.steps(units(1)) as i64;
    let limit = layout.room.height.map_or(30, whole);
    let options = |item: &Item| {
        let turns = if turning && !item.rotations.is_empty() { item.rotations.clone() } else { vec![item.rotation] };
        let corners = (0..limit).flat_map(|y| (0..whole(layout.room.width)).map(move |x| [units(x), units(y)]));
        let mut alone = Layout { items: vec![item.clone()], ..layout.clone() };
        let mut standings = Vec::new();
        for corner in corners.filter(|&corner| !item.pinned || item.position == Some(corner)) {
            for &rotation in &turns {
                (alone.items[0].position, alone.items[0].rotation) = (Some(corner), rotation);
                if check(&alone).is_valid() {
                    let [body, envelope] =
                        [alone.items[0].body(), alone.items[0].envelope()].map(|r| r.unwrap().map(whole));
                    standings.push(Standing { body, envelope, pinned: item.pinned });
                }
            }
        }
        standings
    };
    let options: Vec<Vec<Standing>> = layout.items.iter().map(options).collect();
    let fits_under = |&height: &i64| fits(&filtered(&options, |standing| standing.envelope.max[1] <= height), rule);
    (0..=limit).find(fits_under).map(units)
}

#[derive(Clone, Copy)]
struct Standing {
    body: Rect<i64>,
    envelope: Rect<i64>,
    pinned: bool,
}

fn filtered(options: &[Vec<Standing>], keep: impl Fn(&Standing) -> bool) -> Vec<Vec<Standing>> {
    let mut options: Vec<Vec<Standing>> =
        options.iter().map(|list| list.iter().copied().filter(&keep).collect()).collect();
    options.sort_by_key(Vec::len);
    options
}

fn fits(options: &[Vec<Standing>], rule: ClearanceRule) -> bool {
    let Some((first, rest)) = options.split_first() else { return true };
    let compatible = |a: &Standing, b: &Standing| {
        if rule == ClearanceRule::Occlusion || (a.pinned && b.pinned) {
            !a.body.overlaps(&b.envelope) && !b.body.overlaps(&a.envelope)
        } else {
            (0..2).any(|s| !a.body.overlaps_along(&b.envelope, s) && !b.body.overlaps_along(&a.envelope, s))
        }
    };
    first.iter().any(|chosen| fits(&filtered(rest, |other| compatible(chosen, other)), rule))
}
