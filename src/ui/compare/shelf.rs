//! The lessons on offer: those that are built in, and a teacher's own.

use crate::files::teaching::lesson::Lesson;
use crate::files::{self, FileError};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::{notation, widgets};
use egui::{Label, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, vec2};
use std::path::PathBuf;
use std::sync::Arc;

const CARD_WIDTH: f32 = 290.0;

#[derive(Default)]
pub struct Shelf {
    lessons: Vec<Arc<Lesson>>,
    folder: PathBuf,
    faults: Vec<FileError>,
}

impl Shelf {
    pub fn read(folder: PathBuf) -> Self {
        let entries = std::fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> = entries.filter(|it| it.is_file() && files::extension(it) == "json").collect();
        paths.sort();
        let mut shelf =
            Self { lessons: Lesson::built_in().into_iter().map(Arc::new).collect(), folder, faults: vec![] };
        for path in paths {
            match Lesson::open(&path) {
                Ok(lesson) => drop(shelf.add(lesson)),
                Err(error) => shelf.faults.push(error),
            }
        }
        shelf
    }

    /// It takes the place of a lesson with its title.
    pub fn add(&mut self, lesson: Lesson) -> Arc<Lesson> {
        let lesson = Arc::new(lesson);
        match self.lessons.iter_mut().find(|known| known.title == lesson.title) {
            Some(known) => *known = lesson.clone(),
            None => self.lessons.push(lesson.clone()),
        }
        lesson
    }

    pub fn titled(&self, title: &str) -> Option<Arc<Lesson>> {
        self.lessons.iter().find(|lesson| lesson.title == title).cloned()
    }

    pub fn number(&self, lesson: &Lesson) -> usize {
        1 + self.lessons.iter().take_while(|known| known.title != lesson.title).count()
    }

    pub fn after(&self, lesson: &Lesson) -> Option<Arc<Lesson>> {
        self.lessons.iter().skip_while(|known| known.title != lesson.title).nth(1).cloned()
    }

    /// Returns whether the user wants to open a lesson from a file.
    pub fn introduction(&self, ui: &mut Ui) -> bool {
        let tip = format!("Lessons in {} are listed at every start", self.folder.display());
        let open = widgets::footer(ui, "shelf footer", |ui| ui.button("Open a lesson…").on_hover_text(tip).clicked());
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(4.0);
            ui.heading("Four ways to say “these two do not overlap”");
            notation::prose(
                ui,
                "A mixed-integer linear program (MILP) can pack rectangles. It must keep each pair apart: left, \
                 right, below or above. The formulations SU, RU, SB-L and SB-M do that in four ways. They allow the \
                 same layouts, yet a solver finds some far easier than others.",
            );
            notation::prose(
                ui,
                "Each step asks a question and gives you something to try. Its conclusion is worked out from what \
                 happens on your screen. Begin with the first lesson; it needs only linear programming.",
            );
            widgets::hint(
                ui,
                "“The paper” is Fravel and Hildebrand, Automating Idealness Proofs for Binary Programs with Application \
                 to Rectangle Packing. It builds on Huchette, Dey and Vielma, and on Meller, Chen and Sherali.",
            );
            self.faults.iter().for_each(|fault| drop(widgets::warning(ui, fault.to_string())));
        });
        open
    }

    /// Returns the lesson that was clicked.
    pub fn cards(&self, ui: &mut Ui) -> Option<Arc<Lesson>> {
        let across = ((ui.available_width() / CARD_WIDTH) as usize).clamp(1, 3);
        let height = (ui.available_height() / self.lessons.len().div_ceil(across) as f32 - 6.0).clamp(74.0, 130.0);
        let mut chosen = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for (row, lessons) in self.lessons.chunks(across).enumerate() {
                ui.columns(across, |columns| {
                    for (number, (ui, lesson)) in (row * across + 1..).zip(columns.iter_mut().zip(lessons)) {
                        if card(ui, number, lesson, height) {
                            chosen = Some(lesson.clone());
                            ui.ctx().request_repaint();
                        }
                    }
                });
            }
        });
        chosen
    }
}

fn card(ui: &mut Ui, number: usize, lesson: &Lesson, height: f32) -> bool {
    let palette = Palette::of(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &lesson.title));
    let edge = if response.hovered() || response.has_focus() { palette.accent } else { palette.line };
    ui.painter().rect(
        rect,
        theme::RADIUS,
        ui.visuals().faint_bg_color,
        Stroke::new(1.0, edge),
        egui::StrokeKind::Inside,
    );
    let inner = rect.shrink((height * 0.12).min(14.0));
    ui.painter().text(inner.min - vec2(0.0, 2.0), egui::Align2::LEFT_TOP, number, theme::bold(16.0), palette.accent);
    let layout = egui::Layout::top_down(egui::Align::Min);
    let mut text = ui.new_child(UiBuilder::new().max_rect(inner.with_min_x(inner.left() + 28.0)).layout(layout));
    text.shrink_clip_rect(rect.shrink(2.0));
    text.spacing_mut().item_spacing.y = 3.0;
    text.add(Label::new(RichText::new(&lesson.title).font(theme::bold(13.5))).wrap());
    widgets::hint(&mut text, &lesson.summary);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
