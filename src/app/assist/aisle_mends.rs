//! Mends that change the aisles: they clear one that is blocked, or join one to what it does not reach.

use super::mend::{Mend, way_text};
use crate::app::editing::edit::{Edit, unused_name};
use crate::layout::rules::Severance;
use crate::layout::{AXES, Area, AreaKind, Finding, Haul, Layout, Length, Measure, Paths, Rect, Target, check};
use crate::stop::Stop;
use std::collections::HashSet;

/// How many changes are put to the checker.
const MOST_TRIED: usize = 40;

/// Gives an aisle another rectangle, or with the index past the last, adds one.
struct Change {
    aisle: usize,
    rect: Rect,
    description: String,
}

/// Moves the aisle aside, or else narrows it, or else ends it before what blocks it.
pub fn clear(layout: &Layout, finding: &Finding, stop: &Stop) -> Option<Mend> {
    let aisle = finding.subject?.index();
    let Area { name, rect, .. } = &layout.aisles[aisle];
    let (along, across) = (rect.lengthwise(), 1 - rect.lengthwise());
    let blocked = finding.areas.iter().copied().reduce(|all, area| all.union(&area))?;
    let solids = layout.obstacles.iter().map(|it| it.rect).filter(|it| it.overlaps(rect));
    let solid = solids.fold(blocked, |all, it| all.union(&it));
    let mut steps = [solid.max[across] - rect.min[across], solid.min[across] - rect.max[across]];
    steps.sort_by_key(|step| step.abs());
    let moved = steps.map(|step| {
        let by = AXES.map(|s| if s == across { step } else { Length::ZERO });
        Change { aisle, rect: rect.moved(by), description: format!("Move {name} {}", way_text(layout, by)) }
    });
    // What is left of it on the side that has more.
    let cut = |axis: usize, verb: &str| {
        let mut parts = [*rect; 2];
        parts[0].max[axis] = blocked.min[axis];
        parts[1].min[axis] = blocked.max[axis];
        let part = parts.into_iter().max_by_key(|part| part.size()[axis])?;
        let description = format!("{verb} {name} to {}", layout.unit.format(part.size()[axis]));
        (part.width() * 2 > rect.width()).then_some(Change { aisle, rect: part, description })
    };
    let changes = moved.into_iter().chain(cut(across, "Narrow")).chain(cut(along, "Shorten"));
    first_sound(layout, changes, |trial| is_clear(trial, &trial.aisles[aisle].rect), stop)
}

/// Lengthens an aisle, or else adds one, with the least new floor.
pub fn join(layout: &Layout, ends: [Target; 2], severance: Severance, stop: &Stop) -> Option<Mend> {
    let stranded = severance.end();
    let aisles = (0..layout.aisles.len()).map(|aisle| Target::Area(AreaKind::Aisle, aisle));
    let goals: Vec<Target> = stranded.map_or(aisles.collect(), |end| vec![end]);
    let mut changes: Vec<((bool, Length), Change)> = Vec::new();
    for (aisle, goal) in (0..layout.aisles.len()).flat_map(|aisle| goals.iter().map(move |&goal| (aisle, goal))) {
        let (own, other) = (&layout.aisles[aisle], layout.body(goal)?);
        if own.rect.junction(&other).is_some() || stop.requested() {
            continue;
        }
        let rect = stretched(layout, own.rect, &other, own.rect.lengthwise());
        let added = (rect.size()[rect.lengthwise()] - own.rect.size()[rect.lengthwise()]).abs();
        if added.is_positive() && (goal.item().is_some() || rect.junction(&other).is_some()) {
            let description = format!("Lengthen {} to {}", own.name, layout.name(goal));
            changes.push(((false, added), Change { aisle, rect, description }));
        }
        if let Some(rect) = link(layout, &own.rect, &other).filter(|_| goal.item().is_none()) {
            let description = format!("Add an aisle from {} to {}", own.name, layout.name(goal));
            changes.push((
                (true, rect.size()[rect.lengthwise()]),
                Change { aisle: layout.aisles.len(), rect, description },
            ));
        }
    }
    changes.retain(|(_, change)| is_clear(layout, &change.rect));
    changes.sort_by_key(|&(rank, _)| rank);
    let is_mended = |trial: &Layout| match stranded {
        Some(end) => !trial.landings(end, &trial.hindrances()).is_empty(),
        None => !Paths::of(trial, Measure::Aisles).is_cut_off(Haul { ends, direct: false }),
    };
    first_sound(layout, changes.into_iter().map(|(_, change)| change), is_mended, stop)
}

fn is_clear(layout: &Layout, rect: &Rect) -> bool {
    layout.parts_outside(rect).next().is_none() && !layout.obstacles.iter().any(|it| it.rect.overlaps(rect))
}

/// Along an axis, over all of another rectangle that is in the room.
fn stretched(layout: &Layout, mut rect: Rect, over: &Rect, axis: usize) -> Rect {
    let over = over.contact(&layout.whole_floor()).unwrap_or(*over);
    rect.min[axis] = rect.min[axis].min(over.min[axis]);
    rect.max[axis] = rect.max[axis].max(over.max[axis]);
    rect
}

