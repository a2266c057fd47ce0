//! What the Design view shows of a layout beyond its checked report. The slow parts follow off the frame.

use super::mend::cut_off;
use crate::app::editing::relations::merged_flows;
use crate::app::runs::derived::Derived;
use crate::app::runs::job::Wake;
use crate::layout::{Flow, Gap, GapFinder, Layout, Measure, Report, Ways, check_quickly};
use crate::scene::{Scene, Traffic};
use crate::stop::Stop;
use std::borrow::Cow;

/// More marks than this would hide the plan.
const MOST_GAPS: usize = 30;

/// Differs whenever another layout is in view: the revision of the editor's report, and the mark of a solver's result.
pub type Stamp = (u64, Option<(u64, bool)>);

#[derive(Default)]
pub struct Survey {
    /// As they are edited: one for each pair.
    pub flows: Vec<Flow>,
    pub ways: Ways,
    pub scene: Scene,
    /// Of the walked ways that the scene shows.
    routed: Option<Stamp>,
    stamp: Stamp,
    gaps: Derived<Stamp, Vec<Gap>>,
    walked: Derived<Stamp, Ways>,
}

impl Survey {
    /// Call it every frame. `report` is the layout's own, if it is known already.
    pub fn follow(&mut self, window: &impl Wake, stamp: Stamp, layout: &Layout, report: Option<&Report>, routed: bool) {
        let is_new = std::mem::replace(&mut self.stamp, stamp) != stamp;
        if is_new {
            self.flows = merged_flows(layout);
            self.ways = layout.ways();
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
        let ways = self.walked.latest().unwrap_or(&self.ways);
        if is_new {
            // A solver's layout has passed the slow part already.
            let of_result = || Cow::Owned(Report { is_outstanding: false, ..check_quickly(layout) });
            let report = report.map_or_else(of_result, Cow::Borrowed);
            let before = std::mem::replace(&mut self.scene, Scene::of(layout, &report, ways));
            if report.is_outstanding {
                // Floor that is a moment old is better than a flicker.
                self.scene.walkable = before.walkable;
            }
        } else if self.routed != self.walked.latest_input() {
            self.scene.traffic = Traffic::of(layout, ways);
        }
        self.routed = self.walked.latest_input();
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
