//! The table's cells under their columns' meanings, with what becomes of each row.

use crate::files::reading::text::shortened;
use crate::files::table::{Outcome, Problem, Remedy, Row, column_letter};
use crate::layout::Unit;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use crate::ui::transfer::choice;
use egui::scroll_area::ScrollBarVisibility;
use egui::{Align, Label, Layout, RichText, ScrollArea, Ui, UiBuilder, vec2};
use std::collections::BTreeSet;

const ROW: f32 = 22.0;
const TICK: f32 = 62.0;
/// The least and the most. Columns share what the dialog leaves.
const RESULT: [f32; 2] = [176.0, 300.0];
const COLUMN: [f32; 2] = [128.0, 240.0];
/// The width of a list under a heading.
pub const CHOICE: f32 = COLUMN[0] - 6.0;
/// Space for a scroll bar.
const BAR: f32 = 12.0;

pub struct Grid<'a> {
    pub rows: Vec<&'a Row>,
    /// Each one's heading, and whether it is read.
    pub columns: Vec<(String, bool)>,
    /// For the first rows, or for all.
    pub outcomes: &'a [Outcome],
    pub problems: &'a [Problem],
    pub unit: Unit,
}

/// A box of fixed size, so that the columns line up without laying out every row.
fn cell<R>(ui: &mut Ui, size: egui::Vec2, layout: Layout, contents: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    let (id, rect) = ui.allocate_space(size);
    let builder = UiBuilder::new().id_salt(id).max_rect(rect.shrink2(vec2(3.0, 0.0))).layout(layout);
    ui.is_rect_visible(rect).then(|| contents(&mut ui.new_child(builder)))
}

pub fn text_cell(ui: &mut Ui, width: f32, text: RichText) -> Option<egui::Response> {
    cell(ui, vec2(width, ROW), Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()))
}

