//! What Linux and macOS do differently from Windows.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

pub fn use_console_of_shell() {}

/// Ctrl-C is then for the parent alone.
pub fn run_in_background(command: &mut Command) {
    command.process_group(0);
}

/// Returns only if the program could not be started.
pub fn hand_over_to(command: &mut Command) -> io::Error {
    command.exec()
}

/// A Windows share says this of a file that another program has open.
pub fn is_held(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::ResourceBusy
}

/// Only root may give a file away, but any member may set its group, and some drives have no modes. So each is tried.
pub fn copy_rights(old: &Metadata, new: &File) {
    let _ = fchown(new, None, Some(old.gid()));
    let _ = fchown(new, Some(old.uid()), None);
    let _ = new.set_permissions(old.permissions());
}

pub fn replace_file(target: &Path, new: &Path) -> io::Result<()> {
    fs::rename(new, target)
}
