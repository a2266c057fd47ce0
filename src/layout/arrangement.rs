//! All that a solver decides and a variant keeps. The rest of a layout is the problem.

use super::{Layout, Placement, Rect};

/// An item that it does not mention stays where it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arrangement {
    pub placements: Vec<Placement>,
    /// They take the place of all laid aisles.
    pub aisles: Vec<Rect>,
}

impl Arrangement {
    /// For a layout whose items have other indices. Those without one are dropped.
    pub fn renumbered(&self, new: impl Fn(usize) -> Option<usize>) -> Self {
        let renumbered = |it: &Placement| Some(Placement { item: new(it.item)?, ..*it });
        Self { placements: self.placements.iter().filter_map(renumbered).collect(), aisles: self.aisles.clone() }
    }
}

impl From<Vec<Placement>> for Arrangement {
    fn from(placements: Vec<Placement>) -> Self {
        Self { placements, aisles: Vec::new() }
    }
}

impl Layout {
    pub fn arrangement(&self) -> Arrangement {
        self.moving(self.placements())
    }

    /// The arrangement that changes nothing else.
    pub fn moving(&self, placements: Vec<Placement>) -> Arrangement {
        Arrangement { placements, aisles: self.laid_aisles() }
    }

    pub fn arrange(&mut self, Arrangement { placements, aisles }: &Arrangement) {
        self.place(placements);
        self.lay(aisles);
    }

    pub fn arranged(&self, arrangement: &Arrangement) -> Self {
        let mut layout = self.clone();
        layout.arrange(arrangement);
        layout
    }

    /// Whether the arrangement would change nothing.
    pub fn is_arranged_as(&self, Arrangement { placements, aisles }: &Arrangement) -> bool {
        placements.iter().all(|placement| self.stands_at(placement)) && *aisles == self.laid_aisles()
    }
}
