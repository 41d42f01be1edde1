//! The statements by which a worker finds rows, takes them, keeps them and lets them go.
//!
//! A lease is no more than a `due_at` in the near future, which its worker keeps moving on.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use oriel_db::{Db, FromRow, Json, PerDialect, Query, Result, Row};

use crate::time::duration;
use crate::{Queue, Ticket, millis};

/// How many rows one statement clears away, so that SQLite's other writers get their turns.
const PRUNE_AT_ONCE: u64 = 2000;

/// Whether one statement can lock some rows of a table, change them and return them. Where it
/// cannot, several do the same.
const IN_ONE_STATEMENT: PerDialect<bool> = PerDialect {
    sqlite: true,
    postgres: true,
    mysql: false,
};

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
    fn needs_steps(self) -> bool {
        !IN_ONE_STATEMENT.of(self.db.dialect())
    }

    /// Every head, the most urgent first. It hops through the index from one to the next, so rows
    /// that are not due, or of a kind that nobody takes, cost nothing.
    pub(crate) async fn survey(self) -> Result<Vec<Head>> {
        if self.needs_steps() {
            return self.survey_in_steps().await;
        }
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

    async fn survey_in_steps(self) -> Result<Vec<Head>> {
        let sql = "SELECT kind, priority, due_at - {now} FROM {table} \
                   WHERE {waiting} AND (kind > $1 OR (kind = $1 AND priority > $2)) \
                   ORDER BY kind, priority, due_at LIMIT 1";
        let mut heads: Vec<Head> = Vec::new();
        loop {
            let (kind, priority) = heads
                .last()
                .map_or(("", i64::MIN), |head| (&head.kind, head.priority));
            let next = self.query(sql).bind(kind).bind(priority);
            let Some((kind, priority, due_in_ms)) = next.optional().await? else {
                heads.sort_by_key(|head| (Reverse(head.priority), head.due_in_ms));
                return Ok(heads);
            };
            heads.push(Head {
                kind,
                priority,
                due_in_ms,
            });
        }
    }

    /// Takes up to `limit` due rows from behind a head. It must run in a transaction.
    pub(crate) async fn claim<T: FromRow>(
        self,
        worker: &Arc<str>,
        lease: Duration,
        head: &Head,
        limit: usize,
    ) -> Result<Vec<(Ticket, T)>> {
        let mut rows: Vec<Claimed<T>> = match self.needs_steps() {
            false => self.claim_at_once(worker, lease, head, limit).await?,
            true => self.claim_in_steps(worker, lease, head, limit).await?,
        };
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

    async fn claim_at_once<T: FromRow>(
        self,
        worker: &str,
        lease: Duration,
        head: &Head,
        limit: usize,
    ) -> Result<Vec<Claimed<T>>> {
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
        let claim = self.query(&sql).bind(worker).bind(millis(lease));
        let claim = claim.bind(&head.kind).bind(head.priority).bind(limit);
        claim.all().await
    }

    async fn claim_in_steps<T: FromRow>(
        self,
        worker: &str,
        lease: Duration,
        head: &Head,
        limit: usize,
    ) -> Result<Vec<Claimed<T>>> {
        let sql = format!(
            "SELECT id, kind, attempts, {{now}} - queued_at AS age_ms{} FROM {{table}} \
             WHERE {{waiting}} AND kind = $1 AND priority = $2 AND due_at <= {{now}} \
             ORDER BY due_at, id LIMIT $3 {{skip_locked}}",
            self.table.columns
        );
        let due = self.query(&sql).bind(&head.kind).bind(head.priority);
        let rows: Vec<Claimed<T>> = due.bind(limit).all().await?;
        if !rows.is_empty() {
            let ids: Vec<_> = rows.iter().map(|row| row.id).collect();
            let sql = "UPDATE {table} SET worker = $2, due_at = {now} + $3 WHERE id {in_ids}";
            let claim = self.with_ids(sql, &ids).bind(worker).bind(millis(lease));
            claim.execute().await?;
        }
        Ok(rows)
    }

    /// Applies `change`, an `UPDATE` or `DELETE` without its `WHERE`, to those rows that are not
    /// locked among the ones whose ids `select` finds. Only `select` takes parameters.
    async fn change_unlocked(
        self,
        change: &str,
        select: &str,
        bind: impl FnOnce(Query<'_>) -> Query<'_>,
    ) -> Result<u64> {
        if !self.needs_steps() {
            let sql = format!("{change} WHERE id IN ({select} {{skip_locked}})");
            return bind(self.query(&sql)).execute().await;
        }
        let in_steps = async move |_: &Db| {
            let select = self.query(&format!("{select} {{skip_locked}}"));
            let ids: Vec<i64> = bind(select).all().await?;
            let among = self.db.dialect().among(&ids);
            self.query(&format!("{change} WHERE id {among}"))
                .execute()
                .await
        };
        self.db.transaction(in_steps).await
    }

    /// A locked row is being settled. Waiting for it could deadlock with its own worker.
    pub(crate) async fn renew(self, worker: &str, ids: &[i64], lease: Duration) -> Result<()> {
        let change = format!("UPDATE {{table}} SET due_at = {{now}} + {}", millis(lease));
        let among = self.db.dialect().among(ids);
        let select = format!("SELECT id FROM {{table}} WHERE id {among} AND worker = $2");
        let renew =
            self.change_unlocked(&change, &select, |query| query.bind(Json(ids)).bind(worker));
        renew.await.map(drop)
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
        let sql = "SELECT due_at - {now} FROM {table} WHERE {leased} \
                   ORDER BY due_at LIMIT 1";
        Ok(self.query(sql).optional().await?.map(duration))
    }

    /// Frees the rows whose leases had run out by `cutoff`. Returns a time at which the database
    /// took writes, and so would have taken a renewal.
    pub(crate) async fn recover(self, cutoff: Option<i64>) -> Result<i64> {
        let change = format!(
            "UPDATE {{table}} SET worker = NULL, due_at = queued_at{}",
            self.table.on_recovery
        );
        let select = "SELECT id FROM {table} WHERE {leased} AND due_at <= $1";
        let rows = self
            .change_unlocked(&change, select, |query| query.bind(cutoff))
            .await?;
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
            let delete = || {
                self.change_unlocked("DELETE FROM {table}", &old, |query| {
                    query.bind(millis(keep))
                })
            };
            while delete().await? == PRUNE_AT_ONCE {}
        }
        Ok(())
    }
}
