//! One open layout: the only place where edits are applied.

use super::edit::{Edit, Selection};
use super::history::{History, State};
use crate::app::runs::derived::Derived;
use crate::app::runs::job::Wake;
use crate::files::Fingerprint;
use crate::files::reading::soundness;
use crate::layout::{Layout, Report, Target, check, check_quickly};
use crate::stop::Stop;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// A layout of up to so many things is checked whole on the frame, so that its verdict never flickers.
const MOST_CHECKED_AT_ONCE: usize = 300;

pub struct Editor {
    /// Shown in the title.
    pub name: String,
    /// Where Save writes. Samples and imports have none.
    pub path: Option<PathBuf>,
    /// What that file held when it was opened or last saved.
    pub on_disk: Option<Fingerprint>,
    state: State,
    history: History,
    /// The step's name and the state before it, while a drag goes on.
    gesture: Option<(String, State)>,
    saved: Option<Layout>,
    modified: bool,
    report: Report,
    /// The whole report, for a revision whose own has its slow part outstanding.
    completion: Derived<u64, Report>,
    revision: u64,
    report_revision: u64,
    /// Why the last edit was not made.
    pub refusal: Option<String>,
}

impl Editor {
    pub fn new(layout: Layout, name: String, path: Option<PathBuf>) -> Self {
        let mut editor = Self {
            name,
            path,
            on_disk: None,
            saved: Some(layout.clone()),
            state: State { layout, selection: Selection::new() },
            history: History::default(),
            gesture: None,
            modified: false,
            report: Report::default(),
            completion: Derived::default(),
            revision: 0,
            report_revision: 0,
            refusal: None,
        };
        editor.changed();
        editor
    }

    pub fn layout(&self) -> &Layout {
        &self.state.layout
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Call it every frame. It does the slow part of a large layout's check off the frame.
    pub fn follow_check(&mut self, window: &impl Wake) {
        // During a drag the work goes on, so that threads do not pile up.
        if !self.in_gesture() {
            self.completion.forget_all_but(self.revision);
        }
        if !self.report.is_outstanding {
            return;
        }
        self.completion.follow(window, self.revision, || {
            let layout = self.state.layout.clone();
            let quick = self.report.clone();
            move |stop: &Stop, send: &dyn Fn(Report)| quick.completed(&layout, stop).into_iter().for_each(send)
        });
        if let Some(report) = self.completion.take(self.revision) {
            self.report = report;
            self.report_revision = next_revision();
        }
    }

    /// Differs after every change, and again when the slow part of the check is in.
    pub fn report_revision(&self) -> u64 {
        self.report_revision
    }

    /// Differs after every change, and between editors, so that it can retire stale work.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> &Selection {
        &self.state.selection
    }

    pub fn selected_items(&self) -> Vec<usize> {
        self.selection().iter().filter_map(|target| target.item()).collect()
    }

    /// A group stands for its members. What the layout lacks is left out, such as an aisle that only a result has.
    pub fn select(&mut self, targets: impl IntoIterator<Item = Target>) {
        let layout = &self.state.layout;
        self.state.selection =
            targets.into_iter().filter(|&it| layout.has(it)).flat_map(|it| layout.members(it)).collect();
    }

    pub fn toggle_selected(&mut self, target: Target) {
        let members: Selection = self.layout().members(target).collect();
        let selection = self.selection();
        self.select(if members.is_subset(selection) { selection - &members } else { selection | &members });
    }

    pub fn is_modified(&self) -> bool {
        self.modified
    }

    /// Whether saving to `path` would overwrite what another program or window has written since.
    pub fn would_overwrite_changes(&self, path: &Path) -> bool {
        self.path.as_deref() == Some(path) && Fingerprint::of(path).is_some_and(|now| self.on_disk != Some(now))
    }

    pub fn mark_saved(&mut self, saved: bool) {
        self.saved = saved.then(|| self.layout().clone());
        self.changed();
    }

    /// One undo step, unless nothing changes.
    pub fn apply(&mut self, edit: &Edit) {
        self.finish_gesture();
        self.preview(edit);
        self.finish_gesture();
    }

    /// The same for given targets, leaving the selection as it is. The edit must remove nothing.
    pub fn apply_to(&mut self, targets: Selection, edit: &Edit) {
        self.finish_gesture();
        let selection = self.selection().clone();
        self.select(targets);
        self.apply(edit);
        self.select(selection);
    }

    /// Shows an edit in place of the gesture's previous one.
    pub fn preview(&mut self, edit: &Edit) {
        if let Some((_, before)) = &self.gesture {
            self.state.clone_from(before);
        } else {
            self.gesture = Some((edit.name(self.layout(), self.selection()), self.state.clone()));
        }
        let applied = edit.apply(&mut self.state.layout, &mut self.state.selection);
        // No edit may make a layout that cannot be saved.
        match applied.and_then(|()| soundness::require(self.layout())) {
            Ok(()) => self.changed(),
            Err(cause) => {
                self.refusal = Some(cause);
                self.cancel_gesture();
            }
        }
    }

    /// The layout as it was when the drag began.
    pub fn before_gesture(&self) -> Option<&Layout> {
        self.gesture.as_ref().map(|(_, before)| &before.layout)
    }

    pub fn in_gesture(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn finish_gesture(&mut self) {
        if let Some((name, before)) = self.gesture.take().filter(|(_, before)| before.layout != self.state.layout) {
            self.history.record(name, before);
        }
    }

    pub fn cancel_gesture(&mut self) {
        if let Some((_, before)) = self.gesture.take() {
            self.state = before;
            self.changed();
        }
    }

    pub fn undo_name(&self) -> Option<&str> {
        self.history.undo_name()
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.history.redo_name()
    }

    pub fn undo(&mut self) {
        self.finish_gesture();
        self.history.undo(&mut self.state);
        self.changed();
    }

    pub fn redo(&mut self) {
        self.finish_gesture();
        self.history.redo(&mut self.state);
        self.changed();
    }

    fn changed(&mut self) {
        self.state.selection.retain(|&target| self.state.layout.has(target));
        self.revision = next_revision();
        self.report_revision = self.revision;
        let is_small = self.layout().targets().count() <= MOST_CHECKED_AT_ONCE;
        self.report = if is_small { check(self.layout()) } else { check_quickly(self.layout()) };
        self.modified = self.saved.as_ref() != Some(self.layout());
    }
}

fn next_revision() -> u64 {
    static REVISIONS: AtomicU64 = AtomicU64::new(1);
    REVISIONS.fetch_add(1, Ordering::Relaxed)
}
