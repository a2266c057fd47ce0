//! Runs an engine beside its supervisor. HiGHS can stay deaf to interrupts for minutes, and can crash,
//! so the engines that use it run in a child process that can be killed.

use super::Method;
use super::task::{Message, Task};
use crate::stop::Stop;
use crossbeam_channel::{Receiver, Sender};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::thread;

/// The hidden subcommand that makes the program a worker.
pub const SUBCOMMAND: &str = "solver-worker";

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Declares that this executable answers [`SUBCOMMAND`]. Until then, as in unit tests, engines run on threads.
pub fn use_this_program() {
    if let Ok(path) = std::env::current_exe() {
        PROGRAM.get_or_init(|| path);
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
        match PROGRAM.get().filter(|_| task.settings.method != Method::Auto) {
            Some(program) => worker.start_child(program, task, sender)?,
            None => {
                let stop = worker.stop.clone();
                thread::Builder::new().spawn(move || task.run(&stop, &|message| drop(sender.send(message))))?;
            }
        }
        Ok(worker)
    }

    fn start_child(&mut self, program: &Path, task: Task, sender: Sender<Message>) -> io::Result<()> {
        let mut command = Command::new(program);
        command.arg(SUBCOMMAND).stdin(Stdio::piped()).stdout(Stdio::piped());
        // Its own process group keeps Ctrl-C for the parent, which prints the best layout.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let child = self.child.insert(command.spawn()?);
        let (Some(input), Some(output)) = (child.stdin.as_mut(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // This fails only if the child has died, which is reported like any other crash.
        let _ = input.write_all((serde_json::to_string(&task)? + "\n").as_bytes());
        thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            lines.filter_map(|line| serde_json::from_str(&line).ok()).try_for_each(|message| sender.send(message).ok())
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
    task.run(&Stop::default(), &|message| {
        if let Ok(line) = serde_json::to_string(&message) {
            // A parent that no longer listens is about to end this process.
            let _ = writeln!(io::stdout(), "{line}");
        }
    });
    Ok(())
}
