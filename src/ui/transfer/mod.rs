//! Dialogs that bring tables, pictures and drawings in, and send plans out.

mod backdrop;
#[cfg(test)]
mod benchmark;
mod drawing;
mod export;
mod import;
mod linework;
mod marking;
#[cfg(test)]
mod tests;
mod texture;

pub use linework::paint_drawing;
pub use texture::paint_backdrop;

use super::commands::actions::Actions;
use super::kit::widgets;
use super::shell::file_picker::{self, FilePicker};
use super::shell::messages;
use crate::app::editing::editor::Editor;
use crate::app::runs::job::Job;
use crate::files::backdrop::{pdf, picture};
use crate::files::table::{self, Table};
use crate::files::{self, Contents, FileError, cad};
use crate::layout::Layout;
use crate::layout::{Picture, Unit};
use crate::scene::Presentation;
use backdrop::{BackdropDialog, Pages};
use drawing::{DrawingDialog, Purpose};
use egui::Context;
use encoding_rs::Encoding;
use export::ExportDialog;
use import::{ImportDialog, Source};
use std::path::{Path, PathBuf};

const BACKDROPS: [&str; 4] = ["png", "jpg", "jpeg", "pdf"];

#[derive(Default)]
pub struct Transfer {
    picker: FilePicker<Wanted>,
    reading: Option<Job<Result<Arrival, String>>>,
    dialog: Option<Dialog>,
}

enum Wanted {
    Table,
    Flows,
    Picture,
    Drawing,
    Destination,
}

enum Arrival {
    Table(Table, Source),
    /// With what is not drawn of it.
    Picture(Picture, Option<Pages>, Vec<String>),
    Drawing(Box<DrawingDialog>),
}

enum Dialog {
    Import(Box<ImportDialog>),
    Export(Box<ExportDialog>),
    Backdrop(Box<BackdropDialog>),
    Drawing(Box<DrawingDialog>),
}

/// What a dialog asks for at the end of a frame.
enum Request {
    Close,
    /// Another table, in place of the dialog.
    Table,
    Picture,
    /// Of a PDF, as a picture and as a drawing.
    Page(PathBuf, usize),
    Lines(PathBuf, usize, Purpose),
    Drawing,
    /// With the suggested name.
    Destination(String),
    Reread(PathBuf, &'static Encoding),
}

impl Transfer {
    /// Whether a file that is opened or dropped comes here, and not to the document reader.
    pub fn takes(path: &Path) -> bool {
        let extension = files::extension(path);
        table::EXTENSIONS.iter().chain(&BACKDROPS).any(|known| *known == extension)
    }

    pub fn open(&mut self, ctx: &Context, path: PathBuf) {
        if pdf::is_pdf_path(&path) {
            // A scan has no lines.
            self.read(ctx, move || lines_of(&path, 1, Purpose::named_after(&path)).or_else(|_| picture_of(path, 1)));
        } else if BACKDROPS.contains(&files::extension(&path).as_str()) {
            self.read_picture(ctx, path, 1);
        } else {
            self.read_table(ctx, Source { path: Some(path), was_opened: true, ..Source::default() });
        }
    }

    /// Pasted text that is not a copy of items.
    pub fn paste(&mut self, ctx: &Context, text: &str) {
        let text = text.to_owned();
        if !text.contains(table::SEPARATORS)
            || !text.contains(|c: char| c.is_numeric() || c == '\t')
            || text.trim_start().starts_with('{')
        {
            return messages::remark(ctx, "The clipboard holds neither items nor rows of a spreadsheet");
        }
        self.read(ctx, move || {
            let table = Table::from_text(&text).map_err(|cause| format!("The pasted rows: {cause}"))?;
            Ok(Arrival::Table(table, Source::default()))
        });
    }

    pub fn choose_table(&mut self, ctx: &Context) {
        self.picker.open(ctx, Wanted::Table, "Choose a machine list", &[&table::EXTENSIONS[..], &["txt"]].concat());
    }

    pub fn choose_flows(&mut self, ctx: &Context) {
        self.picker.open(ctx, Wanted::Flows, "Choose a table of flows", &[&table::EXTENSIONS[..], &["txt"]].concat());
    }

    pub fn export(&mut self, layout: &Layout, name: &str, routes: bool, presentation: Presentation) {
        self.dialog = Some(Dialog::Export(Box::new(ExportDialog::new(layout, name, routes, presentation))));
    }

    pub fn edit_backdrop(&mut self, ctx: &Context, editor: &Editor) {
        match &editor.layout().backdrop {
            Some(backdrop) => self.dialog = Some(Dialog::Backdrop(Box::new(BackdropDialog::editing(ctx, backdrop)))),
            None => self.choose_picture(ctx),
        }
    }

