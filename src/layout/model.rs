//! The room and what stands in it.

use super::geometry::rect_set::hull;
use super::{Annotation, Product, Rates};
use super::{
    Backdrop, DistanceRule, Drawing, Flow, Group, Item, Laying, Length, Measure, Outline, Rect, Rotation, Unit,
    Variant, Y,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub unit: Unit,
    pub room: Room,
    /// Its bounding box is the room.
    pub outline: Option<Outline>,
    /// The width of the square that must get from a door to every item.
    pub walkway: Option<Length>,
    /// What its transport counts by.
    pub measure: Measure,
    /// The aisles that a solver may lay.
    pub lay_aisles: Option<Laying>,
    pub items: Vec<Item>,
    pub obstacles: Vec<Area>,
    pub zones: Vec<Area>,
    pub doors: Vec<Area>,
    pub regions: Vec<Area>,
    pub aisles: Vec<Area>,
    pub groups: Vec<Group>,
    pub flows: Vec<Flow>,
    pub distances: Vec<DistanceRule>,
    pub variants: Vec<Variant>,
    /// The name of the variant that shows where things stand today.
    pub baseline: Option<String>,
    pub costs: Option<Rates>,
    pub products: Vec<Product>,
    pub annotations: Vec<Annotation>,
    pub backdrop: Option<Backdrop>,
    pub drawing: Option<Drawing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub width: Length,
    /// Without a height the room is an open strip.
    pub height: Option<Length>,
}

/// An obstacle, a zone, a door, a region or an aisle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    pub name: String,
    pub rect: Rect,
    /// Of a zone or an aisle: not even a clearance may lie in it.
    pub strict: bool,
    /// Of a door: it must lead to every item by itself.
    pub exit: bool,
    /// Of an aisle: a solver has laid it, and the next solve may replace it.
    pub laid: bool,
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
    /// A zone that flows may be measured along. It is never an end of a flow or a distance rule.
    Aisle,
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
    pub const ALL: [Self; 5] = [Self::Obstacle, Self::Zone, Self::Door, Self::Region, Self::Aisle];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Obstacle => "obstacle",
            Self::Zone => "zone",
            Self::Door => "door",
            Self::Region => "region",
            Self::Aisle => "aisle",
        }
    }
}

impl Area {
    pub fn new(name: impl Into<String>, rect: Rect) -> Self {
        Self { name: name.into(), rect, strict: false, exit: false, laid: false }
    }

    /// As a file has it that says no more.
    pub fn of_kind(kind: AreaKind, name: impl Into<String>, rect: Rect) -> Self {
        Self { strict: kind == AreaKind::Aisle, ..Self::new(name, rect) }
    }

    /// As a person draws it, or as it is found in a drawing.
    pub fn drawn(kind: AreaKind, name: impl Into<String>, rect: Rect) -> Self {
        Self { exit: kind == AreaKind::Door, ..Self::of_kind(kind, name, rect) }
    }

    pub fn keeps_out(&self, kind: AreaKind) -> KeepsOut {
        match kind {
            AreaKind::Obstacle => KeepsOut::Everything,
            AreaKind::Zone | AreaKind::Door | AreaKind::Aisle if self.strict => KeepsOut::Envelopes,
            AreaKind::Zone | AreaKind::Door | AreaKind::Aisle => KeepsOut::Bodies,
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

    /// Solvers replace aisles, so nothing may refer to one.
    pub fn is_aisle(self) -> bool {
        matches!(self, Self::Area(AreaKind::Aisle, _))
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

impl Layout {
    pub fn new(unit: Unit, width: Length, height: Option<Length>) -> Self {
        Self {
            unit,
            room: Room { width, height },
            outline: None,
            walkway: None,
            measure: Measure::Direct,
            lay_aisles: None,
            items: Vec::new(),
            obstacles: Vec::new(),
            zones: Vec::new(),
            doors: Vec::new(),
            regions: Vec::new(),
            aisles: Vec::new(),
            groups: Vec::new(),
            flows: Vec::new(),
            distances: Vec::new(),
            variants: Vec::new(),
            baseline: None,
            costs: None,
            products: Vec::new(),
            annotations: Vec::new(),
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
            AreaKind::Aisle => &self.aisles,
        }
    }

    pub fn areas_mut(&mut self, kind: AreaKind) -> &mut Vec<Area> {
        match kind {
            AreaKind::Obstacle => &mut self.obstacles,
            AreaKind::Zone => &mut self.zones,
            AreaKind::Door => &mut self.doors,
            AreaKind::Region => &mut self.regions,
            AreaKind::Aisle => &mut self.aisles,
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

    /// Whether there is such a thing.
    pub fn has(&self, target: Target) -> bool {
        target.index() < self.count_like(target)
    }

    /// How many things there are of its kind.
    pub fn count_like(&self, target: Target) -> usize {
        match target {
            Target::Item(_) => self.items.len(),
            Target::Area(kind, _) => self.areas(kind).len(),
            Target::Group(_) => self.groups.len(),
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
            measure: _,
            lay_aisles,
            items,
            obstacles,
            zones,
            doors,
            regions,
            aisles,
            groups,
            flows: _,
            distances,
            variants,
            baseline: _,
            costs: _,
            products: _,
            annotations,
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
                move_cost: _,
                asset: _,
                note: _,
            } = item;
            *footprint = footprint.map(&convert);
            ports.iter_mut().chain([position]).flatten().flatten().for_each(change);
        }
        let areas = [obstacles, zones, doors, regions, aisles].into_iter().flatten().map(|area| &mut area.rect);
        for rect in areas.chain(variants.iter_mut().flat_map(|variant| &mut variant.arrangement.aisles)) {
            *rect = Rect::at(rect.min.map(&convert), rect.size().map(&convert));
        }
        annotations.iter_mut().flat_map(Annotation::points_mut).flatten().for_each(change);
        lay_aisles.iter_mut().for_each(|laying| change(&mut laying.width));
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