/// The list that says what a column holds: `None` while that is asked, `Some(None)` if it is left out. Returns a new answer.
pub fn meaning<T: Copy + PartialEq>(
    ui: &mut Ui,
    index: usize,
    mut meaning: Option<Option<T>>,
    meanings: impl Iterator<Item = (T, &'static str)>,
) -> Option<Option<T>> {
    let fixed = meaning.is_none().then_some((None, "Choose…")).into_iter().chain([(Some(None), "Leave out")]);
    let choices = fixed.chain(meanings.map(|(it, title)| (Some(Some(it)), title)));
    let name = format!("Meaning of column {}", column_letter(index));
    choice(ui, &name, CHOICE, &mut meaning, choices.map(|(it, title)| (it, title.to_owned()))).then_some(meaning?)
}

impl Grid<'_> {
    /// `choices` adds so many `lists` under a column's heading.
    pub fn show(
        &self,
        ui: &mut Ui,
        height: f32,
        lists: usize,
        skipped: &mut BTreeSet<usize>,
        mut choices: impl FnMut(&mut Ui, usize),
    ) {
        let rows = &self.rows;
        let is_blank =
            |index: usize| self.columns[index].0.is_empty() && rows.iter().all(|row| row.text(index).is_empty());
        let columns: Vec<usize> = (0..self.columns.len()).filter(|&index| !is_blank(index)).collect();
        let (count, available) = (columns.len() as f32, ui.available_width() - TICK - 3.0 * BAR);
        let result_width = (available / (count + 1.0)).clamp(RESULT[0], RESULT[1]);
        let column_width = ((available - result_width) / count).clamp(COLUMN[0], COLUMN[1]).floor();
        let frame = widgets::card(ui).fill(ui.visuals().extreme_bg_color).stroke(ui.visuals().window_stroke);
        frame.show(ui, |ui| {
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
            ui.spacing_mut().interact_size.y = ROW;
            ui.spacing_mut().button_padding.x = 5.0;
            let width = (TICK + result_width + column_width * count).max(ui.available_width() - BAR);
            // The headings stay in view, and follow the rows sideways.
            let id = ui.scope_id().with("scrolled");
            let scrolled: f32 = ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
            let headings = ScrollArea::horizontal().id_salt("headings").horizontal_scroll_offset(scrolled);
            headings.scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    text_cell(ui, TICK, RichText::new("Row").weak());
                    text_cell(ui, result_width, RichText::new("Read as").weak());
                    for &index in &columns {
                        cell(
                            ui,
                            vec2(column_width, (1 + lists) as f32 * (ROW + 3.0) + 1.0),
                            Layout::top_down(Align::Min),
                            |ui| {
                                self.title(ui, index);
                                choices(ui, index);
                            },
                        );
                    }
                    ui.add_space(BAR);
                });
            });
            let height = height.min(ROW * rows.len().max(3) as f32 + BAR);
            let list =
                ScrollArea::both().id_salt("rows").auto_shrink(false).max_height(height).min_scrolled_height(height);
            let list = list.show_rows(ui, ROW, rows.len(), |ui, shown| {
                for index in shown {
                    let stripe = egui::Rect::from_min_size(ui.cursor().min, vec2(width, ROW));
                    if index % 2 == 0 {
                        ui.painter().rect_filled(stripe, 3, ui.visuals().faint_bg_color);
                    }
                    ui.horizontal(|ui| self.row(ui, index, &columns, [result_width, column_width], skipped));
                }
            });
            if list.state.unclamped_offset().x != scrolled {
                ui.data_mut(|data| data.insert_temp(id, list.state.unclamped_offset().x));
                ui.ctx().request_repaint();
            }
        });
    }

    fn title(&self, ui: &mut Ui, index: usize) {
        let has_problem = self.problems.iter().take_while(|it| it.row.is_none()).any(|it| it.column == Some(index));
        let (mark, heading) = (if has_problem { "⚠ " } else { "" }, shortened(&self.columns[index].0, 100));
        let title = widgets::strong(format!("{mark}{}  {heading}", column_letter(index)));
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.add_space(3.0);
        ui.add(Label::new(if has_problem { title.color(Palette::of(ui.ctx()).notice) } else { title }).truncate());
    }

    fn row(&self, ui: &mut Ui, index: usize, columns: &[usize], widths: [f32; 2], skipped: &mut BTreeSet<usize>) {
        let [result_width, column_width] = widths;
        let (row, outcome, notice) = (self.rows[index], self.outcomes.get(index), Palette::of(ui.ctx()).notice);
        let mut is_ticked = !skipped.contains(&row.number);
        cell(ui, vec2(TICK, ROW), Layout::left_to_right(Align::Center), |ui| {
            let tick = ui.checkbox(&mut is_ticked, RichText::new(row.number.to_string()).weak());
            if tick.accessible_name(format!("Import row {}", row.number)).changed() && !skipped.remove(&row.number) {
                skipped.insert(row.number);
            }
        });
        let problem = if let Some(&Outcome::Refused(index)) = outcome { self.problems.get(index) } else { None };
        let result = match outcome {
            Some(&Outcome::Taken { size, count: 0 | 1 }) => widgets::strong(self.unit.format_size(size)),
            Some(&Outcome::Taken { size, count }) => {
                widgets::strong(format!("{count} of {}", self.unit.format_size(size)))
            }
            Some(Outcome::Described(text)) => widgets::strong(text),
            Some(Outcome::LeftOut(reason)) => RichText::new(format!("Left out: {reason}")).weak(),
            Some(Outcome::Refused(_)) => RichText::new(match problem.and_then(|problem| problem.remedy) {
                Some(Remedy::Name) => "⚠ Unknown name",
                Some(Remedy::SkipUnmeasured) => "⚠ No sizes",
                _ => "⚠ Cannot be read",
            })
            .color(notice),
            None => RichText::new(""),
        };
        if let Some((response, problem)) = text_cell(ui, result_width, result).zip(problem) {
            response.on_hover_text(&problem.message);
        }
        for &index in columns {
            let text = RichText::new(shortened(row.text(index), 200));
            let is_read = self.columns[index].1 && !matches!(outcome, Some(Outcome::LeftOut(_)));
            // One problem may stop several rows, and its column is that of the first.
            if problem.is_some_and(|problem| (problem.row, problem.column) == (Some(row.number), Some(index))) {
                let patch = egui::Rect::from_min_size(ui.cursor().min, vec2(column_width - 3.0, ROW));
                ui.painter().rect_filled(patch, 3, notice.gamma_multiply(0.2));
            }
            text_cell(ui, column_width, if is_read { text } else { text.weak() });
        }
    }
}
