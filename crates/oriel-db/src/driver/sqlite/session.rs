//! One connection to SQLite.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use sqlx::{
    AssertSqlSafe, Connection as _, Executor as _, Row as _, SqlSafeStr, SqliteConnection,
    sqlite::{SqliteArguments, SqliteQueryResult},
};

use super::gathered::Gathered;
use crate::{
    Dialect, Error, ErrorKind, Result, Value,
    driver::{self, Answer, Backend, RawRow, Request, session::Session as _},
    sql::{Access, Subject},
};

/// How many of its instructions SQLite runs between two looks at whether to go on.
const STRIDE: i32 = 1000;

pub(crate) struct Session {
    connection: SqliteConnection,
    wanted: Arc<AtomicBool>,
    /// The version of the schema that this connection last read.
    schema: Option<i64>,
    /// Any other statement, a commit included, sends these first.
    gathered: Option<Gathered>,
}

impl Session {
    pub(super) async fn new(mut connection: SqliteConnection) -> sqlx::Result<Self> {
        let wanted = Arc::new(AtomicBool::new(true));
        let is_wanted = {
            let wanted = wanted.clone();
            move || wanted.load(Ordering::Relaxed)
        };
        let mut handle = connection.lock_handle().await?;
        handle.set_progress_handler(STRIDE, is_wanted.clone());
        // A write that waits for another process's lock runs no instructions meanwhile.
        handle.set_commit_hook(is_wanted);
        drop(handle);
        Ok(Self {
            connection,
            wanted,
            schema: None,
            gathered: None,
        })
    }

    pub(crate) async fn native(&mut self) -> sqlx::Result<&mut SqliteConnection> {
        self.end_gathering().await?;
        Ok(&mut self.connection)
    }

    /// Inserts a row in the open transaction. If it repeats the last statement, it may wait for more.
    pub(crate) async fn gather(&mut self, sql: String, row: Vec<Value<'_>>) -> Result<()> {
        let is_first = self.gathered.as_ref().is_none_or(|rows| rows.sql != sql);
        if is_first {
            self.end_gathering().await.map_err(failure)?;
        }
        let rows = self.gathered.get_or_insert_with(|| Gathered::new(sql));
        if let Err(cause) = rows.push(row) {
            // The error dooms the block that these rows were gathered in.
            self.gathered = None;
            return Err(Error::new(ErrorKind::InvalidValue, cause.to_string()));
        }
        if (is_first || rows.is_full())
            && let Some(insert) = rows.take()
        {
            self.connection.execute(insert).await.map_err(failure)?;
        }
        Ok(())
    }

    async fn end_gathering(&mut self) -> sqlx::Result<()> {
        if let Some(insert) = self.gathered.take().and_then(|mut rows| rows.take()) {
            self.connection.execute(insert).await?;
        }
        Ok(())
    }

    /// sqlx notes a statement's columns when it is prepared. SQLite quietly prepares it again
    /// after a change of schema, and its values would then come under the old names. So a check
    /// of the schema's version goes before it, in the same snapshot and the same message to
    /// SQLite's thread. The version is part of the text, by which sqlx knows a statement.
    async fn query_with_current_columns(
        &mut self,
        request: Request<'_>,
        arguments: SqliteArguments,
    ) -> Result<Answer> {
        let statement = &request.sql.as_str()[..request.outline.length];
        let (begin, commit) = match (request.in_transaction, request.outline.access) {
            (true, _) => ("", ""),
            (false, Access::Read) => ("BEGIN;", "; COMMIT"),
            (false, Access::Write) => ("BEGIN IMMEDIATE;", "; COMMIT"),
        };
        let check = usize::from(!request.in_transaction);
        loop {
            let version = self.schema_version().await?;
            // Outside a trigger, an overflow is the way to raise an error.
            let sql = format!(
                "{begin} SELECT 1 FROM pragma_schema_version \
                 WHERE abs(-9223372036854775807 - (schema_version <> {version})) < 0; \
                 {statement}{commit}"
            );
            let sql = AssertSqlSafe(sql).into_sql_str();
            let results = self.connection.fetch_many((sql, Some(arguments.clone())));
            let (mut finished, mut affected) = (0, 0);
            let count = |done: SqliteQueryResult| {
                if finished == check + 1 {
                    affected = done.rows_affected();
                }
                finished += 1;
            };
            let error = match request.collect(results, count, RawRow::Sqlite).await {
                Ok(rows) => {
                    return Ok(Answer {
                        rows,
                        affected,
                        generated_key: None,
                    });
                }
                Err(cause) => failure(cause),
            };
            if !request.in_transaction {
                // This fails only where the error has already ended the transaction.
                let _ = self.script("ROLLBACK").await;
            }
            if finished != check {
                return Err(error);
            }
            self.forget_statements().await?;
            if self.schema_version().await? == version {
                return Err(error);
            }
        }
    }

    async fn schema_version(&mut self) -> Result<i64> {
        if let Some(version) = self.schema {
            return Ok(version);
        }
        // Reading a table makes the connection load that version, to prepare statements by.
        let sql = "SELECT schema_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_schema_version";
        let row = self.connection.fetch_one(sql).await;
        let version = row.and_then(|row| row.try_get(0)).map_err(failure)?;
        Ok(*self.schema.insert(version))
    }

    /// Stops the running statement, and keeps anything more from being committed.
    pub(crate) fn interrupt(&self) {
        self.wanted.store(false, Ordering::Relaxed);
    }
}

impl driver::session::Session for Session {
    type Arguments = SqliteArguments;

    async fn query(&mut self, request: Request<'_>, arguments: SqliteArguments) -> Result<Answer> {
        self.end_gathering().await.map_err(failure)?;
        if request.outline.has_star {
            return self.query_with_current_columns(request, arguments).await;
        }
        let results = self
            .connection
            .fetch_many((request.sql.clone(), Some(arguments)));
        let mut affected = 0;
        let count = |done: SqliteQueryResult| affected = done.rows_affected();
        let rows = request
            .collect(results, count, RawRow::Sqlite)
            .await
            .map_err(failure)?;
        if request.outline.subject == Subject::Schema {
            // The version does not cover temporary tables.
            self.forget_statements().await?;
        }
        if request.outline.subject != Subject::Rows {
            // SQLite repeats the count of the last statement that had one.
            affected = 0;
        }
        Ok(Answer {
            rows,
            affected,
            generated_key: None,
        })
    }

    async fn script(&mut self, sql: impl SqlSafeStr) -> Result<()> {
        let sql = sql.into_sql_str();
        self.end_gathering().await.map_err(failure)?;
        let done = self.connection.execute(sql).await;
        done.map(drop).map_err(failure)
    }

    async fn forget_statements(&mut self) -> Result<()> {
        self.schema = None;
        self.connection
            .clear_cached_statements()
            .await
            .map_err(failure)
    }

    async fn close(self) {
        // This fails only if its thread has already ended.
        let _ = self.connection.close().await;
    }

    async fn begin(&mut self) -> Result<()> {
        // A deferred transaction that reads and then writes fails instead of waiting.
        self.script("BEGIN IMMEDIATE").await
    }

    async fn ping(&mut self) -> Result<()> {
        Ok(())
    }

    async fn abandon(self) -> Option<Backend> {
        self.close().await;
        None
    }

    async fn terminate(&mut self, _: Backend) -> Result<()> {
        Ok(())
    }
}

fn failure(cause: sqlx::Error) -> Error {
    driver::translate(Dialect::Sqlite, &cause)
}
