//! The from-to chart: a row for where things come from, and a column for where they go. Only cells in view are drawn.

use super::Desk;
use super::list::stations;
use crate::app::editing::relations::haul_between;
use crate::layout::{Amount, Haul, Target};
use crate::ui::design::field::{Field, Place};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, Key, Painter, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, Vec2, vec2};
use std::collections::HashMap;

const CELL: Vec2 = vec2(68.0, 24.0);
/// The row names' width, and the column names' height.
const HEADS: Vec2 = vec2(150.0, 24.0);

pub struct Chart {
    /// The column and the row of the cell that is a text field.
    cursor: [usize; 2],
    /// Whether that field is still to be scrolled to, and to get the keyboard.
    moved: bool,
}

impl Default for Chart {
    fn default() -> Self {
        Self { cursor: [1, 0], moved: false }
    }
}

fn write(painter: &Painter, cell: Rect, anchor: Align2, text: String, color: Color32) {
    let mut job = LayoutJob::simple_singleline(text, theme::small(), color);
    job.wrap = TextWrapping::truncate_at_width(cell.width() - 8.0);
    let galley = painter.layout_job(job);
    painter.galley(anchor.align_size_within_rect(galley.size(), cell.shrink2(vec2(4.0, 0.0))).min, galley, color);
}

impl Chart {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk<'_>) {
        let stations: Vec<Target> = stations(desk.layout).collect();
        if stations.len() < 2 {
            return drop(widgets::hint(ui, "The chart needs two machines, doors or zones."));
        }
        if self.cursor.iter().any(|&index| index >= stations.len()) {
            *self = Self::default();
        }
        ScrollArea::both().auto_shrink(false).animated(false).show_viewport(ui, |ui, viewport| {
            let (whole, response) = ui.allocate_exact_size(HEADS + CELL * stations.len() as f32, Sense::CLICK);
            let view = viewport.translate(whole.min.to_vec2());
            let body = Rect::from_min_max(view.min + HEADS, view.max);
            let cell = |[column, row]: [usize; 2]| {
                Rect::from_min_size(whole.min + HEADS + CELL * vec2(column as f32, row as f32), CELL)
            };
            let index_at = |point: egui::Pos2| {
                [0, 1].map(|s| (((point - whole.min - HEADS) / CELL)[s] as usize).min(stations.len() - 1))
            };
            let hovered = response
                .hover_pos()
                .filter(|&point| body.contains(point))
                .map(index_at)
                .filter(|[to, from]| to != from);
            if let Some(index) = hovered.filter(|_| response.clicked()) {
                (self.cursor, self.moved) = (index, true);
            }
            draw(ui, desk, &stations, view, [body.min, body.max].map(index_at), cell, hovered);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Grid, true, "From-to chart"));
            if let Some([to, from]) = hovered.map(|index| index.map(|it| stations[it])) {
                desk.pointed = Some(haul_between(desk.layout, [from, to]));
                response.on_hover_text_at_pointer(format!("{} → {}", desk.layout.name(from), desk.layout.name(to)));
            }
            self.field(ui, desk, &stations, cell(self.cursor), body);
        });
    }

    /// Enter and the arrow keys move it, as in a spreadsheet.
    fn field(&mut self, ui: &mut Ui, desk: &mut Desk<'_>, stations: &[Target], cell: Rect, body: Rect) {
        let [to, from] = self.cursor.map(|index| stations[index]);
        let field = Field::Amount(haul_between(desk.layout, [from, to]), Place::Sheet);
        if self.moved && !ui.input(|input| input.pointer.any_released()) {
            self.moved = false;
            ui.scroll_to_rect(Rect::from_min_max(cell.min - HEADS, cell.max), None);
            ui.memory_mut(|memory| memory.request_focus(field.id()));
        }
        let had_keyboard = ui.memory(|memory| memory.has_focus(field.id()));
        let mut inner = ui.new_child(UiBuilder::new().max_rect(cell));
        inner.shrink_clip_rect(body);
        desk.fields.plain(&mut inner, field, desk.layout, CELL.x, desk.actions);
        let sideways = isize::from(!desk.fields.is_typing());
        let steps = [
            (Key::Enter, 1, 1),
            (Key::ArrowDown, 1, 1),
            (Key::ArrowUp, 1, -1),
            (Key::ArrowRight, 0, sideways),
            (Key::ArrowLeft, 0, -sideways),
        ];
        let pressed =
            steps.into_iter().find(|&(key, _, by)| had_keyboard && by != 0 && ui.input(|input| input.key_pressed(key)));
        if let Some((_, axis, by)) = pressed {
            let ahead = (1..=2).filter_map(|count| self.cursor[axis].checked_add_signed(by * count));
            let mut cells = ahead.filter(|&next| next < stations.len() && next != self.cursor[1 - axis]);
            (self.cursor[axis], self.moved) = (cells.next().unwrap_or(self.cursor[axis]), true);
        }
        if self.moved {
            ui.ctx().request_repaint();
        }
    }
}

/// The names stay in view while the cells scroll under them.
fn draw(
    ui: &Ui,
    desk: &Desk<'_>,
    stations: &[Target],
    view: Rect,
    [first, last]: [[usize; 2]; 2],
    cell: impl Fn([usize; 2]) -> Rect,
    hovered: Option<[usize; 2]>,
) {
    let (painter, palette) = (ui.painter(), Palette::of(ui.ctx()));
    let amounts: HashMap<Haul, Amount> = desk.flows.iter().map(|flow| (flow.haul(), flow.amount)).collect();
    let largest = desk.flows.iter().map(|flow| flow.amount.number()).fold(f64::MIN_POSITIVE, f64::max);
    for index @ [to, from] in (first[0]..=last[0]).flat_map(|to| (first[1]..=last[1]).map(move |from| [to, from])) {
        let ends = [stations[from], stations[to]];
        let amount = [false, true].into_iter().find_map(|direct| amounts.get(&Haul { ends, direct }));
        let strength = amount.map_or(0.0, |amount| 0.1 + 0.4 * (amount.number() / largest) as f32);
        let fill = if to == from { palette.well } else { palette.panel.lerp_to_gamma(palette.accent, strength) };
        painter.rect(cell(index), 0, fill, Stroke::new(0.5, palette.line), StrokeKind::Inside);
        amount.inspect(|amount| write(painter, cell(index), Align2::RIGHT_CENTER, amount.to_string(), palette.text));
    }
    let corner = Rect::from_min_size(view.min, HEADS);
    for axis in [0, 1] {
        for (index, &station) in stations.iter().enumerate().take(last[axis] + 1).skip(first[axis]) {
            let mut head = cell([index; 2]);
            (head.min[1 - axis], head.max[1 - axis]) = (corner.min[1 - axis], corner.max[1 - axis]);
            let color = if hovered.is_some_and(|it| it[axis] == index) { palette.accent } else { palette.text };
            painter.rect_filled(head, 0, palette.panel);
            write(painter, head, Align2::LEFT_CENTER, format!("{} · {}", index + 1, desk.layout.name(station)), color);
        }
    }
    painter.rect_filled(corner, 0, palette.panel);
    write(painter, corner, Align2::LEFT_CENTER, "From ↓   To →".to_owned(), palette.weak);
}
