//! The marks of the rules on the screen.

use super::Plan;
use crate::app::editing::selection::Selection;
use crate::files::reading::text::excerpt;
use crate::layout::{Rect, Unit};
use crate::scene::{Machine, RuleMark, Ruling, nearest_points};
use crate::ui::kit::pattern::Pattern;
use egui::{Align2, Color32, Pos2, Shape, Stroke, vec2};

/// With more lines than this, only the broken rules' and the selection's are drawn.
const MOST_LINES: usize = 40;
const MOST_LINES_NAMED: usize = 8;
/// A thing that is smaller on the screen gets no mark.
const LEAST_SIZE: f32 = 12.0;

impl Plan {
    pub fn rules(&self, rules: &[Ruling], machines: &[Machine], unit: Unit, selection: &Selection) {
        let lines = rules.iter().filter(|ruling| matches!(ruling.mark, RuleMark::Gap { .. })).count();
        let seen = |rect: &Rect| {
            let rect = self.camera.rect(rect);
            (rect.size().max_elem() >= LEAST_SIZE && rect.intersects(self.camera.viewport)).then_some(rect)
        };
        let mut reserved = Vec::new();
        let mut lines_drawn = 0;
        for ruling in rules {
            let stands_out = ruling.is_broken || ruling.targets.iter().any(|target| selection.contains(target));
            let color = if ruling.is_broken { self.palette.broken } else { self.palette.rule };
            let stroke = if stands_out { Stroke::new(1.6, color) } else { Stroke::new(1.0, color.gamma_multiply(0.7)) };
            match &ruling.mark {
                RuleMark::Edge { edge, inside } => {
                    let Some(inside) = seen(inside) else { continue };
                    let inside = inside.shrink(3.5).intersect(self.camera.viewport.expand(9.0));
                    let ends = [edge.min, edge.max].map(|end| self.camera.point(end).max(inside.min).min(inside.max));
                    self.painter.extend(Shape::dotted_line(&ends, self.palette.rule, 5.0, 1.3));
                }
                RuleMark::Gap { .. } if (!stands_out && lines > MOST_LINES) || lines_drawn > 2 * MOST_LINES => {}
                RuleMark::Gap { bodies, limits, .. } => {
                    lines_drawn += 1;
                    let ends = nearest_points(*bodies).map(|end| self.camera.point(end));
                    self.rule_line(ends, stroke);
                    if stands_out {
                        let gap = unit.format(bodies[0].gap(&bodies[1]));
                        let text = if ruling.is_broken {
                            format!("! {gap}, needs {limits}")
                        } else {
                            format!("{gap} · {limits}")
                        };
                        self.tag(ends[0].lerp(ends[1], 0.5), Align2::CENTER_CENTER, &text, color);
                    } else if lines <= MOST_LINES_NAMED {
                        self.tag_off_machines(ends, limits, color, machines);
                    }
                }
                RuleMark::Reserved(rect) => reserved.extend(seen(rect)),
                RuleMark::Hull { rect, name } => {
                    let Some(rect) = seen(rect).map(|rect| rect.expand(5.0)) else { continue };
                    self.dashed_outline(rect, stroke);
                    if stands_out || rect.width() > 4.0 * LEAST_SIZE {
                        self.tag(rect.left_top() + vec2(6.0, 4.0), Align2::LEFT_BOTTOM, &excerpt(name), color);
                    }
                }
                RuleMark::Tag { on, text } => {
                    let Some(rect) = seen(on) else { continue };
                    self.tag(rect.center_top(), Align2::CENTER_BOTTOM, text, color);
                }
                RuleMark::Tether { from, to } if stands_out && lines_drawn <= 2 * MOST_LINES => {
                    lines_drawn += 1;
                    self.dashed_outline(self.camera.rect(to), stroke);
                    if !to.holds(from) {
                        self.rule_line(
                            [from.centre(), to.clamp(from.centre())].map(|end| self.camera.point(end)),
                            stroke,
                        );
                    }
                }
                RuleMark::Tether { .. } => {}
            }
        }
        let dots = self.palette.rule.gamma_multiply(0.45);
        Pattern::Dots.fill(&self.painter, reserved.into_iter().map(|rect| (rect, dots)));
    }

    fn rule_line(&self, ends: [Pos2; 2], stroke: Stroke) {
        self.painter.extend(Shape::dashed_line(&ends, stroke, 6.0, 4.0));
        self.painter.extend(ends.map(|end| Shape::circle_filled(end, 2.5, stroke.color)));
    }

    /// A rule that holds gives way to the machines' names.
    fn tag_off_machines(&self, [from, to]: [Pos2; 2], text: &str, color: Color32, machines: &[Machine]) {
        let spots = [0.5, 0.35, 0.65, 0.2, 0.8].map(|part| from.lerp(to, part));
        if let Some(at) = self.spot_off_machines(&spots, text, machines) {
            self.tag(at, Align2::CENTER_CENTER, text, color);
        }
    }
}
