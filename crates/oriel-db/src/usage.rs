//! How busy the pool is.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use tokio::sync::{AcquireError, OwnedSemaphorePermit, Semaphore};

/// The state of a pool, for metrics.
#[doc(hidden)]
#[derive(Debug)]
#[non_exhaustive]
pub struct Usage {
    pub size: usize,
    pub in_use: usize,
    pub idle: usize,
    pub waits: u64,
    pub waited: Duration,
}

/// The times that a connection, or SQLite's turn to write, was not to be had at once.
#[derive(Default)]
pub(crate) struct Waits {
    count: AtomicU64,
    microseconds: AtomicU64,
}

/// It counts when dropped, so that a wait that is given up counts too.
struct Wait<'a>(&'a Waits, Instant);

impl Waits {
    pub(crate) async fn acquire(
        &self,
        from: &Arc<Semaphore>,
    ) -> Result<OwnedSemaphorePermit, AcquireError> {
        if let Ok(permit) = Arc::clone(from).try_acquire_owned() {
            return Ok(permit);
        }
        self.count.fetch_add(1, Relaxed);
        let _wait = Wait(self, Instant::now());
        Arc::clone(from).acquire_owned().await
    }

    pub(crate) fn totals(&self) -> (u64, Duration) {
        let waited = Duration::from_micros(self.microseconds.load(Relaxed));
        (self.count.load(Relaxed), waited)
    }
}

impl Drop for Wait<'_> {
    fn drop(&mut self) {
        (self.0.microseconds).fetch_add(self.1.elapsed().as_micros() as u64, Relaxed);
    }
}
