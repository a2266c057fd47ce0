//! Moving, turning, aligning and distributing. Pinned items stay where they are.

use crate::app::assist::grid::step_at_least;
use crate::app::editing::selection::Selection;
use crate::layout::{AXES, Item, Layout, Length, Placement, Rect, Rotation, Target, X, Y};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Low,
    Middle,
    High,
}

fn is_pinned(layout: &Layout, target: Target) -> bool {
    target.item().is_some_and(|index| layout.items[index].pinned)
}

fn bodies(layout: &Layout, selection: &Selection) -> Vec<(Target, Rect)> {
    selection.iter().filter_map(|&target| Some((target, layout.body(target)?))).collect()
}

fn hull(bodies: &[(Target, Rect)]) -> Option<Rect> {
    bodies.iter().map(|(_, body)| *body).reduce(|all, body| all.union(&body))
}

pub fn shift(layout: &mut Layout, target: Target, by: [Length; 2]) {
    match target {
        _ if is_pinned(layout, target) => {}
        Target::Group(_) => {}
        Target::Item(index) => layout.items[index].position = layout.body(target).map(|body| body.moved(by).min),
        Target::Area(kind, index) => {
            let rect = &mut layout.areas_mut(kind)[index].rect;
            *rect = rect.moved(by);
        }
    }
}

fn shift_along(layout: &mut Layout, target: Target, axis: usize, by: Length) {
    shift(layout, target, AXES.map(|s| if s == axis { by } else { Length::ZERO }));
}

/// Turns the selection as one group about its centre.
pub fn turn(layout: &mut Layout, selection: &Selection, by: Rotation) {
    let movable: Selection = selection.iter().copied().filter(|&target| !is_pinned(layout, target)).collect();
    let placed = bodies(layout, &movable);
    // Twice the centre, which keeps it exact.
    let pivot = hull(&placed).map_or([Length::ZERO; 2], |all| AXES.map(|s| all.min[s] + all.max[s]));
    let quarter = |[x, y]: [Length; 2]| [(pivot[X] + pivot[Y]) / 2 - y, (pivot[Y] - pivot[X]) / 2 + x];
    for index in movable.iter().filter_map(|target| target.item()) {
        layout.items[index].rotation = layout.items[index].rotation.then(by);
    }
    for (target, body) in placed {
        let turned = (0..by as usize).fold(body, |body, _| Rect::spanning(quarter(body.min), quarter(body.max)));
        match target {
            Target::Item(index) => layout.items[index].position = Some(turned.min),
            Target::Area(kind, index) => layout.areas_mut(kind)[index].rect = turned,
            Target::Group(_) => {}
        }
    }
}

/// About the selection's centre. A machine has no mirror image, so one whose front would change sides turns round.
pub fn mirror(layout: &mut Layout, selection: &Selection, axis: usize) {
    let movable: Selection = selection.iter().copied().filter(|&target| !is_pinned(layout, target)).collect();
    let placed = bodies(layout, &movable);
    let Some(all) = hull(&placed) else { return };
    for (target, body) in placed {
        shift_along(layout, target, axis, all.min[axis] + all.max[axis] - body.min[axis] - body.max[axis]);
        if let Some(item) = target.item().map(|index| &mut layout.items[index])
            && item.front().turned(item.rotation).axis == axis
        {
            item.rotation = item.rotation.then(Rotation::R180);
        }
    }
}

/// Each faces as the other did, with the middle of its front, clearance included, where the other's was.
pub fn swap(layout: &mut Layout, selection: &Selection) -> Result<(), String> {
    let is_free = |&item: &usize| layout.items[item].position.is_some() && !layout.items[item].pinned;
    let [first, second] = selection.iter().filter_map(|it| it.item()).filter(is_free).collect::<Vec<_>>()[..] else {
        return Err("select two items that are placed and not pinned".to_owned());
    };
    let in_place_of = |index: usize, other: &Item| {
        let (item, front) = (&layout.items[index], other.front().turned(other.rotation));
        let rotation = item.rotation_facing(front);
        let footprint = item.footprint.turned(rotation);
        let mut position = AXES.map(|s| other.body().unwrap_or_default().centre()[s] - footprint.size[s] / 2);
        position[front.axis] = front.edge(&other.envelope()?) - front.edge(&footprint.envelope([Length::ZERO; 2]));
        Some(Placement { item: index, position, rotation })
    };
    let swapped = [in_place_of(first, &layout.items[second]), in_place_of(second, &layout.items[first])];
    layout.place(&Vec::from_iter(swapped.into_iter().flatten()));
    Ok(())
}

/// Lines bodies up with the selection's edge, or with its pinned members if it has any.
pub fn align(layout: &mut Layout, selection: &Selection, axis: usize, anchor: Anchor) {
    let placed = bodies(layout, selection);
    let pins: Vec<_> = placed.iter().copied().filter(|&(target, _)| is_pinned(layout, target)).collect();
    let Some(reference) = hull(&pins).or(hull(&placed)) else { return };
    let line = |rect: &Rect| match anchor {
        Anchor::Low => rect.min[axis],
        Anchor::Middle => (rect.min[axis] + rect.max[axis]) / 2,
        Anchor::High => rect.max[axis],
    };
    for (target, body) in placed {
        shift_along(layout, target, axis, line(&reference) - line(&body));
    }
}

/// Evens out the gaps between the two outermost bodies.
pub fn distribute(layout: &mut Layout, selection: &Selection, axis: usize) {
    let mut placed = bodies(layout, selection);
    placed.sort_by_key(|(_, body)| body.min[axis] + body.max[axis]);
    let [(_, first), inner @ .., (_, last)] = placed.as_slice() else { return };
    let spare = last.min[axis] - first.max[axis] - inner.iter().map(|(_, body)| body.size()[axis]).sum();
    // Thirds would give every later solve a needlessly fine grid.
    let grain = step_at_least(layout.unit, spare.abs() / 5000);
    let mut filled = first.max[axis];
    for (gaps, (target, body)) in (1..).zip(inner) {
        let start = filled + (spare * gaps / (inner.len() as i128 + 1)).rounded_to(grain);
        shift_along(layout, *target, axis, start - body.min[axis]);
        filled += body.size()[axis];
    }
}
