//! One try at one message, and what follows from it.

use std::time::Duration;

use oriel_dispatch::Shutdown;

use super::Worker;
use super::table::{self, Claimed, Refusal, Settled};
use crate::transport::{Failure, Outcome, Parcel};

const LONGEST_WAIT: Duration = Duration::from_secs(15 * 60);

impl Worker<'_> {
    /// `None` if the worker stops before anyone has the message.
    pub(super) async fn attempt(&self, mut claimed: Claimed, halt: &Shutdown) -> Option<Settled> {
        let message = match claimed.message.take() {
            Some(message) => Ok(message),
            None => table::load(self.db, &self.name, claimed.id).await,
        };
        let (sender, recipients) = (&claimed.sender, &claimed.recipients.0);
        let outcomes = match &message {
            Ok(message) => {
                let parcel = Parcel {
                    sender,
                    recipients,
                    message,
                };
                self.transport.send_until(parcel, halt.due()).await?
            }
            Err(cause) => vec![Err(Failure::temporary(cause)); recipients.len()],
        };
        Some(self.judge(claimed, outcomes))
    }

    fn judge(&self, claimed: Claimed, outcomes: Vec<Outcome>) -> Settled {
        let Claimed {
            id,
            message_id,
            attempts,
            ..
        } = claimed;
        let age = Duration::from_millis(claimed.age_ms.try_into().unwrap_or(0));
        let gives_up = age >= self.settings.give_up_after.get();
        let mut settled = Settled {
            id,
            waiting: Vec::new(),
            refused: claimed.refused.0,
            last_reply: None,
            wait: backoff(self.settings.retry_after.get(), attempts),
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

fn backoff(first: Duration, earlier_attempts: u32) -> Duration {
    let doubled = first.saturating_mul(2u32.saturating_pow(earlier_attempts));
    doubled.min(LONGEST_WAIT.max(first))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Settings;

    #[test]
    fn waits_double_from_two_seconds_to_a_quarter_of_an_hour() {
        let first = Settings::default().retry_after.get();
        let waits = [0, 1, 2, 8, 9, u32::MAX].map(|attempts| backoff(first, attempts).as_secs());
        assert_eq!(waits, [2, 4, 8, 512, 900, 900]);
    }
}
