//! What the user has settled about a drawing, and the controls for it.

use crate::files::cad::options::{degrees, gap};
use crate::files::cad::units::{CHOICES, Extent};
use crate::layout::underlay::linework::Layer;
use crate::layout::{Drawing, Rect};
use crate::tracing::{FoundRoom, Search};
use crate::ui::kit::widgets;
use crate::ui::transfer::{choice, unit_suffix};
use egui::Ui;
use kurbo::Point;
use std::collections::BTreeSet;

pub struct Choices {
    pub drawing: Drawing,
    /// Why the unit is in doubt, until the user has chosen one.
    pub doubt: Option<String>,
    /// Where the user clicked, in the drawing's numbers.
    pub at: Option<Point>,
    pub left_out: BTreeSet<Piece>,
    extent: Extent,
    gap: String,
    turn: String,
}

/// A door or an obstacle of the room that was found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Obstacle(usize),
    Door(usize),
}

impl Piece {
    pub fn all(room: &FoundRoom) -> impl Iterator<Item = (Self, Rect)> {
        let obstacles = (0..).map(Self::Obstacle).zip(room.obstacles.iter().copied());
        obstacles.chain((0..).map(Self::Door).zip(room.doors.iter().copied()))
    }
}

impl Choices {
    pub fn new(drawing: Drawing, is_settled: bool) -> Self {
        let (extent, (left_out, gap, turn)) = (Extent::of(&drawing), Default::default());
        let doubt = extent.doubt(drawing.stated_unit).filter(|_| !is_settled);
        Self { drawing, doubt, at: None, left_out, extent, gap, turn }
    }

    pub fn toggle(&mut self, piece: Piece) {
        if !self.left_out.remove(&piece) {
            self.left_out.insert(piece);
        }
    }

    pub fn hide(&mut self, layer: usize) {
        self.drawing.shown[layer] = false;
        self.extent = Extent::of(&self.drawing);
    }

    /// Without what the user has left out.
    pub fn taken(&self, room: &FoundRoom) -> FoundRoom {
        let kept = |rects: &[Rect], piece: fn(usize) -> Piece| {
            (0..)
                .zip(rects)
                .filter(|(index, _)| !self.left_out.contains(&piece(*index)))
                .map(|(_, rect)| *rect)
                .collect()
        };
        FoundRoom {
            doors: kept(&room.doors, Piece::Door),
            obstacles: kept(&room.obstacles, Piece::Obstacle),
            ..room.clone()
        }
    }

    pub fn search(&self) -> Result<Option<Search>, String> {
        let [typed_gap, typed_turn] =
            [&self.gap, &self.turn].map(|text| Some(text.trim()).filter(|text| !text.is_empty()));
        let gap = typed_gap
            .map(|text| gap(text, self.drawing.frame.unit()))
            .transpose()
            .map_err(|cause| format!("Doorways: {cause}"))?;
        let turn = typed_turn.map(degrees).transpose().map_err(|cause| format!("Angle: {cause}"))?;
        Ok(self.at.map(|at| Search { at, gap, turn }))
    }

    pub fn unit_ui(&mut self, ui: &mut Ui) {
        let (extent, scale) = (self.extent, &mut self.drawing.frame.scale);
        let title = |unit: crate::layout::Unit| {
            format!("{}: {}", unit.title().trim_end_matches(" and inches"), extent.text(unit.one()))
        };
        let Some(doubt) = &self.doubt else {
            widgets::section(ui, "Unit, and the size that it gives");
            let own = (!CHOICES.iter().any(|unit| unit.one() == *scale))
                .then(|| (*scale, format!("Its own: {}", extent.text(*scale))));
            let units = own.into_iter().chain(CHOICES.map(|unit| (unit.one(), title(unit))));
            choice(ui, "Unit of the drawing", ui.available_width() - 4.0, scale, units);
            return;
        };
        ui.label(widgets::strong("Which unit is it drawn in?"));
        widgets::warning(ui, widgets::sentence(doubt));
        for unit in CHOICES {
            let button = match unit == extent.likeliest_unit() {
                true => widgets::primary_button(ui, &title(unit)),
                false => egui::Button::new(title(unit)),
            };
            if ui.add_sized([ui.available_width(), 24.0], button).clicked() {
                (*scale, self.doubt) = (unit.one(), None);
            }
        }
    }

    /// An empty field shows what was used in its stead.
    pub fn search_ui(&mut self, ui: &mut Ui, room: Option<&FoundRoom>) {
        let unit = self.drawing.frame.unit();
        let mut field =
            |label: &str, name: &str, text: &mut String, used: Option<String>, suffix: &dyn Fn(&mut Ui, &str)| {
                ui.horizontal(|ui| {
                    ui.allocate_ui([130.0, 24.0].into(), |ui| (ui.set_min_width(130.0), ui.label(label)));
                    let edit = egui::TextEdit::singleline(text).hint_text(used.unwrap_or("automatic".to_owned()));
                    ui.add(edit.margin(egui::Margin::symmetric(6, 4)).desired_width(80.0)).accessible_name(name);
                    if !text.is_empty() {
                        suffix(ui, text);
                    }
                });
            };
        let gap = room.map(|room| unit.format(room.gap));
        field("Doorways up to", "Widest doorway", &mut self.gap, gap, &|ui, text| unit_suffix(ui, unit, text));
        let turn = room.map(|room| format!("{}°", (room.frame.turn * 100.0).round() / 100.0 + 0.0));
        field("Angle of the room", "Angle of the room in degrees", &mut self.turn, turn, &|ui, _| _ = ui.weak("°"));
    }

    pub fn layers_ui(&mut self, ui: &mut Ui) {
        let Drawing { lines, shown, .. } = &mut self.drawing;
        let before = shown.clone();
        ui.horizontal(|ui| {
            widgets::section(ui, "Layers");
            for (title, on) in [("All", true), ("None", false)].into_iter().filter(|_| lines.layers.len() > 3) {
                if ui.small_button(title).clicked() {
                    shown.fill(on);
                }
            }
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = egui::ScrollArea::vertical().id_salt("layers").auto_shrink([false, true]);
        list.show_rows(ui, ui.spacing().interact_size.y, shown.len(), |ui, rows| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            for (layer, shown) in lines.layers[rows.clone()].iter().zip(&mut shown[rows]) {
                ui.checkbox(shown, layer_title(layer)).on_hover_text(&layer.name);
            }
        });
        if before != *shown {
            self.extent = Extent::of(&self.drawing);
        }
    }
}

pub fn layer_title(layer: &Layer) -> String {
    // A bound reference puts its file's name in front of each of its layers.
    let name = layer.name.rsplit(['$', '|']).next().filter(|name| !name.is_empty()).unwrap_or(&layer.name);
    format!("{name}{}", if layer.is_annotation { " (dimensions)" } else { "" })
}
