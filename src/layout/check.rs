//! The exact checker of the rules.

use super::{AXES, AreaKind, Layout, Length, Rect, Target, X, Y};

/// Items piled on one spot break a rule for every pair, so each list is cut here.
const MOST_FINDINGS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FindingKind {
    /// Two bodies.
    Overlap,
    /// The item's body in the other's clearance.
    Occlusion,
    Obstacle,
    Zone,
    Outside,
    Unplaced,
    /// Clearances that cross at a corner: valid, but not under the separation rule.
    Crossing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: FindingKind,
    pub item: usize,
    pub other: Option<Target>,
    /// Exactly where the rule is broken.
    pub areas: Vec<Rect>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub height: Length,
    pub violations: Vec<Finding>,
    pub notices: Vec<Finding>,
    /// There are more findings than are listed.
    pub truncated: bool,
}

impl FindingKind {
    pub fn key(self) -> &'static str {
        match self {
            Self::Overlap => "overlap",
            Self::Occlusion => "occlusion",
            Self::Obstacle => "obstacle",
            Self::Zone => "zone",
            Self::Outside => "outside",
            Self::Unplaced => "unplaced",
            Self::Crossing => "crossing",
        }
    }
}

impl Finding {
    pub fn targets(&self) -> impl Iterator<Item = Target> + use<> {
        [Target::Item(self.item)].into_iter().chain(self.other)
    }
}

impl Report {
    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
    }

    fn add(&mut self, kind: FindingKind, item: usize, other: Option<Target>, areas: Vec<Rect>) {
        let list = if kind == FindingKind::Crossing { &mut self.notices } else { &mut self.violations };
        if list.len() < MOST_FINDINGS {
            list.push(Finding { kind, item, other, areas });
        } else {
            self.truncated = true;
        }
    }
}

struct Shape {
    target: Target,
    body: Rect,
    envelope: Rect,
}

pub fn check(layout: &Layout) -> Report {
    let mut report = Report { height: layout.height(), ..Report::default() };
    let mut shapes = Vec::with_capacity(layout.items.len());
    for (index, item) in layout.items.iter().enumerate() {
        let Some((body, envelope)) = item.body().zip(item.envelope()) else {
            report.add(FindingKind::Unplaced, index, None, Vec::new());
            continue;
        };
        let outside: Vec<Rect> = layout.beyond_walls(&envelope).into_iter().flatten().collect();
        if !outside.is_empty() {
            report.add(FindingKind::Outside, index, None, outside);
        }
        shapes.push(Shape { target: Target::Item(index), body, envelope });
    }
    shapes.extend(layout.all_areas().map(|(kind, index, area)| Shape {
        target: Target::Area(kind, index),
        body: area.rect,
        envelope: area.rect,
    }));

    let axis = sweep_axis(&shapes);
    shapes.sort_unstable_by_key(|shape| (shape.envelope.min[axis], shape.target));
    for (index, shape) in shapes.iter().enumerate() {
        if report.violations.len() >= MOST_FINDINGS {
            report.truncated = true;
            break;
        }
        let near = shapes[index + 1..].iter().take_while(|next| next.envelope.min[axis] < shape.envelope.max[axis]);
        for next in near.filter(|next| next.envelope.overlaps(&shape.envelope)) {
            let (first, second) = if shape.target < next.target { (shape, next) } else { (next, shape) };
            check_pair(first, second, &mut report);
        }
    }
    for list in [&mut report.violations, &mut report.notices] {
        list.sort_by_key(|finding| (finding.kind, finding.item, finding.other));
    }
    report
}

/// The axis along which a sweep line meets the fewest shapes at once.
fn sweep_axis(shapes: &[Shape]) -> usize {
    let Some(all) = shapes.iter().map(|shape| shape.envelope).reduce(|a, b| a.union(&b)) else { return X };
    let crowding =
        AXES.map(|s| shapes.iter().map(|shape| shape.envelope.size()[s]).sum::<Length>().ratio(all.size()[s]));
    if crowding[X] < crowding[Y] { X } else { Y }
}

