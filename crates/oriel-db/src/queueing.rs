//! What a queue needs of a database, beyond plain SQL. It is glue between Oriel's crates.

use crate::{
    AssertSqlSafe, Db, Dialect, Result, SqlType, Value, driver::Connection, sql::Access, turn::Turn,
};

#[doc(hidden)]
impl Dialect {
    /// An expression for the database's clock, in milliseconds since 1970.
    pub fn now_millis(self) -> &'static str {
        self.engine().phrases().now_millis
    }

    /// Ends a `SELECT` that locks its rows, and passes over those that are locked already.
    pub fn skip_locked(self) -> &'static str {
        self.engine().phrases().skip_locked
    }

    /// Follows a value, to test whether it is one of `ids`. Bind them as `$1` too, as JSON.
    pub fn among(self, ids: &[i64]) -> String {
        self.engine().among(ids)
    }
}

#[doc(hidden)]
impl Db {
    /// Tells those who [listen](Self::listen), once the transaction around this call has committed.
    pub async fn notify(&self, channel: &str, payload: &str) -> Result<()> {
        if let Some(notify) = self.dialect().engine().phrases().notify {
            self.query(notify)
                .bind(channel)
                .bind(payload)
                .execute()
                .await?;
        }
        Ok(())
    }

    /// Runs an `INSERT … VALUES` of one row, which has each parameter once and in order. No
    /// value may be null or an array.
    ///
    /// In a transaction on SQLite, a run of the same statement is sent as few. Later statements
    /// see every row, but one of them, or the commit, may be the one to report a row's error.
    pub async fn insert_one_of_many(&self, sql: String, row: Vec<Value<'_>>) -> Result<()> {
        if self.dialect() != Dialect::Sqlite || !self.in_transaction() {
            let mut insert = self.query(AssertSqlSafe(sql));
            for value in row {
                let ty = value.sql_type().unwrap_or(SqlType::Text);
                insert = insert.bind_value(Ok(value), ty);
            }
            return insert.execute().await.map(drop);
        }
        let (turn, mut lease) = Turn::take(self, Access::Write).await?;
        let Connection::Sqlite(session) = lease.connection() else {
            unreachable!("a handle's connections are of its own dialect");
        };
        let result = session.gather(sql, row).await;
        turn.finish(lease, Access::Write, result)
    }

    /// A handle for short writes, which work that uses up the pool cannot hold up.
    #[must_use]
    pub fn apart(&self) -> Self {
        match self.dialect() {
            // Its writer has a connection besides the pool's.
            Dialect::Sqlite => self.clone(),
            Dialect::Postgres | Dialect::MySql => {
                let settings = self.pool.settings.clone().pool_size(1);
                Self::on(self.pool.target.clone(), settings)
            }
        }
    }
}
