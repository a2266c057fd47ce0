//! The whole window: what it holds, and the course of a frame.

mod availability;
mod perform;

use super::filing::{Filing, Successor};
use super::habits::HabitKeeper;
use super::{help, messages};
use crate::app::editing::editor::Editor;
use crate::app::storage::desk::Desk;
use crate::app::storage::preferences::{Folders, Preferences};
use crate::files::samples::{self, Sample};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::commands::command::View;
use crate::ui::commands::menus;
use crate::ui::commands::palette::CommandPalette;
use crate::ui::compare::{CompareView, Generator};
use crate::ui::design::DesignView;
use crate::ui::figure::FigureExport;
use crate::ui::kit::theme;
use crate::ui::transfer::Transfer;
use crate::ui::verify::VerifyView;
use egui::{Context, Theme, Ui, ViewportCommand};
use std::path::PathBuf;

pub struct Window {
    pub editor: Editor,
    pub design: DesignView,
    pub compare: CompareView,
    verify: VerifyView,
    transfer: Transfer,
    view: View,
    filing: Filing,
    preferences: Preferences,
    habits: HabitKeeper,
    desk: Option<Desk>,
    figures: FigureExport,
    palette: Option<CommandPalette>,
    generator: Option<Generator>,
    help_open: bool,
    title: String,
}

fn sample_editor(sample: Sample) -> Editor {
    Editor::new(sample.layout(), sample.title.to_owned(), None)
}

impl Window {
    /// `file` may also name a sample. Without one, the first sample opens.
    pub fn new(ctx: &Context, folders: &Folders, file: Option<PathBuf>) -> Self {
        theme::install(ctx);
        let preferences = Preferences::load(&folders.config);
        if let Some(dark) = preferences.dark {
            ctx.set_theme(Theme::from_dark_mode(dark));
        }
        ctx.options_mut(|options| options.fallback_theme = Theme::Light);
        let sample = file.as_ref().filter(|path| !path.exists()).and_then(|path| Sample::named(path.to_str()?));
        let desk = Desk::claim(&folders.recovery)
            .map_err(|error| messages::failure(ctx, "Compare and Verify will not be remembered", error))
            .ok();
        let mut window = Self {
            editor: sample_editor(sample.unwrap_or(samples::FIRST)),
            design: DesignView::new(&folders.config),
            compare: CompareView::restored(ctx, &folders.config, desk.as_ref()),
            verify: VerifyView::restored(ctx, desk.as_ref()),
            transfer: Transfer::default(),
            view: View::Design,
            filing: Filing::new(ctx, &folders.recovery),
            habits: HabitKeeper::restore(ctx, &preferences.habits),
            preferences,
            desk,
            figures: FigureExport::default(),
            palette: None,
            generator: None,
            help_open: false,
            title: String::new(),
        };
        window.design.solver = serde_json::from_value(window.preferences.habits.solver.clone()).unwrap_or_default();
        if let Some(path) = file.filter(|_| sample.is_none()) {
            window.perform(ctx, Action::Open(path));
        }
        window
    }

    /// Takes in what the solvers have sent, and guards unsaved work. It also runs while the window is hidden.
    pub fn follow(&mut self, ctx: &Context) {
        self.editor.follow_check(ctx);
        self.design.follow(&self.editor);
        self.compare.follow(ctx);
        if let Some(desk) = &self.desk {
            self.compare.keep(desk);
            self.verify.keep(desk);
            desk.failure().inspect(|error| messages::failure(ctx, "Compare and Verify were not remembered", error));
        }
        self.filing.follow(ctx, &self.editor, self.design.run.as_ref(), self.design.is_typing());
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.follow(ctx);
        let mut actions = self.actions();
        let is_free = ctx.memory(|memory| memory.top_modal_layer().is_none());
        if is_free {
            actions.read_keys(ctx);
        }
        actions.take_dropped_files(ctx, is_free);

        menus::bar(ui, self.view, &self.editor, &self.preferences.recent, &mut actions);
        self.design.canvas.presentation.clone_from(&self.preferences.presentation);
        match self.view {
            View::Design => self.design.ui(ui, &mut self.editor, !self.preferences.hide_grid, &mut actions),
            View::Compare => self.compare.ui(ui, &self.editor, &mut actions),
            View::Verify => self.verify.ui(ui, self.editor.layout(), &self.editor.selected_items()),
        }
        self.dialogs(ctx, &mut actions);

        if !actions.queue.is_empty() || self.filing.is_leaving() {
            // Text that is still being typed counts as entered.
            actions.queue.splice(..0, self.design.finish_typing(ctx, &self.editor));
        }
        if !actions.queue.is_empty() {
            ctx.request_repaint();
        }
        for action in actions.queue {
            self.perform(ctx, action);
        }
        if let Some(cause) = self.editor.refusal.take() {
            messages::remark(ctx, format!("Nothing was changed: {cause}"));
        }
        // An edit of this frame must not wait for another to have its check begun.
        self.editor.follow_check(ctx);
        self.file_and_title(ctx);
        self.filing.autosave(ctx, &self.editor, self.design.run.as_ref());
        self.habits.follow(ctx, &self.design.solver, &mut self.preferences);
        messages::show(ctx);
    }

    fn dialogs(&mut self, ctx: &Context, actions: &mut Actions) {
        self.compare.follow_files(ctx);
        self.verify.follow_files(ctx);
        self.figures.show(ctx);
        self.design.ask_about_result(ctx, &mut self.editor);
        self.palette.take_if(|palette| !palette.show(ctx, actions));
        self.help_open = self.help_open && help::show(ctx);
        let mut generated = None;
        self.generator.take_if(|generator| !generator.show(ctx, &mut generated));
        if let Some(editor) = generated {
            self.filing.replace_with(ctx, Successor::Editor(Box::new(editor)));
        }
        self.transfer.show(ctx, &self.editor, actions);
    }

    fn file_and_title(&mut self, ctx: &Context) {
        let (chosen, replaced) = self.filing.show(ctx, &mut self.editor, &mut self.design.run, &mut self.preferences);
        if let Some(path) = chosen {
            self.perform(ctx, Action::Open(path));
        }
        if let Some(path) = self.filing.found_table.take() {
            self.transfer.open(ctx, path);
        }
        if let Some((path, drawing)) = self.filing.found_drawing.take() {
            self.transfer.open_drawing(&path, drawing);
            ctx.request_repaint();
        }
        if replaced {
            self.design.reset();
            messages::withdraw_remark(ctx);
            ctx.request_repaint();
        }
        let title = format!("{}{} – Elbowroom", self.editor.name, if self.editor.is_modified() { " •" } else { "" });
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}
