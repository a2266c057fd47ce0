//! Sets text that holds the symbols of [`crate::ideal::notation`], and shows their key.

use super::theme::Palette;
use super::widgets;
use crate::files::teaching::figure::SUBSCRIPT_SIZE;
use crate::ideal::notation::{KEY, Span, spans};
use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, Id, Label, Panel, Response, ScrollArea, Ui, vec2};

pub fn append(job: &mut LayoutJob, spans: &[Span], format: &TextFormat) {
    let size = format.font_id.size;
    for span in spans {
        let mut format = TextFormat { valign: Align::TOP, line_height: Some(size * 1.4), ..format.clone() };
        if span.subscript {
            // It rests on the bottom of the line, which the other letters leave free.
            format.font_id.size *= SUBSCRIPT_SIZE;
            (format.valign, format.line_height) = (Align::BOTTOM, Some(size * 0.98));
        }
        job.append(&span.text, 0.0, format);
    }
}

pub fn math(text: &str, size: f32, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    append(&mut job, &spans(text), &TextFormat::simple(FontId::proportional(size), color));
    job
}

/// Wrapped text with symbols in it.
pub fn prose(ui: &mut Ui, text: &str) -> Response {
    ui.add(Label::new(math(text, 13.0, ui.visuals().text_color())).wrap())
}

/// A formula, with its letters slanted as in print.
fn formula(text: &str, size: f32, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for span in spans(text) {
        let is_word = |letter: char| letter.is_alphabetic();
        let letters: Vec<char> = span.text.chars().collect();
        for run in letters.chunk_by(|a, b| is_word(*a) == is_word(*b)) {
            let italics = is_word(run[0]) && (span.subscript || run.len() == 1) && !run[0].is_uppercase();
            let format = TextFormat { italics, ..TextFormat::simple(FontId::proportional(size), color) };
            append(&mut job, &[Span { text: run.iter().collect(), subscript: span.subscript }], &format);
        }
    }
    job
}

/// Formulas lined up at their first relation. Each remark stands beside its formula, or is its tooltip in a narrow space.
pub fn aligned(ui: &mut Ui, lines: &[[String; 2]], size: f32) {
    const GAP: f32 = 24.0;
    let palette = Palette::of(ui.ctx());
    let set = |text: &str| ui.painter().layout_job(formula(text, size, palette.text));
    let halves = |[text, _]: &[String; 2]| {
        let relation = [" ≤ ", " ≥ ", " = ", " ∈ "].iter().filter_map(|sign| text.find(sign)).min();
        let (left, right) = text.split_at(relation.unwrap_or(0));
        [set(left), set(right)]
    };
    let formulas: Vec<_> = lines.iter().map(halves).collect();
    let [left, right] = [0, 1].map(|half| formulas.iter().map(|it| it[half].size().x).fold(0.0, f32::max));
    if left + right > ui.available_width() {
        for [text, remark] in lines {
            ui.add(Label::new(formula(text, size.min(13.0), palette.text)).wrap()).on_hover_text(remark);
        }
        return;
    }
    let beside = ui.available_width() - left - right - GAP >= 150.0;
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(0.0, 2.0), 0.0);
        for ([first, second], [_, remark]) in formulas.into_iter().zip(lines) {
            let row = ui.horizontal(|ui| {
                let rest = right - second.size().x + GAP;
                ui.add_space(left - first.size().x);
                ui.label(first);
                ui.label(second);
                if beside {
                    ui.add_space(rest);
                    ui.add(Label::new(math(remark, 12.0, palette.weak)).wrap());
                }
            });
            if !beside {
                row.response.on_hover_text(remark);
            }
        }
    });
}

/// In as many columns as fit.
pub fn key(ui: &mut Ui) {
    let (palette, across) = (Palette::of(ui.ctx()), ((ui.available_width() / 300.0) as usize).clamp(1, 3));
    ui.columns(across, |columns| {
        for (ui, entries) in columns.iter_mut().zip(KEY.chunks(KEY.len().div_ceil(across))) {
            ui.set_max_width(ui.available_width() - if across > 1 { 20.0 } else { 0.0 });
            for (symbol, meaning) in entries {
                let mut job = math(&format!("{symbol}   "), 13.0, palette.text);
                append(&mut job, &spans(meaning), &TextFormat::simple(FontId::proportional(12.0), palette.weak));
                ui.add(Label::new(job).wrap());
            }
        }
    });
}

fn key_is_open<R>(ui: &Ui, change: impl FnOnce(&mut bool) -> R) -> R {
    ui.data_mut(|data| change(data.get_temp_mut_or_default(Id::unique("key is open"))))
}

pub fn key_button(ui: &mut Ui) {
    let mut is_open = key_is_open(ui, |it| *it);
    ui.toggle_value(&mut is_open, "Key").on_hover_text("Show what the symbols mean");
    key_is_open(ui, |it| *it = is_open);
}

/// It takes room of its own under a view's figures, so that it covers nothing that it explains.
pub fn key_panel(ui: &mut Ui) {
    if key_is_open(ui, |it| *it) {
        let (frame, most) = (widgets::panel_frame(ui), 0.4 * ui.available_height());
        Panel::bottom("key").frame(frame).resizable(false).show(ui, |ui| {
            ScrollArea::vertical().max_height(most).min_scrolled_height(most).show(ui, key);
        });
    }
}
