//! The exact checker of the rules, in two parts: quick geometry, and whatever needs the floor to be surveyed.

use crate::layout::rules::Facts;
use crate::layout::{
    AXES, AreaKind, Cost, Finding, FindingKind, KeepsOut, Layout, Length, Objective, Rect, Rule, Target, Walk, Ways, X,
    Y, rules,
};
use crate::stop::Stop;
use std::cell::OnceCell;
use std::rc::Rc;

/// Items piled on one spot break a rule for every pair, so each list is cut here.
const MOST_FINDINGS: usize = 100_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub height: Length,
    /// The transport, once every flow has been measured.
    pub cost: Option<Cost>,
    pub violations: Vec<Finding>,
    pub notices: Vec<Finding>,
    /// There are more findings than are listed.
    pub truncated: bool,
    /// The slow part of the check has not been done, so rules may be broken that are not listed.
    pub is_outstanding: bool,
}

impl Report {
    /// One may come more than once.
    pub fn broken_rules(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self.violations.iter().filter_map(|finding| finding.rule).collect();
        rules.dedup();
        rules
    }

    pub fn is_valid(&self) -> bool {
        !self.is_outstanding && self.violations.is_empty()
    }

    pub fn cost_under(&self, objective: Objective) -> Option<Cost> {
        match objective {
            Objective::Height => Some(Cost::of_height(self.height)),
            Objective::Flow => self.cost,
        }
    }

    /// With the slow part done, unless a stop comes first. It must be this layout's report.
    pub fn completed(mut self, layout: &Layout, stop: &Stop) -> Option<Self> {
        if std::mem::take(&mut self.is_outstanding) {
            self.inspect(layout, stop, |facts| facts.is_slow);
            self.cost = Ways::of(layout, layout.measure, stop).cost();
            self.sort();
        }
        if stop.requested() { None } else { Some(self) }
    }

    fn inspect(&mut self, layout: &Layout, stop: &Stop, is_due: fn(&Facts) -> bool) {
        let mut inspection = Inspection { layout, stop, report: self, walk: OnceCell::new() };
        for (facts, check) in rules::checks() {
            if is_due(&facts) && !stop.requested() {
                check(&mut inspection);
            }
        }
    }

    fn sort(&mut self) {
        for list in [&mut self.violations, &mut self.notices] {
            list.sort_by_key(|finding| (finding.kind, finding.subject, finding.other));
        }
    }

    pub fn crossings(&self) -> impl Iterator<Item = &Finding> {
        self.notices.iter().filter(|notice| notice.kind == FindingKind::Crossing)
    }

    fn add(&mut self, kind: FindingKind, item: usize, other: Option<Target>, areas: Vec<Rect>) {
        self.push(Finding { kind, rule: None, subject: Some(Target::Item(item)), other, cut_off: None, areas });
    }

    fn push(&mut self, finding: Finding) {
        let list = if finding.kind.is_notice() { &mut self.notices } else { &mut self.violations };
        if list.len() < MOST_FINDINGS {
            list.push(finding);
        } else {
            self.truncated = true;
        }
    }
}

/// What a rule's check is given.
pub struct Inspection<'a> {
    pub layout: &'a Layout,
    /// A slow check gives up when it is requested.
    pub stop: &'a Stop,
    report: &'a mut Report,
    walk: OnceCell<Option<Rc<Walk>>>,
}

impl Inspection<'_> {
    /// The floor that can be walked from the doors. It is surveyed once, for all rules that ask.
    pub fn walk(&self) -> Option<Rc<Walk>> {
        self.walk.get_or_init(|| Walk::of(self.layout).map(Rc::new)).clone()
    }

    /// `targets` are the finding's subject and the other thing, as far as it has them.
    pub fn find(&mut self, rule: Rule, kind: FindingKind, targets: &[Target], areas: Vec<Rect>) {
        let [subject, other] = [0, 1].map(|place| targets.get(place).copied());
        self.report.push(Finding { kind, rule: Some(rule), subject, other, cut_off: None, areas });
    }

    /// The same where people cannot get to an item.
    pub fn find_cut_off(&mut self, rule: Rule, kind: FindingKind, subject: Target, item: usize, areas: Vec<Rect>) {
        self.report.push(Finding {
            kind,
            rule: Some(rule),
            subject: Some(subject),
            other: None,
            cut_off: Some(item),
            areas,
        });
    }

    /// Whether findings are being left out.
    pub fn is_full(&self) -> bool {
        self.report.truncated && !self.report.violations.is_empty()
    }
}

struct Shape {
    target: Target,
    body: Rect,
    envelope: Rect,
    keeps_out_clearances: bool,
}

/// Both parts.
pub fn check(layout: &Layout) -> Report {
    check_quickly(layout).completed(layout, &Stop::default()).expect("nothing can request this stop")
}

/// Leaves the slow part outstanding, if the layout has one.
pub fn check_quickly(layout: &Layout) -> Report {
    let is_outstanding = layout.rules().any(|rule| rule.facts().is_slow);
    let cost = if is_outstanding { None } else { layout.ways().cost() };
    let mut report = Report { height: layout.height(), cost, is_outstanding, ..Report::default() };
    check_walls(layout, &mut report);
    report.inspect(layout, &Stop::default(), |facts| !facts.is_slow);
    check_pairs(layout, &mut report);
    report.sort();
    report
}

