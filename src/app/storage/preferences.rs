//! What is remembered between starts, and where.

use crate::files::reading::limits;
use crate::files::{self, FileError};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

const MOST_RECENT_FILES: usize = 8;

#[derive(Clone, Debug)]
pub struct Folders {
    pub config: PathBuf,
    pub recovery: PathBuf,
}

impl Folders {
    pub fn of_user() -> Self {
        let under = |base: Option<PathBuf>| base.unwrap_or_else(std::env::temp_dir).join("elbowroom");
        Self { config: under(dirs::config_dir()), recovery: under(dirs::data_local_dir()).join("recovery") }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Without a choice, the system's theme is followed.
    pub dark: Option<bool>,
    pub hide_grid: bool,
    pub presentation: crate::scene::Presentation,
    pub recent: Vec<PathBuf>,
    #[serde(flatten)]
    pub habits: Habits,
    #[serde(skip)]
    path: PathBuf,
}

/// What is remembered as it is used, without being asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Habits {
    /// The window's inner size when it is not maximised, in the system's points.
    pub window_size: Option<[f32; 2]>,
    pub maximised: bool,
    pub zoom: Option<f32>,
    /// Kept as it was written, so that a choice from another version costs no other preference.
    pub solver: serde_json::Value,
}

impl Preferences {
    pub fn load(folder: &Path) -> Self {
        Self::read(folder.join("preferences.json"))
    }

    fn read(path: PathBuf) -> Self {
        let stored =
            files::read_bytes(&path, limits::FILE_BYTES).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self { path, ..stored.unwrap_or_default() }
    }

    /// Changes the stored preferences, which another window may have changed too.
    /// If they cannot be stored, the change still holds until the window closes.
    pub fn update(&mut self, change: impl Fn(&mut Self)) {
        let mut stored = Self::read(self.path.clone());
        change(&mut stored);
        change(self);
        if let Ok(text) = serde_json::to_string_pretty(&stored) {
            let _ = create_parent(&self.path).and_then(|()| files::write(&self.path, files::Content::Private, text));
        }
    }

    pub fn remember(&mut self, file: &Path) {
        let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
        self.update(|preferences| {
            preferences.recent.retain(|other| *other != file);
            preferences.recent.insert(0, file.clone());
            preferences.recent.truncate(MOST_RECENT_FILES);
        });
    }
}

pub fn create_parent(path: &Path) -> Result<(), FileError> {
    path.parent()
        .map_or(Ok(()), |folder| std::fs::create_dir_all(folder).map_err(|error| FileError::new(folder, error)))
}
