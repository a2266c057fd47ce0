//! The room and what stands in it.

use super::geometry::rect_set::hull;
use super::{
    Access, Backdrop, DistanceRule, Drawing, Flow, Footprint, Group, Length, Outline, Rect, Rotation, Side, Unit,
    Variant, Y,
};
use serde::{Deserialize, Serialize};

/// Calm colours for items. None is red, which is kept for broken rules.
pub const TINTS: [(&str, [u8; 3]); 7] = [
    ("Blue", [66, 133, 214]),
    ("Teal", [32, 158, 150]),
    ("Amber", [214, 158, 46]),
    ("Violet", [139, 112, 209]),
    ("Green", [104, 163, 74]),
    ("Sky", [72, 174, 222]),
    ("Slate", [112, 130, 160]),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub unit: Unit,
    pub room: Room,
    /// Its bounding box is the room.
    pub outline: Option<Outline>,
    /// The width of the square that must get from a door to every item.
    pub walkway: Option<Length>,
    pub items: Vec<Item>,
    pub obstacles: Vec<Area>,
    pub zones: Vec<Area>,
    pub doors: Vec<Area>,
    pub regions: Vec<Area>,
    pub groups: Vec<Group>,
    pub flows: Vec<Flow>,
    pub distances: Vec<DistanceRule>,
    pub variants: Vec<Variant>,
    pub backdrop: Option<Backdrop>,
    pub drawing: Option<Drawing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub width: Length,
    /// Without a height the room is an open strip.
    pub height: Option<Length>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    /// At rotation 0.
    pub footprint: Footprint,
    /// The bottom-left corner of the body as it stands, once it is placed.
    pub position: Option<[Length; 2]>,
    pub rotation: Rotation,
    /// What a solver may choose, in rising order. Empty means the present rotation alone.
    pub rotations: Vec<Rotation>,
    pub pinned: bool,
    pub color: Option<[u8; 3]>,
    /// The in and out points, from the body's corner at rotation 0. Without one, the centre counts.
    pub ports: [Option<[Length; 2]>; 2],
    pub access: Access,
    /// The side, at rotation 0, whose edge of the envelope must lie on a wall.
    pub wall: Option<Side>,
    /// The region that its body must lie in.
    pub within: Option<usize>,
    /// The floor at its working side is shared with no other such item.
    pub own_front: bool,
}

/// An obstacle, a zone, a door or a region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    pub name: String,
    pub rect: Rect,
    /// Of a zone: not even a clearance may lie in it.
    pub strict: bool,
    /// Of a door: it must lead to every item by itself.
    pub exit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum AreaKind {
    /// A fixed body: it keeps out bodies and clearances.
    Obstacle,
    /// A fixed clearance: it keeps out bodies only.
    Zone,
    /// A zone where people come in.
    Door,
    /// It keeps nothing out. Items can be bound to it.
    Region,
}

/// Each keeps out all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeepsOut {
    Nothing,
    Bodies,
    Envelopes,
    /// People too.
    Everything,
}

/// One thing in a layout, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Target {
    Item(usize),
    Area(AreaKind, usize),
    /// It stands for its members at an end of a flow or a distance rule. It is never in a selection.
    Group(usize),
}

/// Where one item stands in a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub item: usize,
    pub position: [Length; 2],
    pub rotation: Rotation,
}

impl AreaKind {
    pub const ALL: [Self; 4] = [Self::Obstacle, Self::Zone, Self::Door, Self::Region];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Obstacle => "obstacle",
            Self::Zone => "zone",
            Self::Door => "door",
            Self::Region => "region",
        }
    }
}

impl Area {
    pub fn new(name: impl Into<String>, rect: Rect) -> Self {
        Self { name: name.into(), rect, strict: false, exit: false }
    }

    /// As a person draws it, or as it is found in a drawing.
    pub fn drawn(kind: AreaKind, name: impl Into<String>, rect: Rect) -> Self {
        Self { exit: kind == AreaKind::Door, ..Self::new(name, rect) }
    }

    pub fn keeps_out(&self, kind: AreaKind) -> KeepsOut {
        match kind {
            AreaKind::Obstacle => KeepsOut::Everything,
            AreaKind::Zone | AreaKind::Door if self.strict => KeepsOut::Envelopes,
            AreaKind::Zone | AreaKind::Door => KeepsOut::Bodies,
            AreaKind::Region => KeepsOut::Nothing,
        }
    }
}

