//! Every statement that changes the table.
//!
//! A lease is no more than a `due_at` in the near future, which its worker keeps moving on. When
//! the worker dies, the message falls due again by itself.

use std::time::Duration;

use oriel_db::{AssertSqlSafe, Db, Dialect, FromRow, Query, Result};
use oriel_mail::Message;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A message that a worker holds the lease of.
#[derive(FromRow)]
pub(super) struct Claimed {
    pub(super) id: i64,
    pub(super) message_id: String,
    pub(super) sender: String,
    pub(super) recipients: List<String>,
    pub(super) refused: List<Refusal>,
    pub(super) attempts: u32,
    pub(super) age_ms: i64,
    /// Left out if it is large, so that a batch stays small.
    pub(super) message: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Refusal {
    pub(super) recipient: String,
    pub(super) reply: String,
}

/// What an attempt leaves to do.
pub(super) struct Settled {
    pub(super) id: i64,
    pub(super) waiting: Vec<String>,
    pub(super) refused: Vec<Refusal>,
    pub(super) last_reply: Option<String>,
    pub(super) wait: Duration,
}

/// A JSON array in a text column.
pub(super) struct List<T>(pub(super) Vec<T>);

impl<T: DeserializeOwned> oriel_db::FromSql for List<T> {
    fn from_sql(value: oriel_db::Value<'_>) -> Result<Self, oriel_db::BoxError> {
        Ok(Self(serde_json::from_str(&String::from_sql(value)?)?))
    }
}

fn json<T: Serialize>(list: &[T]) -> String {
    serde_json::json!(list).to_string()
}

/// A statement in which `NOW` is the database's clock, the one that all instances share.
pub(super) fn query<'a>(db: &'a Db, sql: &str) -> Query<'a> {
    let (now, skip_locked) = match db.dialect() {
        Dialect::Postgres => (
            "CAST(extract(epoch FROM statement_timestamp()) * 1000 AS BIGINT)",
            "FOR UPDATE SKIP LOCKED",
        ),
        _ => ("CAST(unixepoch('subsec') * 1000 AS INTEGER)", ""),
    };
    db.query(AssertSqlSafe(
        sql.replace("NOW", now).replace("SKIP_LOCKED", skip_locked),
    ))
}

/// A statement in which `IDS` is the list bound as `$1`. Its text is the same for any list, so it
/// is prepared once.
fn query_ids<'a>(db: &'a Db, sql: &str, ids: &[i64]) -> Query<'a> {
    let list = match db.dialect() {
        Dialect::Postgres => {
            "= ANY(ARRAY(SELECT CAST(json_array_elements_text(CAST($1 AS JSON)) AS BIGINT)))"
        }
        _ => "IN (SELECT value FROM json_each($1))",
    };
    query(db, &sql.replace("IN IDS", list)).bind(json(ids))
}

fn millis(duration: Duration) -> i64 {
    duration.as_millis().try_into().unwrap_or(i64::MAX)
}

pub(super) async fn insert(db: &Db, message: &Message) -> Result<()> {
    let sql = "INSERT INTO oriel_outbox (message_id, sender, recipients, message, queued_at, due_at) \
               VALUES ($1, $2, $3, $4, NOW, NOW)";
    let insert = query(db, sql).bind(message.id()).bind(message.sender());
    insert
        .bind(json(message.recipients()))
        .bind(message.as_bytes())
        .execute()
        .await
        .map(drop)
}

/// How long until a message falls due, if any waits.
pub(super) async fn next_due(db: &Db) -> Result<Option<Duration>> {
    let sql =
        "SELECT due_at - NOW FROM oriel_outbox WHERE state = 'queued' ORDER BY due_at LIMIT 1";
    let wait: Option<i64> = query(db, sql).optional().await?;
    Ok(wait.map(|wait| Duration::from_millis(wait.try_into().unwrap_or(0))))
}

/// Whether any message is due or with a worker.
pub(super) async fn is_busy(db: &Db) -> Result<bool> {
    let sql = "SELECT id FROM oriel_outbox \
               WHERE state = 'queued' AND (due_at <= NOW OR worker IS NOT NULL) LIMIT 1";
    Ok(query(db, sql).optional::<i64>().await?.is_some())
}

