//! Every statement on the table of mailings, besides the engine's.

use std::time::Duration;

use oriel_db::{FromRow, Result};
use oriel_queue::{Queue, Table, Ticket, from_json};

use super::batch::Batch;
use super::recipients::{Key, Range};
use crate::outbox::Outbox;
use crate::outbox::table::{self as messages, Priority};

static MAILINGS: Table = Table::new("oriel_mailings", ", arguments, after_key, until_key");

#[derive(FromRow)]
pub(super) struct Claimed {
    pub(super) kind: String,
    pub(super) arguments: String,
    after_key: Option<String>,
    until_key: Option<String>,
}

/// A mailing that is under way, or some of its rows that were set aside.
#[derive(Clone, Debug, FromRow)]
#[non_exhaustive]
pub struct Unfinished {
    /// The mailing's [name](crate::Mailing::NAME).
    pub name: String,
    /// How many messages it has put in the outbox.
    pub messages: u64,
    /// Whether the worker goes on by itself.
    pub goes_on: bool,
    /// What went wrong, if anything.
    pub error: Option<String>,
}

impl Claimed {
    pub(super) fn range(&self) -> Result<Range, String> {
        let key = |json: &Option<String>| json.as_deref().map(from_json).transpose();
        Ok(Range {
            after: key(&self.after_key)?,
            until: key(&self.until_key)?,
        })
    }
}

fn json(key: &Option<Key>) -> Option<String> {
    key.as_ref().map(|key| serde_json::json!(key).to_string())
}

pub(super) fn queue(outbox: Outbox<'_>) -> Queue<'_> {
    Queue::new(outbox.db, &MAILINGS, &outbox.state.mailing_bell).ahead_by(outbox.app.clock_lead())
}

pub(super) async fn insert(outbox: Outbox<'_>, kind: &str, arguments: &str) -> Result<()> {
    let sql =
        "INSERT INTO {table} (kind, arguments, queued_at, due_at) VALUES ($1, $2, {now}, {now})";
    let queue = queue(outbox);
    queue
        .query(sql)
        .bind(kind)
        .bind(arguments)
        .execute()
        .await?;
    queue.ring().await
}

/// Moves the mailing on and queues the batch, unless another worker has taken the mailing over.
pub(super) async fn advance(outbox: Outbox<'_>, ticket: &Ticket, batch: &Batch) -> Result<()> {
    const NOTE: &str = ", last_error = NULL, messages = messages + $5, after_key = $6";
    let (queue, count) = (queue(outbox), batch.messages.len());
    let slot = |index: usize| batch.interval.saturating_mul(index as u32);
    let update = match batch.goes_on_after {
        Some(_) => queue.postpone(ticket, slot(count), &format!(", attempts = 0{NOTE}")),
        None => queue.complete(ticket, NOTE),
    };
    let update = update.bind(count).bind(json(&batch.goes_on_after));
    if update.execute().await? == 0 {
        return Ok(());
    }
    for (index, message) in batch.messages.iter().enumerate() {
        messages::insert(outbox.messages(), message, Priority::Bulk, slot(index)).await?;
    }
    for (Range { after, until }, error) in &batch.set_aside {
        let sql = "INSERT INTO {table} \
                       (kind, arguments, after_key, until_key, last_error, state, queued_at, due_at) \
                   SELECT kind, arguments, $2, $3, $4, 'failed', {now}, {now} FROM {table} WHERE id = $1";
        let insert = queue.query(sql).bind(ticket.id()).bind(json(after));
        insert.bind(json(until)).bind(error).execute().await?;
    }
    outbox.messages().ring().await
}

/// Records a batch that could not be made. With no `wait`, the mailing is set aside.
pub(super) async fn fail(
    queue: Queue<'_>,
    ticket: &Ticket,
    error: &str,
    wait: Option<Duration>,
) -> Result<()> {
    let update = match wait {
        Some(wait) => queue.retry(ticket, wait, ", last_error = $5"),
        None => queue.give_up(ticket, ", last_error = $5"),
    };
    update.bind(error).execute().await.map(drop)
}

/// Leaves the mailing for a program that can read it.
pub(super) async fn put_back(queue: Queue<'_>, ticket: &Ticket, reason: &str) -> Result<()> {
    let update = queue.postpone(ticket, ticket.wait_for_a_reader(), ", last_error = $5");
    update.bind(reason).execute().await.map(drop)
}

/// Makes due now all that has had an error.
pub(crate) async fn retry(outbox: Outbox<'_>) -> Result<u64> {
    let sql = "UPDATE {table} SET state = 'queued', attempts = 0, due_at = {now} \
               WHERE state <> 'done' AND worker IS NULL AND last_error IS NOT NULL";
    let count = queue(outbox).query(sql).execute().await?;
    queue(outbox).ring().await?;
    Ok(count)
}

/// The first 100, those that are under way first.
pub(crate) async fn unfinished(outbox: Outbox<'_>) -> Result<Vec<Unfinished>> {
    let sql = "SELECT kind AS name, messages, state = 'queued' AS goes_on, last_error AS error \
               FROM {table} WHERE state <> 'done' ORDER BY state DESC, id LIMIT 100";
    queue(outbox).query(sql).all().await
}