impl Target {
    pub fn item(self) -> Option<usize> {
        match self {
            Self::Item(index) => Some(index),
            Self::Area(..) | Self::Group(_) => None,
        }
    }

    /// Among the things of its kind.
    pub fn index(self) -> usize {
        let (Self::Item(index) | Self::Area(_, index) | Self::Group(index)) = self;
        index
    }

    pub fn with_index(self, index: usize) -> Self {
        match self {
            Self::Item(_) => Self::Item(index),
            Self::Area(kind, _) => Self::Area(kind, index),
            Self::Group(_) => Self::Group(index),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Item(_) => "item",
            Self::Area(kind, _) => kind.noun(),
            Self::Group(_) => "group",
        }
    }
}

impl Item {
    pub fn new(name: impl Into<String>, footprint: Footprint) -> Self {
        Self {
            name: name.into(),
            footprint,
            position: None,
            rotation: Rotation::R0,
            rotations: Vec::new(),
            pinned: false,
            color: None,
            ports: [None; 2],
            access: Access::Deepest,
            wall: None,
            within: None,
            own_front: false,
        }
    }

    /// A copy for another layout, in which the index of its region would mean nothing.
    pub fn detached(&self) -> Self {
        Self { within: None, ..self.clone() }
    }

    /// The footprint at the present rotation.
    pub fn standing(&self) -> Footprint {
        self.footprint.turned(self.rotation)
    }

    pub fn body(&self) -> Option<Rect> {
        Some(self.standing().body(self.position?))
    }

    pub fn envelope(&self) -> Option<Rect> {
        Some(self.standing().envelope(self.position?))
    }

    /// The edge of the envelope that must lie on a wall.
    pub fn wall_edge(&self) -> Option<Rect> {
        Some(self.wall?.turned(self.rotation).of(&self.envelope()?))
    }

    /// `Bench` for `Bench 2`.
    pub fn stem(&self) -> &str {
        let numbered = self.name.rsplit_once(' ').filter(|(_, number)| number.parse::<u32>().is_ok());
        numbered.map_or(&self.name, |(stem, _)| stem)
    }

    /// Its own colour, or one that follows from its name. Numbered copies are alike.
    pub fn tint(&self) -> [u8; 3] {
        let hash = self.stem().bytes().fold(0usize, |hash, byte| (hash * 31 + usize::from(byte)) % 1009);
        self.color.unwrap_or(TINTS[hash % TINTS.len()].1)
    }

    pub fn allowed_rotations(&self) -> Vec<Rotation> {
        if self.rotations.is_empty() { vec![self.rotation] } else { self.rotations.clone() }
    }

    /// The rotations that a solver may give it, the present one first. Without `turning`, only the first.
    pub fn choices(&self, turning: bool) -> Vec<Rotation> {
        let mut choices = if self.pinned { vec![self.rotation] } else { self.allowed_rotations() };
        choices.sort_by_key(|&rotation| rotation != self.rotation);
        choices.truncate(if turning { choices.len() } else { 1 });
        choices
    }

    /// Whether a solver has a choice of rotations.
    pub fn may_turn(&self) -> bool {
        !self.pinned && self.rotations.len() > 1
    }
}

impl Layout {
    pub fn new(unit: Unit, width: Length, height: Option<Length>) -> Self {
        Self {
            unit,
            room: Room { width, height },
            outline: None,
            walkway: None,
            items: Vec::new(),
            obstacles: Vec::new(),
            zones: Vec::new(),
            doors: Vec::new(),
            regions: Vec::new(),
            groups: Vec::new(),
            flows: Vec::new(),
            distances: Vec::new(),
            variants: Vec::new(),
            backdrop: None,
            drawing: None,
        }
    }

    pub fn areas(&self, kind: AreaKind) -> &[Area] {
        match kind {
            AreaKind::Obstacle => &self.obstacles,
            AreaKind::Zone => &self.zones,
            AreaKind::Door => &self.doors,
            AreaKind::Region => &self.regions,
        }
    }

    pub fn areas_mut(&mut self, kind: AreaKind) -> &mut Vec<Area> {
        match kind {
            AreaKind::Obstacle => &mut self.obstacles,
            AreaKind::Zone => &mut self.zones,
            AreaKind::Door => &mut self.doors,
            AreaKind::Region => &mut self.regions,
        }
    }

