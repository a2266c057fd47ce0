//! A value that is worked out off the frame, and follows its input as fast as it can.

use super::job::{Job, Wake};
use crate::stop::Stop;

/// `K` tells one input from another. Only one job runs at a time, so a drag never piles them up.
pub struct Derived<K, T> {
    job: Option<Job<T>>,
    started: Option<K>,
    latest: Option<(K, T)>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { job: None, started: None, latest: None }
    }
}

impl<K: Clone + PartialEq, T: Send + 'static> Derived<K, T> {
    /// Call it every frame. `prepare` copies what the work needs. Each value that the work sends replaces the last.
    pub fn follow<W>(&mut self, window: &impl Wake, key: K, prepare: impl FnOnce() -> W)
    where
        W: FnOnce(&Stop, &dyn Fn(T)) + Send + 'static,
    {
        if let Some((worked_on, job)) = self.started.as_ref().zip(self.job.as_mut())
            && let Some(value) = job.poll().pop()
        {
            self.latest = Some((worked_on.clone(), value));
        }
        self.job.take_if(|job| job.is_finished());
        if self.job.is_none() && self.started.as_ref() != Some(&key) {
            self.started = Some(key);
            self.job = Some(Job::spawn(window, prepare()));
        }
    }

    /// The same for a function of the key alone. Returns the newest value, with the key that it belongs to.
    pub fn get(&mut self, window: &impl Wake, key: K, work: fn(&K, &Stop) -> T) -> Option<&(K, T)>
    where
        K: Send + 'static,
    {
        self.follow(window, key.clone(), || move |stop: &Stop, send: &dyn Fn(T)| send(work(&key, stop)));
        self.latest.as_ref()
    }

    /// Gives up the work on any other input, and its value.
    pub fn forget_all_but(&mut self, key: K) {
        if self.started != Some(key) {
            *self = Self::default();
        }
    }

    /// Hands over the value, if it belongs to this input.
    pub fn take(&mut self, key: K) -> Option<T> {
        self.latest.take().filter(|(worked_on, _)| *worked_on == key).map(|(_, value)| value)
    }

    /// It may belong to an earlier input.
    pub fn latest(&self) -> Option<&T> {
        self.latest.as_ref().map(|(_, value)| value)
    }

    /// The input that the latest value belongs to.
    pub fn latest_input(&self) -> Option<K> {
        self.latest.as_ref().map(|(worked_on, _)| worked_on.clone())
    }
}
