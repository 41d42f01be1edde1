//! One interface over sqlx's drivers. A new database is a new module and a variant in each enum.

mod postgres;
mod row;
mod sqlite;

use std::fmt;

use futures_util::{TryStreamExt, stream::BoxStream};
use sqlx::{Either, SqlStr, sqlite::SqliteArguments};

pub(crate) use postgres::{Backend, Server};
pub(crate) use row::RawRow;

use crate::{
    BoxError, Dialect, Error, ErrorKind, Result, Row, Settings, SqlType, Value, error::Details,
    rows::Sink, sql::Outline,
};

/// Where a database is. It displays without credentials.
pub(crate) enum Target {
    Sqlite(Box<sqlite::File>),
    Postgres(Box<Server>),
}

impl Target {
    pub(crate) fn parse(url: &str, settings: &Settings) -> Result<Self> {
        let (scheme, rest) = url.trim().split_once(':').unwrap_or_default();
        let target = match Dialect::from_name(scheme) {
            Some(Dialect::Sqlite) => sqlite::File::parse(rest, settings)
                .map(Box::new)
                .map(Self::Sqlite),
            Some(Dialect::Postgres) => Server::parse(rest, settings)
                .map(Box::new)
                .map(Self::Postgres),
            None => Err("it must start with `sqlite:` or `postgres://`".into()),
        };
        target.map_err(|cause| {
            Error::new(ErrorKind::Config, format!("invalid database URL: {cause}"))
        })
    }

    pub(crate) fn dialect(&self) -> Dialect {
        match self {
            Self::Sqlite(_) => Dialect::Sqlite,
            Self::Postgres(_) => Dialect::Postgres,
        }
    }

    pub(crate) async fn connect(&self) -> Result<Connection> {
        let connection = match self {
            Self::Sqlite(file) => match file.connect().await {
                Ok(session) => Ok(Connection::Sqlite(session)),
                Err(cause) => Err(translate(Dialect::Sqlite, &cause)),
            },
            Self::Postgres(server) => {
                (server.connect().await).map(|(session, _)| Connection::Postgres(session))
            }
        };
        connection.map_err(|cause| {
            Error::new(
                ErrorKind::Unavailable,
                format!("cannot connect to {self}: {cause}"),
            )
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(file) => write!(f, "sqlite:{}", file.options.get_filename().display()),
            Self::Postgres(server) => {
                let options = &server.options;
                let database = options.get_database().unwrap_or_default();
                write!(
                    f,
                    "postgres://{}:{}/{database}",
                    options.get_host(),
                    options.get_port()
                )
            }
        }
    }
}

/// One connection. Dropping it closes it, which rolls back an open transaction.
pub(crate) enum Connection {
    Sqlite(sqlite::Session),
    Postgres(postgres::Session),
}

/// What a statement returned.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) rows: Vec<Row>,
    pub(crate) affected: u64,
}

/// A statement to run.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) sql: &'a SqlStr,
    pub(crate) outline: &'a Outline,
    /// How many of its rows to return.
    pub(crate) keep: usize,
    /// Where its rows go instead, one by one.
    pub(crate) sink: Option<&'a Sink>,
    pub(crate) in_transaction: bool,
}

impl Request<'_> {
    /// Whether sending it again would repeat rows that have been passed on.
    pub(crate) fn has_delivered(self) -> bool {
        self.sink.is_some_and(Sink::has_delivered)
    }

    /// Always reads to the end: only then does SQLite report that a commit failed.
    async fn collect<Done, R>(
        self,
        mut results: BoxStream<'_, sqlx::Result<Either<Done, R>>>,
        mut finished: impl FnMut(Done),
        wrap: fn(R) -> RawRow,
    ) -> sqlx::Result<Vec<Row>> {
        let mut rows = Vec::new();
        while let Some(result) = results.try_next().await? {
            match (result, self.sink) {
                (Either::Left(done), _) => finished(done),
                (Either::Right(row), Some(sink)) => sink.deliver(Row(wrap(row))).await,
                (Either::Right(row), None) if rows.len() < self.keep => rows.push(Row(wrap(row))),
                (Either::Right(_), None) => {}
            }
        }
        Ok(rows)
    }
}