    /// A drawing that came by Open or by a drop, and asks for a layout of its own.
    pub fn open_drawing(&mut self, path: &Path, drawing: cad::CadDrawing) {
        self.dialog = Some(Dialog::Drawing(drawing_dialog(drawing, path, 1, Purpose::named_after(path))));
    }

    pub fn edit_drawing(&mut self, ctx: &Context, editor: &Editor) {
        match editor.layout().drawing.clone().filter(|drawing| !drawing.shown.is_empty()) {
            Some(drawing) => {
                let statements = cad::units::Statements { unit: drawing.stated_unit, ..Default::default() };
                let own = cad::CadDrawing { drawing, texts: Vec::new(), statements, pages: None, notes: Vec::new() };
                self.dialog = Some(Dialog::Drawing(Box::new(DrawingDialog::new(own, Purpose::Change, None))));
            }
            None => self.choose_drawing(ctx),
        }
    }

    fn choose_drawing(&mut self, ctx: &Context) {
        self.picker.open(ctx, Wanted::Drawing, "Choose the building's drawing", &cad::EXTENSIONS);
    }

    fn choose_picture(&mut self, ctx: &Context) {
        self.picker.open(ctx, Wanted::Picture, "Choose a floor-plan picture or PDF", &BACKDROPS);
    }

    fn read(&mut self, ctx: &Context, work: impl FnOnce() -> Result<Arrival, String> + Send + 'static) {
        self.reading = Some(Job::spawn(ctx, move |_, send| send(work())));
    }

    fn read_picture(&mut self, ctx: &Context, path: PathBuf, page: usize) {
        self.read(ctx, move || picture_of(path, page));
    }

    fn read_drawing(&mut self, ctx: &Context, path: PathBuf) {
        file_picker::start_beside(ctx, &path);
        self.read(ctx, move || match files::load(&path, None).map_err(|error| error.to_string())? {
            Contents::Drawing(drawing) => Ok(Arrival::Drawing(drawing_dialog(drawing, &path, 1, Purpose::NewRoom))),
            _ => Err(FileError::new(&path, "this holds a layout or a table, and no building; use Open").to_string()),
        });
    }

    fn read_table(&mut self, ctx: &Context, source: Source) {
        let Some(path) = source.path.clone() else { return };
        file_picker::start_beside(ctx, &path);
        let load = |path: &Path, source: &Source| match source.wants_flows {
            true => files::load_table(path, source.encoding).map(Contents::Table),
            false => files::load(path, source.encoding),
        };
        self.read(ctx, move || match load(&path, &source).map_err(|error| error.to_string())? {
            Contents::Table(table) => Ok(Arrival::Table(table, source)),
            Contents::Drawing(drawing) => Ok(Arrival::Drawing(drawing_dialog(drawing, &path, 1, Purpose::NewRoom))),
            Contents::Layout(_) => {
                Err(FileError::new(&path, "this is a whole layout and no table; use Open").to_string())
            }
        });
    }

    /// Called every frame. Changes go out as actions.
    pub fn show(&mut self, ctx: &Context, editor: &Editor, actions: &mut Actions) {
        let request = match &mut self.dialog {
            Some(Dialog::Import(dialog)) => dialog.show(ctx, editor, actions),
            Some(Dialog::Export(dialog)) => dialog.show(ctx),
            Some(Dialog::Backdrop(dialog)) => dialog.show(ctx, editor.layout(), actions),
            Some(Dialog::Drawing(dialog)) => dialog.show(ctx, editor, actions),
            None => None,
        };
        match request {
            Some(Request::Close) => (self.dialog, self.picker) = Default::default(),
            Some(Request::Table) => {
                self.dialog = None;
                self.choose_table(ctx);
            }
            Some(Request::Picture) => self.choose_picture(ctx),
            Some(Request::Page(path, page)) => self.read_picture(ctx, path, page),
            Some(Request::Lines(path, page, purpose)) => self.read(ctx, move || lines_of(&path, page, purpose)),
            Some(Request::Drawing) => self.choose_drawing(ctx),
            Some(Request::Destination(name)) => self.picker.save(ctx, Wanted::Destination, "Export to", &name),
            Some(Request::Reread(path, encoding)) => {
                self.read_table(ctx, Source { path: Some(path), encoding: Some(encoding), ..Source::default() });
            }
            None => {}
        }
        match (self.picker.show(ctx), &mut self.dialog) {
            (Some((wanted @ (Wanted::Table | Wanted::Flows), path)), _) => {
                let wants_flows = matches!(wanted, Wanted::Flows);
                self.read_table(ctx, Source { path: Some(path), wants_flows, ..Source::default() })
            }
            (Some((Wanted::Picture, path)), _) => self.read_picture(ctx, path, 1),
            (Some((Wanted::Drawing, path)), _) => self.read_drawing(ctx, path),
            (Some((Wanted::Destination, path)), Some(Dialog::Export(dialog))) => dialog.save(ctx, path),
            _ => {}
        }
        self.follow_reading(ctx, editor);
    }

