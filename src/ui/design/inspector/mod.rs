//! Typed values for the selection, or for the room when nothing is selected.

mod costs;
mod groups;
mod room;
mod rules;

use super::field::Field;
use super::fields::Fields;
use crate::app::editing::edit::{Anchor, Edit, Selection};
use crate::layout::{AXES, AreaKind, Item, Layout, Rotation, Side, TINTS, Target, X};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::commands::command::{ALIGNMENTS, Command};
use crate::ui::kit::pattern::Pattern;
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use egui::{Button, Rect, Sense, Stroke, StrokeKind, Ui, UiBuilder, vec2};

const LABEL_WIDTH: f32 = 54.0;
const FIELD_WIDTH: f32 = 96.0;

struct Inspector<'a> {
    layout: &'a Layout,
    selection: &'a Selection,
    fields: &'a mut Fields,
    actions: &'a mut Actions,
}

pub fn show(ui: &mut Ui, layout: &Layout, selection: &Selection, fields: &mut Fields, actions: &mut Actions) {
    let mut inspector = Inspector { layout, selection, fields, actions };
    if selection.is_empty() { inspector.room(ui) } else { inspector.selection(ui) }
}

/// What joins the selected things: their group, or the distance rule and the flows between two.
pub fn show_relations(ui: &mut Ui, layout: &Layout, selection: &Selection, fields: &mut Fields, actions: &mut Actions) {
    let mut inspector = Inspector { layout, selection, fields, actions };
    if let Some(group) = layout.group_of(selection) {
        inspector.group(ui, group);
    }
    if let Some(pair) = layout.pair_in(selection) {
        inspector.relations(ui, pair);
    }
}

fn row(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let label = ui.label(egui::RichText::new(label).size(12.0).weak());
        ui.add_space(LABEL_WIDTH - label.rect.width());
        contents(ui);
    });
}

