//! Small pieces that the views share.

use super::theme::{self, Palette};
pub use crate::files::reading::text::counted;
use crate::layout::in_thousands;
use egui::{Button, DragValue, Frame, Id, Margin, Response, RichText, TextEdit, Ui, vec2};

/// A dialog keeps at most this much empty space for its buttons' sake.
const MOST_HELD: f32 = 90.0;

/// The frame of a side or bottom panel.
pub fn panel_frame(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui.ctx()).panel).inner_margin(theme::PANEL_MARGIN)
}

/// A quiet box inside a panel.
pub fn card(ui: &Ui) -> Frame {
    Frame::new().fill(ui.visuals().faint_bg_color).corner_radius(theme::RADIUS).inner_margin(8)
}

/// A box that floats over the canvas.
pub fn island(ui: &Ui) -> Frame {
    Frame::popup(ui.style()).inner_margin(4)
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::bold(13.0))
}

pub fn section(ui: &mut Ui, title: &str) -> Response {
    ui.label(RichText::new(title).font(theme::bold(12.0)).weak())
}

/// Small wrapped text that explains.
pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).weak()).wrap())
}

/// Small wrapped text about something that went wrong.
pub fn warning(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).color(Palette::of(ui.ctx()).notice)).wrap())
}

/// The one action that a panel or dialog leads to.
pub fn primary_button(ui: &Ui, text: &str) -> Button<'static> {
    let palette = Palette::of(ui.ctx());
    Button::new(strong(text).color(palette.on_accent)).fill(palette.accent)
}

/// A dialog's primary button, which Enter presses until the keyboard moves elsewhere.
pub fn default_button(ui: &mut Ui, text: &str) -> Response {
    let button = ui.add(primary_button(ui, text));
    if ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer() == Some(ui.layer_id())) {
        button.request_focus();
    }
    button
}

/// A quiet × at the end of a row.
pub fn remove_button(ui: &mut Ui, name: &str) -> Response {
    ui.add(Button::new("×").frame_when_inactive(false)).accessible_name(name).on_hover_text(name)
}

pub fn text_field(ui: &mut Ui, name: &str, text: &mut String, width: f32) -> Response {
    ui.add(TextEdit::singleline(text).margin(Margin::symmetric(6, 4)).desired_width(width)).accessible_name(name)
}

/// A row of choices of which one is on. Returns whether it changed.
pub fn segmented<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[(T, &str)]) -> bool {
    let before = *value;
    Frame::new().fill(Palette::of(ui.ctx()).well).corner_radius(theme::RADIUS).inner_margin(2).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().interact_size.y = 22.0;
        ui.horizontal(|ui| {
            let mut choices = choices.to_vec();
            if ui.layout().prefer_right_to_left() {
                choices.reverse();
            }
            for (choice, title) in choices {
                ui.selectable_value(value, choice, title);
            }
        });
    });
    *value != before
}

/// A modal dialog. The flag says that Escape was pressed.
pub fn dialog<R>(ctx: &egui::Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    let frame = Frame::window(&ctx.global_style());
    let modal = egui::Modal::new(Id::unique(("dialog", title))).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 60.0));
        ui.heading(title);
        ui.add_space(4.0);
        contents(ui)
    });
    let escaped = modal.is_top_modal
        && !modal.any_popup_open
        && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    (modal.inner, escaped)
}

/// The buttons at the foot of a dialog, added from right to left. They stay put when a choice makes the dialog shorter.
pub fn button_row<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    let (id, pass, height) =
        (ui.layer_id().id.with("button row"), ui.ctx().cumulative_pass_nr(), ui.min_rect().height());
    let before = ui.data(|data| data.get_temp::<(u64, f32)>(id)).filter(|&(then, _)| then + 1 >= pass);
    let tallest = before.map_or(height, |(_, tallest)| tallest.clamp(height, height + MOST_HELD));
    ui.data_mut(|data| data.insert_temp(id, (pass, if ui.is_sizing_pass() { 0.0 } else { tallest })));
    ui.add_space(8.0 + tallest - height);
    let layout = egui::Layout::right_to_left(egui::Align::Center);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 28.0), layout, |ui| {
        ui.spacing_mut().button_padding = vec2(12.0, 5.0);
        buttons(ui)
    })
    .inner
}

/// Starts with a capital and ends with a full stop.
pub fn sentence(text: &str) -> String {
    crate::files::reading::text::capitalised(text.trim_end_matches('.')) + "."
}

/// Splits what is left of `ui` into columns with these shares of its width.
pub fn columns<const N: usize>(ui: &mut Ui, shares: [f32; N]) -> [Ui; N] {
    const GUTTER: f32 = 18.0;
    let area = ui.available_rect_before_wrap();
    let unit = (area.width() - GUTTER * (N - 1) as f32).max(0.0) / shares.iter().sum::<f32>();
    std::array::from_fn(|index| {
        let left = area.left() + unit * shares[..index].iter().sum::<f32>() + GUTTER * index as f32;
        let rect = egui::Rect::from_x_y_ranges(left.round()..=(left + unit * shares[index]).round(), area.y_range());
        ui.new_child(egui::UiBuilder::new().id_salt(("column", index, N)).max_rect(rect))
    })
}

/// Buttons that stay in view at the foot of a side panel. Call it before the rest of the panel.
pub fn footer<R>(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO });
    egui::Panel::bottom(name).resizable(false).frame(frame).show(ui, contents).inner
}

/// A drop-down list of choices, for where a row of them would be too wide.
pub fn menu<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: &[(T, &str)]) {
    let shown = choices.iter().find(|choice| choice.0 == *value).map_or("", |choice| choice.1);
    let menu = egui::ComboBox::from_id_salt(name).width(0.0).selected_text(shown).show_ui(ui, |ui| {
        choices.iter().for_each(|&(choice, title)| drop(ui.selectable_value(value, choice, title)));
    });
    menu.response.accessible_name(name);
}

/// A field for a small whole number. An arrow key steps by the speed of a drag, so that is slow only during one.
pub fn whole_number<'a>(ui: &Ui, value: &'a mut impl egui::emath::Numeric) -> DragValue<'a> {
    DragValue::new(value).speed(if ui.input(|input| input.pointer.any_down()) { 0.1 } else { 1.0 })
}

pub fn nodes(count: u64) -> String {
    if count == 1 { "1 node".to_owned() } else { in_thousands(&count.to_string()) + " nodes" }
}

/// How wide a side pane may be. It gives way when zooming in would leave less than `rest` beside it.
pub fn pane_widths(ui: &Ui, [least, most]: [f32; 2], rest: f32) -> egui::Rangef {
    (least..=(ui.available_width() - rest).clamp(least, most)).into()
}
