//! The room's size, shape and walkway.

use super::{Inspector, row};
use crate::app::assist::grid::step_at_least;
use crate::app::editing::edit::Edit;
use crate::app::editing::walls::{self, Shape};
use crate::layout::{Length, Unit, X, Y};
use crate::ui::design::field::{Field, Place};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Button, Stroke, Ui, vec2};

const MOST_WALLS_LISTED: usize = 60;

impl Inspector<'_> {
    pub(super) fn room(&mut self, ui: &mut Ui) {
        let layout = self.layout;
        ui.heading("Room");
        row(ui, "Width", |ui| self.field(ui, Field::Room(X), 140.0));
        row(ui, "Height", |ui| self.field(ui, Field::Room(Y), 140.0));
        row(ui, "Shape", |ui| self.shapes(ui));
        row(ui, "Walkway", |ui| self.field(ui, Field::Walkway, 140.0));
        row(ui, "Unit", |ui| {
            let picker = egui::ComboBox::from_id_salt("unit").width(140.0).selected_text(layout.unit.title()).show_ui(
                ui,
                |ui| {
                    for unit in Unit::ALL {
                        if ui.selectable_label(unit == layout.unit, unit.title()).clicked() {
                            self.edit(Edit::Unit(unit));
                        }
                    }
                },
            );
            picker.response.accessible_name("Unit").on_hover_text("Changing between real units changes no length");
        });
        let advice = match (layout.walkway, &layout.outline) {
            (Some(_), _) => {
                "The green floor is where a walkway of this width leads from a door. It must reach every front."
            }
            (None, Some(_)) => "With a walkway and a door, every machine must be reachable.",
            (None, None) => "Leave the height empty for a room that is open at the top.",
        };
        widgets::hint(ui, format!("{advice} Lengths take any unit: 1.2 m, 450mm or 3' 6 1/2\"."));
        self.costs(ui);
        if layout.outline.is_some() {
            self.wall_lengths(ui);
        }
        self.distance_rules(ui);
    }

    fn shapes(&mut self, ui: &mut Ui) {
        let size = walls::size(self.layout);
        let step = step_at_least(self.layout.unit, size[X].min(size[Y]) / 30);
        ui.spacing_mut().item_spacing.x = 4.0;
        for shape in Shape::ALL {
            let button = ui.add(Button::new("").min_size(vec2(32.0, 24.0))).accessible_name(shape.title());
            let on_button = |corner: [Length; 2]| {
                button.rect.center()
                    + vec2(corner[X].metres() as f32 * 5.0 - 7.5, 6.0 - corner[Y].metres() as f32 * 4.0)
            };
            let icon = shape.corners([Length::METRE * 3; 2], Length::METRE).into_iter().map(on_button).collect();
            ui.painter().add(egui::Shape::closed_line(icon, Stroke::new(1.3, Palette::of(ui.ctx()).text)));
            if button.on_hover_text(format!("{}. The Walls tool draws any other  (W)", shape.title())).clicked() {
                self.edit(Edit::Outline(shape.corners(size, step)));
            }
        }
    }

    fn wall_lengths(&mut self, ui: &mut Ui) {
        ui.collapsing("Wall lengths", |ui| {
            for wall in walls::walls(self.layout).into_iter().take(MOST_WALLS_LISTED) {
                row(ui, &format!("{} {}", wall.index + 1, wall.side.key()), |ui| {
                    self.field(ui, Field::WallLength(wall.index, Place::Inspector), 122.0);
                });
            }
        });
    }
}
