//! The checker's findings, and the gaps that cut items off.

use super::Plan;
use crate::layout::{FaultMark, FindingKind, Gap, Layout};
use crate::scene::{Fault, Spot};
use crate::ui::kit::pattern::Pattern;
use crate::ui::kit::theme::{self, Palette};
use egui::{Align2, Color32, Painter, Pos2, Stroke, StrokeKind, vec2};

/// A pile of items would otherwise bury the frame in marks.
const MOST_MARKS: usize = 1500;

impl Plan {
    /// Marks the exact area of each with its own pattern and sign.
    pub fn faults(&self, faults: &[Fault]) {
        let on_screen = |fault: &Fault| match fault.spot {
            Spot::Area | Spot::Rim => Some(self.camera.rect(&fault.rect)),
            Spot::Edge => Some(self.camera.rect(&fault.rect).expand(2.5)),
            Spot::Between => None,
        };
        let marks = faults.iter().filter_map(|fault| Some((fault, on_screen(fault)?)));
        let marks: Vec<_> = marks.filter(|(_, rect)| rect.intersects(self.camera.viewport)).take(MOST_MARKS).collect();
        for &(fault, rect) in marks.iter().rev() {
            let (pattern, _, color) = mark(fault.kind, &self.palette);
            self.painter.rect(rect, 0, color.gamma_multiply(0.12), Stroke::new(1.2, color), StrokeKind::Middle);
            if fault.spot != Spot::Rim {
                pattern.fill(&self.painter, [(rect, color.gamma_multiply(0.6))]);
            }
        }
        for &(fault, rect) in marks.iter().filter(|(_, rect)| rect.size().max_elem() > 12.0 || marks.len() < 20) {
            let roomy = rect.size().min_elem() > 26.0 && fault.spot == Spot::Area;
            badge(&self.painter, if roomy { rect.center() } else { rect.right_top() + vec2(6.0, -6.0) }, fault.kind);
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
