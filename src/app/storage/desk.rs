//! Keeps the work in Compare and Verify on disk, so that it is there again after a restart or a crash.
//!
//! Each window locks a folder of its own: the one written last among those that no other window holds.

use super::scribe::Scribe;
use crate::files::FileError;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

const MOST_WINDOWS: usize = 32;

pub struct Desk {
    folder: PathBuf,
    scribe: Scribe,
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
                return Ok(Self { folder, scribe: Scribe::start(), _lock: lock });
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

    pub fn keep(&self, name: &str, text: impl Fn() -> String + Send + 'static) {
        self.scribe.write(self.folder.join(name), move || Ok(text()));
    }

    pub fn failure(&self) -> Option<FileError> {
        self.scribe.failure()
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
