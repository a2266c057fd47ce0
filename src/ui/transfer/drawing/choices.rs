//! What the user has settled about a drawing, and the controls for it.

use super::scaling::Scaling;
use crate::files::cad::CadDrawing;
use crate::files::cad::options::{degrees, gap};
use crate::layout::{Drawing, Rect};
use crate::tracing::{FoundRoom, Part, Search};
use crate::ui::kit::widgets;
use crate::ui::transfer::unit_suffix;
use egui::Ui;
use kurbo::Point;
use std::collections::{BTreeMap, BTreeSet};

pub struct Choices {
    pub source: CadDrawing,
    pub scaling: Scaling,
    /// Where the user clicked, in the drawing's numbers.
    pub at: Option<Point>,
    pub left_out: BTreeSet<Piece>,
    /// As in a [`Search`].
    pub switched: BTreeMap<usize, bool>,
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
    pub fn new(mut source: CadDrawing, is_settled: bool) -> Self {
        let (scaling, (left_out, switched, gap, turn)) = (Scaling::new(&mut source, is_settled), Default::default());
        Self { source, scaling, at: None, left_out, switched, gap, turn }
    }

    /// Whether a stroke is taken for a wall or a thing in this room.
    pub fn counts(&self, stroke: usize, room: &FoundRoom) -> bool {
        let (drawing, own) = (&self.source.drawing, &self.source.drawing.lines.strokes()[stroke]);
        let by_layer = || !matches!(room.parts[own.layer].of_stroke(drawing, own), Part::None | Part::Swing);
        self.switched.get(&stroke).copied().unwrap_or_else(by_layer)
    }

    /// A second click takes the first back.
    pub fn switch(&mut self, stroke: usize, room: &FoundRoom) {
        if self.switched.remove(&stroke).is_none() {
            self.switched.insert(stroke, !self.counts(stroke, room));
        }
    }

    pub fn toggle(&mut self, piece: Piece) {
        if !self.left_out.remove(&piece) {
            self.left_out.insert(piece);
        }
    }

    pub fn hide(&mut self, layer: usize) {
        self.source.drawing.shown[layer] = false;
        self.scaling.reconsider(&self.source);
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
            .map(|text| gap(text, self.source.drawing.frame.unit()))
            .transpose()
            .map_err(|cause| format!("Doorways: {cause}"))?;
        let turn = typed_turn.map(degrees).transpose().map_err(|cause| format!("Angle: {cause}"))?;
        Ok(self.at.map(|at| Search { at, gap, turn, switched: self.switched.clone(), has_chosen_layers: false }))
    }

    /// An empty field shows what was used in its stead.
    pub fn search_ui(&mut self, ui: &mut Ui, room: Option<&FoundRoom>) {
        let unit = self.source.drawing.frame.unit();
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
        let Drawing { lines, shown, .. } = &mut self.source.drawing;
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
        let list = egui::ScrollArea::vertical().id_salt("layers").auto_shrink([false, true]).min_scrolled_height(120.0);
        list.show_rows(ui, ui.spacing().interact_size.y, shown.len(), |ui, rows| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            for (layer, shown) in lines.layers[rows.clone()].iter().zip(&mut shown[rows]) {
                ui.checkbox(shown, layer.title()).on_hover_text(&layer.name);
            }
        });
        if before != *shown {
            self.scaling.reconsider(&self.source);
        }
    }
}
