//! One connection to MySQL or MariaDB.

use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt};
use sqlx::{
    AssertSqlSafe, Connection as _, Either, Executor as _, MySqlConnection, Row as _, SqlSafeStr,
    SqlStr,
    mysql::{MySqlQueryResult, MySqlRow},
};
use tokio::time::{sleep, timeout};

use super::{
    Arguments,
    error::NO_SUCH_CONNECTION,
    failure,
    statement::{self, Statement},
};
use crate::{
    Error, ErrorKind, Result,
    driver::{self, Answer, Backend, RawRow, Request},
    sql::Subject,
};

/// How often a statement on its own is sent again after it lost a deadlock.
const RETRIES: u32 = 5;
const PAUSE: Duration = Duration::from_millis(25);

pub(crate) struct Session {
    connection: MySqlConnection,
    is_mariadb: bool,
    /// The server hangs up on a longer message.
    max_allowed_packet: usize,
    backend: Backend,
}

impl Session {
    pub(super) async fn new(mut connection: MySqlConnection, setup: SqlStr) -> Result<Self> {
        connection.execute(setup).await.map_err(failure)?;
        // After a restart the id may be another connection's, but hardly with the same port.
        let facts = "SELECT version() LIKE '%MariaDB%', CAST(@@max_allowed_packet AS SIGNED),
                            concat('id = ', id, ' AND hex(host) = ''', hex(host), '''')
                     FROM information_schema.processlist WHERE id = connection_id()";
        let row = connection.fetch_one(facts).await.map_err(failure)?;
        let packet: i64 = row.try_get_unchecked(1).map_err(failure)?;
        Ok(Self {
            connection,
            is_mariadb: row.try_get_unchecked(0).map_err(failure)?,
            max_allowed_packet: packet.try_into().unwrap_or(usize::MAX),
            backend: Backend(row.try_get_unchecked(2).map_err(failure)?),
        })
    }

    pub(crate) fn native(&mut self) -> &mut MySqlConnection {
        &mut self.connection
    }

    fn spell(&self, sql: SqlStr) -> SqlStr {
        match self.is_mariadb {
            true => sql,
            false => statement::for_mysql_itself(sql),
        }
    }

    fn check_size(&self, bytes: usize) -> Result<()> {
        let most = self.max_allowed_packet;
        if bytes < most {
            return Ok(());
        }
        let message = format!(
            "the statement and its values take {bytes} bytes, and the server accepts {most} \
             (`max_allowed_packet`)"
        );
        Err(Error::new(ErrorKind::InvalidValue, message))
    }

    async fn send(&mut self, request: Request<'_>, arguments: &Arguments) -> Result<Answer> {
        let statement = Statement::new(self.spell(request.sql.clone()), arguments)?;
        self.check_size(statement.bytes)?;
        // Not every other kind of statement can be prepared.
        let is_about_rows = request.outline.subject == Subject::Rows;
        let values = (is_about_rows || !arguments.0.is_empty()).then_some(statement.values);
        let results = self.connection.fetch_many((statement.sql, values));
        let (mut answer, mut returned) = (Answer::default(), 0);
        // MariaDB gives no count for a write that returns rows.
        let count = |result: &Either<MySqlQueryResult, MySqlRow>| {
            returned += u64::from(result.is_right());
        };
        let results = match request.outline.has_returning {
            true => results.inspect_ok(count).boxed(),
            false => results,
        };
        let note = |done: MySqlQueryResult| {
            answer.affected += done.rows_affected();
            answer.generated_key = Some(done.last_insert_id()).filter(|key| *key != 0);
        };
        let rows = request.collect(results, note, RawRow::MySql).await;
        answer.rows = rows.map_err(failure)?;
        answer.affected = if is_about_rows {
            answer.affected.max(returned)
        } else {
            0
        };
        Ok(answer)
    }

    /// The server names only the key that refused a duplicate.
    async fn with_key_columns(&mut self, error: Error, sql: &str) -> Error {
        let columns = "SELECT column_name FROM information_schema.statistics
                       WHERE table_schema = database() AND table_name = ? AND index_name = ?
                         AND column_name IS NOT NULL
                       ORDER BY seq_in_index";
        let query = sqlx::query(columns).bind(statement::target(sql));
        let rows = self
            .connection
            .fetch_all(query.bind(error.constraint()))
            .await;
        let names = rows
            .iter()
            .flatten()
            .flat_map(|row| row.try_get_unchecked(0));
        error.with_columns(names.collect())
    }
}

impl driver::session::Session for Session {
    type Arguments = Arguments;

    async fn query(&mut self, request: Request<'_>, arguments: Arguments) -> Result<Answer> {
        let may_repeat = !request.in_transaction && request.outline.subject == Subject::Rows;
        let mut retries = if may_repeat { RETRIES } else { 0 };
        loop {
            let error = match self.send(request, &arguments).await {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            match error.kind() {
                // InnoDB lets even single statements deadlock. The loser has changed nothing.
                ErrorKind::Conflict if retries > 0 && !request.has_delivered() => retries -= 1,
                // A failed statement is undone alone, and the transaction goes on.
                ErrorKind::UniqueViolation if request.passes_over_duplicate => {
                    return Ok(Answer::default());
                }
                ErrorKind::UniqueViolation => {
                    let explained = self.with_key_columns(error, request.sql.as_str());
                    return Err(Box::pin(explained).await);
                }
                _ => return Err(error),
            }
        }
    }

    async fn script(&mut self, sql: impl SqlSafeStr) -> Result<()> {
        let sql = self.spell(sql.into_sql_str());
        self.check_size(sql.as_str().len() + 1)?;
        let done = self.connection.execute(sql).await;
        done.map(drop).map_err(failure)
    }

    async fn begin(&mut self) -> Result<()> {
        self.script("BEGIN").await
    }

    async fn ping(&mut self) -> Result<()> {
        self.connection.ping().await.map_err(failure)
    }

    async fn forget_statements(&mut self) -> Result<()> {
        let cleared = self.connection.clear_cached_statements().await;
        cleared.map_err(failure)
    }

    async fn close(self) {
        // A connection that cannot say goodbye is closed all the same.
        let _ = self.connection.close().await;
    }

    /// The server finishes a statement whose client has gone, and commits it.
    async fn abandon(self) -> Option<Backend> {
        let _ = timeout(PAUSE, self.connection.close_hard()).await;
        Some(self.backend)
    }

    async fn terminate(&mut self, Backend(condition): Backend) -> Result<()> {
        let find = format!("SELECT id FROM information_schema.processlist WHERE {condition}");
        let find = AssertSqlSafe(find).into_sql_str();
        let mut pause = Duration::from_millis(1);
        while let Some(row) = (self.connection.fetch_all(find.clone()).await)
            .map_err(failure)?
            .pop()
        {
            let id: u64 = row.try_get_unchecked(0).map_err(failure)?;
            match self.script(AssertSqlSafe(format!("KILL {id}"))).await {
                Err(error) if error.code() != Some(NO_SUCH_CONNECTION) => return Err(error),
                _ => sleep(pause).await,
            }
            pause = PAUSE.min(pause * 2);
        }
        Ok(())
    }
}
