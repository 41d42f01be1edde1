//! One try at one message, and what follows from it.

use std::convert::Infallible;
use std::time::Duration;

use oriel_dispatch::Shutdown;
use oriel_queue::{Queue, Ticket, Work, backoff};
use tokio::sync::Notify;
use tokio::time::timeout;

use super::Outbox;
use super::table::{self, Claimed, Refusal, Settled};
use crate::transport::{Failure, Outcome, Parcel};

const LONGEST_WAIT: Duration = Duration::from_mins(15);
const HANG_UP_AFTER: Duration = Duration::from_secs(5);

pub(super) struct Attempts<'a> {
    outbox: Outbox<'a>,
    halt: &'a Shutdown,
    ended: Notify,
}

impl<'a> Attempts<'a> {
    pub(super) fn new(outbox: Outbox<'a>, halt: &'a Shutdown) -> Self {
        Self {
            outbox,
            halt,
            ended: Notify::new(),
        }
    }

    pub(super) async fn hang_up_when_idle(&self) -> Infallible {
        loop {
            self.ended.notified().await;
            while timeout(HANG_UP_AFTER, self.ended.notified()).await.is_ok() {}
            self.outbox.state.transport.hang_up().await;
        }
    }

    fn judge(&self, ticket: &Ticket, claimed: Claimed, outcomes: Vec<Outcome>) -> Settled {
        let (id, message_id, settings) =
            (ticket.id(), claimed.message_id, &self.outbox.state.settings);
        let gives_up = ticket.age() >= settings.give_up_after.get();
        let mut settled = Settled {
            waiting: Vec::new(),
            refused: claimed.refused.0,
            last_reply: None,
            wait: self.outbox.wait_after(ticket),
        };
        for (recipient, outcome) in claimed.recipients.0.into_iter().zip(outcomes) {
            match outcome {
                Ok(()) => tracing::debug!(id, message_id, recipient, "mail sent"),
                Err(Failure {
                    is_permanent,
                    reply,
                }) if is_permanent || gives_up => {
                    tracing::error!(id, message_id, recipient, reply, "mail failed");
                    settled.refused.push(Refusal { recipient, reply });
                }
                Err(Failure { reply, .. }) => {
                    tracing::warn!(id, message_id, recipient, reply, retry_in = ?settled.wait, "mail deferred");
                    settled.waiting.push(recipient);
                    settled.last_reply = Some(reply);
                }
            }
        }
        settled
    }
}

impl Outbox<'_> {
    /// The wait that follows this attempt, if it fails.
    pub(crate) fn wait_after(self, ticket: &Ticket) -> Duration {
        let first = self.state.settings.retry_after.get();
        backoff(first, LONGEST_WAIT, ticket.attempts())
    }
}

impl Work for Attempts<'_> {
    type Item = Claimed;
    /// `None` if the worker stops before anyone has the message.
    type Outcome = Option<Settled>;

    async fn perform(&self, ticket: &Ticket, mut claimed: Claimed) -> Option<Settled> {
        let message = match claimed.message.take() {
            Some(message) => Ok(message),
            None => table::load(self.outbox.messages(), ticket).await,
        };
        let (sender, recipients) = (&claimed.sender, &claimed.recipients.0);
        let outcomes = match &message {
            Ok(message) => {
                let parcel = Parcel {
                    sender,
                    recipients,
                    message,
                };
                let transport = &self.outbox.state.transport;
                transport.send_until(parcel, self.halt.due()).await?
            }
            Err(cause) => vec![Err(Failure::temporary(cause)); recipients.len()],
        };
        self.ended.notify_one();
        Some(self.judge(ticket, claimed, outcomes))
    }

    async fn record(
        &self,
        queue: Queue<'_>,
        attempts: &[(Ticket, Option<Settled>)],
    ) -> oriel_db::Result<()> {
        table::record(queue, attempts).await
    }
}