fn check_walls(layout: &Layout, report: &mut Report) {
    for (index, item) in layout.items.iter().enumerate() {
        let Some(envelope) = item.envelope() else {
            report.add(FindingKind::Unplaced, index, None, Vec::new());
            continue;
        };
        let outside: Vec<Rect> = layout.parts_outside(&envelope).collect();
        if !outside.is_empty() {
            report.add(FindingKind::Outside, index, None, outside);
        }
    }
}

fn check_pairs(layout: &Layout, report: &mut Report) {
    let items = layout.items.iter().enumerate().filter_map(|(index, item)| {
        let (body, envelope) = item.body().zip(item.envelope())?;
        Some(Shape { target: Target::Item(index), body, envelope, keeps_out_clearances: true })
    });
    let areas = layout.all_areas().map(|(kind, index, area)| Shape {
        target: Target::Area(kind, index),
        body: area.rect,
        envelope: area.rect,
        keeps_out_clearances: area.keeps_out(kind) >= KeepsOut::Envelopes,
    });
    let mut shapes: Vec<Shape> = items.chain(areas).collect();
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
            check_pair(first, second, report);
        }
    }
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
        Target::Area(AreaKind::Zone | AreaKind::Door | AreaKind::Aisle, _) => {
            let excluded = if b.keeps_out_clearances { a.envelope } else { a.body };
            found(FindingKind::Zone, item, b.target, excluded.intersection(&b.body));
        }
        Target::Area(AreaKind::Region, _) | Target::Group(_) => {}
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
        findings.iter().map(|finding| (finding.kind.key(), finding.subject.map_or(0, Target::index))).collect()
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
    fn outlines_strict_zones_walls_and_distances_are_judged_exactly() {
        let fields = r#""room": {"width": 9, "height": 6, "outline": [[0, 0], [9, 0], [9, 3], [6, 3], [6, 6], [0, 6]]},
            "items": [{"name": "A", "width": 2, "height": 1, "x": 7, "y": 1, "clearance": {"top": 1}, "wall": "top"},
            {"name": "B", "width": 1, "height": 1, "x": 3, "y": 0, "clearance": {"top": 1}}],
            "zones": [{"name": "Lane", "x": 0, "y": 2, "width": 4, "height": 1, "strict": true}],
            "distances": [{"between": ["A", "B"], "at_least": 3, "at_most": 3}]"#;
        assert!(check(&document(fields)).is_valid());
        for (place, nudged, broken) in [
            (r#""x": 7, "y": 1"#, r#""x": 7, "y": 1.01"#, &[("outside", 0), ("off-wall", 0)][..]),
            (r#""x": 7, "y": 1"#, r#""x": 7, "y": 0.99"#, &[("off-wall", 0)]),
            (r#""x": 3, "y": 0"#, r#""x": 3, "y": 0.01"#, &[("zone", 1)]),
            (r#""x": 3, "y": 0"#, r#""x": 3.01, "y": 0"#, &[("too-close", 0)]),
            (r#""x": 3, "y": 0"#, r#""x": 2.99, "y": 0"#, &[("too-far", 0)]),
        ] {
            assert_eq!(kinds(&check(&document(&fields.replace(place, nudged))).violations), broken);
        }
    }

    #[test]
    fn a_walkway_passes_a_gap_of_its_own_width_and_needs_a_door() {
        let fields = r#""room": {"width": 8, "height": 5, "walkway": 1.5}, "items": [
            {"name": "Wall of racks", "width": 6.5, "height": 1, "x": 0, "y": 1.5},
            {"name": "Saw", "width": 2, "height": 1, "x": 0, "y": 4, "access": "bottom"}],
            "doors": [{"name": "Door", "x": -1, "y": 0, "width": 2, "height": 1}]"#;
        assert!(check(&document(fields)).is_valid());
        let mut narrowed = document(&fields.replace("6.5", "6.501"));
        assert_eq!(kinds(&check(&narrowed).violations), [("unreachable", 1)]);
        narrowed.doors.clear();
        let report = check(&narrowed);
        assert!(report.is_valid() && report.notices[0].kind == FindingKind::NoDoor);
    }

    #[test]
    fn a_layout_is_not_valid_until_the_slow_part_is_done() {
        let mut layout = document(
            r#""room": {"width": 8, "height": 5, "walkway": 1}, "doors": [{"x": 0, "y": 0, "width": 1, "height": 1}],
            "items": [{"name": "Saw", "width": 2, "height": 1, "x": 3, "y": 3}]"#,
        );
        let quick = check_quickly(&layout);
        assert!(quick.violations.is_empty() && !quick.is_valid());
        let stop = Stop::default();
        assert!(quick.clone().completed(&layout, &stop).unwrap().is_valid());
        stop.request();
        assert_eq!(quick.completed(&layout, &stop), None);
        layout.walkway = None;
        assert!(check_quickly(&layout).is_valid());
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
