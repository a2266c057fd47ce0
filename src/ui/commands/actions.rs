//! What views ask of the window during one frame, and the buttons that ask for commands.

use super::command::Command;
use crate::app::editing::edit::{Edit, Selection};
use crate::app::editing::editor::Editor;
use crate::files::reading::text::shortened;
use crate::layout::Haul;
use crate::layout::{Rect, Target};
use crate::ui::shell::messages;
use egui::{Button, Event, Response, Ui};
use std::path::PathBuf;

pub enum Action {
    Command(Command),
    /// An edit of the selection.
    Edit(Edit),
    EditOf(Selection, Edit),
    Select(Vec<Target>),
    /// Offers a flow for editing on the canvas.
    PickFlow(Haul),
    Reveal(Rect),
    Open(PathBuf),
    /// Takes the open layout's place, once its changes are saved or given up.
    Start(Box<Editor>),
    Paste(String),
}

#[derive(Default)]
pub struct Actions {
    pub queue: Vec<Action>,
    /// The commands that cannot run now, and why.
    pub disabled: Vec<(Command, &'static str)>,
    /// Titles that say more than the usual one, such as "Undo Move Lathe".
    pub titles: Vec<(Command, String)>,
}

impl Actions {
    pub fn push(&mut self, action: Action) {
        self.queue.push(action);
    }

    pub fn why_not(&self, command: Command) -> Option<&'static str> {
        self.disabled.iter().find(|(other, _)| *other == command).map(|(_, reason)| *reason)
    }

    pub fn title(&self, command: Command) -> String {
        self.titles
            .iter()
            .find(|(other, _)| *other == command)
            .map_or_else(|| command.title(), |(_, title)| title.clone())
    }

    /// Any button, bound to a command. Its tooltip names the command and its key, or says why it is disabled.
    pub fn button(&mut self, ui: &mut Ui, command: Command, button: Button<'_>) -> Response {
        let keys = shortcut_text(ui.ctx(), command).map_or(String::new(), |keys| format!("  ({keys})"));
        self.bind(ui, command, button).on_hover_text(format!("{}{keys}", self.title(command)))
    }

    pub fn menu_entry(&mut self, ui: &mut Ui, command: Command) {
        let (title, keys) = (self.title(command), shortcut_text(ui.ctx(), command).unwrap_or_default());
        self.bind(ui, command, Button::new(&title).shortcut_text(keys)).accessible_name(title);
    }

    fn bind(&mut self, ui: &mut Ui, command: Command, button: Button<'_>) -> Response {
        let reason = self.why_not(command);
        let response = ui.add_enabled(reason.is_none(), button).on_disabled_hover_text(reason.unwrap_or_default());
        if response.clicked() {
            self.push(Action::Command(command));
        }
        response
    }

    /// Opens the first file that was dropped on the window, if no dialog is in the way, and names the others.
    pub fn take_dropped_files(&mut self, ctx: &egui::Context, may_open: bool) {
        let dropped: Vec<PathBuf> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|it| it.path().into()).collect());
        let (opened, others) = dropped.split_at(dropped.len().min(may_open.into()));
        self.queue.extend(opened.iter().cloned().map(Action::Open));
        if !others.is_empty() {
            let names: Vec<_> =
                others.iter().map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
            let cause = format!("Not opened: {}. Drop each when no dialog is open.", shortened(&names.join(", "), 300));
            messages::failure(ctx, "One file at a time", cause);
        }
    }

    /// Takes the key presses that are commands out of the input.
    pub fn read_keys(&mut self, ctx: &egui::Context) {
        let typing = ctx.text_edit_focused();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let action = match event {
                    Event::Key { key, modifiers, pressed: true, .. } => Command::all()
                        .filter(|command| !typing || command.works_while_typing())
                        .find(|it| {
                            it.shortcuts()
                                .iter()
                                .any(|keys| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers))
                        })
                        .map(Action::Command),
                    Event::Cut if !typing => Some(Action::Command(Command::Cut)),
                    Event::Copy if !typing => Some(Action::Command(Command::Copy)),
                    Event::Paste(text) if !typing => Some(Action::Paste(text.clone())),
                    _ => None,
                };
                action.map(|action| self.queue.push(action)).is_none()
            });
        });
    }
}

pub fn shortcut_text(ctx: &egui::Context, command: Command) -> Option<String> {
    command.shortcuts().first().map(|shortcut| ctx.format_shortcut(shortcut))
}
