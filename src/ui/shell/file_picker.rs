//! Asks for a file: with the system's dialog where there is one, else with a path field and a folder listing.

use crate::app::runs::job::Job;
use crate::files;
use crate::ui::kit::widgets;
use egui::{Context, Id, Key, Ui};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

/// No person cancels a dialog faster.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

/// `P` is what the file is wanted for, handed back with the answer.
pub struct FilePicker<P> {
    question: Option<(P, Question, Stage)>,
}

#[derive(Clone)]
struct Question {
    title: String,
    extensions: Vec<String>,
    /// The suggested name, when saving.
    save_as: Option<String>,
}

enum Stage {
    System(SystemDialog),
    Typed(Browser),
}

struct SystemDialog {
    answer: Job<Option<PathBuf>>,
    asked: Instant,
    /// Whether the window has lost the keyboard since, as it does to any dialog that really appears.
    took_focus: bool,
}

enum Reply {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

struct Browser {
    text: String,
    /// The folder that `entries` lists. Names of folders end in a separator.
    folder: PathBuf,
    entries: Vec<String>,
    focused: bool,
}

/// Windows start with the built-in picker, so that tests never open the system's. Each dialog is a copy of `owned`,
/// which names the window that it stays in front of.
pub fn use_system_dialogs(ctx: &Context, owned: Option<rfd::FileDialog>) {
    ctx.data_mut(|data| data.insert_temp(Id::unique("system dialogs"), owned));
}

/// Where the next question starts.
pub fn start_beside(ctx: &Context, file: &Path) {
    if let Some(folder) = std::path::absolute(file).ok().as_deref().and_then(Path::parent) {
        ctx.data_mut(|data| data.insert_temp(Id::unique("last folder"), folder.to_owned()));
    }
}

fn start_folder(ctx: &Context) -> PathBuf {
    // A double click on the program starts it in its own folder, where no layout belongs.
    let holds_program = |folder: &Path| std::env::current_exe().is_ok_and(|program| program.parent() == Some(folder));
    ctx.data(|data| data.get_temp(Id::unique("last folder")))
        .or_else(|| std::env::current_dir().ok().filter(|folder| !holds_program(folder)))
        .or_else(dirs::document_dir)
        .or_else(dirs::home_dir)
        .unwrap_or_default()
}

impl<P> Default for FilePicker<P> {
    fn default() -> Self {
        Self { question: None }
    }
}

impl<P> FilePicker<P> {
    pub fn open(&mut self, ctx: &Context, purpose: P, title: &str, extensions: &[&str]) {
        let extensions = extensions.iter().map(|&extension| extension.to_owned()).collect();
        self.ask(ctx, purpose, Question { title: title.to_owned(), extensions, save_as: None });
    }

    /// The suggested name's extension is added to an answer that has none, such as `Hall 2.1`.
    pub fn save(&mut self, ctx: &Context, purpose: P, title: &str, suggested_name: &str) {
        let extensions =
            suggested_name.rsplit_once('.').map(|(_, extension)| extension.to_owned()).into_iter().collect();
        self.ask(
            ctx,
            purpose,
            Question { title: title.to_owned(), extensions, save_as: Some(suggested_name.to_owned()) },
        );
    }

    fn ask(&mut self, ctx: &Context, purpose: P, question: Question) {
        let owned: Option<rfd::FileDialog> = ctx.data(|data| data.get_temp(Id::unique("system dialogs"))).flatten();
        let stage = if let Some(dialog) = owned {
            let (question, dialog) = (question.clone(), dialog.set_directory(start_folder(ctx)));
            let answer = Job::spawn(ctx, move |_, send| send(question.ask_system(dialog)));
            Stage::System(SystemDialog { answer, asked: Instant::now(), took_focus: false })
        } else {
            Stage::Typed(Browser::new(ctx, &question))
        };
        self.question = Some((purpose, question, stage));
    }

    /// Call it every frame.
    pub fn show(&mut self, ctx: &Context) -> Option<(P, PathBuf)> {
        let (_, question, stage) = self.question.as_mut()?;
        let reply = match stage {
            Stage::System(dialog) => dialog.show(ctx, question)?,
            Stage::Typed(browser) => {
                match widgets::dialog(ctx, &question.title, 520.0, |ui| browser.ui(ui, question)) {
                    (_, true) => Reply::Cancelled,
                    (reply, false) => reply?,
                }
            }
        };
        ctx.request_repaint();
        match reply {
            // The system's dialog asked about replacing the name as typed, and not about the completed one.
            Reply::Chosen(path) if question.complete(&path) != path && question.complete(&path).exists() => {
                let text = question.complete(&path).display().to_string();
                *stage = Stage::Typed(Browser { text, ..Browser::new(ctx, question) });
            }
            Reply::Chosen(path) => {
                start_beside(ctx, &path);
                return self.question.take().map(|(purpose, question, _)| (purpose, question.complete(&path)));
            }
            Reply::Cancelled => self.question = None,
            Reply::NoDialog => {
                use_system_dialogs(ctx, None);
                *stage = Stage::Typed(Browser::new(ctx, question));
            }
        }
        None
    }
}

impl SystemDialog {
    fn show(&mut self, ctx: &Context, question: &Question) -> Option<Reply> {
        self.took_focus |= !ctx.input(|input| input.focused);
        // rfd answers a dialog that failed, however slowly, just as it answers Cancel.
        let was_seen = self.took_focus && self.asked.elapsed() >= QUICKEST_CANCEL;
        match self.answer.poll().pop() {
            Some(Some(path)) => return Some(Reply::Chosen(path)),
            Some(None) if was_seen => return Some(Reply::Cancelled),
            Some(None) => return Some(Reply::NoDialog),
            None if self.answer.is_finished() => return Some(Reply::NoDialog),
            None => {}
        }
        let (own, escaped) = widgets::dialog(ctx, &format!("{}…", question.title), 380.0, |ui| {
            ui.label("Choose the file in the system's dialog.");
            widgets::button_row(ui, |ui| ui.button("I see no dialog").clicked())
        });
        own.then_some(Reply::NoDialog).or(escaped.then_some(Reply::Cancelled))
    }
}

impl Question {
    fn ask_system(&self, dialog: rfd::FileDialog) -> Option<PathBuf> {
        let both_cases: Vec<String> = self.extensions.iter().flat_map(|it| [it.clone(), it.to_uppercase()]).collect();
        let dialog = dialog.set_title(&self.title);
        let dialog = dialog.add_filter(self.extensions.join(", "), &both_cases).add_filter("All files", &["*"]);
        match &self.save_as {
            Some(name) => dialog.set_file_name(name).save_file(),
            None => dialog.pick_file(),
        }
    }

