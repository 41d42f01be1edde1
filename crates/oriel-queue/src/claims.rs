//! The statements by which a worker finds rows, takes them, keeps them and lets them go.
//!
//! A lease is no more than a `due_at` in the near future, which its worker keeps moving on.

use std::sync::Arc;
use std::time::Duration;

use oriel_db::{FromRow, Result, Row};

use crate::time::duration;
use crate::{Queue, Ticket, millis};

/// How many rows one statement clears away, so that SQLite's other writers get their turns.
const PRUNE_AT_ONCE: u64 = 2000;

/// The first in line among the waiting rows of one kind and priority.
pub(crate) struct Head {
    pub(crate) kind: String,
    pub(crate) priority: i64,
    /// Negative if it is overdue.
    pub(crate) due_in_ms: i64,
}

struct Claimed<T> {
    id: i64,
    attempts: u32,
    age_ms: i64,
    item: T,
}

impl<T: FromRow> FromRow for Claimed<T> {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            attempts: row.get("attempts")?,
            age_ms: row.get("age_ms")?,
            item: T::from_row(row)?,
        })
    }
}

impl Queue<'_> {
    /// Every head, the most urgent first. It hops through the index from one to the next, so rows
    /// that are not due, or of a kind that nobody takes, cost nothing.
    pub(crate) async fn survey(self) -> Result<Vec<Head>> {
        let sql = "WITH RECURSIVE heads (kind, priority, due_at) AS (\
                       SELECT kind, priority, due_at FROM {table} WHERE id = (\
                           SELECT id FROM {table} WHERE {waiting} \
                           ORDER BY kind, priority, due_at LIMIT 1) \
                       UNION ALL \
                       SELECT later.kind, later.priority, later.due_at \
                       FROM heads CROSS JOIN {table} AS later WHERE later.id = (\
                           SELECT id FROM {table} WHERE {waiting} \
                               AND (kind, priority) >= (heads.kind, heads.priority + 1) \
                           ORDER BY kind, priority, due_at LIMIT 1)) \
                   SELECT kind, priority, due_at - {now} FROM heads ORDER BY priority DESC, due_at";
        let heads = self.query(sql).all().await?.into_iter();
        let head = |(kind, priority, due_in_ms)| Head {
            kind,
            priority,
            due_in_ms,
        };
        Ok(heads.map(head).collect())
    }

    /// Takes up to `limit` due rows from behind a head.
    pub(crate) async fn claim<T: FromRow>(
        self,
        worker: &Arc<str>,
        lease: Duration,
        head: &Head,
        limit: usize,
    ) -> Result<Vec<(Ticket, T)>> {
        // Materialised, or PostgreSQL may run the subquery again and take more than the limit.
        let sql = format!(
            "WITH due AS MATERIALIZED (\
                 SELECT id FROM {{table}} \
                 WHERE {{waiting}} AND kind = $3 AND priority = $4 AND due_at <= {{now}} \
                 ORDER BY due_at, id LIMIT $5 {{skip_locked}}) \
             UPDATE {{table}} SET worker = $1, due_at = {{now}} + $2 \
             WHERE id IN (SELECT id FROM due) \
             RETURNING id, kind, attempts, {{now}} - queued_at AS age_ms{}",
            self.table.columns
        );
        let claim = self.query(&sql).bind(&**worker).bind(millis(lease));
        let claim = claim.bind(&head.kind).bind(head.priority).bind(limit);
        let mut rows: Vec<Claimed<T>> = claim.all().await?;
        rows.sort_unstable_by_key(|row| row.id);
        let ticketed = |row: Claimed<T>| {
            let ticket = Ticket {
                id: row.id,
                attempts: row.attempts,
                age: duration(row.age_ms),
                worker: Arc::clone(worker),
            };
            (ticket, row.item)
        };
        Ok(rows.into_iter().map(ticketed).collect())
    }

    /// A locked row is being settled. Waiting for it could deadlock with its own worker.
    pub(crate) async fn renew(self, worker: &str, ids: &[i64], lease: Duration) -> Result<()> {
        let sql = "UPDATE {table} SET due_at = {now} + $3 WHERE id IN (\
                       SELECT id FROM {table} WHERE id {in_ids} AND worker = $2 {skip_locked})";
        let update = self.with_ids(sql, ids).bind(worker).bind(millis(lease));
        update.execute().await.map(drop)
    }

    /// Hands rows back, to the front of the line.
    pub(crate) async fn release(self, worker: &str, ids: &[i64]) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let sql = format!(
            "UPDATE {{table}} SET worker = NULL, due_at = queued_at{} \
             WHERE id {{in_ids}} AND worker = $2",
            self.table.on_release
        );
        self.with_ids(&sql, ids).bind(worker).execute().await?;
        self.ring().await
    }

    /// How long until the first lease runs out, if any row is with a worker.
    pub(crate) async fn first_lease_ends_in(self) -> Result<Option<Duration>> {
        let sql = "SELECT due_at - {now} FROM {table} WHERE worker IS NOT NULL \
                   ORDER BY due_at LIMIT 1";
        Ok(self.query(sql).optional().await?.map(duration))
    }

    /// Frees the rows whose leases had run out by `cutoff`. Returns a time at which the database
    /// took writes, and so would have taken a renewal.
    pub(crate) async fn recover(self, cutoff: Option<i64>) -> Result<i64> {
        let sql = format!(
            "UPDATE {{table}} SET worker = NULL, due_at = queued_at{} WHERE id IN (\
                 SELECT id FROM {{table}} WHERE worker IS NOT NULL AND due_at <= $1 {{skip_locked}})",
            self.table.on_recovery
        );
        let rows = self.query(&sql).bind(cutoff).execute().await?;
        if rows > 0 {
            let table = self.table.name;
            tracing::warn!(
                table,
                rows,
                "a worker is gone, so its rows are queued again"
            );
            self.ring().await?;
        }
        self.query("SELECT {now}").one().await
    }

    /// Deletes the rows that were done longer ago than `keep`.
    pub(crate) async fn prune(self, keep: Duration) -> Result<()> {
        let old = format!(
            "SELECT id FROM {{table}} WHERE state = '{}' AND due_at < {{now}} - $1 \
             ORDER BY due_at LIMIT {PRUNE_AT_ONCE}",
            self.table.done
        );
        // Reading first spares an idle database the write lock.
        let first: Option<i64> = self.query(&old).bind(millis(keep)).optional().await?;
        if first.is_some() {
            let sql = format!("DELETE FROM {{table}} WHERE id IN ({old} {{skip_locked}})");
            while self.query(&sql).bind(millis(keep)).execute().await? == PRUNE_AT_ONCE {}
        }
        Ok(())
    }
}
