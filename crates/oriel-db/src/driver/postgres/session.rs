//! One connection to PostgreSQL, direct or through a pooler.

use std::{mem, time::Duration};

use sqlx::{
    AssertSqlSafe, Connection as _, Executor as _, PgConnection, Row as _, SqlSafeStr,
    postgres::PgQueryResult,
};
use tokio::time::{sleep, timeout};

use super::{Arguments, casts::Casts, error::READ_ONLY, failure, isn::Isn};
use crate::{
    Error, Result, SqlType,
    driver::{self, Answer, Backend, RawRow, Request, session::Session as _},
    sql::Subject,
};

/// How often the server looks whether the client of a running statement is still there.
const WATCH: Duration = Duration::from_millis(100);

pub(crate) struct Session {
    connection: PgConnection,
    /// Behind a pooler that may give each transaction another backend.
    shared: bool,
    /// The server ends a statement whose client has gone.
    watched: bool,
    /// The transaction has done nothing yet, so it can be begun again.
    just_begun: bool,
    backend: Option<Backend>,
    casts: Casts,
    /// Where the database has that extension, and the backend is this connection's own.
    isn: Option<Isn>,
}

impl Session {
    pub(super) fn new(connection: PgConnection, shared: bool) -> Self {
        Self {
            connection,
            shared,
            watched: false,
            just_begun: false,
            backend: None,
            casts: Casts::default(),
            isn: None,
        }
    }

    /// Returns whether the backend is this connection's own. If so, it got these two settings
    /// from sqlx's first message; a pooler keeps that to itself, and uses `SET`.
    pub(super) async fn identify_backend(&mut self) -> Result<bool> {
        let sql = "SELECT format('pid = %s AND backend_start <= %L AND \
                                  pg_postmaster_start_time() = %L',
                                 pg_backend_pid(), now(), pg_postmaster_start_time()),
                          EXISTS (SELECT FROM pg_extension WHERE extname = 'isn')
                   FROM pg_settings WHERE name IN ('DateStyle', 'TimeZone')
                   HAVING bool_and(source = 'client')";
        let row = self.connection.fetch_optional(sql).await.map_err(failure);
        if let Some(row) = if_supported(row)?.flatten() {
            self.backend = row.try_get(0).ok().map(Backend);
            self.isn = row.try_get(1).unwrap_or(false).then(Isn::default);
        }
        Ok(self.backend.is_some())
    }

    /// Needs PostgreSQL 14. On a shared backend this only finds out, for [`begin`](Self::begin).
    pub(super) async fn ask_to_be_watched(&mut self) -> Result<()> {
        let sql = format!(
            "SELECT set_config('client_connection_check_interval', '{}', {})",
            WATCH.as_millis(),
            self.shared
        );
        self.watched = if_supported(self.script(AssertSqlSafe(sql)).await)?.is_some();
        Ok(())
    }

    pub(crate) fn is_shared(&self) -> bool {
        self.shared
    }

    pub(crate) fn native(&mut self) -> &mut PgConnection {
        self.just_begun = false;
        &mut self.connection
    }

    /// A statement that was prepared for an earlier schema fails before it does anything, and can
    /// be sent again unless the failure took other work of a transaction with it.
    async fn query_until_current(
        &mut self,
        request: Request<'_>,
        arguments: Arguments,
    ) -> Result<Answer> {
        let first = mem::take(&mut self.just_begun);
        let may_fail = first || !request.in_transaction;
        let is_rewritten = self.isn.is_some() || arguments.types.contains(&SqlType::Text);
        // Outside a transaction, sqlx repeats by itself a statement whose columns have changed.
        let spare = (first || (may_fail && is_rewritten)).then(|| arguments.clone());
        // `*` changes with every new column, so where failing is not an option it is prepared anew.
        let reuse = !self.shared && (may_fail || !request.outline.has_star);
        let error = match self.send(request, arguments, reuse).await {
            Ok(answer) => return Ok(answer),
            Err(error) => error,
        };
        let stale = (error.is_outdated() && error.code() != Some(READ_ONLY))
            || self.casts.forget_after(request.sql, &error)
            || self.forget_columns_after(&error).await?;
        let Some(arguments) = spare.filter(|_| stale && !request.has_delivered()) else {
            return Err(error);
        };
        if first {
            self.script("ROLLBACK").await?;
            self.begin().await?;
            self.just_begun = false;
        }
        self.send(request, arguments, reuse).await
    }

    /// Returns whether the statement may have failed for what was noted of its columns: one has
    /// gone, or is now of a type that needs a cast.
    async fn forget_columns_after(&mut self, error: &Error) -> Result<bool> {
        let is_suspect = self.isn.is_some() && matches!(error.code(), Some("42703" | "42883"));
        if is_suspect {
            self.forget_statements().await?;
        }
        Ok(is_suspect)
    }

    async fn send(
        &mut self,
        request: Request<'_>,
        arguments: Arguments,
        reuse: bool,
    ) -> Result<Answer> {
        let mut sql = (self.casts)
            .apply(&mut self.connection, request, &arguments.types)
            .await?;
        if let Some(isn) = &mut self.isn {
            sql = (isn.apply(&mut self.connection, request, sql, &arguments.types)).await?;
        }
        if !reuse {
            // sqlx would find the same text among its prepared statements.
            sql = AssertSqlSafe(format!("{}\n", sql.as_str())).into_sql_str();
        }
        let query = sqlx::query_with(sql, arguments.values).persistent(reuse);
        let results = self.connection.fetch_many(query);
        let mut answer = Answer::default();
        let count = |done: PgQueryResult| answer.affected += done.rows_affected();
        let rows = request.collect(results, count, RawRow::Postgres).await;
        answer.rows = rows.map_err(failure)?;
        Ok(answer)
    }
}

