//! Working through a table.
//!
//! Three parts run side by side and share a [`Ledger`]. The clerk records outcomes and claims rows,
//! the runner performs them, and the keeper renews their leases. None waits for another.

mod clerk;
mod keeper;
mod ledger;
mod news;

use std::convert::Infallible;
use std::future::pending;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, iter};

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use oriel_db::Result;
use tokio::sync::Notify;
use tokio::task::yield_now;
use tokio::time::{sleep, timeout};
use uuid::Uuid;

use self::clerk::Clerk;
use self::ledger::Ledger;
use crate::{Plan, Queue, Work};

/// How long a stopping worker tries to hand its rows back. After that, their leases run out.
const PARTING: Duration = Duration::from_secs(10);

/// Takes a queue's due rows, beside any number of other workers.
pub struct Worker<'a, W: Work> {
    queue: Queue<'a>,
    plan: Plan,
    work: &'a W,
    name: Arc<str>,
    ledger: Mutex<Ledger<W>>,
    /// Tells the runner that there are rows to start.
    claimed: Notify,
    /// Tells the clerk that there are outcomes, or that it is time to stop.
    finished: Notify,
}

impl<'a, W: Work> Worker<'a, W> {
    /// A worker with a name of its own.
    pub fn new(queue: Queue<'a>, plan: Plan, work: &'a W) -> Self {
        Self {
            ledger: Mutex::new(Ledger::new(&plan)),
            name: Uuid::new_v4().simple().to_string().into(),
            claimed: Notify::new(),
            finished: Notify::new(),
            queue,
            plan,
            work,
        }
    }

    /// Works until `stop`, lets started rows finish within the grace, and hands back the rest. It
    /// outlasts a database that goes away for a while.
    pub async fn run(self, stop: impl Future<Output = ()>) {
        let mut clerk = Clerk::new(&self);
        let grace_ends = async {
            stop.await;
            self.ledger().close();
            self.finished.notify_one();
            sleep(self.plan.grace).await;
        };
        tokio::select! {
            biased;
            () = grace_ends => {}
            never = self.perform() => match never {},
            never = self.keep_leases() => match never {},
            never = self.tidy() => match never {},
            () = clerk.serve() => {}
        }
        // The task that listened now gets to close its connection.
        yield_now().await;
        if !matches!(timeout(PARTING, clerk.hand_back()).await, Ok(Ok(()))) {
            let table = self.queue.table.name;
            tracing::warn!(
                table,
                "the worker stopped with rows whose leases must run out"
            );
        }
    }

    /// Works until no row is due, or with this worker or another.
    pub async fn flush(self) -> Result<()> {
        let mut clerk = Clerk::new(&self);
        tokio::select! {
            never = self.perform() => match never {},
            never = self.keep_leases() => match never {},
            result = clerk.flush() => result,
        }
    }

    async fn perform(&self) -> Infallible {
        let mut running = FuturesUnordered::new();
        loop {
            for (lane, ticket, item) in iter::from_fn(|| self.ledger().start()) {
                running.push(async move {
                    let outcome = self.work.perform(&ticket, item).await;
                    (lane, ticket, outcome)
                });
            }
            let next = async {
                match running.next().await {
                    Some(finished) => finished,
                    None => pending().await,
                }
            };
            tokio::select! {
                (lane, ticket, outcome) = next => {
                    self.ledger().finish(lane, ticket, outcome);
                    self.finished.notify_one();
                }
                () = self.claimed.notified() => {}
            }
        }
    }

    /// No code that can panic runs under this lock, so poison means nothing.
    fn ledger(&self) -> MutexGuard<'_, Ledger<W>> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<W: Work> fmt::Debug for Worker<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Worker({}, {})", self.queue.table.name, self.name)
    }
}
