//! What would mend a broken rule.

use super::spots::{Open, Search, Visits};
use super::{aisle_mends, lanes};
use crate::app::editing::edit::Edit;
use crate::app::editing::walls;
use crate::layout::rules::Severance;
use crate::layout::{
    AXES, AreaKind, FaultMark, Finding, FindingKind, Gap, GapFinder, Haul, Layout, Length, Measure, Placement,
    Rotation, Target,
};
use crate::stop::Stop;

/// A change that mends a violation, leaves the moved item breaking no other rule, and cuts nothing off.
#[derive(Clone, Debug)]
pub struct Mend {
    pub edit: Edit,
    pub description: String,
}

/// What is known of a finding beyond its own sentence.
#[derive(Clone, Debug)]
pub struct Advice {
    pub cause: Option<String>,
    pub mend: Option<Mend>,
}

pub struct Adviser<'a> {
    layout: &'a Layout,
    gaps: GapFinder<'a>,
    open: Open,
}

impl<'a> Adviser<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, gaps: GapFinder::new(layout), open: Open::now(layout) }
    }

    pub fn advise(&mut self, finding: &Finding, stop: &Stop) -> Advice {
        let errand = finding.errand(self.layout);
        let gap = errand.as_ref().and_then(|errand| self.gaps.blocking(errand));
        let cause =
            errand.map(|_| gap.map_or("The way is closed altogether".to_owned(), |gap| gap.describe(self.layout)));
        let mend = match finding.kind {
            FindingKind::Crossing => None,
            FindingKind::NoDoor => {
                let edit = Edit::AddArea(AreaKind::Door, walls::free_door(self.layout));
                Some(Mend { edit, description: "Add a door".to_owned() })
            }
            FindingKind::Unwalkable => Some(Mend {
                edit: Edit::Measure(Measure::Walked),
                description: "Measure transport as walked".to_owned(),
            }),
            FindingKind::AisleBlocked => aisle_mends::clear(self.layout, finding, stop),
            FindingKind::NoWay if self.layout.measure == Measure::Aisles => self.give_a_way(finding, stop),
            // A side that faces the wrong way is often mended by a turn alone.
            kind if kind.mark() == FaultMark::Edge => self.smallest_move(finding, gap, true, stop),
            _ => [false, true].into_iter().find_map(|turning| self.smallest_move(finding, gap, turning, stop)),
        };
        Advice { cause, mend }
    }

    /// A machine is brought to an aisle, or else an aisle to it.
    fn give_a_way(&self, finding: &Finding, stop: &Stop) -> Option<Mend> {
        let (layout, ends) = (self.layout, [finding.subject?, finding.other?]);
        if layout.aisles.is_empty() {
            let edit = Edit::Laying(Some(lanes::usual_laying(layout)));
            return layout
                .laying()
                .is_none()
                .then(|| Mend { edit, description: "Let the solver lay aisles".to_owned() });
        }
        let severance = Severance::of(layout, ends);
        let (stranded, hindrance) = match severance {
            Severance::Stranded(end) => (end.item(), None),
            Severance::Hindered { item, by, .. } => (Some(item), by.and_then(Target::item)),
            Severance::Apart(_) => (None, None),
        };
        let open = Open { landed: Vec::from_iter(stranded), ..self.open.clone() };
        let concerned: Vec<usize> = stranded.into_iter().chain(hindrance).collect();
        let moved = least_move(layout, &concerned, |item| Some(item) == stranded, &open, stop);
        moved.or_else(|| aisle_mends::join(layout, ends, severance, stop))
    }

    /// Of any item concerned. Only those that the finding names may turn.
    fn smallest_move(&self, finding: &Finding, gap: Option<Gap>, turning: bool, stop: &Stop) -> Option<Mend> {
        let layout = self.layout;
        let mut open = self.open.clone();
        if let (FindingKind::NoWay, Some(from), Some(to)) = (finding.kind, finding.subject, finding.other) {
            open.trips.push(Haul { ends: [from, to], direct: false });
        }
        if let Some((item, doors)) = finding.missed_item(layout) {
            // Where the fault is a door's, it must lead to all that the others lead to.
            let is_of_door = finding.subject != Some(Target::Item(item));
            let others = self.open.visits.iter().filter(|_| is_of_door).flat_map(|visits| visits.items.clone());
            open.visits.push(Visits { doors, items: others.chain([item]).collect() });
        }
        let mut concerned: Vec<usize> = finding.targets().filter_map(Target::item).collect();
        match (finding.errand(layout), gap) {
            (_, Some(gap)) => concerned.extend(gap.between.into_iter().flatten().filter_map(Target::item)),
            (Some(_), None) => concerned.extend(finding.targets().flat_map(|it| touching(layout, it))),
            (None, None) => {}
        }
        least_move(
            layout,
            &concerned,
            |item| turning && finding.targets().any(|it| it == Target::Item(item)),
            &open,
            stop,
        )
    }
}

