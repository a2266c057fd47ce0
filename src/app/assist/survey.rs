//! What the Design view shows of a layout beyond its checked report. The slow parts follow off the frame.

use crate::app::editing::editor::Editor;
use crate::app::editing::relations::merged_flows;
use crate::app::runs::derived::Derived;
use crate::app::runs::job::Wake;
use crate::layout::{Cost, Flow, Gap, GapFinder, Layout, Measure, Placement, Report, Ways, check_quickly};
use crate::scene::{Layer, Presentation, Scene, Traffic};
use crate::stop::Stop;
use std::borrow::Cow;

/// More marks than this would hide the plan.
const MOST_GAPS: usize = 30;

/// Differs whenever another layout is in view: the revision of the editor's report, and the mark of a solver's result.
pub type Stamp = (u64, Option<(u64, bool)>);

/// How the layout in view is to be drawn.
#[derive(Clone, Default, PartialEq)]
pub struct Wanted {
    pub routes: bool,
    pub presentation: Presentation,
    /// Where the items stand in the plan that it is set against.
    pub before: Vec<Placement>,
}

#[derive(Default)]
pub struct Survey {
    /// As they are edited: one for each haul.
    pub flows: Vec<Flow>,
    pub scene: Scene,
    stamp: Stamp,
    measure: Measure,
    direct: Ways,
    /// Under [`Layout::routed_measure`].
    routed: Derived<Stamp, Ways>,
    wanted: Wanted,
    /// The layout whose routes the scene shows.
    drawn: Option<Stamp>,
    /// The transport when the present drag began.
    before_gesture: Option<Cost>,
    gaps: Derived<Stamp, Vec<Gap>>,
}

impl Survey {
    /// Call it every frame. `result` is a solver's layout that is in view in place of the document.
    pub fn follow(
        &mut self,
        window: &impl Wake,
        stamp: Stamp,
        editor: &Editor,
        result: Option<&Layout>,
        wanted: Wanted,
    ) {
        let layout = result.unwrap_or(editor.layout());
        let report = result.is_none().then(|| editor.report());
        if !editor.in_gesture() {
            self.before_gesture = None;
        } else if self.before_gesture.is_none() {
            self.before_gesture = self.ways().map(Ways::cost_so_far);
        }
        let is_new = std::mem::replace(&mut self.stamp, stamp) != stamp;
        if is_new {
            self.flows = merged_flows(layout);
            self.measure = layout.measure;
            self.direct = Ways::of(layout, Measure::Direct, &Stop::default());
        }
        self.follow_gaps(window, layout, report);
        match layout.routed_measure() {
            Some(measure) => self.routed.follow(window, stamp, || {
                let layout = layout.clone();
                move |stop: &Stop, send: &dyn Fn(Ways)| send(Ways::traced(&layout, measure, stop))
            }),
            None => self.routed = Derived::default(),
        }
        let ways = self.routed.latest().filter(|_| wanted.routes).unwrap_or(&self.direct);
        let drawn = self.routed.latest_input();
        if is_new || wanted != self.wanted {
            // A solver's layout has passed the slow part already.
            let of_result = || Cow::Owned(Report { is_outstanding: false, ..check_quickly(layout) });
            let report = report.map_or_else(of_result, Cow::Borrowed);
            let scene = Scene::of(layout, &report, ways).presented(layout, &wanted.before, &wanted.presentation);
            let before = std::mem::replace(&mut self.scene, scene);
            if report.is_outstanding && wanted.presentation.shows(Layer::Walkway) {
                // Floor that is a moment old is better than a flicker.
                self.scene.walkable = before.walkable;
            }
        } else if self.drawn != drawn {
            self.scene.traffic = Traffic::of(layout, ways);
        }
        self.drawn = drawn;
        self.wanted = wanted;
    }

    fn follow_gaps(&mut self, window: &impl Wake, layout: &Layout, report: Option<&Report>) {
        let violations = report.into_iter().flat_map(|report| &report.violations);
        let errands: Vec<_> = violations.filter_map(|finding| finding.errand(layout)).take(MOST_GAPS).collect();
        if errands.is_empty() {
            self.gaps = Derived::default();
            return;
        }
        self.gaps.follow(window, self.stamp, || {
            let layout = layout.clone();
            move |stop: &Stop, send: &dyn Fn(Vec<Gap>)| {
                let mut finder = GapFinder::new(&layout);
                send(errands.iter().take_while(|_| !stop.requested()).filter_map(|it| finder.blocking(it)).collect());
            }
        });
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// What cuts items off. They may be a moment old, so their indices may be too.
    pub fn gaps(&self) -> &[Gap] {
        self.gaps.latest().map_or(&[], Vec::as_slice)
    }

    /// Under the layout's own measure. Unless that is direct, they come a moment late and may be a moment old.
    pub fn ways(&self) -> Option<&Ways> {
        if self.measure == Measure::Direct || self.flows.is_empty() { Some(&self.direct) } else { self.routed.latest() }
    }

    /// Under the direct measure, the walked ways to set beside it.
    pub fn walked_instead(&self) -> Option<&Ways> {
        self.routed.latest().filter(|_| self.measure == Measure::Direct)
    }

    /// Of the flows that had a way when the present drag began.
    pub fn transport_before_gesture(&self) -> Option<Cost> {
        self.before_gesture
    }
}
