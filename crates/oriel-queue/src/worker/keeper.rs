//! What a worker does by the clock, however busy it is.

use std::convert::Infallible;
use std::mem;
use std::time::Duration;

use oriel_db::Result;
use tokio::time::sleep;

use super::Worker;
use crate::Work;

const PRUNE_EVERY: Duration = Duration::from_secs(60);

impl<W: Work> Worker<'_, W> {
    pub(super) async fn keep_leases(&self) -> Infallible {
        tokio::select! {
            never = self.renew() => never,
            never = self.recover() => never,
        }
    }

    /// It has a connection that the work cannot use up, open while there is anything to renew.
    async fn renew(&self) -> Infallible {
        let (mut held, mut apart) = (Vec::new(), None);
        loop {
            sleep(self.plan.lease / 4).await;
            // Rows that were claimed since the last turn have most of their lease left.
            let mut lasting = mem::replace(&mut held, self.ledger().held());
            lasting.retain(|id| held.binary_search(id).is_ok());
            if lasting.is_empty() {
                apart = None;
                continue;
            }
            let queue = (self.queue).through(apart.get_or_insert_with(|| self.queue.db.apart()));
            self.note(queue.renew(&self.name, &lasting, self.plan.lease).await);
        }
    }

    /// A lease also runs out while the database is down, or SQLite is locked. So it is taken only
    /// a turn after it was seen to have run out, when its worker has had the chance to renew it.
    async fn recover(&self) -> Infallible {
        let mut seen_at = None;
        loop {
            sleep(self.plan.lease / 4).await;
            seen_at = match self.note(self.queue.first_lease_ends_in().await) {
                Some(Some(Duration::ZERO)) => self.note(self.queue.recover(seen_at).await),
                _ => None,
            };
        }
    }

    pub(super) async fn tidy(&self) -> Infallible {
        loop {
            self.note(self.queue.prune(self.plan.keep).await);
            sleep(PRUNE_EVERY.min(self.plan.keep)).await;
        }
    }

    /// The next turn tries again, and the clerk reports a database that is away.
    fn note<T>(&self, result: Result<T>) -> Option<T> {
        let table = self.queue.table.name;
        (result.inspect_err(|error| tracing::debug!(%error, table, "the keeper missed a turn")))
            .ok()
    }
}
