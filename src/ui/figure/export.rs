//! Exports what is in view: figures as SVG, PNG or PDF, and rows as LaTeX, and the files behind them.

use super::color;
use crate::app::runs::job::Job;
use crate::files::export::Format;
use crate::files::teaching::figure::Figure;
use crate::files::teaching::latex::Rows;
use crate::files::{self, FileError};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use crate::ui::shell::file_picker::FilePicker;
use crate::ui::shell::messages;
use egui::{Context, Id, Rect, Response, TextEdit, Ui, UiBuilder, Vec2, vec2};
use std::path::Path;
use std::sync::Arc;

/// Figures are laid out in this much room for an export. On a slide, their lettering is then 14 to 18 points high.
const SLIDE: Vec2 = vec2(700.0, 490.0);
const LONGEST_CAPTION: usize = 1000;

type Saver = dyn Fn(&Path) -> Result<(), FileError> + Send + Sync;

#[derive(Clone)]
enum Subject {
    Figure(Arc<Figure>),
    Rows(Arc<Rows>),
    File { title: String, name: &'static str, save: Arc<Saver> },
}

/// What has been drawn in this frame.
#[derive(Clone, Default)]
struct InView {
    subjects: Vec<Subject>,
    is_asked_for: bool,
    /// The place of a subject that the user pointed at.
    wanted: Option<usize>,
    is_for_slide: bool,
}

pub struct FigureExport {
    in_view: Vec<Subject>,
    /// While the dialog is open, the subject that is chosen.
    chosen: Option<usize>,
    /// What the user has typed in place of the chosen figure's caption.
    caption: Option<String>,
    format: Format,
    dark: bool,
    picker: FilePicker<Subject>,
    saving: Option<Job<Result<String, FileError>>>,
}

fn in_view<R>(ctx: &Context, change: impl FnOnce(&mut InView) -> R) -> R {
    ctx.data_mut(|data| change(data.get_temp_mut_or_default(Id::unique("figures in view"))))
}

pub(super) fn offer_figure(response: &Response, figure: Figure) {
    let mut asked = false;
    response.context_menu(|ui| asked = ui.button("Export this figure…").clicked());
    in_view(&response.ctx, |view| {
        view.is_asked_for |= asked;
        view.wanted = view.wanted.or(asked.then_some(view.subjects.len()));
        view.subjects.push(Subject::Figure(Arc::new(figure)));
    });
}

pub fn offer_rows(ctx: &Context, rows: Rows) {
    in_view(ctx, |view| view.subjects.push(Subject::Rows(Arc::new(rows))));
}

/// `name` is the one to suggest.
pub fn offer_file(
    ctx: &Context,
    title: String,
    name: &'static str,
    save: impl Fn(&Path) -> Result<(), FileError> + Send + Sync + 'static,
) {
    in_view(ctx, |view| view.subjects.push(Subject::File { title, name, save: Arc::new(save) }));
}

/// The part of a view that holds its figures. It shrinks while they are exported, so that their lettering is large.
pub fn stage<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let all = ui.available_rect_before_wrap();
    let size = if in_view(ui.ctx(), |view| view.is_for_slide) { all.size().min(SLIDE) } else { all.size() };
    ui.scope_builder(UiBuilder::new().max_rect(Rect::from_min_size(all.min, size)), contents).inner
}

pub fn export_button(ui: &mut Ui) {
    if ui.button("Export…").on_hover_text("Save a figure, the rows or the data in view (Ctrl+E)").clicked() {
        in_view(ui.ctx(), |view| view.is_asked_for = true);
    }
}

impl Subject {
    fn title(&self) -> &str {
        match self {
            Self::Figure(figure) => &figure.title,
            Self::Rows(rows) => &rows.title,
            Self::File { title, .. } => title,
        }
    }

    /// The name's ending decides a figure's format.
    fn save(&self, path: &Path, palette: &Palette) -> Result<(), FileError> {
        match self {
            Self::File { save, .. } => save(path),
            Self::Rows(rows) => files::write(path, files::Content::Latex, rows.latex()),
            Self::Figure(figure) => {
                let format = Format::of(path).ok().filter(|format| format.is_drawing());
                let format = format.ok_or_else(|| FileError::new(path, "the name must end in .svg, .png or .pdf"))?;
                let bytes = figure.export(format, &|ink| {
                    let [red, green, blue, _] = color(palette, ink).to_array();
                    [red, green, blue]
                });
                files::write(path, format.content(), bytes.map_err(|cause| FileError::new(path, cause))?)
            }
        }
    }
}

impl Default for FigureExport {
    fn default() -> Self {
        let picker = FilePicker::default();
        Self {
            in_view: Vec::new(),
            chosen: None,
            caption: None,
            format: Format::Svg,
            dark: false,
            picker,
            saving: None,
        }
    }
}

