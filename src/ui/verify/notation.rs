//! How symbols, exact numbers and verdicts look.

use super::case::Case;
use crate::ideal::rational::readable;
use crate::ideal::{Rational, Verdict};
use crate::ui::theme::Palette;
use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, RichText, Ui, WidgetText};

/// Sets the names in the text as the paper does: `d_1_2_x` becomes δ with the subscript 12x.
pub fn math(text: &str, color: Color32) -> WidgetText {
    let format =
        |size: f32, valign| TextFormat { font_id: FontId::proportional(size), color, valign, ..Default::default() };
    let mut job = LayoutJob::default();
    for word in text.split_inclusive([' ', '−']) {
        let name = word.trim_end_matches([' ', '−']);
        let (symbol, subscript) = match name.split_once('_') {
            Some(("d", subscript)) => ("δ", subscript),
            Some(("D", subscript)) => ("Δ", subscript),
            other => other.unwrap_or((name, "")),
        };
        job.append(symbol, 0.0, format(13.0, Align::Center));
        job.append(&subscript.replace('_', ""), 0.0, format(9.5, Align::BOTTOM));
        job.append(&word[name.len()..], 0.0, format(13.0, Align::Center));
    }
    job.into()
}

/// Text with variables in it. A model file's names stay as they were written.
pub fn variables(ui: &Ui, case: &Case, text: &str) -> WidgetText {
    if case.origin.is_some() { math(text, ui.visuals().text_color()) } else { text.into() }
}

pub fn number(value: &Rational) -> String {
    readable(value).replace('-', "−")
}

pub fn row_name(name: &str) -> RichText {
    RichText::new(name).monospace().size(11.0).weak()
}

/// The sign tells the verdicts apart without colour.
pub fn verdict_mark(verdict: Verdict, palette: &Palette) -> (&'static str, Color32) {
    match verdict {
        Verdict::Ideal => ("✓", palette.good),
        Verdict::NotIdeal => ("◐", palette.notice),
        Verdict::Empty => ("∅", palette.weak),
        Verdict::Unknown => ("?", palette.weak),
    }
}

pub fn verdict_text(ui: &Ui, verdict: Verdict, words: &str) -> RichText {
    let (sign, color) = verdict_mark(verdict, &Palette::of(ui.ctx()));
    crate::ui::widgets::strong(format!("{sign} {words}")).color(color)
}