impl Connection {
    /// Runs one prepared statement.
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
            _ => unreachable!("a query runs on the handle that made its arguments"),
        }
    }

    /// Runs any number of statements, unprepared.
    pub(crate) async fn script(&mut self, sql: SqlStr) -> Result<()> {
        match self {
            Self::Sqlite(session) => session.script(sql).await,
            Self::Postgres(session) => session.script(sql).await,
        }
    }

    pub(crate) async fn begin(&mut self) -> Result<()> {
        match self {
            // A deferred transaction that reads and then writes fails instead of waiting.
            Self::Sqlite(session) => session.script("BEGIN IMMEDIATE").await,
            Self::Postgres(session) => session.begin().await,
        }
    }

    pub(crate) async fn ping(&mut self) -> Result<()> {
        match self {
            Self::Sqlite(_) => Ok(()),
            Self::Postgres(session) => session.ping().await,
        }
    }

    pub(crate) async fn forget_statements(&mut self) -> Result<()> {
        match self {
            Self::Sqlite(session) => session.forget_statements().await,
            Self::Postgres(session) => session.forget_statements().await,
        }
    }

    pub(crate) async fn close(self) {
        match self {
            Self::Sqlite(session) => session.close().await,
            Self::Postgres(session) => session.close().await,
        }
    }

    /// Stops whatever the connection is doing. The future closes it, and yields a backend that
    /// is left for another connection to [terminate](Self::terminate).
    pub(crate) fn abandon(self) -> impl Future<Output = Option<Backend>> {
        if let Self::Sqlite(session) = &self {
            session.interrupt();
        }
        async move {
            match self {
                Self::Sqlite(session) => {
                    session.close().await;
                    None
                }
                Self::Postgres(session) => session.abandon().await,
            }
        }
    }

    pub(crate) async fn terminate(&mut self, backend: Backend) -> Result<()> {
        match self {
            Self::Sqlite(_) => Ok(()),
            Self::Postgres(session) => session.terminate(backend).await,
        }
    }
}

/// Bound parameters, already in the driver's form.
#[derive(Clone)]
pub(crate) enum Arguments {
    Sqlite(SqliteArguments),
    Postgres(postgres::Arguments),
}

impl Arguments {
    pub(crate) fn new(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Sqlite => Self::Sqlite(SqliteArguments::default()),
            Dialect::Postgres => Self::Postgres(postgres::Arguments::default()),
        }
    }

    pub(crate) fn push(&mut self, value: Value<'_>, ty: SqlType) -> Result<(), BoxError> {
        // As SQLite's text, other years would sort wrongly.
        if value.year().is_some_and(|year| !(1..=9999).contains(&year)) {
            return Err("the year must be from 1 to 9999".into());
        }
        match self {
            Self::Sqlite(arguments) => sqlite::bind(arguments, value),
            Self::Postgres(arguments) => arguments.push(value, ty),
        }
    }
}

pub(crate) fn translate(dialect: Dialect, error: &sqlx::Error) -> Error {
    use sqlx::Error as E;
    let kind = match (error, dialect) {
        (E::Database(error), Dialect::Sqlite) => return sqlite::translate(&**error),
        (E::Database(error), Dialect::Postgres) => {
            return postgres::translate(error.downcast_ref());
        }
        (E::Io(_) | E::Tls(_) | E::WorkerCrashed, _) | (E::Protocol(_), Dialect::Postgres) => {
            let details = Details {
                connection_lost: true,
                ..Details::default()
            };
            return Error::with_details(ErrorKind::Unavailable, error.to_string(), details);
        }
        (E::RowNotFound, _) => ErrorKind::NotFound,
        (E::ColumnNotFound(_) | E::ColumnDecode { .. } | E::Decode(_), _) => ErrorKind::Decode,
        _ => ErrorKind::Other,
    };
    Error::new(kind, error.to_string())
}
