//! What stays when the machines move: the floor, the walls with their doors, and the areas.

use super::Point;
use crate::layout::{AXES, Area, AreaKind, KeepsOut, Layout, Length, Rect, Swing, Unit, X, Y};

#[derive(Default)]
pub struct Building {
    pub unit: Unit,
    pub floor: Rect,
    /// What the outline leaves out of the floor.
    pub outside: Vec<Rect>,
    pub corners: Vec<Point>,
    /// An open strip has no top wall.
    pub is_open: bool,
    /// In the layout's order.
    pub areas: Vec<Ground>,
    pub swings: Vec<Swing>,
    /// The loops round all aisles together, as they would be painted on the floor.
    pub kerbs: Vec<Vec<Point>>,
}

pub struct Ground {
    pub kind: AreaKind,
    /// Among the areas of its kind.
    pub index: usize,
    pub area: Area,
}

/// How a kind of area looks, on the screen and on paper alike. Its edge is its tint, taken halfway to the ink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// For a legend.
    pub title: &'static str,
    pub tint: [u8; 3],
    /// The opacity of its fill.
    pub wash: f32,
    pub is_dashed: bool,
    pub is_hatched: bool,
}

impl Look {
    const OBSTACLE: Self =
        Self { title: "Obstacle", tint: [84, 94, 108], wash: 1.0, is_dashed: false, is_hatched: false };
    const ZONE: Self =
        Self { title: "Zone, kept clear", tint: [233, 195, 73], wash: 0.16, is_dashed: true, is_hatched: false };
    const STRICT_ZONE: Self = Self { title: "Strict zone", is_dashed: false, is_hatched: true, ..Self::ZONE };
    const DOOR: Self = Self { title: "Door", wash: 0.08, ..Self::ZONE };
    const REGION: Self = Self { title: "Region", tint: [63, 150, 190], wash: 0.06, ..Self::ZONE };
    pub const AISLE: Self =
        Self { title: "Aisle", tint: [240, 196, 40], wash: 0.26, is_dashed: false, is_hatched: false };

    /// It hides what lies under it, so it is drawn over the other areas.
    pub fn is_solid(self) -> bool {
        self.wash >= 1.0
    }
}

impl Ground {
    /// Machines stand on it, so its name keeps to a corner.
    pub fn is_stood_on(&self) -> bool {
        self.area.keeps_out(self.kind) == KeepsOut::Nothing
    }

    /// An aisle's name keeps to one side near its start, clear of the routes down its middle.
    pub fn name_place(&self) -> Rect {
        let mut place = self.area.rect;
        if self.kind == AreaKind::Aisle {
            let (along, width) = (place.lengthwise(), place.width());
            place.min[along] += (place.size()[along] - width * 3).clamp(Length::ZERO, width * 2 + width / 2) / 2;
            place.max[along] = place.max[along].min(place.min[along] + width * 3);
            place.min[1 - along] += width * 11 / 20;
        }
        place
    }

    /// An offset along its longer side.
    pub fn along(&self, by: Length) -> Point {
        AXES.map(|s| if s == self.area.rect.lengthwise() { by } else { Length::ZERO })
    }

    /// Of an aisle.
    pub fn width_text(&self, unit: Unit) -> Option<String> {
        (self.kind == AreaKind::Aisle).then(|| format!("{} wide", unit.format(self.area.rect.width())))
    }

    /// Its name, and an aisle's width.
    pub fn caption(&self, name: String, unit: Unit) -> String {
        self.width_text(unit).map_or(name.clone(), |width| format!("{name}, {width}"))
    }

    pub fn look(&self) -> Look {
        match self.kind {
            AreaKind::Obstacle => Look::OBSTACLE,
            AreaKind::Zone if self.area.strict => Look::STRICT_ZONE,
            AreaKind::Zone => Look::ZONE,
            AreaKind::Door => Look::DOOR,
            AreaKind::Region => Look::REGION,
            AreaKind::Aisle => Look::AISLE,
        }
    }
}

impl Building {
    pub fn of(layout: &Layout) -> Self {
        let floor = floor(layout);
        Self {
            floor,
            outside: layout.outside().to_vec(),
            corners: layout.outline.as_ref().map_or_else(|| floor.corners().into(), |it| it.corners().to_vec()),
            is_open: layout.room.height.is_none(),
            areas: layout.all_areas().map(|(kind, index, area)| Ground { kind, index, area: area.clone() }).collect(),
            swings: layout.doors.iter().filter_map(|door| layout.swing(&door.rect)).collect(),
            kerbs: super::outlines(
                &layout.aisles.iter().map(|aisle| aisle.rect).collect::<Vec<_>>(),
                &layout.whole_floor(),
            ),
            unit: layout.unit,
        }
    }

    pub fn aisles(&self) -> impl Iterator<Item = &Ground> {
        self.areas.iter().filter(|ground| ground.kind == AreaKind::Aisle)
    }

    /// In the order in which they are painted.
    pub fn areas_from_below(&self) -> impl Iterator<Item = &Ground> {
        let those = |solid: bool| self.areas.iter().filter(move |it| it.look().is_solid() == solid);
        those(false).chain(those(true))
    }
}

/// What a plan covers.
pub fn extent(layout: &Layout) -> Rect {
    layout.bounds().union(&floor(layout))
}

/// An empty strip has no height, so it is given some.
fn floor(layout: &Layout) -> Rect {
    let mut floor = layout.floor();
    if !floor.max[Y].is_positive() {
        floor.max[Y] = floor.max[X] / 2 + Length::from_ticks(1);
    }
    floor
}
