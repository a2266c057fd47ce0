//! What the user chooses for a drawing.

use super::paper::{Paper, Scale};
use crate::layout::{Layout, Measure, Ways};
use crate::stop::Stop;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub title: String,
    pub paper: Paper,
    /// Without one, the largest usual scale that fits the paper.
    pub scale: Option<Scale>,
    pub without_backdrop: bool,
    pub without_drawing: bool,
    /// Whether flows are drawn along their routes, and not as arrows. Without a choice, as the layout measures them.
    pub routes: Option<bool>,
}

impl Options {
    pub fn can_route(layout: &Layout) -> bool {
        layout.routed_measure().is_some()
    }

    pub(super) fn draws_routes(&self, layout: &Layout) -> bool {
        self.routes.unwrap_or(layout.measure != Measure::Direct && Self::can_route(layout))
    }

    /// Those that are drawn.
    pub(super) fn ways(&self, layout: &Layout) -> Result<Ways, String> {
        let measure = if self.draws_routes(layout) { layout.routed_measure() } else { Some(Measure::Direct) };
        let measure = measure.ok_or("routes need a layout with flows and a walkway")?;
        Ok(Ways::traced(layout, measure, &Stop::default()))
    }
}
