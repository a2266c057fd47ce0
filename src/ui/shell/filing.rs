//! Opening, saving and closing without losing work.

use super::file_picker::{self, FilePicker};
use super::messages;
use crate::app::editing::editor::Editor;
use crate::app::runs::job::Job;
use crate::app::runs::run::Run;
use crate::app::storage::preferences::Preferences;
use crate::app::storage::recovery::{Autosave, Orphan};
use crate::files::{self, Contents, FileError, Fingerprint};
use crate::ui::design::keep_result;
use crate::ui::kit::widgets;
use egui::{Context, ViewportCommand};
use std::path::{Path, PathBuf};

/// What takes the open layout's place.
pub enum Successor {
    Editor(Box<Editor>),
    Quit,
}

enum Wanted {
    ToOpen,
    /// And what was waiting for the save.
    ToSave(Option<Successor>),
}

struct Loaded {
    /// Taken first, so that a change during the reading is noticed too.
    fingerprint: Option<Fingerprint>,
    contents: Result<Contents, FileError>,
}

/// A save that waits for leave to overwrite another program's changes.
struct Clash {
    path: PathBuf,
    then: Option<Successor>,
}

pub struct Filing {
    picker: FilePicker<Wanted>,
    reading: Option<(PathBuf, Job<Loaded>)>,
    /// A file that turned out to be a table, for the import preview.
    pub found_table: Option<PathBuf>,
    pub found_drawing: Option<(PathBuf, files::cad::CadDrawing)>,
    waiting: Option<Successor>,
    clash: Option<Clash>,
    autosave: Option<Autosave>,
    orphans: Vec<Orphan>,
    quitting: bool,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_unsaved_work(editor: &Editor, run: Option<&Run>) -> bool {
    editor.is_modified() || run.and_then(|run| run.shown(editor)?.unkept()).is_some()
}

impl Filing {
    pub fn new(ctx: &Context, recovery_folder: &Path) -> Self {
        let orphans = Orphan::find(recovery_folder);
        let autosave =
            Autosave::start(recovery_folder).map_err(|error| messages::failure(ctx, "Autosave is off", error)).ok();
        Self {
            picker: FilePicker::default(),
            reading: None,
            found_table: None,
            found_drawing: None,
            waiting: None,
            clash: None,
            autosave,
            orphans,
            quitting: false,
        }
    }

    pub fn choose_file(&mut self, ctx: &Context) {
        self.picker.open(
            ctx,
            Wanted::ToOpen,
            "Open a layout",
            &[
                &files::document::EXTENSIONS[..],
                &["txt", "TXT", "ins2D", "ins2d", "2bp"],
                &files::cad::EXTENSIONS[..],
                &files::table::EXTENSIONS[..],
            ]
            .concat(),
        );
    }

    pub fn open(&mut self, ctx: &Context, path: PathBuf) {
        let file = path.clone();
        let load = move || Loaded { fingerprint: Fingerprint::of(&file), contents: files::load(&file, None) };
        self.reading = Some((path, Job::spawn(ctx, move |_, send| send(load()))));
    }

    /// Asks about unsaved changes first.
    pub fn replace_with(&mut self, ctx: &Context, successor: Successor) {
        self.waiting = Some(successor);
        ctx.request_repaint();
    }

    pub fn save(&mut self, ctx: &Context, editor: &mut Editor, preferences: &mut Preferences, then: Option<Successor>) {
        match editor.path.clone() {
            Some(path) if editor.would_overwrite_changes(&path) => self.clash = Some(Clash { path, then }),
            Some(path) => self.save_to(ctx, editor, preferences, path, then),
            None => self.save_as(ctx, editor, then),
        }
    }

    pub fn save_as(&mut self, ctx: &Context, editor: &Editor, then: Option<Successor>) {
        let name = format!("{}.{}", files::stem(&editor.name), files::document::EXTENSIONS[0]);
        self.picker.save(ctx, Wanted::ToSave(then), "Save the layout", &name);
    }

    fn save_to(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        preferences: &mut Preferences,
        path: PathBuf,
        then: Option<Successor>,
    ) {
        if let Err(error) = files::save(&path, editor.layout()) {
            return messages::failure(ctx, "The layout was not saved", error);
        }
        preferences.remember(&path);
        (editor.name, editor.on_disk, editor.path) = (file_name(&path), Fingerprint::of(&path), Some(path));
        editor.mark_saved(true);
        messages::remark(ctx, format!("Saved {}", editor.name));
        self.waiting = then;
    }

    /// Call it every frame, and while the window is hidden too: it may be closed then.
    pub fn follow(&mut self, ctx: &Context, editor: &Editor, run: Option<&Run>, typing: bool) {
        self.autosave(ctx, editor, run);
        let closing = !self.quitting && ctx.input(|input| input.viewport().close_requested());
        if closing && (typing || has_unsaved_work(editor, run)) {
            // Wayland lets no window raise itself, so there it can only ask for attention.
            let attention = ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational);
            for command in
                [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus, attention]
            {
                ctx.send_viewport_cmd(command);
            }
            self.replace_with(ctx, Successor::Quit);
        }
    }

    pub fn autosave(&mut self, ctx: &Context, editor: &Editor, run: Option<&Run>) {
        let autosave = self.autosave.as_mut().filter(|_| !self.quitting);
        if let Some(error) = autosave.and_then(|autosave| autosave.follow(editor, run)) {
            messages::failure(ctx, "Autosave failed", error);
        }
    }

