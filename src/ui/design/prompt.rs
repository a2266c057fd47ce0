//! The small box on the canvas in which a flow or a wall's length is edited.

use super::field::{Field, Place};
use super::fields::Fields;
use crate::app::editing::edit::Edit;
use crate::layout::Layout;
use crate::ui::canvas::{Canvas, Prompt};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use egui::{Align2, Button, Context, Id};

pub fn show(ctx: &Context, canvas: &mut Canvas, layout: &Layout, fields: &mut Fields, actions: &mut Actions) {
    let Some((prompt, anchor)) = canvas.prompt.zip(canvas.prompt_anchor(layout)) else { return };
    let field = match prompt {
        Prompt::Flow(pair) => Field::Amount(pair, Place::Canvas),
        Prompt::WallLength(index) => Field::WallLength(index, Place::Canvas),
    };
    let area = egui::Area::new(Id::unique(("prompt", field))).pivot(Align2::CENTER_CENTER).fade_in(false);
    area.fixed_pos(anchor).constrain_to(canvas.camera.viewport).show(ctx, |ui| {
        // The click that opened the box would take the keyboard away again.
        if canvas.prompt_is_new && !ui.is_sizing_pass() && !ctx.input(|input| input.pointer.any_released()) {
            canvas.prompt_is_new = false;
            ctx.memory_mut(|memory| memory.request_focus(field.id()));
        }
        widgets::island(ui).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                let Prompt::Flow(pair @ [from, to]) = prompt else {
                    return fields.plain(ui, field, layout, 96.0, actions);
                };
                ui.weak(" Amount ");
                fields.plain(ui, field, layout, 64.0, actions);
                let reverse = ui.add(Button::new("⇄").frame_when_inactive(false)).accessible_name("Reverse the flow");
                if reverse.on_hover_text("Reverse the flow").clicked() {
                    actions.push(Action::Edit(Edit::RedirectFlow(pair, [to, from])));
                    actions.push(Action::PickFlow([to, from]));
                }
                if widgets::remove_button(ui, "Remove the flow").clicked() {
                    actions.push(Action::Edit(Edit::Flow(pair, None)));
                }
            });
        });
    });
    if canvas.prompt_is_new {
        ctx.request_repaint();
    } else if matches!(prompt, Prompt::WallLength(_)) && !ctx.memory(|memory| memory.has_focus(field.id())) {
        canvas.prompt = None;
        ctx.request_repaint();
    }
}
