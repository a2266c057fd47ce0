//! Work in the background that sends messages to the window.

use crate::stop::Stop;
use crossbeam_channel::{Receiver, TryRecvError};
use std::time::Duration;

/// How a job's thread gets the window to look at its messages.
pub trait Wake: Clone + Send + 'static {
    fn wake_after(&self, delay: Duration);
}

/// Dropping a job asks it to stop, and nothing waits for it.
pub struct Job<T> {
    messages: Receiver<T>,
    stop: Stop,
    finished: bool,
}

impl<T: Send + 'static> Job<T> {
    /// Runs `work` on its own thread. Each message, and the end, wakes the window.
    pub fn spawn(window: &impl Wake, work: impl FnOnce(&Stop, &dyn Fn(T)) + Send + 'static) -> Self {
        let (sender, messages) = crossbeam_channel::unbounded();
        let stop = Stop::default();
        let (window, signal) = (window.clone(), stop.clone());
        std::thread::spawn(move || {
            work(&signal, &|message| {
                if sender.send(message).is_ok() {
                    // A short delay lets a burst of messages share one frame.
                    window.wake_after(Duration::from_millis(30));
                }
            });
            drop(sender);
            window.wake_after(Duration::ZERO);
        });
        Self { messages, stop, finished: false }
    }

    /// The messages since the last call.
    pub fn poll(&mut self) -> Vec<T> {
        let mut messages = Vec::new();
        loop {
            match self.messages.try_recv() {
                Ok(message) => messages.push(message),
                Err(end) => {
                    self.finished = end == TryRecvError::Disconnected;
                    return messages;
                }
            }
        }
    }

    /// Whether the work has ended and [`Self::poll`] has handed over all of its messages.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    pub fn stop(&self) {
        self.stop.request();
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.requested()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.stop.request();
    }
}
