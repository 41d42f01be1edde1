//! The worker that takes mailings batch by batch.

use std::panic::AssertUnwindSafe;
use std::time::Duration;

use futures_util::FutureExt;
use oriel_db::Result;
use oriel_dispatch::Shutdown;
use oriel_queue::{Lane, Queue, Ticket, Work, Worker, panicked};

use super::batch::{Batch, Fault, Pace};
use super::table::{self, Claimed};
use crate::outbox::Outbox;

/// How often in a row a batch may fail before its mailing is set aside.
const ATTEMPTS: u32 = 20;
/// How soon a mailing that another process has queued is seen.
const POLL: Duration = Duration::from_secs(5);
/// A batch that is cut short is simply made again.
const GRACE: Duration = Duration::from_millis(500);

struct Batches<'a> {
    outbox: Outbox<'a>,
    pace: Pace,
}

pub(crate) async fn work(outbox: Outbox<'_>, shutdown: &Shutdown) {
    if !outbox.state.mailings.is_empty() {
        let pace = Pace::AsDelivered;
        Batches { outbox, pace }.worker().run(shutdown.due()).await;
    }
}

/// Puts in the outbox every batch that is due.
pub(crate) async fn flush(outbox: Outbox<'_>) -> Result<()> {
    let pace = Pace::AllAtOnce;
    Batches { outbox, pace }.worker().flush().await
}

impl Batches<'_> {
    fn worker(&self) -> Worker<'_, Self> {
        let kinds = self.outbox.state.mailings.iter().map(|kind| kind.name);
        let plan = self.outbox.plan().lane(Lane::new(kinds, 1));
        Worker::new(
            table::queue(self.outbox),
            plan.unhurried(POLL).grace(GRACE),
            self,
        )
    }
}

impl Work for Batches<'_> {
    type Item = Claimed;
    type Outcome = Result<Batch, Fault>;

    async fn perform(&self, _: &Ticket, claimed: Claimed) -> Self::Outcome {
        let mut kinds = self.outbox.state.mailings.iter();
        let kind = kinds.find(|kind| kind.name == claimed.kind);
        let kind = kind.expect("only known kinds are claimed");
        let batch = AssertUnwindSafe((kind.next_batch)(self.outbox, &claimed, self.pace));
        let batch = batch.catch_unwind().await;
        let outcome = batch.unwrap_or_else(|panic| Err(Fault::Failed(panicked(panic))));
        let mailing = kind.name;
        match &outcome {
            Ok(batch) => batch.set_aside.iter().for_each(|(_, error)| {
                tracing::error!(mailing, error, "rows of a mailing set aside");
            }),
            Err(Fault::Failed(error) | Fault::Unreadable(error)) => {
                tracing::warn!(mailing, error, "mailing held up");
            }
        }
        outcome
    }

    async fn record(&self, queue: Queue<'_>, outcomes: &[(Ticket, Self::Outcome)]) -> Result<()> {
        for (ticket, outcome) in outcomes {
            match outcome {
                Ok(batch) => table::advance(self.outbox.through(queue.db()), ticket, batch).await?,
                Err(Fault::Unreadable(reason)) => table::put_back(queue, ticket, reason).await?,
                Err(Fault::Failed(error)) => {
                    let wait =
                        (ticket.attempts() + 1 < ATTEMPTS).then(|| self.outbox.wait_after(ticket));
                    table::fail(queue, ticket, error, wait).await?;
                }
            }
        }
        Ok(())
    }
}
