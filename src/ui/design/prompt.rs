//! The small box on the canvas in which a flow, a wall's length or a note is edited.

use super::field::{Field, Place};
use super::fields::Fields;
use crate::app::editing::edit::Edit;
use crate::layout::{Annotation, Haul, Layout, Measure};
use crate::ui::canvas::{Canvas, Prompt};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use egui::{Align2, Button, Context, Id};

pub const DIRECT: &str = "A direct flow needs no way on the floor: a crane, a conveyor, a cable, or a wish to be near";

pub fn show(ctx: &Context, canvas: &mut Canvas, layout: &Layout, fields: &mut Fields, actions: &mut Actions) {
    let Some((prompt, anchor)) = canvas.prompt.zip(canvas.prompt_anchor(layout)) else { return };
    let field = match prompt {
        Prompt::Flow(haul) => Field::Amount(haul, Place::Canvas),
        Prompt::WallLength(index) => Field::WallLength(index, Place::Canvas),
        Prompt::Annotation(index) => Field::Annotation(index),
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
                if let Prompt::Annotation(index) = prompt {
                    if matches!(layout.annotations[index], Annotation::Note(..)) {
                        fields.plain(ui, field, layout, 200.0, actions);
                    }
                    if widgets::remove_button(ui, "Remove it from the plan").clicked() {
                        actions.push(Action::Edit(Edit::Annotate(Some(index), None)));
                        canvas.prompt = None;
                    }
                    return;
                }
                let Prompt::Flow(haul @ Haul { ends: [from, to], mut direct }) = prompt else {
                    return fields.plain(ui, field, layout, 96.0, actions);
                };
                ui.weak(" Amount ");
                fields.plain(ui, field, layout, 64.0, actions);
                let mut change = |new: Haul| {
                    actions.push(Action::Edit(Edit::RedirectFlow(haul, new)));
                    actions.push(Action::PickFlow(new));
                };
                let reverse = ui.add(Button::new("⇄").frame_when_inactive(false)).accessible_name("Reverse the flow");
                if reverse.on_hover_text("Reverse the flow").clicked() {
                    change(Haul { ends: [to, from], ..haul });
                }
                if layout.measure != Measure::Direct
                    && ui.checkbox(&mut direct, "Direct").on_hover_text(DIRECT).changed()
                {
                    change(Haul { direct, ..haul });
                }
                if widgets::remove_button(ui, "Remove the flow").clicked() {
                    actions.push(Action::Edit(Edit::Flow(haul, None)));
                }
            });
        });
    });
    if canvas.prompt_is_new {
        ctx.request_repaint();
    } else if is_done(ctx, prompt) && !ctx.memory(|memory| memory.has_focus(field.id())) {
        canvas.prompt = None;
        ctx.request_repaint();
    }
}

/// Whether it closes once its field has lost the keyboard.
fn is_done(ctx: &Context, prompt: Prompt) -> bool {
    match prompt {
        Prompt::Flow(_) => false,
        Prompt::WallLength(_) => true,
        Prompt::Annotation(_) => ctx.input(|input| input.key_pressed(egui::Key::Enter)),
    }
}
