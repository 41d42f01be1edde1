//! What differs between the databases above the wire: their catalogues, locks and SQL.

mod mysql;
mod postgres;
mod sqlite;

use std::time::Duration;

use futures_util::future::BoxFuture;

use crate::{
    AssertSqlSafe, BoxError, Changes, Db, Dialect, Result, Value,
    schema::{Column, Table},
    sql::quote,
};

pub(crate) type Task<'a, T = ()> = BoxFuture<'a, Result<T>>;

/// Between two requests for the migration lock. A process asks again and again rather than wait in
/// a statement: `CREATE INDEX CONCURRENTLY` would wait for that statement, and behind a pooler it
/// would hold a backend that is needed.
pub(crate) const PAUSE: Duration = Duration::from_millis(100);

/// One kind of database, as migrations, fixtures and queues need to know it. Nothing has a default,
/// so that a new one cannot inherit another's SQL.
pub(crate) trait Engine: Sync {
    fn catalogue(&self) -> &'static Catalogue;

    fn phrases(&self) -> &'static Phrases;

    /// Follows a value, to test whether it is one of `ids`. `$1` holds them as a JSON array.
    fn among(&self, ids: &[i64]) -> String;

    /// Whether a transaction can undo a change of schema.
    fn rolls_back_schema(&self) -> bool;

    /// Readies the connection on which migrations will run. It is closed afterwards.
    fn before_migrating<'a>(&self, db: &'a Db) -> Task<'a>;

    /// Takes the migration lock until the end of this transaction, unless another process has it.
    fn try_lock<'a>(&self, tx: &'a Db) -> Task<'a, bool>;

    /// Holds the migration lock around work that is more than one transaction.
    fn locked<'a>(&self, db: &'a Db, work: Task<'a, Changes>) -> Task<'a, Changes>;

    /// Drops every table, view and the like.
    fn drop_everything<'a>(&self, db: &'a Db) -> Task<'a>;

    /// Checks the foreign keys that were put off, while the culprit can still be named.
    fn check_foreign_keys<'a>(&self, tx: &'a Db) -> Task<'a>;

    /// Does `work` in a transaction that sees the database as of one moment.
    fn in_snapshot<'a>(&self, db: &'a Db, work: Task<'a, String>) -> Task<'a, String>;

    /// The expression by which a dump reads the column that is spelled `name`.
    fn dumped(&self, column: &Column, name: String) -> String;

    /// Empties `tables`, which come parents first, and runs `fill`, in which a row may refer to one
    /// that comes later.
    fn refill<'a>(&self, tx: &'a Db, tables: &'a [&'a Table], fill: Task<'a>) -> Task<'a>;

    /// The `INSERT` of a fixture's row, with a parameter for each column.
    fn insert(&self, table: &Table, columns: &[&Column]) -> String;

    /// A fixture's value, as that statement takes it.
    fn inserted<'v>(&self, column: &Column, value: Value<'v>) -> Result<Value<'v>, BoxError>;

    /// Makes the next generated key follow the highest in the table.
    fn restart_keys<'a>(&self, tx: &'a Db, table: &'a Table) -> Task<'a>;

    /// Makes another database on the server. `name` needs no quotes.
    fn create_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a>;

    /// Drops it again, whoever is still connected.
    fn drop_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a>;
}

/// The queries that read one dialect's catalogue.
pub(crate) struct Catalogue {
    pub(crate) tables: &'static str,
    pub(crate) columns: &'static str,
    pub(crate) foreign_keys: &'static str,
    /// Statements that drop everything.
    pub(crate) drops: &'static str,
}

/// Pieces of SQL.
pub(crate) struct Phrases {
    /// The database's clock, in milliseconds since 1970.
    pub(crate) now_millis: &'static str,
    /// Ends a `SELECT` that locks its rows, and passes over those that are locked already.
    pub(crate) skip_locked: &'static str,
    /// Ends an `INSERT` that passes over a duplicate. Without one, the driver sees to it.
    pub(crate) unless_duplicate: &'static str,
    /// Ends an `INSERT` that returns its key. Without one, the driver is told the key.
    pub(crate) returning_id: &'static str,
    /// Sends `$2` to those who listen on the channel `$1`, where anybody can.
    pub(crate) notify: Option<&'static str>,
    /// Creates the table that records migrations.
    pub(crate) history_table: &'static str,
}

/// That table, as SQLite and PostgreSQL both take it.
const HISTORY_TABLE: &str = "CREATE TABLE oriel_migrations (
        owner TEXT NOT NULL,
        version BIGINT NOT NULL,
        name TEXT NOT NULL,
        checksum TEXT NOT NULL,
        step BIGINT NOT NULL,
        applied_at TIMESTAMPTZ NOT NULL,
        PRIMARY KEY (owner, version)
    )";

impl Dialect {
    pub(crate) fn engine(self) -> &'static dyn Engine {
        match self {
            Self::Sqlite => &sqlite::Sqlite,
            Self::Postgres => &postgres::Postgres,
            Self::MySql => &mysql::MySql,
        }
    }
}

async fn execute(db: &Db, sql: impl Into<String>) -> Result<()> {
    db.query(AssertSqlSafe(sql.into()))
        .execute()
        .await
        .map(drop)
}

async fn empty(tx: &Db, table: &Table) -> Result<()> {
    execute(tx, format!("DELETE FROM {}", quote(&table.name))).await
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn names(columns: &[&Column]) -> String {
    list(columns.iter().map(|column| quote(&column.name)))
}
