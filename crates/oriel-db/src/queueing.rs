//! What a queue needs of a database, beyond plain SQL. It is glue between Oriel's crates.

use crate::{Db, Dialect, Result};

#[doc(hidden)]
impl Dialect {
    /// An expression for the database's clock, in milliseconds since 1970.
    pub fn now_millis(self) -> &'static str {
        match self {
            Self::Sqlite => "CAST(unixepoch('subsec') * 1000 AS INTEGER)",
            Self::Postgres => "CAST(date_part('epoch', statement_timestamp()) * 1000 AS BIGINT)",
        }
    }

    /// Ends a `SELECT` that locks its rows, and passes over those that are locked already.
    pub fn skip_locked(self) -> &'static str {
        match self {
            // Its one writer has every row.
            Self::Sqlite => "",
            Self::Postgres => "FOR UPDATE SKIP LOCKED",
        }
    }

    /// Follows a value, to test whether it is in the JSON array of integers that is bound as `$1`.
    pub fn in_json_integers(self) -> &'static str {
        match self {
            Self::Sqlite => "IN (SELECT value FROM json_each($1))",
            Self::Postgres => "= ANY(ARRAY(SELECT CAST(jsonb_array_elements($1) AS BIGINT)))",
        }
    }
}

#[doc(hidden)]
impl Db {
    /// Tells those who [listen](Self::listen), once the transaction around this call has committed.
    pub async fn notify(&self, channel: &str, payload: &str) -> Result<()> {
        match self.dialect() {
            Dialect::Sqlite => Ok(()),
            Dialect::Postgres => {
                let notify = self.query("SELECT pg_notify($1, $2)").bind(channel);
                notify.bind(payload).execute().await.map(drop)
            }
        }
    }

    /// A handle for short writes, which work that uses up the pool cannot hold up.
    #[must_use]
    pub fn apart(&self) -> Self {
        match self.dialect() {
            // Its writer has a connection besides the pool's.
            Dialect::Sqlite => self.clone(),
            Dialect::Postgres => {
                let settings = self.pool.settings.clone().pool_size(1);
                Self::on(self.pool.target.clone(), settings)
            }
        }
    }
}
