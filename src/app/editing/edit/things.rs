//! Changing one thing's name, size and points.

use super::copies::unique_name;
use crate::app::editing::selection::Selection;
use crate::layout::{AXES, Footprint, Item, Layout, Length, Port, Rect, Rotation, Target};

pub fn rename(layout: &mut Layout, target: Target, name: &str) {
    match target {
        Target::Area(..) | Target::Group(_) => name.clone_into(layout.name_mut(target)),
        Target::Item(index) if layout.items[index].name != name => {
            let name = unique_name(name, &layout.items.iter().map(|item| item.name.clone()).collect());
            let item = &mut layout.items[index];
            (item.color, item.name) = (Some(item.tint()), name);
        }
        Target::Item(_) => {}
    }
}

/// Changes the footprint as the item stands.
pub fn restand(item: &mut Item, change: impl FnOnce(&mut Footprint)) {
    let (mut standing, old) = (item.standing(), item.footprint.size);
    change(&mut standing);
    item.footprint = standing.turned(item.rotation.inverse());
    let new = item.footprint.size;
    for point in item.ports.iter_mut().flatten() {
        *point = AXES.map(|s| follow_size(point[s], old[s], new[s]));
    }
}

/// A point on an edge or in the middle stays there, and none falls off the body.
fn follow_size(at: Length, old: Length, new: Length) -> Length {
    match at {
        _ if at >= old => at + new - old,
        _ if at == old / 2 => new / 2,
        _ => at.min(new),
    }
}

pub fn reshape(layout: &mut Layout, selection: &Selection, change: impl Fn(&mut Rect)) {
    for &target in selection {
        match target {
            Target::Area(kind, index) => change(&mut layout.areas_mut(kind)[index].rect),
            Target::Group(_) => {}
            Target::Item(index) => {
                let item = &mut layout.items[index];
                let mut body = item.standing().body(item.position.unwrap_or_default());
                change(&mut body);
                item.position = item.position.and(Some(body.min));
                restand(item, |footprint| footprint.size = body.size());
            }
        }
    }
}

/// `change` sees the point from the corner of the body as it stands. The centre needs no point of its own.
pub fn move_port(item: &mut Item, port: Port, change: impl FnOnce(&mut [Length; 2])) {
    let (mut point, size) = (item.port_offset(port), item.standing().size);
    change(&mut point);
    let off_centre = point != size.map(|side| side / 2);
    item.ports[port as usize] = off_centre.then(|| item.rotation.inverse().turn_point(point, size));
}

pub fn allow_rotation(item: &mut Item, rotation: Rotation, allowed: bool) {
    let before = item.allowed_rotations();
    let kept = |other: &Rotation| if *other == rotation { allowed } else { before.contains(other) };
    item.rotations = Rotation::ALL.into_iter().filter(kept).collect();
    if item.rotations == [item.rotation] {
        item.rotations.clear();
    }
}
