//! What the checker can find.

use crate::layout::{Rect, Rule, Target};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: FindingKind,
    /// Without one, it is about clearances, or about the room itself.
    pub rule: Option<Rule>,
    pub subject: Option<Target>,
    pub other: Option<Target>,
    /// The item that people cannot get to, if that is the fault.
    pub cut_off: Option<usize>,
    /// Exactly where the rule is broken. An edge is a flat rectangle.
    pub areas: Vec<Rect>,
}

/// In the order in which they are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FindingKind {
    /// Two bodies.
    Overlap,
    /// The item's body in the other's clearance.
    Occlusion,
    Obstacle,
    Zone,
    Outside,
    AisleBlocked,
    OffWall,
    OutsideRegion,
    SharedFront,
    TooClose,
    TooFar,
    /// No walkway leads to the item's working side.
    Unreachable,
    ExitBlocked,
    /// A flow from the subject to the other has no way.
    NoWay,
    Unplaced,
    /// Clearances that cross at a corner: valid, but not under the separation rule.
    Crossing,
    /// A walkway that has no door to start from, and so demands nothing.
    NoDoor,
    /// A door that is no exit.
    DoorBlocked,
    /// A flow that is measured directly, and could not be walked.
    Unwalkable,
}

/// How a finding's areas are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultMark {
    /// Two solid things in one place.
    Collision,
    /// Something on floor that must stay free.
    Intrusion,
    /// A part that lies beyond where it may be.
    Beyond,
    /// The areas are edges.
    Edge,
    /// A dimension line between the two things.
    Line,
    /// There is nothing to show in the plan.
    Missing,
    /// No rule is broken.
    Notice,
}

impl Finding {
    pub fn targets(&self) -> impl Iterator<Item = Target> + use<> {
        self.subject.into_iter().chain(self.other)
    }
}

impl FindingKind {
    fn key_and_mark(self) -> (&'static str, FaultMark) {
        match self {
            Self::Overlap => ("overlap", FaultMark::Collision),
            Self::Occlusion => ("occlusion", FaultMark::Intrusion),
            Self::Obstacle => ("obstacle", FaultMark::Collision),
            Self::Zone => ("zone", FaultMark::Intrusion),
            Self::Outside => ("outside", FaultMark::Beyond),
            Self::AisleBlocked => ("aisle-blocked", FaultMark::Collision),
            Self::OffWall => ("off-wall", FaultMark::Edge),
            Self::OutsideRegion => ("outside-region", FaultMark::Beyond),
            Self::SharedFront => ("shared-front", FaultMark::Intrusion),
            Self::TooClose => ("too-close", FaultMark::Line),
            Self::TooFar => ("too-far", FaultMark::Line),
            Self::Unreachable => ("unreachable", FaultMark::Edge),
            Self::ExitBlocked => ("door-blocked", FaultMark::Intrusion),
            Self::NoWay => ("no-way", FaultMark::Edge),
            Self::Unplaced => ("unplaced", FaultMark::Missing),
            Self::Crossing => ("crossing", FaultMark::Notice),
            Self::NoDoor => ("no-door", FaultMark::Notice),
            Self::DoorBlocked => ("door-blocked", FaultMark::Notice),
            Self::Unwalkable => ("no-way", FaultMark::Notice),
        }
    }

    pub fn key(self) -> &'static str {
        self.key_and_mark().0
    }

    pub fn mark(self) -> FaultMark {
        self.key_and_mark().1
    }

    pub fn is_notice(self) -> bool {
        self.mark() == FaultMark::Notice
    }
}
