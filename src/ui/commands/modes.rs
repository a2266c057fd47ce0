//! What the Design view can be switched to. Commands name these, so they lie below both.

use crate::layout::AreaKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowStyle {
    Straight,
    Routes,
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sheet {
    Flows,
    Chart,
    Machines,
    Rules,
    Variants,
}

impl Sheet {
    /// These take the place of the list of items, and the others open under the canvas.
    pub fn is_beside(self) -> bool {
        matches!(self, Self::Rules | Self::Variants)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Item,
    Area(AreaKind),
    Walls,
    Flow,
    Measure,
}

impl Tool {
    pub const ALL: [Self; 10] = [
        Self::Select,
        Self::Item,
        Self::Area(AreaKind::Obstacle),
        Self::Area(AreaKind::Zone),
        Self::Measure,
        Self::Walls,
        Self::Area(AreaKind::Door),
        Self::Flow,
        Self::Area(AreaKind::Region),
        Self::Area(AreaKind::Aisle),
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Select => "Select",
            Self::Item => "Item",
            Self::Area(AreaKind::Obstacle) => "Obstacle",
            Self::Area(AreaKind::Zone) => "Zone",
            Self::Area(AreaKind::Door) => "Door",
            Self::Area(AreaKind::Region) => "Region",
            Self::Area(AreaKind::Aisle) => "Aisle",
            Self::Walls => "Walls",
            Self::Flow => "Flow",
            Self::Measure => "Measure",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::Select => "Drag to move · Ctrl suspends snapping · wheel zooms · Space pans",
            Self::Item => "Drag out a machine, then pull its clearance handles",
            Self::Area(AreaKind::Obstacle) => "Drag out a column or wall: nothing may enter it",
            Self::Area(AreaKind::Zone) => "Drag out floor to keep clear: clearances may enter it, bodies may not",
            Self::Area(AreaKind::Door) => "Click a wall, or drag along it for another width",
            Self::Area(AreaKind::Region) => "Drag out a crane bay or a clean area, then bind machines to it",
            Self::Area(AreaKind::Aisle) => "Drag along its middle, from a door, a wall or another aisle",
            Self::Walls => "Drag from a wall to push a part in or out · click corners to draw new walls",
            Self::Flow => "Drag from one thing to another · click a machine to move its in and out points",
            Self::Measure => "Drag between two points · Shift keeps it straight",
        }
    }
}
