//! What a column of an item table can hold.

use crate::layout::rules::{self, Owner, Switch};
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Field {
    Name,
    Width,
    #[value(alias = "depth")]
    Height,
    /// Two or three in one cell, as in `2.4 x 1.1`.
    Size,
    /// Of the floor that it takes, where no sides are given.
    Area,
    Quantity,
    /// Every side that has no value of its own.
    Clearance,
    /// Left and right.
    Sides,
    Left,
    Right,
    #[value(alias = "front")]
    Bottom,
    #[value(aliases = ["back", "rear"])]
    Top,
    X,
    Y,
    Rotation,
    /// The way that the working side points: N, E, S or W.
    Facing,
    Rotations,
    /// Yes where the item must not turn.
    Oriented,
    Pinned,
    Color,
    Kind,
    Unit,
    RoomWidth,
    RoomHeight,
    InX,
    InY,
    OutX,
    OutY,
    Access,
    Wall,
    RoomWalkway,
    Strict,
    From,
    To,
    Amount,
    Between,
    And,
    AtLeast,
    AtMost,
    Variant,
    /// The region that the item must stand in.
    Within,
    OwnFront,
    /// The name of a group that the item belongs to.
    InGroup,
    Exit,
    /// Yes for a flow that is measured directly.
    Direct,
    /// Of the room's transport.
    RoomMeasure,
    Laid,
    /// Of the aisles that a solver may lay, and how many.
    RoomAisleWidth,
    RoomMostAisles,
    MoveCost,
    Asset,
    Note,
}

impl Field {
    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Width => "Width",
            Self::Height => "Height (depth)",
            Self::Size => "Size",
            Self::Area => "Area",
            Self::Quantity => "Quantity",
            Self::Clearance => "All clearances",
            Self::Sides => "Left and right",
            Self::Left => "Left",
            Self::Right => "Right",
            Self::Bottom => "Bottom (front)",
            Self::Top => "Top (back)",
            Self::X => "X",
            Self::Y => "Y",
            Self::Rotation => "Rotation",
            Self::Facing => "Facing",
            Self::Rotations => "May turn",
            Self::Oriented => "Must not turn",
            Self::Pinned => "Pinned",
            Self::Color => "Colour",
            Self::Kind => "Kind",
            Self::Unit => "Unit",
            Self::RoomWidth => "Room width",
            Self::RoomHeight => "Room height",
            Self::InX => "In, x",
            Self::InY => "In, y",
            Self::OutX => "Out, x",
            Self::OutY => "Out, y",
            Self::Access => "Working side",
            Self::Wall => "Wall side",
            Self::RoomWalkway => "Walkway",
            Self::Strict => "Strict",
            Self::From => "From",
            Self::To => "To",
            Self::Amount => "Amount",
            Self::Between => "Between",
            Self::And => "And",
            Self::AtLeast => "At least",
            Self::AtMost => "At most",
            Self::Variant => "Variant",
            Self::Within => "In the region",
            Self::OwnFront => "Own front",
            Self::InGroup => "In the group",
            Self::Exit => "Exit",
            Self::Direct => "Direct",
            Self::RoomMeasure => "Measure",
            Self::MoveCost => "Move cost",
            Self::Asset => "Asset number",
            Self::Note => "Note",
            Self::Laid => "Laid",
            Self::RoomAisleWidth => "Width of aisles to lay",
            Self::RoomMostAisles => "Most aisles to lay",
        }
    }

    /// The switch that a yes in its column turns on.
    pub fn switch(self) -> Option<&'static Switch> {
        match self {
            Self::Strict => Some(&rules::STRICT),
            Self::OwnFront => Some(&rules::own_front::SWITCH),
            Self::Exit => Some(&rules::exit::SWITCH),
            Self::Laid => Some(&rules::clear_aisle::LAID),
            _ => None,
        }
    }

    pub fn switches() -> impl Iterator<Item = (Self, &'static Switch)> {
        Self::value_variants().iter().filter_map(|&field| Some((field, field.switch()?)))
    }

    pub fn is_length(self) -> bool {
        let is_gap = matches!(self, Self::AtLeast | Self::AtMost);
        self.is_size() || self.is_clearance() || self.is_coordinate() || self.is_of_room() || is_gap
    }

    pub fn is_coordinate(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::InX | Self::InY | Self::OutX | Self::OutY)
    }

    pub fn is_of_room(self) -> bool {
        matches!(self, Self::RoomWidth | Self::RoomHeight | Self::RoomWalkway | Self::RoomAisleWidth)
    }

    /// Whether only rows that are no items have it.
    pub fn needs_kind(self) -> bool {
        use Field::{Amount, And, AtLeast, AtMost, Between, Direct, From, To, Variant};
        let is_of_areas = self.switch().is_some_and(|switch| matches!(switch.owner, Owner::Area { .. }));
        is_of_areas || matches!(self, From | To | Amount | Direct | Between | And | AtLeast | AtMost | Variant)
    }

    pub fn holds_names(self) -> bool {
        use Field::{And, Asset, Between, From, InGroup, Name, Note, To, Variant, Within};
        matches!(self, Name | From | To | Between | And | Variant | Within | InGroup | Asset | Note)
    }

    pub fn is_size(self) -> bool {
        matches!(self, Self::Width | Self::Height | Self::Size)
    }

    pub fn is_clearance(self) -> bool {
        matches!(self, Self::Clearance | Self::Sides | Self::Left | Self::Right | Self::Bottom | Self::Top)
    }
}
