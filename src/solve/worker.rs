//! Runs an engine beside its supervisor. HiGHS can stay deaf to interrupts for minutes, and can crash,
//! so the engines that use it run in a child process that can be killed.

use super::task::{Message, Outbox, Task};
use super::{Engine, Method, auto, highs, tree};
use crate::native::system;
use crate::stop::Stop;
use crossbeam_channel::{Receiver, Sender};
use std::io::{self, BufRead, BufReader, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::thread;
use std::time::SystemTime;

/// The hidden subcommand that makes the program a worker.
pub const SUBCOMMAND: &str = "solver-worker";

static PROGRAM: OnceLock<Program> = OnceLock::new();

/// The running executable, as it was when it started.
#[derive(PartialEq)]
struct Program {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

impl Program {
    fn at(path: PathBuf) -> Option<Self> {
        let file = path.metadata().ok()?;
        Some(Self { path, size: file.len(), modified: file.modified().ok() })
    }

    /// After a move there is no worker at the path, and after an upgrade one that speaks another language.
    fn is_unchanged(&self) -> bool {
        Self::at(self.path.clone()).as_ref() == Some(self)
    }
}

/// Declares that this executable answers [`SUBCOMMAND`]. Until then, as in unit tests, engines run on threads.
pub fn use_this_program() {
    // Linux keeps this link on the running file, even once that is moved or replaced.
    let running = Program::at("/proc/self/exe".into()).filter(|_| cfg!(target_os = "linux"));
    if let Some(program) = running.or_else(|| Program::at(std::env::current_exe().ok()?)) {
        PROGRAM.get_or_init(|| program);
    }
}

/// Runs until there is a proof, the node limit is reached or a stop is requested. The supervisor keeps the time.
fn run_engine(task: &Task, stop: &Stop, send: Outbox<'_>) {
    let run = || match (task.settings.method, task.settings.engine) {
        (Method::Auto, _) => auto::run(task, stop, send),
        (_, Engine::Tree) => tree::run(task, stop, send),
        (_, Engine::Highs) => highs::run(task, stop, send),
    };
    // On a thread, a panic would otherwise look like a finished search.
    let result = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| Err("it met an internal error".to_owned()));
    if let Err(cause) = result {
        send(Message::Failed(cause));
    }
}

/// Dropping it ends the engine.
pub(super) struct Worker {
    /// Disconnects when the engine is done.
    pub messages: Receiver<Message>,
    stop: Stop,
    child: Option<Child>,
}

impl Worker {
    pub fn start(task: Task) -> io::Result<Self> {
        let (sender, messages) = crossbeam_channel::unbounded();
        let mut worker = Self { messages, stop: Stop::default(), child: None };
        match PROGRAM.get().filter(|program| task.settings.method != Method::Auto && program.is_unchanged()) {
            Some(program) => worker.start_child(&program.path, task, sender)?,
            None => {
                let stop = worker.stop.clone();
                thread::Builder::new()
                    .spawn(move || run_engine(&task, &stop, &|message| drop(sender.send(message))))?;
            }
        }
        Ok(worker)
    }

    fn start_child(&mut self, program: &Path, task: Task, sender: Sender<Message>) -> io::Result<()> {
        let mut command = Command::new(program);
        command.arg(SUBCOMMAND).stdin(Stdio::piped()).stdout(Stdio::piped());
        system::run_in_background(&mut command);
        let child = self.child.insert(command.spawn()?);
        let (Some(input), Some(output)) = (child.stdin.as_mut(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // This fails only if the child has died, which is reported like any other crash.
        let _ = input.write_all((serde_json::to_string(&task)? + "\n").as_bytes());
        thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            lines.filter_map(|line| message(&line)).try_for_each(|message| sender.send(message).ok())
        })?;
        Ok(())
    }

    /// After the messages have ended: how the child died, if it did not finish.
    pub fn crash(&mut self) -> Option<String> {
        let child = self.child.as_mut()?;
        // Waiting closes the child's input, which it would take for the end of its parent.
        let _input = child.stdin.take();
        child.wait().ok().filter(|status| !status.success()).map(|status| format!("its process ended with {status}"))
    }
}

/// Whatever HiGHS itself prints is passed over. A message that cannot be read ends the solve.
fn message(line: &str) -> Option<Message> {
    let unreadable = |error| Message::Failed(format!("its process sent a message that could not be read ({error})"));
    line.starts_with(['{', '"']).then(|| serde_json::from_str(line).unwrap_or_else(unreadable))
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop.request();
        if let Some(mut child) = self.child.take() {
            // Both fail only if the child is gone already.
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

/// The child's side: one task in, messages out, a line of JSON each.
pub fn serve() -> io::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let task: Task = serde_json::from_str(&line)?;
    // The input closes when the parent ends, however it ends.
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(0);
    });
    run_engine(&task, &Stop::default(), &|message| {
        if let Ok(line) = serde_json::to_string(&message) {
            // A parent that no longer listens is about to end this process.
            let _ = writeln!(io::stdout(), "{line}");
        }
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_that_cannot_be_read_is_a_failure_and_other_output_is_not() {
        assert!(matches!(message(r#"{"Bound":7}"#), Some(Message::Bound(7))));
        assert!(matches!(message(r#"{"Ceiling":7}"#), Some(Message::Failed(_))));
        assert!(message("Running HiGHS").is_none());
    }

    #[test]
    fn a_program_that_was_moved_or_replaced_is_not_started() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("elbowroom");
        std::fs::write(&path, "old").unwrap();
        let program = Program::at(path.clone()).unwrap();
        assert!(program.is_unchanged());
        std::fs::write(&path, "newer").unwrap();
        assert!(!program.is_unchanged());
        std::fs::remove_file(&path).unwrap();
        assert!(!program.is_unchanged());
    }
}
