//! Every flow above zero has a way under the layout's measure. Under the direct measure, a flow that could not be
//! walked is a notice.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, FindingKind, Layout, Measure, Paths, Port, Rect, Target};
use std::cell::LazyCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passable;

/// Why no aisle leads from one thing to another.
#[derive(Clone, Copy)]
pub enum Severance {
    /// An item faces no aisle, or an area meets none.
    Stranded(Target),
    /// Something stands on an item's approach: a thing, or else a wall.
    Hindered { item: usize, aisle: usize, by: Option<Target>, at: Rect },
    /// Each end has an aisle, but the two are in different pieces of the network.
    Apart([usize; 2]),
}

impl Severance {
    /// For two things that are placed and have no way.
    pub fn of(layout: &Layout, ends: [Target; 2]) -> Self {
        Self::among(layout, ends, &layout.hindrances())
    }

    fn among(layout: &Layout, ends: [Target; 2], hindrances: &[(Option<Target>, Rect)]) -> Self {
        let end = match ends.map(|end| layout.landings(end, hindrances).pop()) {
            [Some((first, _)), Some((second, _))] => return Self::Apart([first, second]),
            [first, _] => ends[usize::from(first.is_some())],
        };
        let hindered = end.item().and_then(|item| {
            let nearest = layout.approaches(item).into_iter().min_by_key(|it| it.floor.size().into_iter().max())?;
            let (by, rect) = nearest.hindrance(item, hindrances)?;
            Some(Self::Hindered { item, aisle: nearest.aisle, by, at: rect.intersection(&nearest.floor)? })
        });
        hindered.unwrap_or(Self::Stranded(end))
    }

    /// The end that has no landing.
    pub fn end(self) -> Option<Target> {
        match self {
            Self::Stranded(end) => Some(end),
            Self::Hindered { item, .. } => Some(Target::Item(item)),
            Self::Apart(_) => None,
        }
    }

    /// Where it is marked.
    fn places(self, layout: &Layout) -> Vec<Rect> {
        match self {
            _ if layout.aisles.is_empty() => Vec::new(),
            Self::Stranded(end @ Target::Item(item)) => {
                layout.items[item].served_sides().filter_map(|side| Some(side.of(&layout.body(end)?))).collect()
            }
            Self::Stranded(area) => layout.body(area).into_iter().collect(),
            Self::Hindered { at, .. } => vec![at],
            Self::Apart([first, second]) => {
                vec![Rect::point(layout.aisles[first].rect.between(&layout.aisles[second].rect).centre())]
            }
        }
    }

    pub fn describe(self, layout: &Layout) -> String {
        let aisle = |index: usize| &layout.aisles[index].name;
        match self {
            Self::Stranded(_) if layout.aisles.is_empty() => "the room has no aisle".to_owned(),
            Self::Stranded(item @ Target::Item(_)) => format!("{} faces no aisle", layout.name(item)),
            Self::Stranded(area) => format!("no aisle meets {} over a whole width", layout.name(area)),
            Self::Hindered { item, aisle: index, by, .. } => {
                let by = by.map_or("a wall", |target| layout.name(target));
                format!("{by} is in the way between {} and {}", layout.items[item].name, aisle(index))
            }
            Self::Apart([first, second]) => format!("{} and {} are not joined", aisle(first), aisle(second)),
        }
    }
}

impl RuleKind for Passable {
    fn facts() -> Facts {
        Facts { title: "Ways", version: 3, is_slow: true }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        (layout.measure != Measure::Direct).then_some(Self).into_iter()
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        let (measure, kind) = match layout.measure {
            Measure::Direct if layout.demanded_walkway().is_none() => return,
            Measure::Direct => (Measure::Walked, FindingKind::Unwalkable),
            measure => (measure, FindingKind::NoWay),
        };
        let trips = layout.trips();
        if trips.is_empty() {
            return;
        }
        let mut paths = Paths::of(layout, measure);
        let hindrances = LazyCell::new(|| layout.hindrances());
        let stop = inspection.stop;
        for trip in trips.into_iter().take_while(|_| !stop.requested()).filter(|&trip| paths.is_cut_off(trip)) {
            let handover = |(end, port): (Target, Port)| layout.handover_points(end, port).pop().map(Rect::point);
            let areas = match layout.measure {
                Measure::Direct => Vec::new(),
                Measure::Walked => trip.ends.into_iter().zip(Port::OF_ENDS).filter_map(handover).collect(),
                Measure::Aisles => Severance::among(layout, trip.ends, &hindrances).places(layout),
            };
            inspection.find(Rule::Passable(Self), kind, &trip.ends, areas);
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        Vec::new()
    }

    fn sentence(&self, layout: &Layout) -> String {
        if layout.measure == Measure::Aisles { "every flow runs along the aisles" } else { "every flow can be walked" }
            .to_owned()
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let names: Vec<&str> = finding.targets().map(|target| layout.name(target)).collect();
        if let (Measure::Aisles, Some(from), Some(to)) = (layout.measure, finding.subject, finding.other) {
            let cause = Severance::of(layout, [from, to]).describe(layout);
            return format!("No aisle leads from {}: {cause}", names.join(" to "));
        }
        let width = layout.unit.format(layout.walkway.unwrap_or_default());
        format!("No walkway of {width} leads from {}, so their flow cannot be walked", names.join(" to "))
    }

    fn constraints(&self, _: &Layout) -> Vec<Constraint> {
        vec![Constraint::Ways]
    }

    fn marks(&self, _: &Layout) -> Vec<RuleMark> {
        Vec::new()
    }

    fn lift(&self, layout: &mut Layout) {
        layout.measure = Measure::Direct;
    }
}
