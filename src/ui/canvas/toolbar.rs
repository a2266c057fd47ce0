//! The tools, floating at the top of the canvas.

use crate::app::assist::lanes;
use crate::layout::{AreaKind, Layout, Length};
use crate::ui::commands::actions::Actions;
use crate::ui::commands::command::Command;
use crate::ui::commands::modes::Tool;
use crate::ui::kit::pattern::Pattern;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{
    Align2, Atom, Button, Color32, Id, Margin, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, TextEdit, Ui, vec2,
};

/// What is typed for the width of the aisles that are drawn next.
#[derive(Default)]
pub struct AisleWidth(String);

impl AisleWidth {
    /// The error is why it will not do.
    pub fn of(&self, layout: &Layout) -> Result<Length, String> {
        let width = match self.0.trim() {
            "" => Ok(lanes::usual_width(layout)),
            text => layout.unit.parse(text).map_err(|error| format!("The aisle's width is no length: {error}")),
        }?;
        if width.is_positive() { Ok(width) } else { Err("The aisle's width must be more than zero".to_owned()) }
    }

    /// Its field, below the tools.
    pub fn show(&mut self, ui: &Ui, viewport: Rect, layout: &Layout) {
        floating(ui, "aisle width", viewport.center_top() + vec2(10.0, 70.0), |ui| {
            ui.weak(" Width ");
            let fault = self.of(layout).err();
            let field = TextEdit::singleline(&mut self.0).hint_text(layout.unit.format(lanes::usual_width(layout)));
            let field = field.text_color_opt(fault.as_ref().map(|_| Palette::of(ui.ctx()).notice));
            let field = ui
                .add(field.margin(Margin::symmetric(6, 4)).desired_width(72.0))
                .accessible_name("Width of a new aisle");
            fault.into_iter().for_each(|cause| drop(field.clone().on_hover_text(cause)));
        });
    }
}

/// One button below the tools.
pub fn offer(ui: &Ui, viewport: Rect, command: Command, actions: &mut Actions) {
    floating(ui, "offer", viewport.center_top() + vec2(10.0, 70.0), |ui| {
        _ = actions.button(ui, command, Button::new(command.title()))
    });
}

fn floating(ui: &Ui, name: &str, top: Pos2, contents: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new(Id::unique(name)).pivot(Align2::CENTER_TOP).fixed_pos(top);
    area.fade_in(false).show(ui.ctx(), |ui| {
        widgets::island(ui).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                contents(ui);
            });
        });
    });
}

impl Tool {
    /// Well-known icons lose their names first. On a narrow canvas only the tool in use is named.
    fn is_named(self, canvas_width: f32, is_active: bool) -> bool {
        let is_well_known = matches!(self, Self::Select | Self::Measure);
        if canvas_width > 720.0 { canvas_width > 830.0 || !is_well_known } else { is_active }
    }

    fn icon(self, painter: &Painter, centre: Pos2, color: Color32) {
        let (stroke, at) = (Stroke::new(1.3, color), |x: f32, y: f32| centre + vec2(x, y));
        let square = Rect::from_center_size(centre, vec2(13.0, 13.0));
        match self {
            Self::Select => {
                painter
                    .add(Shape::closed_line(vec![at(-4.0, -6.0), at(6.0, 1.0), at(0.8, 2.0), at(-2.5, 6.0)], stroke));
            }
            Self::Item => {
                painter.rect(square.shrink2(vec2(0.0, 1.0)), 2, color.gamma_multiply(0.2), stroke, StrokeKind::Inside);
            }
            Self::Area(AreaKind::Obstacle) => {
                painter.rect_filled(square.shrink(1.5), 0, color);
            }
            Self::Area(AreaKind::Door) => {
                let arc = (0..=8).map(|step| at(-5.0, 6.0) + egui::Vec2::angled(-0.196 * step as f32) * 11.5);
                painter.line(arc.collect(), Stroke::new(1.0, color));
                painter.line_segment([at(-5.0, 6.5), at(-5.0, -6.0)], Stroke::new(1.8, color));
            }
            Self::Walls => {
                let corners = [[-6.0, -6.0], [0.0, -6.0], [0.0, 0.0], [6.0, 0.0], [6.0, 6.0], [-6.0, 6.0]];
                painter.add(Shape::closed_line(corners.map(|[x, y]| at(x, y)).into(), Stroke::new(1.5, color)));
            }
            Self::Flow => {
                painter.line_segment([at(-6.0, 5.0), at(3.0, -2.5)], Stroke::new(1.8, color));
                painter.add(Shape::convex_polygon(
                    vec![at(6.5, -5.5), at(4.5, 1.0), at(-0.3, -4.7)],
                    color,
                    Stroke::NONE,
                ));
            }
            Self::Area(AreaKind::Zone) => {
                painter.rect_stroke(square, 0, Stroke::new(1.0, color.gamma_multiply(0.6)), StrokeKind::Inside);
                Pattern::Dots.fill(painter, [(square.shrink(1.0), color)]);
            }
            Self::Area(AreaKind::Region) => {
                for corner in [square.left_top(), square.right_top(), square.right_bottom(), square.left_bottom()] {
                    let arm = (centre - corner) * 0.6;
                    painter.line(vec![corner + vec2(arm.x, 0.0), corner, corner + vec2(0.0, arm.y)], stroke);
                }
            }
            Self::Area(AreaKind::Aisle) => {
                for y in [-4.5, 4.5] {
                    painter.line_segment([at(-7.0, y), at(7.0, y)], Stroke::new(1.5, color));
                }
                painter.extend(Shape::dashed_line(&[at(-6.5, 0.0), at(7.0, 0.0)], Stroke::new(1.0, color), 3.0, 2.0));
            }
            Self::Measure => {
                for segment in
                    [[at(-6.0, 0.0), at(6.0, 0.0)], [at(-6.0, -4.0), at(-6.0, 4.0)], [at(6.0, -4.0), at(6.0, 4.0)]]
                {
                    painter.line_segment(segment, stroke);
                }
            }
        }
    }
}

pub fn show(ui: &Ui, viewport: Rect, active: Tool, actions: &mut Actions) {
    let palette = Palette::of(ui.ctx());
    floating(ui, "tools", viewport.center_top() + vec2(10.0, 28.0), |ui| {
        for tool in Tool::ALL {
            let icon_space = egui::AtomExt::atom_size(Atom::default(), vec2(15.0, 15.0));
            let title = if tool.is_named(viewport.width(), tool == active) { tool.title() } else { "" };
            let button = match title {
                "" => Button::selectable(false, icon_space),
                _ => Button::selectable(tool == active, (icon_space, title)),
            };
            let button = button.min_size(vec2(0.0, 28.0));
            let button = actions.button(ui, Command::Use(tool), button).accessible_name(Command::Use(tool).title());
            let color = if tool == active { palette.accent } else { palette.text };
            tool.icon(ui.painter(), button.rect.left_center() + vec2(15.0, 0.0), color);
        }
    });
}