    pub fn is_leaving(&self) -> bool {
        self.waiting.is_some()
    }

    /// Call it every frame. Returns a file that the user chose to open, and whether the editor was replaced.
    pub fn show(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        run: &mut Option<Run>,
        preferences: &mut Preferences,
    ) -> (Option<PathBuf>, bool) {
        let mut chosen = None;
        match self.picker.show(ctx) {
            Some((Wanted::ToOpen, path)) => chosen = Some(path),
            Some((Wanted::ToSave(then), path)) => self.save_to(ctx, editor, preferences, path, then),
            None => {}
        }
        self.finish_reading(ctx, preferences);
        self.settle_clash(ctx, editor, preferences);
        (chosen, self.hand_over(ctx, editor, run, preferences) || self.offer_recovery(ctx, editor))
    }

    fn finish_reading(&mut self, ctx: &Context, preferences: &mut Preferences) {
        let Some(Loaded { fingerprint, contents }) = self.reading.as_mut().and_then(|(_, job)| job.poll().pop()) else {
            return;
        };
        let Some((path, _)) = self.reading.take() else { return };
        match contents {
            Ok(Contents::Table(_)) => self.found_table = Some(path),
            Ok(Contents::Drawing(drawing)) => self.found_drawing = Some((path, drawing)),
            Ok(Contents::Layout(opened)) => {
                if !opened.notes.is_empty() {
                    messages::remark(ctx, opened.notes.join(". "));
                }
                preferences.remember(&path);
                file_picker::start_beside(ctx, &path);
                let mut editor = Editor::new(opened.layout, file_name(&path), opened.is_document.then_some(path));
                editor.on_disk = fingerprint;
                self.waiting = Some(Successor::Editor(Box::new(editor)));
            }
            Err(error) => messages::failure(ctx, "The file was not opened", error),
        }
    }

    fn settle_clash(&mut self, ctx: &Context, editor: &mut Editor, preferences: &mut Preferences) {
        if self.clash.is_none() {
            return;
        }
        let ([copy, overwrite, cancel], escaped) = widgets::dialog(ctx, "The file has changed", 420.0, |ui| {
            ui.label(format!(
                "Another program or window has changed {} since you opened it. Overwriting it loses those changes.",
                editor.name
            ));
            widgets::button_row(ui, |ui| {
                [widgets::default_button(ui, "Save as…"), ui.button("Overwrite"), ui.button("Cancel")]
                    .map(|it| it.clicked())
            })
        });
        match self.clash.take_if(|_| copy || overwrite || cancel || escaped) {
            Some(Clash { then, .. }) if copy => self.save_as(ctx, editor, then),
            Some(Clash { path, then }) if overwrite => self.save_to(ctx, editor, preferences, path, then),
            _ => {}
        }
    }

    fn hand_over(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        run: &mut Option<Run>,
        preferences: &mut Preferences,
    ) -> bool {
        if self.waiting.is_some() && has_unsaved_work(editor, run.as_ref()) {
            let ([save, discard, cancel], escaped) = widgets::dialog(ctx, "Save your changes?", 380.0, |ui| {
                let what = if editor.is_modified() { "changes that are" } else { "a solver's result that is" };
                ui.label(format!("{} has {what} not saved.", editor.name));
                widgets::button_row(ui, |ui| {
                    [widgets::default_button(ui, "Save"), ui.button("Don't save"), ui.button("Cancel")]
                        .map(|it| it.clicked())
                })
            });
            if save {
                let then = self.waiting.take();
                keep_result(ctx, run, editor);
                self.save(ctx, editor, preferences, then);
            } else if cancel || escaped {
                self.waiting = None;
            }
            if !discard {
                return false;
            }
        }
        match self.waiting.take() {
            Some(Successor::Editor(next)) => *editor = *next,
            Some(Successor::Quit) => {
                self.quitting = true;
                self.autosave.iter_mut().for_each(Autosave::discard);
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            None => return false,
        }
        true
    }

    fn offer_recovery(&mut self, ctx: &Context, editor: &mut Editor) -> bool {
        let Some(orphan) = self.orphans.last() else { return false };
        let age = match orphan.age.as_secs() as usize / 60 {
            0 => "a moment".to_owned(),
            minutes @ ..120 => widgets::counted(minutes, "minute"),
            minutes @ ..2880 => widgets::counted(minutes / 60, "hour"),
            minutes => widgets::counted(minutes / 1440, "day"),
        };
        let ([restore, later, discard], escaped) = widgets::dialog(ctx, "Restore unsaved work?", 400.0, |ui| {
            ui.label(format!(
                "Elbowroom closed unexpectedly. Your changes to {} were kept, as they stood {age} ago.",
                orphan.name()
            ));
            widgets::button_row(ui, |ui| {
                [widgets::default_button(ui, "Restore"), ui.button("Not now"), ui.button("Delete them")]
                    .map(|it| it.clicked())
            })
        });
        match self.orphans.pop_if(|_| restore || later || discard || escaped) {
            Some(orphan) if restore => {
                *editor = orphan.restore(self.autosave.as_ref());
                // A window holds one layout; any others are offered at the next start.
                self.orphans.clear();
            }
            Some(orphan) if discard => orphan.discard(),
            _ => {}
        }
        restore
    }
}