pub(super) async fn claim(
    db: &Db,
    worker: &str,
    lease: Duration,
    limit: usize,
) -> Result<Vec<Claimed>> {
    // Materialised, or PostgreSQL may run the subquery again and take more than the limit.
    let sql = "WITH due AS MATERIALIZED (\
                   SELECT id FROM oriel_outbox WHERE state = 'queued' AND due_at <= NOW \
                   ORDER BY due_at, id LIMIT $3 SKIP_LOCKED) \
               UPDATE oriel_outbox SET worker = $1, due_at = NOW + $2 WHERE id IN (SELECT id FROM due) \
               RETURNING id, message_id, sender, recipients, refused, attempts, \
                   NOW - queued_at AS age_ms, \
                   CASE WHEN length(message) < 262144 THEN message END AS message";
    let claim = query(db, sql)
        .bind(worker)
        .bind(millis(lease))
        .bind(limit as i64);
    let mut claimed: Vec<Claimed> = claim.all().await?;
    claimed.sort_unstable_by_key(|message| message.id);
    Ok(claimed)
}

/// The bytes of a message that is still this worker's.
pub(super) async fn load(db: &Db, worker: &str, id: i64) -> Result<Vec<u8>> {
    let sql = "SELECT message FROM oriel_outbox WHERE id = $1 AND worker = $2";
    query(db, sql).bind(id).bind(worker).one().await
}

pub(super) async fn renew(db: &Db, worker: &str, ids: &[i64], lease: Duration) -> Result<()> {
    let sql = "UPDATE oriel_outbox SET due_at = NOW + $3 WHERE id IN IDS AND worker = $2";
    query_ids(db, sql, ids)
        .bind(worker)
        .bind(millis(lease))
        .execute()
        .await
        .map(drop)
}

pub(super) async fn release(db: &Db, worker: &str, ids: &[i64]) -> Result<()> {
    let sql = "UPDATE oriel_outbox SET due_at = NOW, worker = NULL WHERE id IN IDS AND worker = $2";
    query_ids(db, sql, ids)
        .bind(worker)
        .execute()
        .await
        .map(drop)
}

/// Records attempts, except on messages that another worker has taken over.
pub(super) async fn settle(db: &Db, worker: &str, attempts: &[Settled]) -> Result<()> {
    let (sent, others): (Vec<_>, Vec<_>) = attempts.iter().partition(|attempt| attempt.is_sent());
    if !sent.is_empty() {
        let sql = "UPDATE oriel_outbox SET state = 'sent', worker = NULL, due_at = NOW, \
                       attempts = attempts + 1, last_reply = NULL, recipients = '[]', message = $3 \
                   WHERE id IN IDS AND worker = $2";
        let ids: Vec<_> = sent.iter().map(|attempt| attempt.id).collect();
        query_ids(db, sql, &ids)
            .bind(worker)
            .bind(Vec::<u8>::new())
            .execute()
            .await?;
    }
    for attempt in others {
        let sql = "UPDATE oriel_outbox SET state = $3, worker = NULL, due_at = NOW + $4, \
                       attempts = attempts + 1, last_reply = $5, recipients = $6, refused = $7 \
                   WHERE id = $1 AND worker = $2";
        let (state, wait) = match attempt.waiting.is_empty() {
            true => ("failed", 0),
            false => ("queued", millis(attempt.wait)),
        };
        let update = query(db, sql)
            .bind(attempt.id)
            .bind(worker)
            .bind(state)
            .bind(wait);
        let update = update
            .bind(&attempt.last_reply)
            .bind(json(&attempt.waiting));
        update.bind(json(&attempt.refused)).execute().await?;
    }
    Ok(())
}

impl Settled {
    fn is_sent(&self) -> bool {
        self.waiting.is_empty() && self.refused.is_empty()
    }
}

pub(super) async fn prune(db: &Db, keep: Duration) -> Result<()> {
    let sql = "DELETE FROM oriel_outbox WHERE id IN (\
                   SELECT id FROM oriel_outbox WHERE state = 'sent' AND due_at < NOW - $1 SKIP_LOCKED)";
    query(db, sql).bind(millis(keep)).execute().await.map(drop)
}

/// Queues refused recipients again and ends every wait, leaving alone what a worker holds.
pub(super) async fn retry(db: &Db, only: Option<i64>) -> Result<u64> {
    let select = "SELECT id, recipients, refused FROM oriel_outbox \
                  WHERE state <> 'sent' AND worker IS NULL AND id = coalesce($1, id) SKIP_LOCKED";
    let update = "UPDATE oriel_outbox SET state = 'queued', recipients = $2, refused = '[]', \
                      attempts = 0, queued_at = NOW, due_at = NOW WHERE id = $1";
    db.transaction(async move |tx| {
        let rows: Vec<(i64, List<String>, List<Refusal>)> =
            query(tx, select).bind(only).all().await?;
        let mut count = 0;
        for (id, List(mut recipients), List(refused)) in rows {
            recipients.extend(refused.into_iter().map(|refusal| refusal.recipient));
            count += query(tx, update)
                .bind(id)
                .bind(json(&recipients))
                .execute()
                .await?;
        }
        Ok(count)
    })
    .await
}
