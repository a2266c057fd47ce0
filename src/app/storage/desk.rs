//! Keeps the work in Compare and Verify on disk, so that it is there again after a restart or a crash.
//!
//! Each window locks a folder of its own: the one written last among those that no other window holds.

use crate::files::{self, FileError};
use crossbeam_channel::{Receiver, Sender};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Changes within this time share one write.
const GATHER: Duration = Duration::from_millis(800);
const MOST_WINDOWS: usize = 32;

/// A file, and how to make its text away from the window's thread.
type Change = (PathBuf, Box<dyn FnOnce() -> String + Send>);

pub struct Desk {
    folder: PathBuf,
    writer: Option<(Sender<Change>, JoinHandle<()>)>,
    failures: Receiver<FileError>,
    _lock: File,
}

impl Desk {
    pub fn claim(parent: &Path) -> Result<Self, FileError> {
        let mut folders: Vec<PathBuf> =
            (1..=MOST_WINDOWS).map(|number| parent.join(format!("desk-{number}"))).collect();
        folders.sort_by_cached_key(|folder| std::cmp::Reverse(folder.metadata().and_then(|it| it.modified()).ok()));
        for folder in folders {
            let lock = fs::create_dir_all(&folder).and_then(|()| File::create(folder.join("lock")));
            let lock = lock.map_err(|error| FileError::new(&folder, error))?;
            if lock.try_lock().is_ok() {
                let ((sender, changes), (report, failures)) =
                    (crossbeam_channel::unbounded(), crossbeam_channel::bounded(1));
                let thread = std::thread::spawn(move || write_changes(&changes, &report));
                return Ok(Self { folder, writer: Some((sender, thread)), failures, _lock: lock });
            }
        }
        Err(FileError::new(parent, format!("{MOST_WINDOWS} windows are open already")))
    }

    /// What an earlier window left under this name. A file that cannot be read is set aside, not overwritten.
    pub fn read<T>(&self, name: &str, open: fn(&Path) -> Result<T, FileError>) -> Option<Result<T, FileError>> {
        let path = Some(self.folder.join(name)).filter(|path| path.exists())?;
        Some(open(&path).map_err(|error| {
            let aside = path.with_extension("unread.json");
            fs::rename(&path, &aside).map_or(error.clone(), |()| FileError::new(&aside, error.cause))
        }))
    }

    pub fn keep(&self, name: &str, text: impl FnOnce() -> String + Send + 'static) {
        if let Some((sender, _)) = &self.writer {
            let _ = sender.send((self.folder.join(name), Box::new(text)));
        }
    }

    pub fn failure(&self) -> Option<FileError> {
        self.failures.try_recv().ok()
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.writer.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn write_changes(changes: &Receiver<Change>, report: &Sender<FileError>) {
    let mut failing = false;
    while let Ok(first) = changes.recv() {
        let deadline = Instant::now() + GATHER;
        let mut latest = BTreeMap::from([first]);
        latest.extend(std::iter::from_fn(|| changes.recv_deadline(deadline).ok()));
        let written =
            latest.into_iter().try_for_each(|(path, text)| files::write(&path, files::Content::Private, text()));
        // One report for each run of failures is enough.
        if let (false, Err(error)) = (std::mem::replace(&mut failing, written.is_err()), written) {
            let _ = report.try_send(error);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(path: &Path) -> Result<String, FileError> {
        Ok(fs::read_to_string(path).unwrap())
    }

    #[test]
    fn two_windows_never_share_a_desk_and_both_desks_come_back() {
        let parent = tempfile::tempdir().unwrap();
        let claim_two = || [0; 2].map(|_| Desk::claim(parent.path()).unwrap());
        for (desk, work) in claim_two().iter().zip(["first", "second"]) {
            desk.keep("work.json", || "outdated".to_owned());
            desk.keep("work.json", || work.to_owned());
        }
        let mut found = claim_two().map(|desk| desk.read("work.json", text).unwrap().unwrap());
        found.sort();
        assert_eq!(found, ["first", "second"]);

        let desk = Desk::claim(parent.path()).unwrap();
        let error = desk.read::<()>("work.json", |path| Err(FileError::new(path, "damaged"))).unwrap().unwrap_err();
        assert!(Path::new(&error.file).exists() && desk.read("work.json", text).is_none());
    }
}
