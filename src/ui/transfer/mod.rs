//! Dialogs that bring tables and pictures in, and send drawings out.

use super::actions::Actions;
use super::messages;
use crate::app::editor::Editor;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Transfer {}

impl Transfer {
    /// Whether a file that is opened or dropped comes here, and not to the document reader.
    pub fn takes(_path: &Path) -> bool {
        false
    }

    pub fn open(&mut self, _ctx: &egui::Context, _path: PathBuf) {}

    /// Pasted text that is not a copy of items.
    pub fn paste(&mut self, ctx: &egui::Context, _text: &str) {
        messages::remark(ctx, "The clipboard holds no items");
    }

    /// Called every frame. Changes go out as `Action::Edit`.
    pub fn show(&mut self, _ctx: &egui::Context, _editor: &Editor, _actions: &mut Actions) {}
}