impl driver::session::Session for Session {
    type Arguments = Arguments;

    async fn query(&mut self, request: Request<'_>, arguments: Arguments) -> Result<Answer> {
        if request.in_transaction || !self.shared {
            return self.query_until_current(request, arguments).await;
        }
        // Such as `VACUUM`, which a transaction would refuse. Unprepared, it is one message.
        if request.outline.subject != Subject::Rows
            && request.keep == 0
            && arguments.types.is_empty()
        {
            let done = self.connection.execute(request.sql.clone()).await;
            return Ok(Answer {
                affected: done.map_err(failure)?.rows_affected(),
                ..Answer::default()
            });
        }
        // sqlx prepares and runs in two exchanges. Only a transaction keeps them on one backend.
        self.begin().await?;
        let request = Request {
            in_transaction: true,
            ..request
        };
        let result = self.query_until_current(request, arguments).await;
        match &result {
            Ok(_) => self.script("COMMIT").await?,
            Err(error) if error.is_connection_lost() => {}
            Err(_) => self.script("ROLLBACK").await?,
        }
        result
    }

    async fn script(&mut self, sql: impl SqlSafeStr) -> Result<()> {
        let done = self.native().execute(sql.into_sql_str()).await;
        done.map(drop).map_err(failure)
    }

    async fn begin(&mut self) -> Result<()> {
        if self.shared && self.watched {
            let every = WATCH.as_millis();
            let sql = format!("BEGIN; SET LOCAL client_connection_check_interval = {every}");
            self.script(AssertSqlSafe(sql)).await?;
        } else {
            self.script("BEGIN").await?;
        }
        self.just_begun = true;
        Ok(())
    }

    async fn ping(&mut self) -> Result<()> {
        self.connection.ping().await.map_err(failure)
    }

    async fn forget_statements(&mut self) -> Result<()> {
        self.casts = Casts::default();
        self.isn = self.isn.take().map(|_| Isn::default());
        self.connection
            .clear_cached_statements()
            .await
            .map_err(failure)
    }

    async fn close(self) {
        // A connection that cannot say goodbye is closed all the same.
        let _ = self.connection.close().await;
    }

    /// Gives the server time to notice, since sqlx keeps to itself the key that a cancel request needs.
    async fn abandon(mut self) -> Option<Backend> {
        if timeout(WATCH / 2, self.ping()).await.is_ok() {
            let _ = timeout(WATCH, self.close()).await;
            return None;
        }
        drop(self.connection);
        if self.watched {
            sleep(WATCH * 3).await;
        }
        self.backend
    }

    async fn terminate(&mut self, Backend(condition): Backend) -> Result<()> {
        let sql =
            format!("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {condition}");
        let sql = AssertSqlSafe(sql).into_sql_str();
        while (self.connection.fetch_optional(sql.clone()).await)
            .map_err(failure)?
            .is_some()
        {
            sleep(WATCH / 4).await;
        }
        Ok(())
    }
}

/// `None` if the server refused what not every version or platform has.
fn if_supported<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_connection_lost() => Err(error),
        result => Ok(result.ok()),
    }
}