impl FigureExport {
    /// Begins with the largest figure.
    pub fn open(&mut self, ctx: &Context) {
        let area = |&place: &usize| match &self.in_view[place] {
            Subject::Figure(figure) => (figure.size[0] * figure.size[1]) as u64,
            _ => 0,
        };
        self.chosen = (0..self.in_view.len()).rev().max_by_key(area);
        if self.chosen.is_none() {
            messages::remark(ctx, "There is no figure and no row in view to export");
        }
    }

    /// Call it every frame, after the views.
    pub fn show(&mut self, ctx: &Context) {
        let InView { subjects, is_asked_for, wanted, is_for_slide } = in_view(ctx, std::mem::take);
        if self.chosen.is_none() {
            (self.in_view, self.caption) = (subjects, None);
            if is_asked_for {
                self.open(ctx);
                self.chosen = wanted.or(self.chosen);
            }
        } else {
            self.refresh(subjects);
        }
        if let Some(mut chosen) = self.chosen {
            let (done, escaped) = widgets::dialog(ctx, "Export what is in view", 400.0, |ui| self.ask(ui, &mut chosen));
            self.chosen = Some(chosen).filter(|_| !done && !escaped);
        }
        in_view(ctx, |view| view.is_for_slide = self.chosen.is_some());
        if is_for_slide != self.chosen.is_some() {
            ctx.request_repaint();
        }
        if let Some((subject, path)) = self.picker.show(ctx) {
            let palette = Palette::new(self.dark);
            let save = move || subject.save(&path, &palette).map(|()| format!("Saved {}", path.display()));
            self.saving = Some(Job::spawn(ctx, move |_, send| send(save())));
        }
        match self.saving.as_mut().and_then(|job| job.poll().pop()) {
            Some(Ok(remark)) => messages::remark(ctx, remark),
            Some(Err(error)) => messages::failure(ctx, "The export failed", error),
            None => {}
        }
    }

    /// The dialog keeps its list, and takes each subject as it is drawn now.
    fn refresh(&mut self, mut subjects: Vec<Subject>) {
        for listed in &mut self.in_view {
            if let Some(place) = subjects.iter().position(|subject| subject.title() == listed.title()) {
                *listed = subjects.remove(place);
            }
        }
    }

    /// Returns the figure with the caption that the user leaves in the field.
    fn captioned(&mut self, ui: &mut Ui, figure: &Figure) -> Subject {
        let mut caption = self.caption.clone().unwrap_or_else(|| figure.caption.clone());
        let field = TextEdit::multiline(&mut caption).hint_text("No caption").char_limit(LONGEST_CAPTION);
        if ui.add(field.desired_rows(3).desired_width(f32::INFINITY)).accessible_name("Caption").changed() {
            self.caption = Some(caption.clone());
        }
        Subject::Figure(Arc::new(Figure { caption, ..figure.clone() }))
    }

    /// Returns whether the dialog is done with.
    fn ask(&mut self, ui: &mut Ui, chosen: &mut usize) -> bool {
        for (index, subject) in self.in_view.iter().enumerate() {
            if ui.radio_value(chosen, index, subject.title()).changed() {
                self.caption = None;
            }
        }
        ui.separator();
        let subject = &match self.in_view[*chosen].clone() {
            Subject::Figure(figure) => self.captioned(ui, &figure),
            other => other,
        };
        ui.horizontal(|ui| match subject {
            Subject::Figure(_) => {
                let formats = [(Format::Svg, "SVG"), (Format::Png, "PNG"), (Format::Pdf, "PDF")];
                widgets::segmented(ui, &mut self.format, &formats);
                ui.checkbox(&mut self.dark, "For a dark slide");
            }
            Subject::File { name, .. } => drop(ui.label(format!("A file such as {name}"))),
            Subject::Rows(_) => drop(ui.label("LaTeX, as an align* environment")),
        });
        widgets::button_row(ui, |ui| {
            let save = widgets::default_button(ui, "Save…").clicked();
            let (mut copy, mut extension) = (false, self.format.extension());
            if let Subject::Rows(rows) = subject {
                (copy, extension) = (ui.button("Copy").clicked(), "tex");
                if copy {
                    ui.ctx().copy_text(rows.latex());
                    messages::remark(ui.ctx(), "Copied the rows as LaTeX");
                }
            }
            if save {
                let words = subject.title().split(|letter: char| !letter.is_alphanumeric());
                let stem = words.filter(|word| !word.is_empty()).take(8).collect::<Vec<_>>().join("-").to_lowercase();
                let name = match subject {
                    Subject::File { name, .. } => (*name).to_owned(),
                    _ => format!("{stem}.{extension}"),
                };
                self.picker.save(ui.ctx(), subject.clone(), "Export", &name);
            }
            ui.button("Cancel").clicked() || save || copy
        })
    }
}
