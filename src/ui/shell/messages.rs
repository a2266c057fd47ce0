//! Messages that any view can raise: a passing remark, or a failure that must be acknowledged.

use crate::ui::kit::widgets;
use egui::{Align2, Context, Id, Order, vec2};

pub const PINNED: &str = "Pinned items stay where they are. Press P to unpin.";
const REMARK_SECONDS: f64 = 4.0;

#[derive(Clone, Default)]
struct Messages {
    /// The text, and when it goes.
    remark: Option<(String, f64)>,
    /// A title and a cause each.
    failures: Vec<(String, String)>,
}

fn with<R>(ctx: &Context, change: impl FnOnce(&mut Messages) -> R) -> R {
    ctx.data_mut(|data| change(data.get_temp_mut_or_default(Id::unique("messages"))))
}

pub fn remark(ctx: &Context, text: impl Into<String>) {
    let until = ctx.input(|input| input.time) + REMARK_SECONDS;
    with(ctx, |messages| messages.remark = Some((text.into(), until)));
    ctx.request_repaint();
}

pub fn withdraw_remark(ctx: &Context) {
    with(ctx, |messages| messages.remark = None);
}

/// Errors quote a user's text between backticks, which suits a terminal better than a window.
fn with_quotation_marks(text: &str) -> String {
    let marks = [""].into_iter().chain(["“", "”"].into_iter().cycle());
    marks.zip(text.split('`')).flat_map(|(mark, part)| [mark, part]).collect()
}

pub fn failure(ctx: &Context, title: &str, cause: impl ToString) {
    with(ctx, |messages| messages.failures.push((title.to_owned(), cause.to_string())));
    ctx.request_repaint();
}

pub fn show(ctx: &Context) {
    let Messages { remark, failures } = with(ctx, |messages| messages.clone());
    let now = ctx.input(|input| input.time);
    if let Some((text, until)) = remark.filter(|(_, until)| now < *until) {
        let area = egui::Area::new(Id::unique("remark")).order(Order::Tooltip).interactable(false);
        area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -2.0)).show(ctx, |ui| {
            widgets::island(ui).inner_margin(vec2(14.0, 5.0)).show(ui, |ui| {
                ui.set_max_width(560.0);
                ui.label(with_quotation_marks(&text));
            });
        });
        ctx.request_repaint_after_secs((until - now) as f32);
    }
    if let Some((title, cause)) = failures.first() {
        let (accepted, escaped) = widgets::dialog(ctx, title, 440.0, |ui| {
            ui.add(egui::Label::new(with_quotation_marks(cause)).wrap().selectable(true));
            widgets::button_row(ui, |ui| widgets::default_button(ui, "OK").clicked())
        });
        if accepted || escaped {
            with(ctx, |messages| messages.failures.remove(0));
        }
    }
}
