//! An item as it stands.

use super::Point;
use crate::layout::{AXES, Layout, Port, Rect, Side, Target};

pub struct Machine {
    /// Its index among the layout's items.
    pub item: usize,
    pub name: String,
    pub tint: [u8; 3],
    pub is_pinned: bool,
    pub body: Rect,
    pub envelope: Rect,
    /// Its working sides. A machine that is worked at from any side has no front.
    pub fronts: Vec<Side>,
    /// The in and out points that are set.
    pub ports: Vec<(Port, Point)>,
}

/// An item's place in another plan.
pub struct Ghost {
    pub item: usize,
    pub name: String,
    pub body: Rect,
    /// Its body in this plan.
    pub now: Option<Rect>,
}

impl Machine {
    pub fn of(layout: &Layout, index: usize) -> Option<Self> {
        let item = &layout.items[index];
        let sides: Vec<Side> = item.working_sides().collect();
        let ports = Port::ALL.into_iter().filter(|&port| item.ports[port as usize].is_some());
        Some(Self {
            item: index,
            name: item.name.clone(),
            tint: item.tint(),
            is_pinned: item.pinned,
            body: item.body()?,
            envelope: item.envelope()?,
            fronts: if sides.len() < 4 { sides } else { Vec::new() },
            ports: ports.filter_map(|port| Some((port, layout.port(Target::Item(index), port)?))).collect(),
        })
    }

    pub fn has_clearance(&self) -> bool {
        self.body != self.envelope
    }

    /// The middle half of each front.
    pub fn front_bars(&self) -> impl Iterator<Item = [Point; 2]> {
        self.fronts.iter().map(|side| {
            let edge = side.of(&self.body);
            [1, 3].map(|quarters| AXES.map(|s| edge.min[s] + edge.size()[s] * quarters / 4))
        })
    }
}
