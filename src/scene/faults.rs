//! Where the checker's findings are marked.

use crate::layout::geometry::rect_set::hull;
use crate::layout::{FaultMark, Finding, FindingKind, Rect, Report};

pub struct Fault {
    pub kind: FindingKind,
    /// Its finding's place among the violations. A notice has none.
    pub number: Option<usize>,
    pub rect: Rect,
    pub spot: Spot,
}

/// What a fault's rectangle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Area,
    /// It is flat.
    Edge,
    /// A body that is at fault on all sides.
    Rim,
    /// The floor between two things. It is not at fault itself, and the rule's own line shows what is.
    Between,
}

pub fn of(report: &Report) -> Vec<Fault> {
    let violations = report.violations.iter().enumerate().map(|(number, finding)| (Some(number), finding));
    let mut faults = Vec::new();
    for (number, finding) in violations.chain(report.notices.iter().map(|finding| (None, finding))) {
        let fault = |rect: Rect, spot: Spot| Fault { kind: finding.kind, number, rect, spot };
        if finding.areas.len() > 2 && finding.areas.iter().all(is_flat) {
            faults.extend(hull(finding.areas.iter().copied()).map(|rect| fault(rect, Spot::Rim)));
        } else {
            faults.extend(finding.areas.iter().map(|&rect| fault(rect, spot(finding, &rect))));
        }
    }
    faults
}

fn is_flat(rect: &Rect) -> bool {
    !rect.size().iter().all(|side| side.is_positive())
}

fn spot(finding: &Finding, rect: &Rect) -> Spot {
    if finding.kind.mark() == FaultMark::Line {
        Spot::Between
    } else if is_flat(rect) {
        Spot::Edge
    } else {
        Spot::Area
    }
}