/// Of one of the items `concerned` that is not pinned.
fn least_move(
    layout: &Layout,
    concerned: &[usize],
    may_turn: impl Fn(usize) -> bool,
    open: &Open,
    stop: &Stop,
) -> Option<Mend> {
    let mut moves = Vec::new();
    for (place, &index) in concerned.iter().enumerate() {
        let item = &layout.items[index];
        if item.pinned || concerned[..place].contains(&index) {
            continue;
        }
        let others = item.allowed_rotations().into_iter().filter(|&it| may_turn(index) && it != item.rotation);
        for rotation in [item.rotation].into_iter().chain(others) {
            let Some(position) = item.turned_on_the_spot(rotation) else { continue };
            let turned = layout.with_placements(&[Placement { item: index, position, rotation }]);
            let search = Search { layout: &turned, moving: &[index], open };
            let Some(by) = search.nearest(stop) else { continue };
            // A turn counts as a move by half the body's size.
            let turn = if rotation == item.rotation {
                0.0
            } else {
                item.footprint.size.into_iter().sum::<Length>().metres() / 4.0
            };
            moves.extend(search.placements(by).pop().map(|to| (by[0].metres().hypot(by[1].metres()) + turn, to, by)));
        }
    }
    let (_, placement, by) = moves.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let description = describe(layout, &placement, by);
    Some(Mend { edit: Edit::Place(description.clone(), layout.moving(vec![placement])), description })
}

fn touching(layout: &Layout, target: Target) -> impl Iterator<Item = usize> {
    let body = layout.body(target).unwrap_or_default();
    (0..layout.items.len())
        .filter(move |&other| layout.items[other].body().is_some_and(|it| it.contact(&body).is_some()))
        .take(8)
}

/// Such as `left by 2 m and up by 1 m`.
pub(super) fn way_text(layout: &Layout, by: [Length; 2]) -> String {
    let legs = AXES.into_iter().filter(|&s| by[s] != Length::ZERO).map(|s| {
        let direction = [["left", "right"], ["down", "up"]][s][usize::from(by[s].is_positive())];
        format!("{direction} by {}", layout.unit.format(by[s].abs()))
    });
    legs.collect::<Vec<_>>().join(" and ")
}

fn describe(layout: &Layout, placement: &Placement, by: [Length; 2]) -> String {
    let item = &layout.items[placement.item];
    let (name, legs) = (&item.name, way_text(layout, by));
    let turn = match item.rotation.inverse().then(placement.rotation) {
        Rotation::R0 => return format!("Move {name} {legs}"),
        Rotation::R90 => "left",
        Rotation::R180 => "round",
        Rotation::R270 => "right",
    };
    if legs.is_empty() { format!("Turn {name} {turn}") } else { format!("Turn {name} {turn}, and move it {legs}") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::check;
    use crate::testing::document;

    #[test]
    fn each_planning_rule_gets_the_smallest_move_that_makes_the_plan_valid() {
        let fields = r#""room": {"width": 12, "height": 9, "walkway": 1,
                "outline": [[0, 0], [12, 0], [12, 6], [8, 6], [8, 9], [0, 9]]}, "items": [
            {"name": "Saw", "width": 2, "height": 1, "x": 0, "y": 8, "access": "bottom", "wall": "top", "rotations": [0, 90]},
            {"name": "Rack", "width": 7, "height": 1, "x": 0, "y": 6},
            {"name": "Welder", "width": 1, "height": 1, "x": 9, "y": 2}],
            "doors": [{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 1}],
            "distances": [{"between": ["Welder", "Door"], "at_least": 6, "at_most": 9}]"#;
        for (place, nudged, expected) in [
            (r#""x": 0, "y": 8"#, r#""x": 3, "y": 7.8"#, "Move Saw up by 0.2"),
            (r#""x": 0, "y": 8"#, r#""x": 0.5, "y": 3.5"#, "Turn Saw left, and move it left by 1"),
            (r#""x": 0, "y": 6"#, r#""x": 0.3, "y": 6"#, "Move Rack left by 0.3"),
            (r#""x": 9, "y": 2"#, r#""x": 6.5, "y": 2"#, "Move Welder right by 0.5"),
            (r#""x": 9, "y": 2"#, r#""x": 10.5, "y": 2"#, "Move Welder left by 0.5"),
            (r#""x": 9, "y": 2"#, r#""x": 9, "y": 5.25"#, "Move Welder down by 0.25"),
        ] {
            let mut layout = document(&fields.replace(place, nudged));
            let mend = Adviser::new(&layout).advise(&check(&layout).violations[0], &Stop::default()).mend.unwrap();
            mend.edit.apply(&mut layout, &mut Default::default()).unwrap();
            assert_eq!((mend.description.as_str(), check(&layout).violations), (expected, Vec::new()));
        }
    }
}
