//! The files that a teacher hands out. Each is a JSON object whose key `elbowroom` says what it holds.

use crate::files::reading::json::Json;
use crate::files::reading::text;
use crate::files::{FileError, read_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::Path;

pub const VERSION: u32 = 1;
/// The key must come this early for a file to be recognised.
const HEAD_BYTES: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Lesson,
    Comparison,
    Verify,
}

#[derive(Deserialize)]
struct Header {
    elbowroom: Option<Kind>,
    version: Option<u32>,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Self::Lesson => "a lesson",
            Self::Comparison => "a comparison",
            Self::Verify => "a Verify set-up",
        }
    }

    /// Looks at the file's beginning only.
    pub fn of(path: &Path) -> Option<Self> {
        let mut head = Vec::new();
        path.is_file().then(|| std::fs::File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut head).ok())??;
        // Without its zero bytes, UTF-16 reads as ASCII.
        head.retain(|byte| byte.is_ascii_graphic());
        let head = String::from_utf8_lossy(&head);
        let word = head.split_once("\"elbowroom\":\"")?.1.split('"').next()?;
        serde_json::from_value(word.into()).ok()
    }

    /// Refuses a file of another kind, or from a newer program.
    pub fn require(self, found: Option<Self>, version: Option<u32>) -> Result<(), String> {
        match (found, version) {
            (None, _) => Err(format!("this is not {}: it lacks the key `elbowroom`", self.noun())),
            (Some(other), _) if other != self => Err(format!("this is {}, not {}", other.noun(), self.noun())),
            (_, Some(newer)) if newer > VERSION => {
                Err(format!("version: format version {newer} is newer than this program; update Elbowroom"))
            }
            _ => Ok(()),
        }
    }

    /// For a file that people edit, and that may hold comments.
    pub fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T, String> {
        let json = Json::new(text)?;
        let Header { elbowroom, version } = json.parse()?;
        self.require(elbowroom, version)?;
        json.parse()
    }

    /// For a file that is too large for people to edit.
    pub fn parse_large<T: DeserializeOwned>(self, text: &str) -> Result<T, String> {
        let Header { elbowroom, version } = serde_json::from_str(text).map_err(|error| error.to_string())?;
        self.require(elbowroom, version)?;
        let parsed = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text));
        parsed.map_err(|error| text::shortened(&error.to_string(), 300))
    }
}

pub fn open<T>(path: &Path, most_bytes: usize, read: fn(&str) -> Result<T, String>) -> Result<T, FileError> {
    let decoded = text::decode(&read_bytes(path, most_bytes)?, None);
    decoded.and_then(|decoded| read(&decoded.text)).map_err(|cause| FileError::new(path, cause))
}
