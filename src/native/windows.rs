//! What Windows does differently from Linux and macOS.
#![allow(unsafe_code, reason = "the standard library has neither of these two calls")]

use std::ffi::c_void;
use std::fs::{self, File, Metadata};
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::ptr::null;

const ATTACH_PARENT_PROCESS: u32 = u32::MAX;
const CREATE_NEW_PROCESS_GROUP: u32 = 0x0000_0200;
const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const DELETE: u32 = 0x0001_0000;
const REPLACEFILE_IGNORE_MERGE_ERRORS: u32 = 2;
const ERROR_SHARING_VIOLATION: i32 = 32;
const ERROR_LOCK_VIOLATION: i32 = 33;
const ERROR_USER_MAPPED_FILE: i32 = 1224;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn AttachConsole(process: u32) -> i32;
    fn ReplaceFileW(
        replaced: *const u16,
        replacement: *const u16,
        backup: *const u16,
        flags: u32,
        exclude: *const c_void,
        reserved: *const c_void,
    ) -> i32;
}

/// `elbowroom.exe` starts without a console. Where there is one already, or no shell, this does nothing.
pub fn use_console_of_shell() {
    // SAFETY: the call takes a plain number.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

/// Ctrl-C is then for the parent alone, and no console flashes up.
pub fn run_in_background(command: &mut Command) {
    // A window has no standard error to pass on.
    command.stderr(Stdio::null()).creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW);
}

/// Returns only if the program could not be started.
pub fn hand_over_to(command: &mut Command) -> io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}

pub fn is_held(error: &io::Error) -> bool {
    let codes = [ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION, ERROR_USER_MAPPED_FILE];
    error.kind() == io::ErrorKind::ResourceBusy || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// [`replace_file`] does it.
pub fn copy_rights(_old: &Metadata, _new: &File) {}

/// The target is known to be writable, so a refusal means that a program has one of the two files open.
pub fn replace_file(target: &Path, new: &Path) -> io::Result<()> {
    // Tried first, as Wine leaves an empty file in the folder whenever it refuses to replace a held one.
    if File::options().access_mode(DELETE).open(target).is_err_and(|error| is_held(&error)) {
        return Err(io::ErrorKind::ResourceBusy.into());
    }
    let [replaced, replacement] = [target, new].map(|path| Vec::from_iter(path.as_os_str().encode_wide().chain([0])));
    let flags = REPLACEFILE_IGNORE_MERGE_ERRORS;
    // SAFETY: both names end in a zero, and the other pointers may be null.
    if unsafe { ReplaceFileW(replaced.as_ptr(), replacement.as_ptr(), null(), flags, null(), null()) } != 0 {
        return Ok(());
    }
    if is_held(&io::Error::last_os_error()) {
        return Err(io::ErrorKind::ResourceBusy.into());
    }
    // That call keeps the file's access list, but it needs an old file, and some network drives lack it.
    fs::rename(new, target).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => io::ErrorKind::ResourceBusy.into(),
        _ => error,
    })
}
