//! Working sides, and the floor that people can walk from the doors.

use super::geometry::reach::{Reach, middle};
use super::{Footprint, Item, Layout, Length, Measure, Rect, Rotation, Side, Y};

/// Where an item is worked at, as at rotation 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// Any one of the sides with the deepest clearance.
    #[default]
    Deepest,
    Side(Side),
    /// Nobody needs to get to it.
    None,
}

/// The floor that can be walked.
#[derive(Clone)]
pub struct Walk {
    pub width: Length,
    reach: Reach<i128>,
}

impl Item {
    /// As the item stands. Reaching any one of them is enough.
    pub fn working_sides(&self) -> impl Iterator<Item = Side> + use<> {
        let (footprint, access, rotation): (Footprint, _, _) = (self.footprint, self.access, self.rotation);
        let deepest = Side::ALL.into_iter().map(|side| side.clearance(&footprint)).max();
        let works = move |side: &Side| match access {
            Access::Deepest => Some(side.clearance(&footprint)) == deepest,
            Access::Side(only) => *side == only,
            Access::None => false,
        };
        Side::ALL.into_iter().filter(works).map(move |side| side.turned(rotation))
    }

    /// The sides at which material may be handed over: the working sides, or all if it needs no access.
    pub fn served_sides(&self) -> impl Iterator<Item = Side> {
        Side::ALL.into_iter().filter(|&side| self.access == Access::None || self.working_sides().any(|it| it == side))
    }

    /// Makes a side, as at rotation 0, the only working side. Where its clearance does that already, nothing is stored.
    pub fn work_from(&mut self, side: Side) {
        if !self.working_sides().eq([side.turned(self.rotation)]) {
            self.access = Access::Side(side);
        }
    }

    /// The working side at rotation 0. Of several, or of none, the bottom counts.
    pub fn front(&self) -> Side {
        let sides: Vec<Side> = self.working_sides().map(|side| side.turned(self.rotation.inverse())).collect();
        sides.first().copied().filter(|_| !sides.contains(&Side::BOTTOM)).unwrap_or(Side::BOTTOM)
    }

    /// The rotation in which its front points this way.
    pub fn rotation_facing(&self, way: Side) -> Rotation {
        Rotation::ALL.into_iter().find(|&rotation| self.front().turned(rotation) == way).unwrap_or_default()
    }
}

impl Layout {
    /// The width that is demanded: none without a door to start from.
    pub fn demanded_walkway(&self) -> Option<Length> {
        self.walkway.filter(|_| !self.doors.is_empty())
    }

    /// Transport is walked from when there is a walkway until there is none. Another width leaves the measure alone.
    pub fn set_walkway(&mut self, width: Option<Length>) {
        self.measure = match (self.measure, self.walkway, width) {
            (Measure::Direct, None, Some(_)) => Measure::Walked,
            (Measure::Walked, _, None) => Measure::Direct,
            (measure, ..) => measure,
        };
        self.walkway = width;
    }

    /// The part of each door within the room's bounding box. People start from its middle.
    pub fn door_floors(&self, doors: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Rect> {
        let floor = self.whole_floor();
        doors.into_iter().filter_map(move |door| self.doors[door].rect.intersection(&floor))
    }

    /// What people cannot pass through.
    pub fn solids(&self) -> impl Iterator<Item = Rect> {
        let obstacles = self.obstacles.iter().map(|obstacle| obstacle.rect);
        self.items.iter().filter_map(Item::body).chain(obstacles).chain(self.outside().iter().copied())
    }
}

impl Walk {
    pub fn of(layout: &Layout) -> Option<Self> {
        layout.demanded_walkway().map(|width| Self::with_width(layout, width))
    }

    pub fn with_width(layout: &Layout, width: Length) -> Self {
        Self::starting_at(layout, width, layout.door_floors(0..layout.doors.len()))
    }

    /// From the doors, or all the floor if there is none.
    pub fn wherever_flows_go(layout: &Layout, width: Length) -> Self {
        let mut walk = Self::with_width(layout, width);
        if layout.doors.is_empty() {
            walk.reach.start_everywhere();
        }
        walk
    }

    /// From wherever the square touches the middle of one of the `starts`.
    pub fn starting_at(layout: &Layout, width: Length, starts: impl Iterator<Item = Rect>) -> Self {
        let ticks = |rect: Rect| rect.map(Length::ticks);
        let mut walls = layout.floor().max;
        if layout.room.height.is_none() {
            // People can pass above everything in an open strip.
            walls[Y] += width * 2;
        }
        let starts = starts.map(|floor| middle(&ticks(floor)));
        let mut reach = Reach::default();
        reach.survey(width.ticks(), walls.map(Length::ticks), layout.solids().map(ticks), starts);
        Self { width, reach }
    }

    /// Leaves only these doors to start from. Returns whether that changes the floor that can be walked.
    pub fn start_from(&mut self, layout: &Layout, doors: &[usize]) -> bool {
        self.start_at(layout.door_floors(doors.iter().copied()))
    }

    /// The same for the middles of any places.
    pub fn start_at(&mut self, starts: impl Iterator<Item = Rect>) -> bool {
        self.reach.start_from(starts.map(|start| middle(&start.map(Length::ticks))))
    }

    /// Whether people can touch the middle of an edge, or a point.
    pub fn touches(&self, edge: &Rect) -> bool {
        self.reach.touches(middle(&edge.map(Length::ticks)))
    }

    /// Also true of an item that is not placed, or has no working side.
    pub fn reaches(&self, item: &Item) -> bool {
        let Some(body) = item.body().filter(|_| item.access != Access::None) else { return true };
        item.working_sides().any(|side| self.touches(&side.of(&body)))
    }

    /// Where the bottom-left corner of the walking square can be, edges included. The rectangles may be flat.
    pub fn corner_places(&self) -> impl Iterator<Item = Rect> {
        // An odd end stands for an open stretch, whose two ends are free as well.
        let halved = |cell: Rect<i128>| Rect { min: cell.min.map(|at| at / 2), max: cell.max.map(|at| (at + 1) / 2) };
        self.reach.reached_cells().map(move |cell| halved(cell).map(Length::from_ticks))
    }

    /// Overlapping rectangles that together cover all that the square can sweep.
    pub fn floor(&self) -> impl Iterator<Item = Rect> {
        self.corner_places().map(|places| Rect { min: places.min, max: places.max.map(|at| at + self.width) })
    }
}
