//! All that a plan shows, in the room's coordinates and by role. It knows no screen and no file format.
//!
//! The canvas, paper, the DXF and Compare only style it. Each takes a [`Scene`] apart without `..`, so that a new role
//! does not compile until it has a look everywhere.

mod building;
mod faults;
mod machine;
mod presentation;
mod rules;
#[cfg(test)]
mod tests;
mod traffic;

pub use crate::layout::rules::RuleMark;
pub use building::{Building, Ground, Look, extent};
pub use faults::{Fault, Spot};
pub use machine::{Ghost, Machine};
pub use presentation::{Colouring, Layer, Presentation};
pub use rules::{Ruling, nearest_points};
pub use traffic::{Arrow, Traffic, arrow_outline};

use crate::layout::geometry::rect_set::RectSet;
use crate::layout::{Annotation, Layout, Length, Rect, Report, Walk, Ways};

pub type Point = [Length; 2];

#[derive(Default)]
pub struct Scene {
    pub building: Building,
    /// Overlapping rectangles that cover the floor that can be walked. None while the check's slow part is outstanding.
    pub walkable: Vec<Rect>,
    /// The items that are placed.
    pub machines: Vec<Machine>,
    pub traffic: Traffic,
    pub rules: Vec<Ruling>,
    /// Violations, then notices.
    pub faults: Vec<Fault>,
    /// Where machines stand in another plan.
    pub ghosts: Vec<Ghost>,
    /// Each with its text.
    pub annotations: Vec<(Annotation, String)>,
    /// What the machines' colours mean, if anything.
    pub key: Vec<(String, [u8; 3])>,
}

impl Scene {
    pub fn of(layout: &Layout, report: &Report, ways: &Ways) -> Self {
        let walk = if report.is_outstanding { None } else { Walk::of(layout) };
        Self {
            building: Building::of(layout),
            walkable: walk.map(|walk| walk.floor().collect()).unwrap_or_default(),
            machines: (0..layout.items.len()).filter_map(|index| Machine::of(layout, index)).collect(),
            traffic: Traffic::of(layout, ways),
            rules: rules::of(layout, report),
            faults: faults::of(report),
            ghosts: Vec::new(),
            annotations: layout.annotations.iter().map(|it| (it.clone(), it.text(layout.unit))).collect(),
            key: Vec::new(),
        }
    }

    /// What words on a plan keep off.
    pub fn solids(&self) -> impl Iterator<Item = Rect> {
        let obstacles = self.building.areas.iter().filter(|ground| ground.look().is_solid());
        self.machines.iter().map(|machine| machine.body).chain(obstacles.map(|ground| ground.area.rect))
    }
}

/// The loops round overlapping rectangles, as far as they lie `within` another.
pub fn outlines(rects: &[Rect], within: &Rect) -> Vec<Vec<Point>> {
    RectSet::covering(rects.iter().filter_map(|rect| rect.intersection(within))).unwrap_or_default().loops()
}
