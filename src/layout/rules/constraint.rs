//! What rules are made of, for whatever searches for places: the solvers, the mends, and dragging.

use crate::layout::{AXES, Layout, Length, Rect, Scalar, Side, Target};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constraint {
    /// The envelope's edge on this side, as at rotation 0, lies on one of the layout's faces.
    OnFace { item: usize, side: Side },
    /// The body lies wholly in a rectangle.
    Inside { item: usize, rect: Rect },
    /// Limits on the gap between two bodies. Neither end is a group.
    Gap { between: [Target; 2], least: Length, most: Option<Length> },
    /// The clearances on these sides, as at rotation 0, overlap those of no other item's claim.
    Claim { item: usize, sides: Vec<Side> },
    /// The walkway leads from one of these doors to each item.
    Reach { doors: Vec<usize> },
    /// Each of the layout's trips has a way under its measure.
    Ways,
}

impl Constraint {
    /// Whether a solver has to mind it. What holds only pins and areas is checked before any search.
    pub fn binds(&self, layout: &Layout) -> bool {
        let is_free = |item: usize| !layout.items[item].pinned;
        match self {
            Self::OnFace { item, .. } | Self::Inside { item, .. } => is_free(*item),
            Self::Gap { between, .. } => between.iter().filter_map(|end| end.item()).any(is_free),
            Self::Claim { .. } | Self::Reach { .. } | Self::Ways => true,
        }
    }

    /// Whether the four formulations can express it.
    pub fn has_milp_rows(&self) -> bool {
        match self {
            Self::Gap { .. } => true,
            Self::OnFace { .. } | Self::Inside { .. } | Self::Claim { .. } | Self::Reach { .. } | Self::Ways => false,
        }
    }
}

/// The two regions that constraints come down to, as moves of `self`.
impl<T: Scalar> Rect<T> {
    /// The moves that bring it wholly into another rectangle, edges included. Inverted if there are none.
    pub fn moves_into(&self, other: &Self) -> Self {
        Self { min: AXES.map(|s| other.min[s] - self.min[s]), max: AXES.map(|s| other.max[s] - self.max[s]) }
    }

    /// The moves that make it overlap another rectangle. On their edge the two touch.
    pub fn moves_onto(&self, other: &Self) -> Self {
        Self { min: AXES.map(|s| other.min[s] - self.max[s]), max: AXES.map(|s| other.max[s] - self.min[s]) }
    }
}
