//! What the user chooses for a drawing.

use super::paper::{Paper, Scale};
use crate::layout::{Layout, Measure, Report, Ways};
use crate::scene::{Presentation, Scene};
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
    pub presentation: Presentation,
    /// Who made it, its revision and its date, as far as they are given.
    pub byline: [String; 3],
    /// A PDF of a layout with a baseline is a proposal, unless this is set.
    pub is_plan_only: bool,
}

impl Options {
    /// A proposal is dated.
    pub fn usual(layout: &Layout, title: String) -> Self {
        let date = layout.baseline.as_ref().map(|_| date_today()).unwrap_or_default();
        Self { title, byline: [String::new(), String::new(), date], ..Self::default() }
    }

    pub fn can_route(layout: &Layout) -> bool {
        layout.routed_measure().is_some()
    }

    pub(super) fn draws_routes(&self, layout: &Layout) -> bool {
        self.routes.unwrap_or(layout.measure != Measure::Direct && Self::can_route(layout))
    }

    /// With the ghosts of the baseline.
    pub(super) fn scene(&self, layout: &Layout, report: &Report) -> Result<Scene, String> {
        let before = layout.baseline_variant().map_or(&[][..], |variant| &variant.arrangement.placements);
        Ok(Scene::of(layout, report, &self.ways(layout)?).presented(layout, before, &self.presentation))
    }

    /// Those that are drawn.
    fn ways(&self, layout: &Layout) -> Result<Ways, String> {
        let measure = if self.draws_routes(layout) { layout.routed_measure() } else { Some(Measure::Direct) };
        let measure = measure.ok_or("routes need a layout with flows and a walkway")?;
        Ok(Ways::traced(layout, measure, &Stop::default()))
    }
}

/// The date in UTC, such as `2026-03-01`, by Hinnant's civil-from-days.
fn date_today() -> String {
    let days = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() / 86_400) + 719_468;
    let day_of_era = days % 146_097;
    let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let from_march = (5 * day_of_year + 2) / 153;
    let year = days / 146_097 * 400 + year_of_era + u64::from(from_march >= 10);
    format!("{year}-{:02}-{:02}", (from_march + 2) % 12 + 1, day_of_year - (153 * from_march + 2) / 5 + 1)
}
