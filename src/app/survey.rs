//! What the Design view shows of a layout beyond its checked report. The slow parts follow off the frame.

use super::derived::Derived;
use super::job::Wake;
use super::mend::cut_off;
use super::relations::merged_flows;
use crate::layout::{Flow, Gap, GapFinder, Layout, Measure, Rect, Report, Walk, Ways, check};
use crate::stop::Stop;

/// More marks than this would hide the plan.
const MOST_GAPS: usize = 30;

/// Differs whenever another layout is in view: the editor's revision, and the mark of a solver's result.
pub type Stamp = (u64, Option<(u64, bool)>);

#[derive(Default)]
pub struct Survey {
    /// As they are edited: one for each pair.
    pub flows: Vec<Flow>,
    pub ways: Ways,
    /// Overlapping rectangles that cover the floor that can be walked.
    pub walkable: Vec<Rect>,
    /// Of a solver's layout. The editor has the document's.
    pub preview_report: Option<Report>,
    stamp: Stamp,
    gaps: Derived<Stamp, Vec<Gap>>,
    walked: Derived<Stamp, Ways>,
}

impl Survey {
    /// Call it every frame. `report` is the layout's own, if it is known already.
    pub fn follow(&mut self, window: &impl Wake, stamp: Stamp, layout: &Layout, report: Option<&Report>, routed: bool) {
        if std::mem::replace(&mut self.stamp, stamp) != stamp {
            self.flows = merged_flows(layout);
            self.ways = layout.ways();
            self.walkable = Walk::of(layout).map(|walk| walk.floor().collect()).unwrap_or_default();
            self.preview_report = report.is_none().then(|| check(layout));
        }
        let violations = report.into_iter().flat_map(|report| &report.violations);
        let cut_off: Vec<_> = violations.filter_map(|finding| cut_off(layout, finding)).take(MOST_GAPS).collect();
        if cut_off.is_empty() {
            self.gaps = Derived::default();
        } else {
            self.gaps.follow(window, stamp, || {
                let layout = layout.clone();
                move |stop: &Stop, send: &dyn Fn(Vec<Gap>)| {
                    let mut finder = GapFinder::new(&layout);
                    send(
                        cut_off
                            .into_iter()
                            .take_while(|_| !stop.requested())
                            .filter_map(|(item, doors)| finder.blocking(item, &doors))
                            .collect(),
                    );
                }
            });
        }
        if routed && !self.flows.is_empty() && layout.demanded_walkway().is_some() {
            self.walked.follow(window, stamp, || {
                let layout = layout.clone();
                move |stop: &Stop, send: &dyn Fn(Ways)| send(Ways::of(&layout, Measure::Walked, stop))
            });
        } else {
            self.walked = Derived::default();
        }
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// What cuts items off. They may be a moment old, so their indices may be too.
    pub fn gaps(&self) -> &[Gap] {
        self.gaps.latest().map_or(&[], Vec::as_slice)
    }

    /// They may be a moment old too.
    pub fn walked(&self) -> Option<&Ways> {
        self.walked.latest()
    }
}