impl Inspector<'_> {
    fn field(&mut self, ui: &mut Ui, field: Field, width: f32) {
        self.actions.queue.extend(self.fields.show(ui, field, self.layout, self.selection, width));
    }

    fn edit(&mut self, edit: Edit) {
        self.actions.push(Action::EditOf(self.selection.clone(), edit));
    }

    fn selection(&mut self, ui: &mut Ui) {
        let (layout, selection) = (self.layout, self.selection);
        let items: Vec<&Item> =
            selection.iter().filter_map(|target| target.item()).map(|item| &layout.items[item]).collect();
        if selection.len() == 1 {
            row(ui, "Name", |ui| self.field(ui, Field::Name, 2.0 * FIELD_WIDTH + 6.0));
        } else {
            ui.horizontal(|ui| {
                ui.label(widgets::strong(format!("{} selected", selection.len())));
                if items.len() > 1 && layout.group_of(selection).is_none() {
                    self.actions.button(ui, Command::Group, Button::new("Group"));
                }
            });
            if items.len() == selection.len() {
                self.wishes(ui, &items);
                ui.separator();
            }
            row(ui, "Arrange", |ui| self.alignments(ui));
        }
        row(ui, "Size", |ui| AXES.into_iter().for_each(|axis| self.field(ui, Field::Size(axis), FIELD_WIDTH)));
        row(ui, "Position", |ui| AXES.into_iter().for_each(|axis| self.field(ui, Field::Position(axis), FIELD_WIDTH)));
        let Some(first) = items.first() else {
            self.area(ui);
            if !selection.iter().any(|target| target.is_aisle()) {
                self.distance_rules(ui);
            }
            return;
        };
        row(ui, "Colour", |ui| self.colors(ui, &items));
        self.clearances(ui, first);
        row(ui, "Turn", |ui| {
            self.actions.button(ui, Command::TurnLeft, Button::new("↺")).accessible_name("Turn left");
            self.actions.button(ui, Command::TurnRight, Button::new("↻")).accessible_name("Turn right");
            let same = items.iter().all(|item| item.rotation == first.rotation);
            ui.label(if same { format!("{}°", first.rotation.degrees()) } else { "mixed".to_owned() });
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| self.pin(ui, &items));
        });
        row(ui, "Allowed", |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for rotation in Rotation::ALL {
                let on = items.iter().all(|item| item.allowed_rotations().contains(&rotation));
                let button = Button::new(format!("{}°", rotation.degrees())).selected(on).min_size(vec2(47.0, 0.0));
                let name = format!("Allow {}°", rotation.degrees());
                if ui.add(button).accessible_name(name).on_hover_text("A turn that Auto may choose").clicked() {
                    self.edit(Edit::AllowRotation(rotation, !on));
                }
            }
        });
        self.sides(ui, &items);
        if selection.len() == 1 {
            self.wishes(ui, &items);
        }
        self.ports(ui);
        self.register(ui);
        self.memberships(ui);
        self.distance_rules(ui);
    }

    fn pin(&mut self, ui: &mut Ui, items: &[&Item]) {
        let (mut pinned, placed) =
            (items.iter().all(|item| item.pinned), items.iter().any(|item| item.position.is_some()));
        let mixed = !pinned && items.iter().any(|item| item.pinned);
        let pin = ui.add_enabled(placed, egui::Checkbox::new(&mut pinned, "Pinned").indeterminate(mixed));
        if pin.on_hover_text("Solvers leave it where it is  (P)").on_disabled_hover_text("Place it first").clicked() {
            self.actions.push(Action::Command(Command::TogglePin));
        }
    }

    fn area(&mut self, ui: &mut Ui) {
        self.switches(ui);
        let Some(&Target::Area(kind, _)) = self.selection.first() else { return };
        let advice = match kind {
            AreaKind::Obstacle => "An obstacle keeps out both bodies and clearances.",
            AreaKind::Zone => "A zone keeps bodies out, and people may walk in it.",
            AreaKind::Door => "People come in here. Its floor keeps bodies out.",
            AreaKind::Aisle => {
                "Flows run along aisles, and machines face them. One that is dragged near turns to do so."
            }
            AreaKind::Region => {
                "A region keeps nothing out. To keep items in it, select them and choose it under Region."
            }
        };
        widgets::hint(ui, advice);
    }

    fn colors(&mut self, ui: &mut Ui, items: &[&Item]) {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (name, tint) in TINTS {
            let on = items.iter().all(|item| item.tint() == tint);
            let (rect, swatch) = ui.allocate_exact_size(vec2(22.0, 22.0), Sense::click());
            swatch.widget_info(|| egui::WidgetInfo::selected(egui::Role::RadioButton, true, on, name));
            ui.painter().circle_filled(rect.center(), 7.0, theme::color(tint));
            if on || swatch.hovered() || swatch.has_focus() {
                let ring = if swatch.has_focus() { Palette::of(ui.ctx()).text } else { theme::color(tint) };
                ui.painter().circle_stroke(rect.center(), 10.0, Stroke::new(1.5, ring));
            }
            if swatch.on_hover_text(name).clicked() {
                self.edit(Edit::Color(tint));
            }
        }
    }

    /// The four fields stand round a small picture of the item.
    fn clearances(&mut self, ui: &mut Ui, item: &Item) {
        let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 112.0), Sense::hover());
        let (painter, tint) = (ui.painter(), theme::color(item.tint()));
        let weak = Palette::of(ui.ctx()).weak;
        painter.text(
            area.left_top() + vec2(0.0, 6.0),
            egui::Align2::LEFT_TOP,
            "Clearance",
            egui::FontId::proportional(12.0),
            weak,
        );
        let envelope = Rect::from_center_size(area.center(), vec2(76.0, 50.0));
        Pattern::Hatch.fill(painter, [(envelope, tint.gamma_multiply(0.5))]);
        let fill = ui.visuals().panel_fill.lerp_to_gamma(tint, 0.45);
        painter.rect(envelope.shrink2(vec2(17.0, 12.0)), 2, fill, Stroke::new(1.5, tint), StrokeKind::Inside);
        for side in Side::ALL {
            let outward = if side.high { 1.0 } else { -1.0 };
            let offset = if side.axis == X { vec2(87.0 * outward, 0.0) } else { vec2(0.0, -42.0 * outward) };
            let place = Rect::from_center_size(area.center() + offset, vec2(84.0, 24.0));
            self.field(&mut ui.new_child(UiBuilder::new().max_rect(place)), Field::Clearance(side), place.width());
        }
    }

    fn alignments(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().interact_size.x = 24.0;
        for command in ALIGNMENTS {
            let button = Button::new("").frame_when_inactive(false).min_size(vec2(24.0, 24.0));
            let button = self.actions.button(ui, command, button).accessible_name(command.title());
            let color = Palette::of(ui.ctx()).text.gamma_multiply(if button.enabled() { 0.85 } else { 0.3 });
            // Bars as [from, to] along the axis, and the same across it.
            let (axis, bars) = match command {
                Command::Align(axis, Anchor::Low) => {
                    (axis, [[-7.0, -6.0, -7.0, 7.0], [-5.0, 7.0, -5.0, -1.0], [-5.0, 2.0, 1.0, 5.0]])
                }
                Command::Align(axis, Anchor::Middle) => {
                    (axis, [[-0.5, 0.5, -7.0, 7.0], [-6.5, 6.5, -5.0, -1.0], [-3.5, 3.5, 1.0, 5.0]])
                }
                Command::Align(axis, Anchor::High) => {
                    (axis, [[6.0, 7.0, -7.0, 7.0], [-7.0, 5.0, -5.0, -1.0], [-2.0, 5.0, 1.0, 5.0]])
                }
                _ => (
                    usize::from(command != Command::Distribute(X)),
                    [[-7.0, -6.0, -7.0, 7.0], [-2.0, 2.0, -4.0, 4.0], [6.0, 7.0, -7.0, 7.0]],
                ),
            };
            let at = |along: f32, across: f32| {
                button.rect.center() + if axis == X { vec2(along, across) } else { vec2(across, -along) }
            };
            for [from, to, near, far] in bars {
                ui.painter().rect_filled(Rect::from_two_pos(at(from, near), at(to, far)), 0, color);
            }
        }
    }
}
