//! Broken rules, distance rules, and the gaps that cut items off.

use super::Plan;
use crate::app::selection::Selection;
use crate::layout::rules::limits_text;
use crate::layout::{FaultMark, Finding, FindingKind, Gap, Layout, Length, Rect, Report};
use crate::ui::pattern::Pattern;
use crate::ui::theme::{self, Palette};
use egui::{Align2, Color32, Painter, Pos2, Shape, Stroke, StrokeKind, vec2};

/// With more rules than this, only the broken ones and the selection's are drawn.
const MOST_RULES_DRAWN: usize = 40;
const MOST_RULES_NAMED: usize = 8;

impl Plan {
    /// Marks the exact area of each finding with its own pattern and sign.
    pub fn findings(&self, report: &Report) {
        /// A pile of items would otherwise bury the frame in marks.
        const MOST_MARKS: usize = 1500;
        let areas = |finding: &Finding| {
            // An edge gets some breadth, and an item that is cut off on all sides gets one mark.
            let on_screen = finding.areas.iter().map(|area| self.camera.rect(area));
            let rects: Vec<_> = match finding.kind {
                FindingKind::Unreachable if finding.areas.len() > 2 => {
                    on_screen.reduce(egui::Rect::union).into_iter().collect()
                }
                FindingKind::Unreachable | FindingKind::OffWall => on_screen.map(|edge| edge.expand(2.5)).collect(),
                _ => on_screen.collect(),
            };
            rects.into_iter().map(|rect| (finding.kind, rect)).collect::<Vec<_>>()
        };
        let has_own_line = |finding: &&Finding| matches!(finding.kind, FindingKind::TooClose | FindingKind::TooFar);
        let marks = report.violations.iter().chain(&report.notices).filter(|it| !has_own_line(it)).flat_map(areas);
        let marks: Vec<_> = marks.filter(|(_, rect)| rect.intersects(self.camera.viewport)).take(MOST_MARKS).collect();
        for &(kind, rect) in marks.iter().rev() {
            let (pattern, _, color) = mark(kind, &self.palette);
            self.painter.rect(rect, 0, color.gamma_multiply(0.12), Stroke::new(1.2, color), StrokeKind::Middle);
            let is_whole_body = kind == FindingKind::Unreachable && rect.size().min_elem() > 8.0;
            pattern.fill(&self.painter, (!is_whole_body).then_some((rect, color.gamma_multiply(0.6))));
        }
        for &(kind, rect) in marks.iter().filter(|(_, rect)| rect.size().max_elem() > 12.0 || marks.len() < 20) {
            let roomy = rect.size().min_elem() > 26.0 && kind != FindingKind::Unreachable;
            badge(&self.painter, if roomy { rect.center() } else { rect.right_top() + vec2(6.0, -6.0) }, kind);
        }
    }

    /// A dashed line between the nearest points of each pair, named with its limits.
    pub fn distance_rules(&self, layout: &Layout, selection: &Selection) {
        let mut drawn = 0;
        for rule in &layout.distances {
            let [Some(first), Some(second)] = rule.between.map(|target| layout.body(target)) else { continue };
            let gap = first.gap(&second);
            let broken = rule.at_least.is_some_and(|least| gap < least) || rule.at_most.is_some_and(|most| gap > most);
            let stands_out = broken || rule.between.iter().any(|target| selection.contains(target));
            if (!stands_out && layout.distances.len() > MOST_RULES_DRAWN) || drawn > 2 * MOST_RULES_DRAWN {
                continue;
            }
            drawn += 1;
            let color = if broken { self.palette.broken } else { self.palette.rule };
            let ends = nearest_points(&first, &second).map(|end| self.camera.point(end));
            let stroke = if stands_out { Stroke::new(1.6, color) } else { Stroke::new(1.0, color.gamma_multiply(0.7)) };
            self.painter.extend(Shape::dashed_line(&ends, stroke, 6.0, 4.0));
            self.painter.extend(ends.map(|end| Shape::circle_filled(end, 2.5, color)));
            if stands_out || layout.distances.len() <= MOST_RULES_NAMED {
                let limits = limits_text(layout.unit, rule);
                let text = match (broken, stands_out) {
                    (true, _) => format!("! {}, needs {limits}", layout.unit.format(gap)),
                    (false, true) => format!("{} · {limits}", layout.unit.format(gap)),
                    (false, false) => limits,
                };
                // A rule that holds gives way to the machines' names.
                let places = [0.5, 0.35, 0.65, 0.2, 0.8].map(|part| ends[0].lerp(ends[1], part));
                let plate = |at: Pos2| egui::Rect::from_center_size(at, vec2(6.0 * text.chars().count() as f32, 12.0));
                let bodies = || layout.items.iter().filter_map(|item| Some(self.camera.rect(&item.body()?)));
                let mut free = places.into_iter().filter(|&at| !bodies().any(|body| body.intersects(plate(at))));
                let at = if stands_out { Some(places[0]) } else { free.next() };
                at.inspect(|&at| self.tag(at, Align2::CENTER_CENTER, &text, color));
            }
        }
    }

    pub fn gaps(&self, layout: &Layout, gaps: &[Gap]) {
        let color = self.palette.broken;
        for (_, gap) in gaps.iter().enumerate().filter(|&(at, gap)| gaps[..at].iter().all(|it| it.area != gap.area)) {
            self.painter.rect_filled(self.camera.rect(&gap.area), 0, color.gamma_multiply(0.16));
            self.dimension(gap.span(), &format!("only {}", layout.unit.format(gap.width)), color);
        }
    }
}

fn nearest_points(first: &Rect, second: &Rect) -> [[Length; 2]; 2] {
    let middle = first.between(second).centre();
    [first, second].map(|body| body.clamp(middle))
}

/// The pattern and the sign tell the kinds apart without colour.
fn mark(kind: FindingKind, palette: &Palette) -> (Pattern, &'static str, Color32) {
    match kind.mark() {
        FaultMark::Collision => (Pattern::Crosshatch, "×", palette.broken),
        FaultMark::Intrusion => (Pattern::Stripes, "!", palette.broken),
        FaultMark::Beyond => (Pattern::Bars, "↗", palette.broken),
        FaultMark::Missing => (Pattern::Dots, "?", palette.weak),
        FaultMark::Edge | FaultMark::Line => (Pattern::Bars, "!", palette.broken),
        FaultMark::Notice => (Pattern::Dots, "i", palette.notice),
    }
}

pub fn badge(painter: &Painter, centre: Pos2, kind: FindingKind) {
    let palette = Palette::of(painter.ctx());
    let (_, sign, color) = mark(kind, &palette);
    painter.circle(centre, 7.5, color, Stroke::new(1.0, palette.panel));
    painter.text(centre, Align2::CENTER_CENTER, sign, theme::bold(11.0), palette.panel);
}
