use std::fmt;

use oriel_db::{FromRow, Result};

use super::Outbox;
use super::table::{List, Refusal};
use crate::{Unfinished, mailing};

/// What the outbox holds. It displays as a report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// Messages that wait for a first or a further attempt.
    pub queued: u64,
    /// Messages that reached every recipient, and are not yet pruned.
    pub sent: u64,
    /// Messages that are given up on for at least one recipient.
    pub failed: u64,
    /// Who was refused or put off, in the newest 100 messages with such trouble.
    pub undelivered: Vec<Undelivered>,
    /// Up to 100 mailings that are under way or set aside.
    pub mailings: Vec<Unfinished>,
}

/// A recipient whom a message has not reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Undelivered {
    /// The message's number in the outbox, as [`Delivery::retry`](crate::Delivery::retry) takes it.
    pub id: i64,
    /// Its `Message-ID`.
    pub message_id: String,
    /// The address.
    pub recipient: String,
    /// How often the message was tried.
    pub attempts: u32,
    /// Whether the worker tries again by itself.
    pub will_retry: bool,
    /// What the server said, or why it could not be asked.
    pub reply: String,
}

#[derive(FromRow)]
struct Troubled {
    id: i64,
    message_id: String,
    recipients: List<String>,
    refused: List<Refusal>,
    attempts: u32,
    last_reply: Option<String>,
}

impl Status {
    pub(super) async fn read(outbox: Outbox<'_>) -> Result<Self> {
        let sql = "SELECT state, count(*) FROM oriel_outbox GROUP BY state";
        let counts: Vec<(String, u64)> = outbox.messages().query(sql).all().await?;
        let count = |wanted| {
            counts
                .iter()
                .find(|(state, _)| state == wanted)
                .map_or(0, |found| found.1)
        };
        let sql = "SELECT id, message_id, recipients, refused, attempts, last_reply FROM oriel_outbox \
                   WHERE state <> 'sent' AND attempts > 0 ORDER BY id DESC LIMIT 100";
        let troubled: Vec<Troubled> = outbox.messages().query(sql).all().await?;
        Ok(Self {
            queued: count("queued"),
            sent: count("sent"),
            failed: count("failed"),
            undelivered: troubled
                .into_iter()
                .flat_map(Troubled::into_entries)
                .collect(),
            mailings: mailing::unfinished(outbox).await?,
        })
    }
}

impl Troubled {
    fn into_entries(self) -> impl Iterator<Item = Undelivered> {
        let last_reply = self.last_reply.unwrap_or_default();
        let refused = self
            .refused
            .0
            .into_iter()
            .map(|refusal| (refusal.recipient, refusal.reply, false));
        let waiting = self
            .recipients
            .0
            .into_iter()
            .map(move |address| (address, last_reply.clone(), true));
        refused
            .chain(waiting)
            .map(move |(recipient, reply, will_retry)| Undelivered {
                id: self.id,
                message_id: self.message_id.clone(),
                recipient,
                attempts: self.attempts,
                will_retry,
                reply,
            })
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} queued, {} sent, {} failed",
            self.queued, self.sent, self.failed
        )?;
        for mailing in &self.mailings {
            let Unfinished { name, messages, .. } = mailing;
            match mailing.goes_on {
                true => write!(
                    f,
                    "\nthe mailing `{name}` is under way, with {messages} so far"
                )?,
                false => write!(f, "\npart of the mailing `{name}` is set aside")?,
            }
            if let Some(error) = &mailing.error {
                write!(f, ": {error}")?;
            }
        }
        if self.undelivered.is_empty() {
            return Ok(());
        }
        let width = self
            .undelivered
            .iter()
            .map(|entry| entry.recipient.chars().count());
        let width = width.fold("RECIPIENT".len(), usize::max);
        write!(
            f,
            "\n\n{:>8}  STATE     TRIES  {:width$}  REPLY",
            "ID", "RECIPIENT"
        )?;
        for Undelivered {
            id,
            recipient,
            attempts,
            will_retry,
            reply,
            ..
        } in &self.undelivered
        {
            let state = if *will_retry { "deferred" } else { "failed" };
            write!(
                f,
                "\n{id:>8}  {state:8}  {attempts:>5}  {recipient:width$}  {reply}"
            )?;
        }
        Ok(())
    }
}
