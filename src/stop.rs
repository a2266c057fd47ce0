//! A request to stop, shared between threads, and the deadline of a piece of work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone, Debug, Default)]
pub struct Stop {
    is_requested: Arc<AtomicBool>,
    /// Never later than the parent's.
    deadline: Option<Instant>,
    parent: Option<Arc<Stop>>,
}

impl Stop {
    /// The stop for a part of the work. It comes after this time, or with this one, and can be requested by itself.
    pub fn within(&self, time: Option<Duration>) -> Self {
        let own = time.and_then(|time| Instant::now().checked_add(time));
        let deadline = own.into_iter().chain(self.deadline).min();
        Self { is_requested: Arc::default(), deadline, parent: Some(Arc::new(self.clone())) }
    }

    pub fn request(&self) {
        self.is_requested.store(true, Ordering::Relaxed);
    }

    pub fn requested(&self) -> bool {
        self.is_requested.load(Ordering::Relaxed)
            || self.parent.as_ref().is_some_and(|parent| parent.requested())
            || self.time_left() == Some(Duration::ZERO)
    }

    /// `None` without a deadline.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_never_outlasts_the_whole_and_stops_by_itself() {
        let whole = Stop::default().within(Some(Duration::from_secs(3600)));
        let [part, other] = [Some(Duration::MAX), None].map(|time| whole.within(time));
        assert_eq!([part.deadline, other.deadline], [whole.deadline; 2]);
        part.request();
        assert!(part.requested() && !whole.requested() && !other.requested());
        assert!(whole.within(Some(Duration::ZERO)).requested());
        whole.request();
        assert!(other.requested());
    }
}
