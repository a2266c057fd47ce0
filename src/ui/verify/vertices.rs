//! The list of vertices, and the chosen one in full.

use super::case::Case;
use super::notation::{self, number};
use super::{columns, drawing};
use crate::app::runs::derived::Derived;
use crate::files::teaching::latex::Rows;
use crate::ideal::rational::approximate;
use crate::ideal::{Rational, Verdict, Vertex};
use crate::ui::figure;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Button, Key, Label, Modifiers, RichText, ScrollArea, Sense, Ui, vec2};

const ROW_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub struct Browser {
    /// Kept as a point, so that it survives a change of formulation or of numbers if it is still a vertex.
    pub wanted: Option<Vec<Rational>>,
    /// Where that point was found in the list, and for which case.
    place: Option<(Case, usize)>,
    reveal: bool,
    scrolled: f32,
    fractional_only: bool,
    /// The chosen vertex's tight, independent rows.
    basis: Derived<(Case, usize), Vec<usize>>,
}

impl Browser {
    pub fn at(point: Option<Vec<Rational>>) -> Self {
        Self { wanted: point, ..Self::default() }
    }

    /// The chosen vertex's place in the list. It is the first, which has the largest penalty, until one is picked.
    pub fn chosen(&mut self, case: &Case) -> usize {
        if let Some((_, index)) = self.place.as_ref().filter(|(known, _)| known == case) {
            return *index;
        }
        let found =
            self.wanted.as_ref().and_then(|point| case.found.vertices.iter().position(|vertex| vertex.point == *point));
        (self.place, self.reveal) = (Some((case.clone(), found.unwrap_or(0))), true);
        found.unwrap_or(0)
    }

    fn choose(&mut self, case: &Case, index: usize) {
        (self.wanted, self.place) = (Some(case.found.vertices[index].point.clone()), Some((case.clone(), index)));
    }

    pub fn ui(&mut self, ui: &mut Ui, case: &Case) {
        if case.found.vertices.is_empty() {
            let empty =
                "The relaxation is empty: not even a fractional choice satisfies its rows, so it has no vertices.";
            widgets::hint(
                ui,
                if case.found.verdict() == Verdict::Empty {
                    empty
                } else {
                    "No vertex was found before the check ended."
                },
            );
            return;
        }
        let is_pair = case.origin.is_some();
        let [mut list, mut middle, mut right] = columns(ui, if is_pair { [1.0, 0.95, 1.2] } else { [1.0, 0.8, 1.3] });
        self.list(&mut list, case);
        let key = (case.clone(), self.chosen(case));
        let shown = self.basis.get(ui.ctx(), key, |(case, index), _| case.found.vertices[*index].basis(&case.system));
        let Some(((case, index), basis)) = shown else { return };
        let vertex = &case.found.vertices[*index];
        match &case.origin {
            Some((variant, question)) => drawing::ui(&mut middle, question, *variant, vertex),
            None => drop(ScrollArea::vertical().auto_shrink(false).show(&mut middle, |ui| values(ui, case, vertex))),
        }
        ScrollArea::vertical().auto_shrink(false).show(&mut right, |ui| {
            if case.origin.is_some() {
                values(ui, case, vertex);
                ui.add_space(6.0);
            }
            tight_rows(ui, case, basis);
        });
    }

    fn list(&mut self, ui: &mut Ui, case: &Case) {
        let fractional = case.found.fractional_count();
        let count = if self.fractional_only && fractional > 0 { fractional } else { case.found.vertices.len() };
        let mut chosen = self.chosen(case);
        let mut target = chosen.min(count - 1);
        ui.horizontal(|ui| {
            // The arrow keys belong to a field while it has the focus.
            let pressed = |ui: &mut Ui, key: Key| {
                !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
            };
            for (sign, name, key, next) in [
                ("↑", "Previous vertex", Key::ArrowUp, target.checked_sub(1)),
                ("↓", "Next vertex", Key::ArrowDown, Some(target + 1)),
            ] {
                let next = next.filter(|&next| next < count);
                let button = ui.add_enabled(next.is_some(), Button::new(sign)).accessible_name(name);
                if button
                    .on_hover_text(format!("{name} ({sign})"))
                    .on_disabled_hover_text("The list ends here")
                    .clicked()
                    || pressed(ui, key)
                {
                    target = next.unwrap_or(target);
                }
            }
            (ui.add_enabled(fractional > 0, egui::Checkbox::new(&mut self.fractional_only, "Fractional only")))
                .on_hover_text("Hide the vertices whose binaries are all 0 or 1")
                .on_disabled_hover_text("No vertex is fractional");
        });
        if target != chosen {
            (chosen, self.reveal) = (target, true);
            self.choose(case, target);
        }

        let names: Vec<&str> = case.system.variables.iter().map(|variable| variable.name.as_str()).collect();
        ui.add(Label::new(notation::variables(ui, case, &names.join("  "))).truncate())
            .on_hover_text("The order of the coordinates");
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if std::mem::take(&mut self.reveal) {
            let top = chosen as f32 * ROW_HEIGHT;
            let lowest = (top + 2.0 * ROW_HEIGHT - ui.available_height()).min(top);
            area = area.vertical_scroll_offset(self.scrolled.clamp(lowest, top).max(0.0));
        }
        let list = area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
            for index in rows {
                if list_row(ui, case, &case.found.vertices[index], index == chosen) {
                    self.choose(case, index);
                    ui.ctx().request_repaint();
                }
            }
        });
        self.scrolled = list.state.clamped_offset().y;
    }
}

