//! The command palette: type a few letters of any command.

use super::actions::{Action, Actions, shortcut_text};
use super::command::Command;
use crate::ui::kit::widgets;
use egui::{Button, Key, Modifiers, vec2};

#[derive(Default)]
pub struct CommandPalette {
    query: String,
    highlighted: usize,
}

impl CommandPalette {
    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        let pressed = |key: Key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter].map(pressed);
        let (chosen, escaped) = widgets::dialog(ctx, "Commands", 420.0, |ui| {
            let field = widgets::text_field(ui, "Search commands", &mut self.query, f32::INFINITY);
            field.request_focus();
            let query = self.query.to_lowercase();
            let matches =
                |command: &Command| query.split_whitespace().all(|word| command.title().to_lowercase().contains(word));
            let mut found: Vec<Command> =
                Command::all().filter(matches).filter(|&command| command != Command::Palette).collect();
            found.sort_by_key(|&command| {
                (actions.why_not(command).is_some(), !command.title().to_lowercase().starts_with(&query))
            });
            let start = if field.changed() { 0 } else { self.highlighted };
            self.highlighted =
                (start + usize::from(down)).saturating_sub(usize::from(up)).min(found.len().saturating_sub(1));

            let mut chosen = found.get(self.highlighted).copied().filter(|_| enter);
            egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(300.0).max_height(300.0).show(
                ui,
                |ui| {
                    ui.spacing_mut().item_spacing.y = 1.0;
                    for (index, &command) in found.iter().enumerate() {
                        let entry = Button::selectable(index == self.highlighted, actions.title(command))
                            .shortcut_text(shortcut_text(ctx, command).unwrap_or_default())
                            .min_size(vec2(ui.available_width(), 26.0));
                        let reason = actions.why_not(command);
                        let entry =
                            ui.add_enabled(reason.is_none(), entry).on_disabled_hover_text(reason.unwrap_or_default());
                        if index == self.highlighted && (up || down || field.changed()) {
                            entry.scroll_to_me(None);
                        }
                        chosen = chosen.or(entry.clicked().then_some(command));
                    }
                    if found.is_empty() {
                        ui.weak("No command matches");
                    }
                },
            );
            chosen
        });
        actions.queue.extend(chosen.map(Action::Command));
        chosen.is_none() && !escaped
    }
}
