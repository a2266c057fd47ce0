//! The room's walls one by one: new shapes made from them, and doors that stand against them.

use crate::layout::{AXES, Layout, Length, Rect, Side, Unit, X, Y};

pub type Corner = [Length; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wall {
    /// It runs from the corner of this index to the next.
    pub index: usize,
    /// A flat rectangle.
    pub line: Rect,
    /// A left wall has the floor on its right.
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Rectangle,
    L,
    T,
    U,
}

/// An open strip counts as high as what it holds, and at least a third of its width.
pub fn corners(layout: &Layout) -> Vec<Corner> {
    match &layout.outline {
        Some(outline) => outline.corners().to_vec(),
        None => Shape::Rectangle.corners(size(layout), Length::from_ticks(1)),
    }
}

pub fn size(layout: &Layout) -> [Length; 2] {
    let width = layout.room.width;
    [width, layout.room.height.unwrap_or_else(|| layout.floor().max[Y].max(width / 3))]
}

/// An open strip has no top wall.
pub fn walls(layout: &Layout) -> Vec<Wall> {
    let corners = corners(layout);
    let next = |index: usize| corners[(index + 1) % corners.len()];
    // From the lowest of the leftmost corners, a counter-clockwise tour sets off to the right.
    let lowest = (0..corners.len()).min_by_key(|&index| corners[index]).unwrap_or(0);
    let counter_clockwise = next(lowest)[Y] == corners[lowest][Y];
    let wall = |(index, &from): (usize, &Corner)| {
        let to = next(index);
        let (axis, high) = if from[X] == to[X] { (X, to[Y] > from[Y]) } else { (Y, to[X] < from[X]) };
        Wall { index, line: Rect::spanning(from, to), side: Side { axis, high: high == counter_clockwise } }
    };
    corners.iter().enumerate().map(wall).filter(|wall| wall.side != Side::TOP || layout.room.height.is_some()).collect()
}

pub fn nearest(walls: &[Wall], point: Corner) -> Option<Wall> {
    walls.iter().copied().min_by_key(|wall| wall.distance(point))
}

/// The wall that a door opens in: the one that it shares the longest stretch with.
pub fn wall_of(walls: &[Wall], door: &Rect) -> Option<Wall> {
    let shared = |wall: &Wall| Some((wall.line.contact(door)?.size()[wall.along()], *wall));
    let touched = walls.iter().filter_map(shared).filter(|(length, _)| length.is_positive());
    touched.max_by_key(|&(length, _)| length).map(|(_, wall)| wall)
}

/// A door for one person.
pub fn usual_door(unit: Unit) -> Length {
    if unit.is_imperial() { Unit::Ft.one() * 3 } else { Length::METRE }
}

/// Its floor is as deep as one leaf, or as one of two, or else as a usual door's.
pub fn door_depth(unit: Unit, width: Length) -> Length {
    let usual = usual_door(unit);
    [width, width / 2].into_iter().find(|&leaf| leaf * 4 <= usual * 5).unwrap_or(usual)
}

/// A new door in the middle of the longest stretch of wall that is free, or else of the longest wall.
pub fn free_door(layout: &Layout) -> Rect {
    let (walls, width) = (walls(layout), usual_door(layout.unit));
    let on_wall =
        |wall: &Wall| [4, 2, 6, 1, 7].map(|eighth| (wall.length(), wall.door(wall.at(eighth, 8), [width; 2])));
    let is_free = |door: &Rect| !layout.targets().filter_map(|it| layout.body(it)).any(|body| body.overlaps(door));
    let doors = walls.iter().take(40).flat_map(on_wall);
    doors.min_by_key(|&(length, door)| (!is_free(&door), -length)).map(|(_, door)| door).unwrap_or_default()
}

impl Wall {
    /// The axis that it runs along.
    pub fn along(&self) -> usize {
        1 - self.side.axis
    }

    pub fn length(&self) -> Length {
        self.line.size()[self.along()]
    }

    /// Where it stands on the other axis.
    pub fn place(&self) -> Length {
        self.side.edge(&self.line)
    }

    pub fn distance(&self, point: Corner) -> Length {
        let foot = self.line.clamp(point);
        AXES.into_iter().map(|s| (foot[s] - point[s]).abs()).sum()
    }

    fn at(&self, part: i128, whole: i128) -> Corner {
        AXES.map(|s| self.line.min[s] + self.line.size()[s] * part / whole)
    }

    /// The floor of a door in this wall, with its middle as near to a point as the wall's ends allow.
    pub fn door(&self, middle: Corner, [width, depth]: [Length; 2]) -> Rect {
        let (along, across, mut door) = (self.along(), self.side.axis, self.line);
        door.min[along] = (middle[along] - width / 2).min(door.max[along] - width).max(door.min[along]);
        door.max[along] = door.min[along] + width;
        if self.side.high {
            door.min[across] -= depth;
        } else {
            door.max[across] += depth;
        }
        door
    }

    /// A door's width along this wall, and its depth.
    pub fn door_size(&self, door: &Rect) -> [Length; 2] {
        [self.along(), self.side.axis].map(|s| door.size()[s])
    }

    /// The corners with this wall moved, and its two neighbours stretched to follow.
    pub fn moved_to(&self, corners: &[Corner], place: Length) -> Vec<Corner> {
        let mut moved = corners.to_vec();
        for end in [self.index, (self.index + 1) % corners.len()] {
            moved[end][self.side.axis] = place;
        }
        moved
    }

    /// The corners with the wall at this one's right or upper end moved, so that this one gets a length.
    pub fn with_length(&self, corners: &[Corner], length: Length) -> Vec<Corner> {
        let (count, along, mut moved) = (corners.len(), self.along(), corners.to_vec());
        let far_wall = if corners[self.index] == self.line.max { self.index + count - 1 } else { self.index + 1 };
        for end in [far_wall, far_wall + 1] {
            moved[end % count][along] = self.line.min[along] + length;
        }
        moved
    }

    /// The corners with the stretch between two points pushed in or out, as far as the second of them.
    pub fn with_recess(&self, corners: &[Corner], from: Corner, to: Corner) -> Vec<Corner> {
        let (first, last) = (corners[self.index], corners[(self.index + 1) % corners.len()]);
        let mut ends = [from, to].map(|point| self.line.clamp(point));
        ends.sort_by_key(|end| (end[self.along()] - first[self.along()]).abs());
        let pushed = ends.map(|end| AXES.map(|s| if s == self.side.axis { to[s] } else { end[s] }));
        let mut new = corners.to_vec();
        new.splice(self.index + 1..self.index + 1, [ends[0], pushed[0], pushed[1], ends[1]]);
        // A recess that reaches a corner takes the corner with it.
        new.retain(|corner| ![first, last].contains(corner) || !ends.contains(corner));
        new
    }
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::Rectangle, Self::L, Self::T, Self::U];

    pub fn title(self) -> &'static str {
        ["Rectangle", "L shape", "T shape", "U shape"][self as usize]
    }

    /// The inner walls stand at thirds of the size, rounded to a step.
    pub fn corners(self, size: [Length; 2], step: Length) -> Vec<Corner> {
        let thirds: &[[i128; 2]] = match self {
            Self::Rectangle => &[[0, 0], [3, 0], [3, 3], [0, 3]],
            Self::L => &[[0, 0], [3, 0], [3, 2], [2, 2], [2, 3], [0, 3]],
            Self::T => &[[0, 0], [3, 0], [3, 2], [2, 2], [2, 3], [1, 3], [1, 2], [0, 2]],
            Self::U => &[[0, 0], [3, 0], [3, 3], [2, 3], [2, 2], [1, 2], [1, 3], [0, 3]],
        };
        let at = |whole: Length, thirds: i128| if thirds == 3 { whole } else { (whole * thirds / 3).rounded_to(step) };
        thirds.iter().map(|corner| AXES.map(|s| at(size[s], corner[s]))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::Outline;
    use crate::testing::units;

    fn room(corners: Vec<Corner>) -> Layout {
        let outline = Outline::new(corners, Unit::None).unwrap();
        let [width, height] = outline.bounds().max;
        Layout { outline: Some(outline), ..Layout::new(Unit::None, width, Some(height)) }
    }

    #[test]
    fn doors_open_inwards_whichever_way_round_the_corners_go() {
        let mut corners = Shape::U.corners([units(12), units(9)], units(1));
        for _ in 0..2 {
            corners.reverse();
            let layout = room(corners.clone());
            let walls = walls(&layout);
            for wall in &walls {
                let door = wall.door([units(50); 2], [units(2), units(1)]);
                assert!(layout.parts_outside(&door).next().is_none());
                assert_eq!(wall_of(&walls, &door), Some(*wall));
            }
        }
    }

    #[test]
    fn a_recess_at_the_end_of_a_wall_cuts_the_corner_off() {
        let layout = Layout::new(Unit::None, units(12), Some(units(9)));
        let top = walls(&layout)[2];
        let recessed =
            |from: [i64; 2], to: [i64; 2]| top.with_recess(&corners(&layout), from.map(units), to.map(units));
        assert_eq!(recessed([8, 9], [14, 6]), Shape::L.corners([units(12), units(9)], units(1)));
        assert_eq!(recessed([4, 9], [8, 6]), Shape::U.corners([units(12), units(9)], units(1)));
    }
}