fn list_row(ui: &mut Ui, case: &Case, vertex: &Vertex, chosen: bool) -> bool {
    let palette = Palette::of(ui.ctx());
    let coordinates = case.system.variables.iter().zip(&vertex.point);
    let texts = coordinates.map(|(variable, value)| if variable.binary { value.to_string() } else { number(value) });
    let point = format!("({})", texts.collect::<Vec<_>>().join(", "));
    let (sign, color) = if vertex.is_fractional() { ("◐", palette.notice) } else { ("●", palette.line) };
    let atoms = (
        RichText::new(sign).size(11.0).color(color),
        egui::AtomExt::atom_shrink(RichText::new(&point).size(12.0), true),
        egui::Atom::grow(),
    );
    let button = Button::selectable(chosen, atoms).truncate().min_size(vec2(ui.available_width(), ROW_HEIGHT));
    ui.add(button)
        .accessible_name(format!("Vertex {point}"))
        .on_hover_text(format!("Penalty Φ = {}", vertex.penalty))
        .clicked()
}

fn values(ui: &mut Ui, case: &Case, vertex: &Vertex) {
    let palette = Palette::of(ui.ctx());
    let title = if vertex.is_fractional() {
        format!("Fractional, with Φ = {}", vertex.penalty)
    } else {
        "Integral".to_owned()
    };
    let verdict = if vertex.is_fractional() { Verdict::NotIdeal } else { Verdict::Ideal };
    ui.add(Label::new(notation::verdict_text(ui, verdict, &title)).wrap());
    let named = || case.system.variables.iter().zip(&vertex.point);
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing) = (18.0, vec2(14.0, 2.0));
        ui.horizontal_wrapped(|ui| {
            for (variable, value) in named().filter(|(variable, _)| !variable.binary) {
                let text = notation::variables(ui, case, &format!("{} = {}", variable.name, number(value)));
                let galley =
                    text.into_galley(ui, Some(egui::TextWrapMode::Wrap), ui.max_rect().width(), egui::TextStyle::Body);
                ui.label(galley);
            }
        });
        for (variable, value) in named().filter(|(variable, _)| variable.binary) {
            ui.horizontal(|ui| {
                let (track, _) = ui.allocate_exact_size(vec2(84.0, 8.0), Sense::hover());
                let filled = track.with_max_x(track.left() + track.width() * approximate(value) as f32);
                ui.painter().rect_filled(track, 4, palette.line);
                ui.painter().rect_filled(filled, 4, if value.is_int() { palette.good } else { palette.notice });
                ui.add(Label::new(notation::variables(ui, case, &format!("{} = {value}", variable.name))).truncate());
            });
        }
    });
}

fn tight_rows(ui: &mut Ui, case: &Case, basis: &[usize]) {
    let tip = "These rows hold with equality and none follows from the others, so together they fix this point";
    widgets::section(ui, &widgets::counted(basis.len(), "tight, independent row")).on_hover_text(tip);
    offer_rows(ui, case, "The tight rows at this vertex", basis.iter().copied());
    offer_rows(ui, case, "All rows", 0..case.system.rows.len());
    ui.spacing_mut().item_spacing.y = 3.0;
    // In a narrow column the names would leave the rows no room.
    let named = ui.available_width() >= 250.0;
    for &row in basis {
        let name = &case.system.rows[row].name;
        ui.horizontal_top(|ui| {
            if named {
                ui.allocate_ui_with_layout(vec2(84.0, 17.0), egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.set_width(84.0);
                    ui.add(Label::new(notation::row_name(name)).truncate());
                });
            }
            ui.add(Label::new(notation::variables(ui, case, &case.system.row_text(row))).wrap()).on_hover_text(name);
        });
    }
}

fn offer_rows(ui: &Ui, case: &Case, title: &str, rows: impl Iterator<Item = usize>) {
    let rows = rows.map(|row| (case.system.rows[row].name.clone(), case.system.row_text(row))).collect();
    let title = format!("{title} of {}", case.title);
    figure::offer_rows(ui.ctx(), Rows { title, rows, verbatim: case.origin.is_none() });
}
