//! Every flow above zero has a way under the layout's measure. Under the direct measure, a flow that could not be
//! walked is a notice.

use super::{Constraint, Facts, Rule, RuleKind, RuleMark};
use crate::layout::checker::check::Inspection;
use crate::layout::{Finding, FindingKind, Layout, Measure, Paths, Port, Rect, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passable;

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
        let stop = inspection.stop;
        for trip in trips.into_iter().take_while(|_| !stop.requested()).filter(|&trip| paths.is_cut_off(trip)) {
            let handover = |(end, port): (Target, Port)| layout.handover_points(end, port).pop().map(Rect::point);
            let places = trip.ends.into_iter().zip(Port::OF_ENDS).filter_map(handover);
            let areas = if kind.is_notice() { Vec::new() } else { places.collect() };
            inspection.find(Rule::Passable(Self), kind, &trip.ends, areas);
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        Vec::new()
    }

    fn sentence(&self, _: &Layout) -> String {
        "every flow can be walked".to_owned()
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let names: Vec<&str> = finding.targets().map(|target| layout.name(target)).collect();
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
