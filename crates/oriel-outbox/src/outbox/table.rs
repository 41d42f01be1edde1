//! Every statement that changes the outbox's table, besides the engine's.

use std::time::Duration;

use oriel_db::{FromRow, Result, Value};
use oriel_mail::Message;
use oriel_queue::{Queue, Table, Ticket, millis};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(super) static MESSAGES: Table = Table::new(
    "oriel_outbox",
    // A large message is left out, so that a batch stays small.
    ", message_id, sender, recipients, refused, \
     CASE WHEN length(message) < 262144 THEN message END AS message",
)
.done("sent");

/// The kind of every row.
pub(super) const KIND: &str = "mail";

#[derive(Clone, Copy)]
pub(crate) enum Priority {
    Bulk = -1,
    Ordinary = 0,
}

/// A message that a worker holds the lease of.
#[derive(FromRow)]
pub(super) struct Claimed {
    pub(super) message_id: String,
    pub(super) sender: String,
    pub(super) recipients: List<String>,
    pub(super) refused: List<Refusal>,
    pub(super) message: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Refusal {
    pub(super) recipient: String,
    pub(super) reply: String,
}

/// What an attempt leaves to do.
pub(super) struct Settled {
    pub(super) waiting: Vec<String>,
    pub(super) refused: Vec<Refusal>,
    pub(super) last_reply: Option<String>,
    pub(super) wait: Duration,
}

/// A JSON array in a text column.
pub(super) struct List<T>(pub(super) Vec<T>);

impl<T: DeserializeOwned> oriel_db::FromSql for List<T> {
    fn from_sql(value: Value<'_>) -> Result<Self, oriel_db::BoxError> {
        Ok(Self(serde_json::from_str(&String::from_sql(value)?)?))
    }
}

fn json<T: Serialize>(list: &[T]) -> String {
    serde_json::json!(list).to_string()
}

pub(crate) async fn insert(
    queue: Queue<'_>,
    message: &Message,
    priority: Priority,
    wait: Duration,
) -> Result<()> {
    let sql = "INSERT INTO {table} (message_id, sender, recipients, message, priority, queued_at, due_at) \
               VALUES ($1, $2, $3, $4, $5, {now}, {now} + $6)";
    let row = vec![
        Value::Text(message.id().into()),
        Value::Text(message.sender().into()),
        Value::Text(json(message.recipients()).into()),
        Value::Bytes(message.as_bytes().into()),
        Value::Integer(priority as i64),
        Value::Integer(millis(wait)),
    ];
    // Boxed to keep it out of the future of every action that mails.
    Box::pin(queue.insert(sql, row)).await
}

/// Whether more than this many messages of bulk mail are due, and with no worker.
pub(crate) async fn bulk_exceeds(queue: Queue<'_>, count: usize) -> Result<bool> {
    let sql = "SELECT id FROM {table} WHERE {waiting} AND kind = $1 AND priority = $2 \
               AND due_at <= {now} ORDER BY due_at LIMIT 1 OFFSET $3";
    let select = queue.query(sql).bind(KIND).bind(Priority::Bulk as i64);
    Ok(select.bind(count).optional::<i64>().await?.is_some())
}

/// The bytes of a message that is still this worker's.
pub(super) async fn load(queue: Queue<'_>, ticket: &Ticket) -> Result<Vec<u8>> {
    let sql = "SELECT message FROM {table} WHERE {held}";
    queue.on(ticket, sql).one().await
}

/// `None` stands for a message that a stopping worker did not send.
pub(super) async fn record(queue: Queue<'_>, attempts: &[(Ticket, Option<Settled>)]) -> Result<()> {
    const NOTE: &str = ", last_reply = $5, recipients = $6, refused = $7";
    let mut sent = Vec::new();
    for (ticket, settled) in attempts {
        let Some(settled) = settled else {
            queue.postpone(ticket, Duration::ZERO, "").execute().await?;
            queue.ring().await?;
            continue;
        };
        let update = match (&settled.waiting[..], &settled.refused[..]) {
            ([], []) => {
                sent.push(ticket);
                continue;
            }
            ([], _) => queue.give_up(ticket, NOTE),
            _ => queue.retry(ticket, settled.wait, NOTE),
        };
        let update = update
            .bind(&settled.last_reply)
            .bind(json(&settled.waiting));
        update.bind(json(&settled.refused)).execute().await?;
    }
    let erase = ", last_reply = NULL, recipients = '[]', message = substr(message, 1, 0)";
    queue.complete_all(sent, erase).await
}

/// Queues refused recipients again and ends every wait after an attempt, leaving alone what a
/// worker holds, and the times at which a mailing's rate lets its messages go.
pub(super) async fn retry(queue: Queue<'_>, only: Option<i64>) -> Result<u64> {
    let select = "SELECT id, recipients, refused FROM {table} \
                  WHERE state <> 'sent' AND worker IS NULL AND id = coalesce($1, id) \
                      AND (attempts > 0 OR priority >= 0) {skip_locked}";
    let update = "UPDATE {table} SET state = 'queued', recipients = $2, refused = '[]', \
                      attempts = 0, queued_at = {now}, due_at = {now} WHERE id = $1";
    let retry = async move |tx: &oriel_db::Db| {
        let queue = queue.through(tx);
        let rows: Vec<(i64, List<String>, List<Refusal>)> =
            queue.query(select).bind(only).all().await?;
        let mut count = 0;
        for (id, List(mut recipients), List(refused)) in rows {
            recipients.extend(refused.into_iter().map(|refusal| refusal.recipient));
            let update = queue.query(update).bind(id).bind(json(&recipients));
            count += update.execute().await?;
        }
        queue.ring().await?;
        Ok(count)
    };
    queue.db().transaction(retry).await
}
