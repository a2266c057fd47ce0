//! How symbols, exact numbers and verdicts look.

use super::case::Case;
use crate::ideal::rational::readable;
use crate::ideal::{Rational, Verdict};
use crate::ui::kit::notation::math;
use crate::ui::kit::theme::Palette;
use egui::{Color32, RichText, Ui, WidgetText};

/// Text with variables in it. A model file's names stay as they were written.
pub fn variables(ui: &Ui, case: &Case, text: &str) -> WidgetText {
    if case.origin.is_some() { math(text, 13.0, ui.visuals().text_color()).into() } else { text.into() }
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
    crate::ui::kit::widgets::strong(format!("{sign} {words}")).color(color)
}