/// Judges two shapes whose envelopes overlap. Items come before areas.
fn check_pair(a: &Shape, b: &Shape, report: &mut Report) {
    let Target::Item(item) = a.target else { return };
    let mut found = |kind: FindingKind, item: usize, other: Target, area: Option<Rect>| {
        area.map(|area| report.add(kind, item, Some(other), vec![area])).is_some()
    };
    match b.target {
        Target::Area(AreaKind::Obstacle, _) => {
            found(FindingKind::Obstacle, item, b.target, a.envelope.intersection(&b.body));
        }
        Target::Area(AreaKind::Zone, _) => {
            found(FindingKind::Zone, item, b.target, a.body.intersection(&b.body));
        }
        Target::Item(other) => {
            if found(FindingKind::Overlap, item, b.target, a.body.intersection(&b.body)) {
                return;
            }
            let a_occludes = found(FindingKind::Occlusion, item, b.target, a.body.intersection(&b.envelope));
            let b_occludes = found(FindingKind::Occlusion, other, a.target, b.body.intersection(&a.envelope));
            let apart = |s: usize| !a.body.overlaps_along(&b.envelope, s) && !b.body.overlaps_along(&a.envelope, s);
            if !(a_occludes || b_occludes || apart(X) || apart(Y)) {
                found(FindingKind::Crossing, item, b.target, a.envelope.intersection(&b.envelope));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{document, random_room, units};

    fn kinds(findings: &[Finding]) -> Vec<(&str, usize)> {
        findings.iter().map(|finding| (finding.kind.key(), finding.item)).collect()
    }

    #[test]
    fn crossing_clearances_are_a_notice_and_not_a_violation() {
        let report = check(&document(
            r#""room": {"width": 5}, "items": [
            {"name": "A", "width": 2, "height": 2, "x": 0, "y": 0, "clearance": {"right": 3}},
            {"name": "B", "width": 2, "height": 2, "x": 3, "y": 3, "clearance": {"bottom": 3}}]"#,
        ));
        assert!(report.is_valid());
        assert_eq!((kinds(&report.notices), report.height), (vec![("crossing", 0)], units(5)));
    }

    #[test]
    fn each_kind_of_violation_is_found_with_its_area() {
        let report = check(&document(
            r#""room": {"width": 20, "height": 20}, "items": [
            {"name": "A", "width": 2, "height": 2, "x": 0, "y": 0, "clearance": {"right": 3}},
            {"name": "B", "width": 2, "height": 2, "x": 4, "y": 0},
            {"name": "C", "width": 2, "height": 2, "x": 5, "y": 1},
            {"name": "D", "width": 2, "height": 2, "x": 10, "y": 17, "clearance": {"top": 2, "left": 1, "right": 2}},
            {"name": "E", "width": 2, "height": 2}],
            "obstacles": [{"name": "Column", "x": 8.5, "y": 17, "width": 1, "height": 1}],
            "zones": [{"name": "Door", "x": 12, "y": 17, "width": 1, "height": 1},
                      {"name": "Aisle", "x": 6, "y": 2, "width": 5, "height": 1}]"#,
        ));
        assert_eq!(
            kinds(&report.violations),
            [("overlap", 1), ("occlusion", 1), ("obstacle", 3), ("zone", 2), ("outside", 3), ("unplaced", 4)]
        );
        assert_eq!(report.violations[1].areas, [Rect::at([units(4), units(0)], [units(1), units(2)])]);
    }

    #[test]
    fn the_sweep_agrees_with_keep_out_regions_on_every_pair() {
        let mut random = fastrand::Rng::with_seed(3);
        for seed in 0..300 {
            let mut layout = random_room(seed, 8, true);
            for item in &mut layout.items {
                item.position = Some([0; 2].map(|_| units(random.i64(0..10))));
            }
            let report = check(&layout);
            for (i, a) in layout.items.iter().enumerate() {
                for (j, b) in layout.items.iter().enumerate().skip(i + 1) {
                    let pair = [Target::Item(i), Target::Item(j)];
                    let listed =
                        |list: &[Finding]| list.iter().any(|f| pair.iter().all(|t| f.targets().any(|u| u == *t)));
                    let (at, other_at) = (a.position.unwrap(), b.position.unwrap());
                    let broken =
                        a.standing().keep_out_occluding(&b.standing(), other_at).iter().any(|r| r.surrounds(at));
                    let close = a.standing().keep_out(&b.standing(), other_at).surrounds(at);
                    assert_eq!((listed(&report.violations), listed(&report.notices)), (broken, close && !broken));
                }
            }
        }
    }
}
