//! Every statement that changes the table of jobs, besides the engine's.

use std::time::Duration;

use oriel_db::{ErrorKind, FromRow, Migrations, Result};
use oriel_queue::{Queue, Table, Ticket, millis};

use crate::draft::Draft;

pub(crate) static JOBS: Table = Table::new(
    "oriel_jobs",
    // Large arguments are left out, so that a batch stays small.
    ", crashes, CASE WHEN length(arguments) < 16384 THEN arguments END AS arguments",
)
.on_recovery(", crashes = CASE crashes WHEN 0 THEN 1 ELSE crashes END")
.on_release(", crashes = 0");

pub(crate) fn migrations() -> Result<Migrations> {
    let mysql = include_str!("../migrations/1_jobs.mysql.sql");
    let postgres = include_str!("../migrations/1_jobs.postgres.sql");
    let sqlite = include_str!("../migrations/1_jobs.sqlite.sql");
    Migrations::new(
        "oriel_jobs",
        [
            ("1_jobs.mysql.sql", mysql),
            ("1_jobs.postgres.sql", postgres),
            ("1_jobs.sqlite.sql", sqlite),
        ],
    )
}

#[derive(FromRow)]
pub(crate) struct Claimed {
    pub(crate) kind: String,
    pub(crate) crashes: u32,
    pub(crate) arguments: Option<String>,
}

/// What follows from an attempt.
pub(crate) enum Outcome {
    Done,
    Retry {
        error: String,
        wait: Duration,
    },
    GiveUp {
        error: String,
    },
    /// The job was not tried.
    Postpone {
        reason: String,
        wait: Duration,
    },
}

pub(crate) async fn insert(queue: Queue<'_>, draft: &Draft) -> Result<Option<i64>> {
    let sql = "INSERT INTO {table} (kind, arguments, unique_key, priority, queued_at, due_at) \
               VALUES ($1, $2, $3, $4, {now}, {now} + $5)";
    let insert = queue
        .query(sql)
        .bind(draft.kind.name)
        .bind(&draft.arguments);
    let insert = insert.bind(&draft.key).bind(draft.priority);
    let insert = insert.bind(millis(draft.wait)).unless_duplicate();
    match insert.inserted_id().await {
        Ok(id) => queue.ring().await.map(|()| Some(id)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

pub(crate) async fn arguments(queue: Queue<'_>, ticket: &Ticket) -> Result<String> {
    let sql = "SELECT arguments FROM {table} WHERE {held}";
    queue.on(ticket, sql).one().await
}

/// Counts a crash before it may happen. Any outcome takes it back.
pub(crate) async fn presume_crash(queue: Queue<'_>, ticket: &Ticket) -> Result<()> {
    let sql = "UPDATE {table} SET crashes = crashes + 1 WHERE {held}";
    queue.on(ticket, sql).execute().await?;
    // This fails if another worker has taken the job over.
    let sql = "SELECT id FROM {table} WHERE {held}";
    queue.on(ticket, sql).one::<i64>().await.map(drop)
}

/// Says whether the ticket was still good.
pub(crate) async fn complete(queue: Queue<'_>, ticket: &Ticket) -> Result<bool> {
    Ok(queue.complete(ticket, "").execute().await? == 1)
}

pub(crate) async fn record(queue: Queue<'_>, outcomes: &[(Ticket, Outcome)]) -> Result<()> {
    const NOTE: &str = ", crashes = 0, last_error = $5";
    let mut done = Vec::new();
    for (ticket, outcome) in outcomes {
        let update = match outcome {
            Outcome::Done => {
                done.push(ticket);
                continue;
            }
            Outcome::Retry { error, wait } => queue.retry(ticket, *wait, NOTE).bind(error),
            Outcome::GiveUp { error } => queue.give_up(ticket, NOTE).bind(error),
            Outcome::Postpone { reason, wait } => queue.postpone(ticket, *wait, NOTE).bind(reason),
        };
        update.execute().await?;
    }
    queue.complete_all(done, "").await
}

/// Makes due now the one job, or all that have had an error. Of those with one key, one is queued.
pub(crate) async fn retry(queue: Queue<'_>, only: Option<i64>) -> Result<u64> {
    let sql = "UPDATE {table} SET attempts = CASE state WHEN 'failed' THEN 0 ELSE attempts END, \
                   state = 'queued', due_at = {now} \
               WHERE id IN (SELECT id FROM (\
                   SELECT id, unique_key, row_number() OVER (\
                       PARTITION BY kind, unique_key ORDER BY state DESC, id DESC) AS place \
                   FROM {table} WHERE state = 'queued' OR (state = 'failed' AND id = coalesce($1, id))\
               ) AS rivals WHERE unique_key IS NULL OR place = 1) \
               AND state <> 'done' AND worker IS NULL \
               AND (id = $1 OR ($1 IS NULL AND last_error IS NOT NULL))";
    let count = queue.query(sql).bind(only).execute().await?;
    queue.ring().await?;
    Ok(count)
}

/// Deletes the one job, or all that were set aside.
pub(crate) async fn discard(queue: Queue<'_>, only: Option<i64>) -> Result<u64> {
    let sql = "DELETE FROM {table} WHERE state <> 'done' AND worker IS NULL \
               AND (id = $1 OR ($1 IS NULL AND state = 'failed'))";
    queue.query(sql).bind(only).execute().await
}
