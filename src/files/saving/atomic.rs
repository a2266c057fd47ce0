//! Replacing a file in one step, as the file that it was: same place, same rights.

use crate::files::held::patiently;
use crate::files::reading::limits;
use crate::files::{FileError, read_bytes};
use crate::native::system;
use serde::{Deserialize, Serialize};
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Linux gives up on a chain of links at this length too.
const MOST_LINKS: usize = 40;

/// Tells one content of a file from another. Recovery files hold it, so it is the same in every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// The FNV-1a hash of an ordinary file that can be read.
    pub fn of(path: &Path) -> Option<Self> {
        let bytes = path.is_file().then(|| read_bytes(path, limits::FILE_BYTES).ok())??;
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        Some(Self(bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)))
    }
}

/// Fails now where writing would fail later for want of a folder or a right. It leaves nothing behind.
pub fn probe(path: &Path) -> Result<(), FileError> {
    let attempt = || {
        match path.metadata() {
            Ok(old) if old.is_dir() => return Err(io::Error::other("it is a folder; give the name of a file in it")),
            Ok(old) if !old.is_file() => return Ok(()),
            Ok(old) => ensure_writable(path, &old)?,
            Err(_) => {}
        }
        tempfile::tempfile_in(folder_of(&end_of_links(path)?)).map(drop)
    };
    attempt().map_err(|error| failure(path, &error))
}

pub fn failure(path: &Path, error: &io::Error) -> FileError {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist; make it, or choose another".to_owned(),
        io::ErrorKind::PermissionDenied => format!("{error}; save it under another name"),
        _ => error.to_string(),
    };
    FileError::new(path, format!("could not be saved: {cause}"))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// After any failure, the old file is whole.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = path.metadata().ok();
    match &old {
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) => ensure_writable(path, old)?,
        None => {}
    }
    let target = end_of_links(path)?;
    let folder = folder_of(&target);
    // Created like any new file, and not with the private mode of a temporary one.
    let mut new = tempfile::Builder::new().prefix(".elbowroom-").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = &old {
        system::copy_rights(old, new.as_file());
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    let mut new = new.into_temp_path();
    let replaced = patiently(|| system::replace_file(&target, &new));
    // Windows can fail after it has removed the old file. The new one is then all that there is.
    let is_stranded = old.is_some() && !target.exists();
    new.disable_cleanup(replaced.is_ok() || is_stranded);
    match replaced {
        Err(error) if is_stranded => return Err(io::Error::other(format!("{error}; it is in {}", new.display()))),
        replaced => replaced?,
    }
    // The new name outlasts a power cut once the folder is on disk. Not every system can open a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Renaming over a file needs only the right to write its folder, so the file's own rights are tried first.
fn ensure_writable(path: &Path, old: &Metadata) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    patiently(|| File::options().write(true).open(path)).map(drop)
}

/// Replacing a link would cut it off from the file that it names, which need not exist yet.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(named) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(named);
    }
    Err(io::Error::other("it is a link that leads back to itself"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    #[test]
    fn links_are_followed_to_a_file_that_need_not_exist() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second, file, plain] = ["first", "second", "file", "plain"].map(|name| folder.path().join(name));
        symlink("second", &first).and(symlink(&file, &second)).unwrap();
        fs::write(&plain, "").unwrap();
        for text in ["new", "changed"] {
            write_atomically(&first, text.as_bytes()).unwrap();
            assert!(first.is_symlink() && second.is_symlink() && fs::read_to_string(&file).unwrap() == text);
            assert_eq!(file.metadata().unwrap().mode(), plain.metadata().unwrap().mode());
        }
        fs::remove_file(&file).and(symlink("first", &file)).unwrap();
        assert!(write_atomically(&first, b"").unwrap_err().to_string().contains("leads back to itself"));
    }

    #[test]
    fn a_file_keeps_its_mode_and_nothing_is_left_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("shared.json");
        fs::write(&file, "old").and(fs::set_permissions(&file, PermissionsExt::from_mode(0o660))).unwrap();
        let before = Fingerprint::of(&file);
        write_atomically(&file, b"new").unwrap();
        assert_eq!((file.metadata().unwrap().mode() & 0o777, fs::read_dir(&folder).unwrap().count()), (0o660, 1));
        assert_ne!(Fingerprint::of(&file), before);
    }
}
