//! What every kind of connection can do, and the enum that holds any of them.

use sqlx::SqlSafeStr;

#[cfg(feature = "mysql")]
use super::mysql;
use super::{Answer, Arguments, Request, postgres, sqlite};
use crate::Result;

/// One connection to one kind of database.
pub(super) trait Session {
    /// Bound parameters, in this driver's form.
    type Arguments;

    /// Runs one prepared statement.
    async fn query(&mut self, request: Request<'_>, arguments: Self::Arguments) -> Result<Answer>;

    /// Runs any number of statements, unprepared.
    async fn script(&mut self, sql: impl SqlSafeStr) -> Result<()>;

    async fn begin(&mut self) -> Result<()>;

    async fn ping(&mut self) -> Result<()>;

    async fn forget_statements(&mut self) -> Result<()>;

    async fn close(self);

    /// Closes a connection that may be in mid-statement. Returns its backend if that may still be
    /// at work.
    async fn abandon(self) -> Option<Backend>;

    /// Ends another connection's backend, and waits until it has gone.
    async fn terminate(&mut self, backend: Backend) -> Result<()>;
}

/// A connection as the server knows it: a condition on its list of them, that no later one meets.
pub(crate) struct Backend(pub(super) String);

/// Any [`Session`]. Dropping it closes it, which rolls back an open transaction.
pub(crate) enum Connection {
    Sqlite(sqlite::Session),
    Postgres(postgres::Session),
    #[cfg(feature = "mysql")]
    MySql(mysql::Session),
}

/// Calls the trait without boxing its futures.
macro_rules! forward {
    ($connection:ident.$method:ident($($argument:ident)?)) => {
        match $connection {
            Self::Sqlite(session) => session.$method($($argument)?).await,
            Self::Postgres(session) => session.$method($($argument)?).await,
            #[cfg(feature = "mysql")]
            Self::MySql(session) => session.$method($($argument)?).await,
        }
    };
}

impl Connection {
    pub(crate) async fn query(
        &mut self,
        request: Request<'_>,
        arguments: Arguments,
    ) -> Result<Answer> {
        match (self, arguments) {
            (Self::Sqlite(session), Arguments::Sqlite(values)) => {
                session.query(request, values).await
            }
            (Self::Postgres(session), Arguments::Postgres(values)) => {
                session.query(request, values).await
            }
            #[cfg(feature = "mysql")]
            (Self::MySql(session), Arguments::MySql(values)) => {
                session.query(request, values).await
            }
            _ => unreachable!("a query runs on the handle that made its arguments"),
        }
    }

    pub(crate) async fn script(&mut self, sql: sqlx::SqlStr) -> Result<()> {
        forward!(self.script(sql))
    }

    pub(crate) async fn begin(&mut self) -> Result<()> {
        forward!(self.begin())
    }

    pub(crate) async fn ping(&mut self) -> Result<()> {
        forward!(self.ping())
    }

    pub(crate) async fn forget_statements(&mut self) -> Result<()> {
        forward!(self.forget_statements())
    }

    pub(crate) async fn close(self) {
        forward!(self.close());
    }

    /// Stops whatever the connection is doing. The future closes it, and yields a backend that
    /// is left for another connection to [terminate](Self::terminate).
    pub(crate) fn abandon(self) -> impl Future<Output = Option<Backend>> {
        if let Self::Sqlite(session) = &self {
            session.interrupt();
        }
        async move { forward!(self.abandon()) }
    }

    pub(crate) async fn terminate(&mut self, backend: Backend) -> Result<()> {
        forward!(self.terminate(backend))
    }
}
