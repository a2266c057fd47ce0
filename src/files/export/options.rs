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
    /// Flows are drawn along their walked routes, and not as arrows.
    pub routes: bool,
}

impl Options {
    pub fn can_route(layout: &Layout) -> bool {
        layout.walkway.is_some() && !layout.flows.is_empty()
    }

    /// Those that are drawn.
    pub(super) fn ways(&self, layout: &Layout) -> Result<Ways, String> {
        match self.routes {
            false => Ok(layout.ways()),
            true if Self::can_route(layout) => Ok(Ways::of(layout, Measure::Walked, &Stop::default())),
            true => Err("routes need a layout with flows and a walkway".to_owned()),
        }
    }
}
