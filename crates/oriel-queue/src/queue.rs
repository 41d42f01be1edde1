use std::time::Duration;

use oriel_db::{AssertSqlSafe, Db, Json, PerDialect, Query, Result, Value};
use tokio::sync::watch;

use crate::{Table, millis};

/// MySQL has no partial indexes, so there these are generated columns.
const WAITING: PerDialect<&str> = PerDialect {
    sqlite: "state = 'queued' AND worker IS NULL",
    postgres: "state = 'queued' AND worker IS NULL",
    mysql: "is_waiting = TRUE",
};
const LEASED: PerDialect<&str> = PerDialect {
    sqlite: "worker IS NOT NULL",
    postgres: "worker IS NOT NULL",
    mysql: "is_held = TRUE",
};

/// Wakes this process's workers of one table, so that they need not wait for a poll.
#[derive(Clone, Debug, Default)]
pub struct Bell(pub(crate) watch::Sender<()>);

/// A [`Table`] in a database.
#[derive(Clone, Copy, Debug)]
pub struct Queue<'a> {
    pub(crate) db: &'a Db,
    pub(crate) table: &'static Table,
    pub(crate) bell: &'a Bell,
    lead: Duration,
}

impl<'a> Queue<'a> {
    /// The table in this database, whose workers in this process hear `bell`.
    pub fn new(db: &'a Db, table: &'static Table, bell: &'a Bell) -> Self {
        Self {
            db,
            table,
            bell,
            lead: Duration::ZERO,
        }
    }

    /// With a clock that is ahead of the database's, as a test moves it.
    #[must_use]
    pub fn ahead_by(self, lead: Duration) -> Self {
        Self { lead, ..self }
    }

    /// The same queue, by another handle to its database.
    #[must_use]
    pub fn through(self, db: &'a Db) -> Self {
        Self { db, ..self }
    }

    /// Its database.
    pub fn db(self) -> &'a Db {
        self.db
    }

    /// A statement in which these stand for SQL:
    ///
    /// | | |
    /// |---|---|
    /// | `{table}` | the table's name |
    /// | `{now}` | the database's clock, the one that all instances share |
    /// | `{waiting}` | the condition that a row is queued and with no worker |
    /// | `{leased}` | the condition that a row is with a worker |
    /// | `{skip_locked}` | locks the selected rows, passing over those that are locked already |
    pub fn query(self, sql: &str) -> Query<'a> {
        self.db.query(AssertSqlSafe(self.expand(sql)))
    }

    /// Such a statement that inserts a row, of which a transaction may have thousands.
    pub async fn insert(self, sql: &str, row: Vec<Value<'_>>) -> Result<()> {
        self.db.insert_one_of_many(self.expand(sql), row).await
    }

    fn expand(self, sql: &str) -> String {
        let dialect = self.db.dialect();
        let now = match millis(self.lead) {
            0 => dialect.now_millis().to_owned(),
            lead => format!("({} + {lead})", dialect.now_millis()),
        };
        (sql.replace("{table}", self.table.name))
            .replace("{now}", &now)
            .replace("{waiting}", WAITING.of(dialect))
            .replace("{leased}", LEASED.of(dialect))
            .replace("{skip_locked}", dialect.skip_locked())
    }

    /// A statement in which `{in_ids}` tests for the list bound as `$1`.
    pub(crate) fn with_ids(self, sql: &str, ids: &[i64]) -> Query<'a> {
        let sql = sql.replace("{in_ids}", &self.db.dialect().among(ids));
        self.query(&sql).bind(Json(ids))
    }

    /// Wakes the workers of every instance, once the transaction around this call has committed.
    pub async fn ring(self) -> Result<()> {
        self.db.notify(self.table.name, "").await?;
        let bell = self.bell.0.clone();
        self.db.after_commit(move || bell.send_replace(()));
        Ok(())
    }
}
