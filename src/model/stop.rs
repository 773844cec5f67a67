//! Cancellation and time limits for long work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How long past a time limit a result is still worth finishing.
const GRACE: Duration = Duration::from_millis(50);

/// Tells long work to return its best so far. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    cancelled: Arc<AtomicBool>,
    observed: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// A switch that also trips by itself after `limit`, if there is one.
    pub fn after(limit: Option<Duration>) -> Self {
        Self {
            deadline: limit.and_then(|limit| Instant::now().checked_add(limit)),
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Ask only with work left to do: a yes marks the run as cut short.
    pub fn is_due(&self) -> bool {
        let due = self.cancelled.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|end| Instant::now() >= end);
        if due {
            self.observed.store(true, Ordering::Relaxed);
        }
        due
    }

    /// The time limit passed a while ago, so even work that is nearly done must be given up.
    pub fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|end| end.elapsed() > GRACE) && self.is_due()
    }

    /// Some work ended early, so the result may not repeat.
    pub fn cut_short(&self) -> bool {
        self.observed.load(Ordering::Relaxed)
    }
}
