//! Changing the room's shape. Doors stay in their walls.

use super::arrange;
use crate::app::editing::walls::{self, Corner};
use crate::layout::{AXES, Layout, Length, Outline, Rect, Room, X, Y};

/// An outline's outermost walls move, and the others stay.
pub fn resize(layout: &mut Layout, room: Room) -> Result<(), String> {
    let Some(outline) = &layout.outline else {
        keeping_doors(layout, [Length::ZERO; 2], |layout| layout.room = room);
        return Ok(());
    };
    let height = room.height.ok_or("only a rectangle can be open at the top; choose that shape first")?;
    let (old, new) = (outline.bounds().max, [room.width, height]);
    for s in AXES {
        let inner = outline.corners().iter().map(|corner| corner[s]).filter(|&at| at < old[s]).max();
        if let Some(inner) = inner.filter(|&inner| inner >= new[s]) {
            return Err(format!("another wall stands at {}; move that one first", layout.unit.format(inner)));
        }
    }
    let moved = outline.corners().iter().map(|at| AXES.map(|s| if at[s] == old[s] { new[s] } else { at[s] }));
    reshape(layout, &moved.collect::<Vec<_>>())
}

/// The origin is the room's corner, so all that the room holds shifts when the leftmost or lowest wall does.
pub fn reshape(layout: &mut Layout, corners: &[Corner]) -> Result<(), String> {
    let shift = origin_shift(corners);
    let corners = corners.iter().map(|&corner| Rect::point(corner).moved(shift).min).collect();
    let outline = Outline::new(corners, layout.unit).map_err(|cause| format!("the outline is not a room: {cause}"))?;
    keeping_doors(layout, shift, |layout| {
        let size = outline.bounds().max;
        layout.room = Room { width: size[X], height: Some(size[Y]) };
        layout.outline = (outline.corners().len() > 4).then_some(outline);
        shift_contents(layout, shift);
    });
    Ok(())
}

/// What brings the corner of an outline's bounding box to the origin.
pub fn origin_shift(corners: &[Corner]) -> [Length; 2] {
    AXES.map(|s| -corners.iter().map(|corner| corner[s]).min().unwrap_or_default())
}

fn shift_contents(layout: &mut Layout, by: [Length; 2]) {
    let items = layout.items.iter_mut().filter_map(|item| item.position.as_mut());
    let kept =
        layout.variants.iter_mut().flat_map(|variant| &mut variant.arrangement.placements).map(|it| &mut it.position);
    let noted = layout.annotations.iter_mut().flat_map(|it| it.points_mut());
    for corner in items.chain(kept).chain(noted).chain(layout.backdrop.as_mut().map(|backdrop| &mut backdrop.corner)) {
        *corner = Rect::point(*corner).moved(by).min;
    }
    for aisle in layout.variants.iter_mut().flat_map(|variant| &mut variant.arrangement.aisles) {
        *aisle = aisle.moved(by);
    }
    layout.drawing.iter_mut().for_each(|drawing| drawing.frame = drawing.frame.starting_at(by.map(|by| -by)));
    let areas: Vec<_> = layout.targets().skip(layout.items.len()).collect();
    areas.into_iter().for_each(|area| arrange::shift(layout, area, by));
}

/// A door whose wall has gone moves to the nearest wall that faces the same way.
fn keeping_doors(layout: &mut Layout, shift: [Length; 2], change: impl FnOnce(&mut Layout)) {
    let before = walls::walls(layout);
    change(layout);
    let after = walls::walls(layout);
    for index in 0..layout.doors.len() {
        let door = layout.doors[index].rect;
        let Some(old) = walls::wall_of(&before, &door.moved(shift.map(|by| -by))) else {
            bring_inside(layout, index);
            continue;
        };
        let size = old.door_size(&door);
        let threshold = old.line.moved(shift).clamp(door.centre());
        let alike = after.iter().filter(|wall| wall.side == old.side);
        let beside = |wall: &walls::Wall| wall.line.overlaps_along(&door, wall.along());
        let new = alike.min_by_key(|wall| (!beside(wall), wall.distance(threshold)));
        if let Some(new) = new.filter(|new| !new.line.holds(&old.line.moved(shift).contact(&door).unwrap_or(door))) {
            layout.doors[index].rect = new.door(door.centre(), size);
        }
    }
}

/// Puts a door that lies outside the room into the nearest wall.
pub fn bring_inside(layout: &mut Layout, door: usize) {
    let rect = layout.doors[door].rect;
    if !layout.reaches_inside(&rect)
        && let Some(wall) = walls::nearest(&walls::walls(layout), rect.centre())
    {
        layout.doors[door].rect = wall.door(rect.centre(), wall.door_size(&rect));
    }
}
