use oriel_db::{FromRow, Result};

use crate::Queue;

/// How many rows of one kind are not done.
#[derive(Clone, Debug, Default, FromRow)]
#[non_exhaustive]
pub struct Depth {
    /// The kind.
    pub kind: String,
    due: u64,
    later: u64,
    running: u64,
    failed: u64,
    /// How long the first of those that are due has been so.
    age_ms: i64,
}

impl Queue<'_> {
    /// The depth of each kind that has any.
    pub async fn depths(self) -> Result<Vec<Depth>> {
        let sql = "SELECT kind, \
                       count(CASE WHEN {waiting} AND due_at <= {now} THEN 1 END) AS due, \
                       count(CASE WHEN {waiting} AND due_at > {now} THEN 1 END) AS later, \
                       count(worker) AS running, \
                       count(CASE WHEN state = 'failed' THEN 1 END) AS failed, \
                       coalesce({now} - min(CASE WHEN {waiting} THEN due_at END), 0) AS age_ms \
                   FROM {table} WHERE state IN ('queued', 'failed') GROUP BY kind";
        self.query(sql).all().await
    }
}

impl Depth {
    /// That of several kinds together.
    pub fn sum<'a>(depths: impl IntoIterator<Item = &'a Self>) -> Self {
        depths.into_iter().fold(Self::default(), |sum, it| Self {
            kind: sum.kind,
            due: sum.due + it.due,
            later: sum.later + it.later,
            running: sum.running + it.running,
            failed: sum.failed + it.failed,
            age_ms: sum.age_ms.max(it.age_ms),
        })
    }

    /// Each state, and how many rows are in it.
    pub fn counts(&self) -> [(&'static str, f64); 4] {
        let counts = [
            ("due", self.due),
            ("later", self.later),
            ("running", self.running),
            ("failed", self.failed),
        ];
        counts.map(|(state, count)| (state, count as f64))
    }

    /// How long the oldest row that is due has waited for a worker.
    pub fn age_seconds(&self) -> f64 {
        self.age_ms.max(0) as f64 / 1000.0
    }
}
