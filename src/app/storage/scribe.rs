//! Writes the program's own files away from the window's thread, and tries again until that works.

use crate::files::{self, FileError};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Changes within this time share one write.
const GATHER: Duration = Duration::from_millis(800);

/// Makes a file's text. `None` removes the file.
type Text = Option<Box<dyn Fn() -> Result<String, FileError> + Send>>;
type Change = (PathBuf, Text);

/// Dropping it finishes the writing.
pub struct Scribe {
    writer: Option<(Sender<Change>, JoinHandle<()>)>,
    failures: Receiver<FileError>,
}

impl Scribe {
    pub fn start() -> Self {
        let ((sender, changes), (report, failures)) = (crossbeam_channel::unbounded(), crossbeam_channel::bounded(1));
        let thread = std::thread::spawn(move || write_changes(&changes, &report));
        Self { writer: Some((sender, thread)), failures }
    }

    pub fn write(&self, path: PathBuf, text: impl Fn() -> Result<String, FileError> + Send + 'static) {
        self.send(path, Some(Box::new(text)));
    }

    pub fn remove(&self, path: PathBuf) {
        self.send(path, None);
    }

    /// There is one for each run of failures.
    pub fn failure(&self) -> Option<FileError> {
        self.failures.try_recv().ok()
    }

    pub fn finish(&mut self) {
        if let Some((sender, thread)) = self.writer.take() {
            drop(sender);
            let _ = thread.join();
        }
    }

    fn send(&self, path: PathBuf, text: Text) {
        if let Some((sender, _)) = &self.writer {
            let _ = sender.send((path, text));
        }
    }
}

impl Drop for Scribe {
    fn drop(&mut self) {
        self.finish();
    }
}

fn write_changes(changes: &Receiver<Change>, report: &Sender<FileError>) {
    let (mut waiting, mut is_failing) = (BTreeMap::new(), false);
    loop {
        if waiting.is_empty() {
            waiting.extend(changes.recv());
        }
        let deadline = Instant::now() + GATHER;
        let is_last = loop {
            match changes.recv_deadline(deadline) {
                Ok((path, text)) => drop(waiting.insert(path, text)),
                Err(end) => break end == RecvTimeoutError::Disconnected,
            }
        };
        let mut failure = None;
        waiting.retain(|path, text| apply(path, text).map_err(|error| failure = Some(error)).is_err());
        if let (false, Some(error)) = (std::mem::replace(&mut is_failing, failure.is_some()), failure) {
            let _ = report.try_send(error);
        }
        if is_last {
            return;
        }
    }
}

fn apply(path: &Path, text: &Text) -> Result<(), FileError> {
    match text {
        Some(text) => files::write(path, files::Content::Private, text()?),
        None => match files::held::patiently(|| std::fs::remove_file(path)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(FileError::new(path, error)),
            _ => Ok(()),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_failed_is_made_up_for_without_another_change() {
        let folder = tempfile::tempdir().unwrap();
        let (scribe, file) = (Scribe::start(), folder.path().join("later/work.json"));
        scribe.write(file.clone(), || Ok("work".to_owned()));
        assert!(scribe.failures.recv().unwrap().cause.contains("its folder does not exist"));
        std::fs::create_dir(folder.path().join("later")).unwrap();
        drop(scribe);
        assert_eq!(std::fs::read_to_string(file).unwrap(), "work");
    }
}
