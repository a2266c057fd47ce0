//! Autosave, and recovery after a crash.
//!
//! Each window writes its unsaved work to a file of its own, and holds a lock beside it while it lives.
//! The system releases the lock however the process ends, so an unlocked file is work to offer back.

use super::scribe::Scribe;
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::runs::run::{Run, Shown};
use crate::files::held::patiently;
use crate::files::{FileError, Fingerprint, document};
use crate::layout::Layout;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

#[derive(Serialize, Deserialize)]
struct RecoveryFile {
    name: String,
    path: Option<PathBuf>,
    on_disk: Option<Fingerprint>,
    document: Box<RawValue>,
    /// The document with a solver's result that was not yet kept.
    result: Option<Box<RawValue>>,
}

struct Work {
    name: String,
    path: Option<PathBuf>,
    on_disk: Option<Fingerprint>,
    layout: Layout,
    result: Option<Layout>,
}

pub struct Autosave {
    file: PathBuf,
    _lock: File,
    /// The editor's revision and the mark of the result in view, as last sent to the writer.
    sent: (u64, Option<(u64, bool)>),
    scribe: Scribe,
}

/// Unsaved work of a window that is gone. While this is held, no other window offers it.
pub struct Orphan {
    file: PathBuf,
    _lock: File,
    work: Work,
    pub age: Duration,
}

fn lock_beside(file: &Path) -> std::io::Result<File> {
    let lock = File::create(file.with_extension("lock"))?;
    lock.try_lock()?;
    Ok(lock)
}

impl Autosave {
    pub fn start(folder: &Path) -> Result<Self, FileError> {
        let file = folder.join(format!("{}-{:016x}.json", std::process::id(), fastrand::u64(..)));
        super::preferences::create_parent(&file)?;
        let lock = lock_beside(&file).map_err(|error| FileError::new(folder, error))?;
        Ok(Self { file, _lock: lock, sent: (0, None), scribe: Scribe::start() })
    }

    /// Call it every frame. Returns the failure of an earlier write, if there was one.
    pub fn follow(&mut self, editor: &Editor, run: Option<&Run>) -> Option<FileError> {
        let shown = run.and_then(|run| run.shown(editor));
        let now = (editor.revision(), shown.map(Shown::mark));
        if std::mem::replace(&mut self.sent, now) != now {
            let result = shown.and_then(Shown::unkept).map(|result| Layout { backdrop: None, drawing: None, ..result });
            if editor.is_modified() || result.is_some() {
                let (name, path, layout) = (editor.name.clone(), editor.path.clone(), editor.layout().clone());
                let (work, file) = (Work { name, path, on_disk: editor.on_disk, layout, result }, self.file.clone());
                self.scribe.write(file.clone(), move || work.text().map_err(|error| FileError::new(&file, error)));
            } else {
                self.discard();
            }
        }
        self.scribe.failure()
    }

    /// For when the user has saved or given up the work. Without this call, the file outlives the window.
    pub fn discard(&mut self) {
        self.scribe.remove(self.file.clone());
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.scribe.finish();
        let _ = fs::remove_file(self.file.with_extension("lock"));
    }
}

impl Work {
    fn text(&self) -> serde_json::Result<String> {
        let raw = |layout: &Layout| RawValue::from_string(document::write(layout));
        serde_json::to_string(&RecoveryFile {
            name: self.name.clone(),
            path: self.path.clone().filter(|path| path.to_str().is_some()),
            on_disk: self.on_disk,
            document: raw(&self.layout)?,
            result: self.result.as_ref().map(raw).transpose()?,
        })
    }
}

impl Orphan {
    /// The oldest first.
    pub fn find(folder: &Path) -> Vec<Self> {
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut orphans: Vec<Self> =
            paths.filter(|path| path.extension() == Some("json".as_ref())).filter_map(Self::claim).collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.age));
        orphans
    }

    fn claim(file: PathBuf) -> Option<Self> {
        let lock = lock_beside(&file).ok()?;
        let RecoveryFile { name, path, on_disk, document, result } =
            serde_json::from_slice(&patiently(|| fs::read(&file)).ok()?).ok()?;
        let result = result.and_then(|result| document::read(result.get()).ok());
        let work = Work { name, path, on_disk, layout: document::read(document.get()).ok()?, result };
        let age = SystemTime::now().duration_since(file.metadata().ok()?.modified().ok()?).unwrap_or_default();
        Some(Self { file, _lock: lock, work, age })
    }

    pub fn name(&self) -> &str {
        &self.work.name
    }

    /// The file passes to this window, so the work is on disk at every moment. A result comes back as an undo step.
    pub fn restore(self, autosave: Option<&Autosave>) -> Editor {
        if autosave.is_some_and(|autosave| fs::rename(&self.file, &autosave.file).is_ok()) {
            let _ = fs::remove_file(self.file.with_extension("lock"));
        }
        let mut editor = Editor::new(self.work.layout, self.work.name, self.work.path);
        editor.on_disk = self.work.on_disk;
        editor.mark_saved(false);
        if let Some(result) = self.work.result.filter(|result| result.items.len() == editor.layout().items.len()) {
            editor.apply(&Edit::Place("Keep the result".to_owned(), result.arrangement()));
        }
        editor
    }

    pub fn discard(self) {
        // If it cannot be removed, it is merely offered again.
        let _ = fs::remove_file(&self.file).and_then(|()| fs::remove_file(self.file.with_extension("lock")));
    }
}
