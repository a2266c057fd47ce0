//! One machine: its shape, where it stands, and what is demanded of it.

use super::{Access, Amount, Footprint, Layout, Length, Rect, Rotation, Side};
use std::collections::HashMap;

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
    /// What it costs to move or turn it, once.
    pub move_cost: Option<Amount>,
    /// Its number in the plant's register, and a remark. Either may be empty.
    pub asset: String,
    pub note: String,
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
            move_cost: None,
            asset: String::new(),
            note: String::new(),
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

    /// The corner at which it would stand in another rotation, with its centre where it is.
    pub fn turned_on_the_spot(&self, rotation: Rotation) -> Option<[Length; 2]> {
        let (body, size) = (self.body()?, self.footprint.turned(rotation).size);
        Some([0, 1].map(|s| body.min[s] + (body.size()[s] - size[s]) / 2))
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
    /// For each item, the first one that is like it: a numbered copy, or one of the same shape.
    pub fn kinds(&self) -> Vec<usize> {
        let mut by_name = HashMap::new();
        let mut by_shape = HashMap::new();
        let kind = |(index, item): (usize, &'_ Item)| {
            let of_shape = *by_shape.entry(item.footprint).or_insert(index);
            *by_name.entry(item.stem().to_owned()).or_insert(of_shape)
        };
        self.items.iter().enumerate().map(kind).collect()
    }
}