    fn complete(&self, path: &Path) -> PathBuf {
        match self.extensions.first() {
            Some(extension) if self.save_as.is_some() && !files::has_known_extension(path) => {
                path.with_added_extension(extension)
            }
            _ => path.to_owned(),
        }
    }

    fn wants(&self, path: &Path) -> bool {
        path.extension().is_some_and(|found| self.extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
    }
}

impl Browser {
    fn new(ctx: &Context, question: &Question) -> Self {
        let text = start_folder(ctx).join(question.save_as.as_deref().unwrap_or_default()).display().to_string();
        Self { text, folder: PathBuf::new(), entries: Vec::new(), focused: false }
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim();
        text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
    }

    fn list(&mut self, question: &Question) {
        let path = self.path();
        let folder = if path.is_dir() { &path } else { path.parent().unwrap_or(&path) };
        if folder != self.folder {
            let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|entry| {
                let name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
                if entry.path().is_dir() {
                    Some(format!("{name}{MAIN_SEPARATOR}"))
                } else {
                    question.wants(&entry.path()).then_some(name)
                }
            });
            self.entries = entries.chain(folder.parent().map(|_| format!("..{MAIN_SEPARATOR}"))).collect();
            self.entries.sort_by_cached_key(|name| (!name.ends_with(MAIN_SEPARATOR), name.to_lowercase()));
            self.folder = folder.to_owned();
        }
    }

    fn ui(&mut self, ui: &mut Ui, question: &Question) -> Option<Reply> {
        let field = widgets::text_field(ui, "Path", &mut self.text, f32::INFINITY);
        let mut accepted = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if !ui.is_sizing_pass() && (!std::mem::replace(&mut self.focused, true) || accepted) {
            field.request_focus();
        }
        self.list(question);
        let listing = egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(220.0).max_height(220.0);
        listing.show_rows(ui, ui.spacing().interact_size.y, self.entries.len(), |ui, rows| {
            for name in &self.entries[rows] {
                let row = egui::Button::selectable(false, (name.as_str(), egui::Atom::grow())).truncate();
                let row = ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0)));
                let is_folder = name.ends_with(MAIN_SEPARATOR);
                if row.clicked() {
                    let up = self.folder.parent().filter(|_| name.starts_with(".."));
                    let entry = up.map_or_else(|| self.folder.join(name), |parent| parent.join(""));
                    let file_name = question.save_as.as_ref().filter(|_| is_folder);
                    self.text =
                        file_name.map_or(entry.clone(), |file_name| entry.join(file_name)).display().to_string();
                }
                accepted |= row.double_clicked() && !is_folder && question.save_as.is_none();
            }
        });

        let path = question.complete(&self.path());
        let replaces = question.save_as.is_some() && path.is_file();
        let usable = if question.save_as.is_some() {
            !self.text.trim().is_empty() && !self.path().is_dir()
        } else {
            path.is_file()
        };
        let verb = match question.save_as {
            None => "Open",
            Some(_) if replaces => "Replace",
            Some(_) => "Save",
        };
        widgets::button_row(ui, |ui| {
            let button =
                ui.add_enabled(usable, widgets::primary_button(ui, verb)).on_disabled_hover_text("Choose a file first");
            if ui.button("Cancel").clicked() {
                return Some(Reply::Cancelled);
            }
            if replaces {
                widgets::warning(ui, "A file of this name exists.");
                if accepted {
                    button.request_focus();
                }
            }
            (button.clicked() || (accepted && usable && !replaces)).then_some(Reply::Chosen(path))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_empty_answer_is_a_cancel_only_if_a_dialog_took_the_keyboard() {
        for took_focus in [false, true] {
            let (ctx, mut reply) = (Context::default(), None);
            crate::ui::kit::theme::install(&ctx);
            let question = Question { title: "Open".to_owned(), extensions: Vec::new(), save_as: None };
            let (answer, asked) = (Job::spawn(&ctx, |_, send| send(None)), Instant::now() - 4 * QUICKEST_CANCEL);
            let mut dialog = SystemDialog { answer, asked, took_focus: false };
            while reply.is_none() {
                let input = egui::RawInput { focused: !took_focus, ..Default::default() };
                let show = |ui: &mut Ui| reply = reply.take().or_else(|| dialog.show(ui.ctx(), &question));
                ctx.run_ui(input, show).drop_without_applying_deltas();
            }
            assert_eq!(matches!(reply, Some(Reply::Cancelled)), took_focus);
        }
    }
}