/// A lane as wide as an aisle that leaves it sideways for a door or another aisle, over free floor.
fn link(layout: &Layout, aisle: &Rect, goal: &Rect) -> Option<Rect> {
    let (along, width) = (aisle.lengthwise(), aisle.width());
    let taken: Vec<Rect> = layout.items.iter().filter_map(|item| item.envelope()).collect();
    let beside = taken
        .iter()
        .chain(layout.obstacles.iter().map(|it| &it.rect))
        .flat_map(|it| [it.max[along], it.min[along] - width]);
    let flush = [aisle, goal].into_iter().flat_map(|it| [it.min[along], it.max[along] - width]);
    let lane = |offset: Length| {
        let crossing = Rect::lane(1 - along, offset, width, [aisle.min[1 - along], aisle.max[1 - along]]);
        stretched(layout, crossing, goal, 1 - along)
    };
    let joins = |lane: &Rect| lane.junction(aisle).is_some() && lane.junction(goal).is_some();
    let is_free = |lane: &Rect| !taken.iter().any(|it| it.overlaps(lane)) && is_clear(layout, lane);
    [goal.centre()[along] - width / 2].into_iter().chain(flush).chain(beside).map(lane).filter(joins).find(is_free)
}

/// The first change that mends the fault and breaks no other rule.
fn first_sound(
    layout: &Layout,
    changes: impl Iterator<Item = Change>,
    is_mended: impl Fn(&Layout) -> bool,
    stop: &Stop,
) -> Option<Mend> {
    let faults = |layout: &Layout| -> HashSet<_> {
        check(layout).violations.iter().map(|finding| (finding.kind.key(), finding.subject, finding.other)).collect()
    };
    let before = faults(layout);
    changes.take(MOST_TRIED).take_while(|_| !stop.requested()).find_map(|Change { aisle, rect, description }| {
        let mut trial = layout.clone();
        match trial.aisles.get_mut(aisle) {
            Some(aisle) => aisle.rect = rect,
            None => trial.aisles.push(Area::drawn(AreaKind::Aisle, unused_name(layout, "Aisle"), rect)),
        }
        let is_sound = is_mended(&trial) && faults(&trial).is_subset(&before);
        is_sound.then(|| Mend { edit: Edit::Aisles(description.clone(), trial.aisles), description })
    })
}

#[cfg(test)]
mod tests {
    use super::super::mend::Adviser;
    use super::*;
    use crate::testing::document;

    #[test]
    fn each_fault_of_an_aisle_is_explained_and_mended() {
        let fields = r#""measure": "aisles", "room": {"width": 20, "height": 14}, "items": [
            {"name": "Saw", "width": 2, "height": 2, "x": 4, "y": 0, "access": "top", "rotations": [0, 180]},
            {"name": "Mill", "width": 2, "height": 2, "x": 4, "y": 12, "access": "bottom", "pinned": true},
            {"name": "Rack", "width": 2, "height": 3, "x": 8, "y": 0},
            {"name": "Bin", "width": 1, "height": 1, "x": 18, "y": 0}],
            "doors": [{"name": "Gate", "x": 0, "y": 3, "width": 1, "height": 2}],
            "obstacles": [{"name": "Post", "x": 17, "y": 12, "width": 1, "height": 1},
                {"name": "Office", "x": 3, "y": 6, "width": 4, "height": 2}],
            "aisles": [{"name": "Low", "x": 0, "y": 3, "width": 14, "height": 2},
                {"name": "High", "x": 2, "y": 9, "width": 12, "height": 2},
                {"name": "Cross", "x": 12, "y": 3, "width": 2, "height": 8}],
            "flows": [{"from": "Gate", "to": "Saw", "amount": 1}, {"from": "Saw", "to": "Mill", "amount": 1}]"#;
        assert_eq!(check(&document(fields)).violations, []);
        let post = r#""x": 17, "y": 12"#;
        for (old, new, cause, remedy) in [
            (post, r#""x": 8, "y": 10.5"#, "High is blocked by Post", "Move High down by 0.5"),
            (post, r#""x": 8, "y": 4.5"#, "Low is blocked by Post", "Narrow Low to 1.5"),
            (r#""y": 3, "width": 14"#, r#""y": 3, "width": 21"#, "Low runs through a wall", "Shorten Low to 20"),
            (r#""access": "top""#, r#""access": "bottom""#, "Saw faces no aisle", "Turn Saw round"),
            (r#""x": 4, "y": 0"#, r#""x": 15, "y": 0"#, "Saw faces no aisle", "Move Saw left by 3"),
            (
                r#""x": 18, "y": 0"#,
                r#""x": 5.5, "y": 2"#,
                "Bin is in the way between Saw and Low",
                "Move Saw left by 0.5",
            ),
            (r#""x": 4, "y": 12"#, r#""x": 14.5, "y": 12"#, "Mill faces no aisle", "Lengthen Low to Mill"),
            (r#""width": 2, "height": 8"#, r#""width": 2, "height": 5"#, "are not joined", "Lengthen Cross to High"),
            (
                r#""x": 12, "y": 3, "width": 2, "height": 8"#,
                r#""x": 16, "y": 6, "width": 3, "height": 2"#,
                "are not joined",
                "Add an aisle from Low to High",
            ),
            (
                r#""x": 0, "y": 3, "width": 14"#,
                r#""x": 2, "y": 3, "width": 12"#,
                "no aisle meets Gate",
                "Lengthen Low to Gate",
            ),
        ] {
            let mut layout = document(&fields.replace(old, new));
            let finding = check(&layout).violations[0].clone();
            assert!(finding.describe(&layout).contains(cause), "{}", finding.describe(&layout));
            let mend = Adviser::new(&layout).advise(&finding, &Stop::default()).mend.unwrap();
            mend.edit.apply(&mut layout, &mut Default::default()).unwrap();
            assert_eq!((mend.description.as_str(), check(&layout).violations), (remedy, Vec::new()));
        }
    }
}