    fn follow_reading(&mut self, ctx: &Context, editor: &Editor) {
        let Some(job) = &mut self.reading else { return };
        match (job.poll().pop(), &mut self.dialog) {
            (Some(Ok(Arrival::Table(table, source))), Some(Dialog::Import(dialog))) => {
                dialog.reread(table, source, editor)
            }
            (Some(Ok(Arrival::Table(table, source))), dialog) => {
                *dialog = Some(Dialog::Import(Box::new(ImportDialog::new(table, source, editor))));
            }
            (Some(Ok(Arrival::Picture(picture, pages, notes))), dialog) => {
                notes.iter().for_each(|note| messages::remark(ctx, widgets::sentence(note)));
                *dialog = Some(Dialog::Backdrop(Box::new(BackdropDialog::new(ctx, picture, pages))))
            }
            (Some(Ok(Arrival::Drawing(drawing))), dialog) => *dialog = Some(Dialog::Drawing(drawing)),
            (Some(Err(cause)), _) => messages::failure(ctx, "Nothing was imported", cause),
            (None, _) if job.is_finished() => messages::failure(ctx, "Nothing was imported", "The file is damaged."),
            (None, _) => {
                let (cancelled, escaped) = widgets::dialog(ctx, "Reading…", 240.0, |ui| {
                    widgets::button_row(ui, |ui| (ui.button("Cancel").clicked(), ui.spinner()).0)
                });
                if !cancelled && !escaped {
                    return;
                }
            }
        }
        self.reading = None;
        ctx.request_repaint();
    }
}

fn picture_of(path: PathBuf, page: usize) -> Result<Arrival, String> {
    let arrival = match pdf::is_pdf_path(&path) {
        true => pdf::open(&path, page)
            .map(|it| Arrival::Picture(it.picture, Some(Pages { path, shown: it.number, count: it.of }), it.notes)),
        false => picture::open(&path).map(|picture| Arrival::Picture(picture, None, Vec::new())),
    };
    arrival.map_err(|error| error.to_string())
}

fn lines_of(path: &Path, page: usize, purpose: Purpose) -> Result<Arrival, String> {
    let drawing = files::load_page(path, page).map_err(|error| error.to_string())?;
    Ok(Arrival::Drawing(drawing_dialog(drawing, path, page, purpose)))
}

fn drawing_dialog(drawing: cad::CadDrawing, path: &Path, shown: usize, purpose: Purpose) -> Box<DrawingDialog> {
    let pages = drawing.pages.map(|count| Pages { path: path.to_owned(), shown, count });
    Box::new(DrawingDialog::new(drawing, purpose, pages))
}

/// A drop-down list. Returns whether the value changed.
fn choice<T: PartialEq>(
    ui: &mut egui::Ui,
    name: &str,
    width: f32,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let mut choices: Vec<(T, String)> = choices.into_iter().collect();
    let shown = choices.iter().find(|(choice, _)| choice == value).map_or("", |(_, title)| title);
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(width).height(330.0).truncate();
    let list = ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        list.show_ui(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let entries = choices.iter().map(|(choice, title)| ui.selectable_label(choice == value, title).clicked());
            entries.enumerate().filter(|&(_, clicked)| clicked).last()
        })
    });
    list.inner.response.accessible_name(name);
    list.inner.inner.flatten().map(|(index, _)| *value = choices.swap_remove(index).0).is_some()
}

/// The height left for a dialog's main part, when its other parts take `rest`.
fn height_for(ui: &egui::Ui, rest: f32, most: f32) -> f32 {
    (ui.ctx().content_rect().height() - rest).clamp(110.0, most)
}

/// The main button, disabled for a reason if there is one, and Cancel. Returns which was clicked.
fn verdict_buttons(ui: &mut egui::Ui, verb: &str, obstacle: Option<&str>) -> [bool; 2] {
    let main = ui.add_enabled(obstacle.is_none(), widgets::primary_button(ui, verb));
    [main.on_disabled_hover_text(obstacle.unwrap_or_default()).clicked(), ui.button("Cancel").clicked()]
}

/// Says after a field which unit its plain number is in.
fn unit_suffix(ui: &mut egui::Ui, unit: Unit, typed: &str) {
    let is_plain = typed.chars().all(|c| c.is_ascii_digit() || ".,".contains(c));
    ui.add_visible(is_plain && unit != Unit::None, egui::Label::new(egui::RichText::new(unit.key()).weak()));
}
