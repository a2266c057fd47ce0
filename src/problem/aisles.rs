//! The aisles on the grid, and what needs them.

use super::{Pose, Problem};
use crate::layout::{Laying, Rect, Side};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Aisles {
    /// Each with whether it is strict. They are among the blocks too.
    pub drawn: Vec<(Rect<i64>, bool)>,
    pub laying: Option<Laying<i64>>,
    /// Those that the layout has from an earlier solve, rounded down to the grid.
    pub laid_now: Vec<Rect<i64>>,
    /// No approach is narrower.
    pub least_approach: i64,
    /// Pairs of objects that need a way from the first to the second.
    pub trips: Vec<[usize; 2]>,
    /// The landmarks among their ends, each with the area that it stands for.
    pub sites: Vec<(usize, Rect<i64>)>,
    pub doors: Vec<Rect<i64>>,
}

impl Aisles {
    /// What every laid aisle must lead to.
    pub fn roots(&self) -> impl Iterator<Item = Rect<i64>> {
        self.drawn.iter().map(|&(rect, _)| rect).chain(self.doors.iter().copied())
    }
}

impl Pose {
    pub fn served_sides(&self) -> impl Iterator<Item = Side> + use<> {
        Side::ALL.into_iter().zip(self.served).filter(|&(_, is_served)| is_served).map(|(side, _)| side)
    }

    pub fn needs_aisle(&self) -> bool {
        self.served != [false; 4]
    }
}

impl Problem {
    /// The aisles that a search may lay.
    pub fn laying(&self) -> Option<Laying<i64>> {
        self.aisles.as_ref()?.laying
    }
}
