//! Drags that change walls and doors.

use crate::app::assist::snap::Pull;
use crate::app::editing::edit::{Edit, origin_shift};
use crate::app::editing::editor::Editor;
use crate::app::editing::walls::{self, Corner, Wall};
use crate::layout::{AXES, Layout, Length, Outline, Rect, Room, Side, Unit};

pub struct WallDrag {
    pub wall: Wall,
    /// Whether only the part between the press and the pointer moves.
    pub recess: bool,
    corners: Vec<Corner>,
    room: Room,
    /// How far the drag has moved everything's coordinates, by moving the room's origin.
    pub shift: [Length; 2],
}

impl WallDrag {
    pub fn new(layout: &Layout, wall: Wall, recess: bool) -> Self {
        Self { wall, recess, corners: walls::corners(layout), room: layout.room, shift: Default::default() }
    }

    /// The points are in the coordinates that the drag began with. Returns what to show by the pointer.
    pub fn update(&mut self, from: Corner, to: Corner, editor: &mut Editor) -> String {
        let (wall, unit) = (self.wall, editor.layout().unit);
        let place = to[wall.side.axis];
        let corners =
            if self.recess { wall.with_recess(&self.corners, from, to) } else { wall.moved_to(&self.corners, place) };
        let passes_far_wall =
            |corner: &Corner| (corner[wall.side.axis] < place) == wall.side.high && corner[wall.side.axis] != place;
        if !self.corners.iter().any(passes_far_wall) || Outline::new(corners.clone(), unit).is_err() {
            return "Walls may not cross".to_owned();
        }
        let widens_strip = self.room.height.is_none() && !self.recess && wall.side == Side::RIGHT;
        let shift = origin_shift(&corners);
        editor.preview(&if widens_strip {
            Edit::Room(Room { width: place, height: None })
        } else {
            Edit::Outline(corners)
        });
        self.shift = if editor.in_gesture() { shift } else { Default::default() };
        match self.recess {
            true => unit.format_size(
                Rect::spanning(wall.line.clamp(from), wall.line.clamp(to))
                    .union(&Rect::point(across(&wall, from, place)))
                    .size(),
            ),
            false => format!(
                "{} {}",
                unit.format((place - wall.place()).abs()),
                if (place > wall.place()) == wall.side.high { "out" } else { "in" }
            ),
        }
    }
}

/// The point opposite another on a wall, at some place on the other axis.
fn across(wall: &Wall, point: Corner, place: Length) -> Corner {
    AXES.map(|s| if s == wall.side.axis { place } else { wall.line.clamp(point)[s] })
}

/// A door drawn along a wall. A very short drag gives the usual one.
pub fn drawn_door(wall: &Wall, [from, to]: [Corner; 2], unit: Unit, pull: Pull) -> Rect {
    let (opening, usual) = (Rect::spanning(wall.line.clamp(from), wall.line.clamp(to)), walls::usual_door(unit));
    match opening.size()[wall.along()] {
        width if width * 3 < usual => on_grid(wall, from, [usual.min(wall.length()); 2], pull),
        width => wall.door(opening.centre(), [width, walls::door_depth(unit, width)]),
    }
}

fn on_grid(wall: &Wall, middle: Corner, size @ [width, _]: [Length; 2], pull: Pull) -> Rect {
    wall.door(middle.map(|at| (at - width / 2).rounded_to(pull.grid) + width / 2), size)
}

/// A door that is being moved clings to the nearest wall, unless it is taken well into the room.
pub struct DoorDrag {
    pub start: Rect,
    walls: Vec<Wall>,
    /// Its width along a wall, and its depth.
    size: [Length; 2],
}

impl DoorDrag {
    pub fn new(layout: &Layout, start: Rect) -> Self {
        let walls = walls::walls(layout);
        Self { size: walls::wall_of(&walls, &start).map_or(start.size(), |wall| wall.door_size(&start)), start, walls }
    }

    pub fn moved(&self, layout: &Layout, by: [Length; 2], pull: Pull) -> Rect {
        let corner = self.start.moved(by).min.map(|at| at.rounded_to(pull.grid));
        let free = Rect::at(corner, self.start.size());
        let clings = |wall: &Wall| {
            layout.parts_outside(&free).next().is_some()
                || (pull.reach.is_positive() && wall.line.gap(&free) < pull.reach * 8)
        };
        let wall = walls::nearest(&self.walls, free.centre()).filter(clings);
        wall.map_or(free, |wall| on_grid(&wall, free.centre(), self.size, pull))
    }
}
