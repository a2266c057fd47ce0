//! Saves, opens and remembers the comparison, and the place that the user had reached.

use super::{CompareView, LessonView, Page, shelf::Shelf};
use crate::app::storage::desk::Desk;
use crate::files::teaching::comparison::{Grid, SavedComparison};
use crate::files::teaching::lesson::Lesson;
use crate::files::{self, FileError};
use crate::ideal::bench::Bench;
use crate::ui::shell::background::Task;
use crate::ui::shell::messages;
use egui::Context;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

const RUNS_FILE: &str = "comparison.json";
const PLACE_FILE: &str = "place.json";

pub enum Errand {
    Open,
    OpenLesson,
    Save,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Place {
    page: Page,
    /// Its title, and the step.
    lesson: Option<(String, usize)>,
    bench: Bench,
}

/// What the desk was last given, and a file that is being read.
#[derive(Default)]
pub struct Keeper {
    runs: (u64, Grid),
    place: Place,
    opening: Task<Result<SavedComparison, FileError>>,
}

impl Place {
    /// It holds no work, so whatever is wrong with it is passed over.
    fn open(path: &Path) -> Result<Self, FileError> {
        let place: Option<Self> = std::fs::read(path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Ok(place.filter(|place| place.bench.check().is_ok()).unwrap_or_default())
    }
}

impl CompareView {
    /// A teacher's own lessons are read from `config`.
    pub fn restored(ctx: &Context, config: &Path, desk: Option<&Desk>) -> Self {
        let mut view = Self { shelf: Shelf::read(config.join("lessons")), ..Self::default() };
        match desk.and_then(|desk| desk.read(RUNS_FILE, SavedComparison::open)) {
            Some(Ok(saved)) => view.take_up(saved),
            Some(Err(error)) => messages::failure(ctx, "The last comparison was not restored", error),
            None => {}
        }
        let Place { page, lesson, bench } =
            desk.and_then(|it| it.read(PLACE_FILE, Place::open)?.ok()).unwrap_or_default();
        view.lesson = lesson.and_then(|(title, step)| Some(LessonView::new(view.shelf.titled(&title)?, step)));
        (view.page, view.bench) = (page, bench);
        (view.keeper.runs, view.keeper.place) = ((view.comparison.revision(), view.grid.clone()), view.place());
        view
    }

    fn place(&self) -> Place {
        let lesson = self.lesson.as_ref().map(|it| (it.course.lesson.title.clone(), it.course.place()));
        Place { page: self.page, lesson, bench: self.bench.clone() }
    }

    fn saved(&self) -> SavedComparison {
        SavedComparison { grid: self.grid.clone(), runs: self.comparison.runs().to_vec() }
    }

    fn take_up(&mut self, SavedComparison { grid, runs }: SavedComparison) {
        self.comparison.clear();
        self.comparison.adopt(&runs);
        (self.grid, self.page, self.results) = (grid, Page::Runs, Default::default());
    }

    /// Call it every frame, and while the window is hidden too.
    pub fn keep(&mut self, desk: &Desk) {
        let (runs, place) = ((self.comparison.revision(), self.grid.clone()), self.place());
        if std::mem::replace(&mut self.keeper.runs, runs.clone()) != runs {
            let saved = self.saved();
            desk.keep(RUNS_FILE, move || saved.write());
        }
        if std::mem::replace(&mut self.keeper.place, place.clone()) != place {
            desk.keep(PLACE_FILE, move || serde_json::to_string(&place).unwrap_or_default());
        }
    }

    /// Call it every frame, whichever view is shown.
    pub fn follow_files(&mut self, ctx: &Context) {
        match self.picker.show(ctx) {
            Some((Errand::Open, path)) => self.open(ctx, path),
            Some((Errand::OpenLesson, path)) => self.open_lesson(ctx, &path),
            Some((Errand::Save, path)) => match files::write(&path, files::Content::Comparison, self.saved().write()) {
                Ok(()) => messages::remark(ctx, format!("Saved {}", path.display())),
                Err(error) => messages::failure(ctx, "The comparison was not saved", error),
            },
            None => {}
        }
        self.keeper.opening.poll();
        match self.keeper.opening.latest.take() {
            Some(Ok(saved)) => {
                if !self.comparison.runs().is_empty() {
                    messages::remark(ctx, "Undo brings back the runs that were here before");
                }
                self.take_up(saved);
                ctx.request_repaint();
            }
            Some(Err(error)) => messages::failure(ctx, "The comparison was not opened", error),
            None => {}
        }
    }

    pub fn save(&mut self, ctx: &Context) {
        self.picker.save(ctx, Errand::Save, "Save the comparison", "comparison.json");
    }

    pub fn open(&mut self, ctx: &Context, path: PathBuf) {
        self.keeper.opening = Task::spawn(ctx, move |_, send| send(SavedComparison::open(&path)));
    }

    pub fn open_lesson(&mut self, ctx: &Context, path: &Path) {
        match Lesson::open(path) {
            Ok(lesson) => (self.page, self.lesson) = (Page::Lessons, Some(LessonView::new(self.shelf.add(lesson), 0))),
            Err(error) => messages::failure(ctx, "The lesson was not opened", error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_released_place_opens_whole() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v2/desk-place.json");
        let stored: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        assert_eq!(serde_json::to_value(Place::open(&path).unwrap()).unwrap(), stored);
    }
}
