use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use super::Application;

/// How many milliseconds a test has moved the application's clock ahead of the system's.
#[derive(Default)]
pub(super) struct Clock(AtomicU64);

impl Application {
    /// The time by which jobs fall due and sessions and tokens expire. It is the system's, unless a
    /// test has moved it on.
    pub fn now(&self) -> SystemTime {
        SystemTime::now() + self.clock_lead()
    }

    /// How far [`now`](Self::now) is ahead of the system's clock, and so of the database's.
    #[doc(hidden)]
    pub fn clock_lead(&self) -> Duration {
        Duration::from_millis(self.0.additions.clock.0.load(Relaxed))
    }

    /// Moves [`now`](Self::now) on, by a thousand years at most.
    #[doc(hidden)]
    pub fn advance_clock(&self, by: Duration) {
        const FURTHEST: u128 = Duration::from_hours(1000 * 365 * 24).as_millis();
        let lead = self.clock_lead().saturating_add(by).as_millis();
        let clock = &self.0.additions.clock.0;
        clock.store(lead.min(FURTHEST) as u64, Relaxed);
    }
}
