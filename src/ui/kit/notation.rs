//! Sets text that holds the symbols of [`crate::ideal::notation`], and shows their key.

use super::theme::Palette;
use crate::files::teaching::figure::SUBSCRIPT_SIZE;
use crate::ideal::notation::{KEY, Span, spans};
use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, Label, Response, Ui};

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

pub fn key(ui: &mut Ui) {
    let palette = Palette::of(ui.ctx());
    for (symbol, meaning) in KEY {
        let mut job = math(&format!("{symbol}   "), 13.0, palette.text);
        append(&mut job, &spans(meaning), &TextFormat::simple(FontId::proportional(12.0), palette.weak));
        ui.add(Label::new(job).wrap());
    }
}

pub fn key_button(ui: &mut Ui) {
    let menu = ui.menu_button("Key", |ui| {
        ui.set_width(400.0);
        key(ui);
    });
    menu.response.on_hover_text("What the symbols mean");
}