    /// Each with its index among its kind.
    pub fn all_areas(&self) -> impl Iterator<Item = (AreaKind, usize, &Area)> {
        AreaKind::ALL
            .into_iter()
            .flat_map(|kind| self.areas(kind).iter().enumerate().map(move |(index, area)| (kind, index, area)))
    }

    pub fn name(&self, target: Target) -> &str {
        match target {
            Target::Item(index) => &self.items[index].name,
            Target::Area(kind, index) => &self.areas(kind)[index].name,
            Target::Group(index) => &self.groups[index].name,
        }
    }

    pub fn name_mut(&mut self, target: Target) -> &mut String {
        match target {
            Target::Item(index) => &mut self.items[index].name,
            Target::Area(kind, index) => &mut self.areas_mut(kind)[index].name,
            Target::Group(index) => &mut self.groups[index].name,
        }
    }

    /// An item's body, an area's rectangle, or the box round a group's members.
    pub fn body(&self, target: Target) -> Option<Rect> {
        match target {
            Target::Item(index) => self.items[index].body(),
            Target::Area(kind, index) => Some(self.areas(kind)[index].rect),
            Target::Group(_) => hull(self.members(target).filter_map(|member| self.body(member))),
        }
    }

    /// The top of the highest item envelope.
    pub fn height(&self) -> Length {
        self.items.iter().filter_map(Item::envelope).map(|envelope| envelope.max[Y]).fold(Length::ZERO, Length::max)
    }

    /// The items and the areas.
    pub fn targets(&self) -> impl Iterator<Item = Target> {
        (0..self.items.len())
            .map(Target::Item)
            .chain(self.all_areas().map(|(kind, index, _)| Target::Area(kind, index)))
    }

    /// All that has a name: those, and then the groups.
    pub fn named(&self) -> impl Iterator<Item = Target> {
        self.targets().chain((0..self.groups.len()).map(Target::Group))
    }

    /// Changes every length in the layout. The patterns name every field, so that a new one cannot be forgotten.
    pub fn map_lengths(&mut self, convert: impl Fn(Length) -> Length) {
        let Self {
            unit: _,
            room,
            outline,
            walkway,
            items,
            obstacles,
            zones,
            doors,
            regions,
            groups,
            flows: _,
            distances,
            variants,
            backdrop,
            drawing,
        } = self;
        let change = |length: &mut Length| *length = convert(*length);
        change(&mut room.width);
        room.height.iter_mut().chain(walkway).for_each(change);
        *outline = outline.as_ref().map(|outline| outline.map(&convert));
        for item in items {
            let Item {
                name: _,
                footprint,
                position,
                rotation: _,
                rotations: _,
                pinned: _,
                color: _,
                ports,
                access: _,
                wall: _,
                within: _,
                own_front: _,
            } = item;
            *footprint = footprint.map(&convert);
            ports.iter_mut().chain([position]).flatten().flatten().for_each(change);
        }
        for area in [obstacles, zones, doors, regions].into_iter().flatten() {
            area.rect = Rect::at(area.rect.min.map(&convert), area.rect.size().map(&convert));
        }
        groups.iter_mut().flat_map(|group| &mut group.at_most).for_each(change);
        distances.iter_mut().flat_map(|rule| [&mut rule.at_least, &mut rule.at_most]).flatten().for_each(change);
        for placement in variants.iter_mut().flat_map(|variant| &mut variant.arrangement.placements) {
            placement.position.iter_mut().for_each(change);
        }
        if let Some(drawing) = drawing {
            change(&mut drawing.frame.scale);
        }
        if let Some(backdrop) = backdrop {
            backdrop.corner.iter_mut().chain([&mut backdrop.width]).for_each(change);
        }
    }

    pub fn placements(&self) -> Vec<Placement> {
        let placed =
            |(item, it): (usize, &Item)| Some(Placement { item, position: it.position?, rotation: it.rotation });
        self.items.iter().enumerate().filter_map(placed).collect()
    }

    pub fn place(&mut self, placements: &[Placement]) {
        for placement in placements {
            let item = &mut self.items[placement.item];
            (item.position, item.rotation) = (Some(placement.position), placement.rotation);
        }
    }

    pub fn with_placements(&self, placements: &[Placement]) -> Self {
        let mut layout = self.clone();
        layout.place(placements);
        layout
    }
}
