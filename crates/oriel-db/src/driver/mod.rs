//! One interface over sqlx's drivers. A new database is a new module and a variant in each enum.

mod postgres;
mod sqlite;

use std::fmt;

use futures_util::{TryStreamExt, stream::BoxStream};
use sqlx::{
    Column as _, ColumnIndex, ConnectOptions as _, Connection as _, Either, Executor as _,
    PgConnection, Row as _, SqlStr, SqliteConnection,
    postgres::{PgArguments, PgConnectOptions, PgQueryResult, PgRow},
    sqlite::{SqliteArguments, SqliteQueryResult, SqliteRow},
};

use crate::{
    BoxError, Dialect, Error, ErrorKind, Result, Row, Settings, SqlType, Value, error::Details,
};

/// Where a database is. It displays without credentials.
pub(crate) enum Target {
    Sqlite(Box<sqlite::File>),
    Postgres(Box<PgConnectOptions>),
}

impl Target {
    pub(crate) fn parse(url: &str, settings: &Settings) -> Result<Self> {
        let (scheme, rest) = url.trim().split_once(':').unwrap_or_default();
        let target = match Dialect::from_name(scheme) {
            Some(Dialect::Sqlite) => sqlite::File::parse(rest, settings)
                .map(Box::new)
                .map(Self::Sqlite),
            Some(Dialect::Postgres) => postgres::parse(rest).map(Box::new).map(Self::Postgres),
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
            Self::Sqlite(file) => file.connect().await.map(Connection::Sqlite),
            Self::Postgres(options) => options.connect().await.map(Connection::Postgres),
        };
        connection.map_err(|cause| {
            let cause = translate(self.dialect(), &cause);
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
            Self::Postgres(options) => {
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
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

/// What a statement returned.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) rows: Vec<Row>,
    pub(crate) affected: u64,
}

impl Connection {
    fn dialect(&self) -> Dialect {
        match self {
            Self::Sqlite(_) => Dialect::Sqlite,
            Self::Postgres(_) => Dialect::Postgres,
        }
    }

    /// Runs one prepared statement, and keeps at most `keep` of its rows.
    ///
    /// It always runs to the end: only then does SQLite report that a commit failed.
    pub(crate) async fn query(
        &mut self,
        sql: SqlStr,
        arguments: Arguments,
        keep: usize,
    ) -> Result<Answer> {
        let dialect = self.dialect();
        let answer = match (self, arguments) {
            (Self::Sqlite(connection), Arguments::Sqlite(arguments)) => {
                let results = connection.fetch_many((sql, Some(arguments)));
                collect(
                    results,
                    keep,
                    SqliteQueryResult::rows_affected,
                    RawRow::Sqlite,
                )
                .await
            }
            (Self::Postgres(connection), Arguments::Postgres(arguments)) => {
                let results = connection.fetch_many((sql, Some(arguments)));
                collect(
                    results,
                    keep,
                    PgQueryResult::rows_affected,
                    RawRow::Postgres,
                )
                .await
            }
            _ => unreachable!("a query runs on the handle that made its arguments"),
        };
        answer.map_err(|cause| translate(dialect, &cause))
    }

    /// Runs any number of statements, unprepared.
    pub(crate) async fn script(&mut self, sql: SqlStr) -> Result<()> {
        let result = match self {
            Self::Sqlite(connection) => connection.execute(sql).await.map(drop),
            Self::Postgres(connection) => connection.execute(sql).await.map(drop),
        };
        result.map_err(|cause| translate(self.dialect(), &cause))
    }

    pub(crate) async fn ping(&mut self) -> Result<()> {
        match self {
            Self::Sqlite(_) => Ok(()),
            Self::Postgres(connection) => connection
                .ping()
                .await
                .map_err(|cause| translate(Dialect::Postgres, &cause)),
        }
    }

    pub(crate) async fn forget_statements(&mut self) -> Result<()> {
        let result = match self {
            Self::Sqlite(connection) => connection.clear_cached_statements().await,
            Self::Postgres(connection) => connection.clear_cached_statements().await,
        };
        result.map_err(|cause| translate(self.dialect(), &cause))
    }

    pub(crate) async fn close(self) {
        // A connection that cannot say goodbye is closed all the same.
        let _ = match self {
            Self::Sqlite(connection) => connection.close().await,
            Self::Postgres(connection) => connection.close().await,
        };
    }
}

async fn collect<Done, R>(
    mut results: BoxStream<'_, sqlx::Result<Either<Done, R>>>,
    keep: usize,
    affected: fn(&Done) -> u64,
    wrap: fn(R) -> RawRow,
) -> sqlx::Result<Answer> {
    let mut answer = Answer::default();
    while let Some(result) = results.try_next().await? {
        match result {
            Either::Left(done) => answer.affected += affected(&done),
            Either::Right(row) if answer.rows.len() < keep => answer.rows.push(Row(wrap(row))),
            Either::Right(_) => {}
        }
    }
    Ok(answer)
}

/// Bound parameters, already in the driver's form.
#[derive(Clone)]
pub(crate) enum Arguments {
    Sqlite(SqliteArguments),
    Postgres(PgArguments),
}

impl Arguments {
    pub(crate) fn new(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Sqlite => Self::Sqlite(SqliteArguments::default()),
            Dialect::Postgres => Self::Postgres(PgArguments::default()),
        }
    }

    pub(crate) fn push(&mut self, value: Value<'_>, ty: SqlType) -> Result<(), BoxError> {
        // As SQLite's text, other years would sort wrongly.
        if value.year().is_some_and(|year| !(1..=9999).contains(&year)) {
            return Err("the year must be from 1 to 9999".into());
        }
        match self {
            Self::Sqlite(arguments) => sqlite::bind(arguments, value),
            Self::Postgres(arguments) => postgres::bind(arguments, value, ty),
        }
    }
}

pub(crate) enum RawRow {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl RawRow {
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Sqlite(row) => row.len(),
            Self::Postgres(row) => row.len(),
        }
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::Sqlite(row) => row.columns().iter().map(|column| column.name()).collect(),
            Self::Postgres(row) => row.columns().iter().map(|column| column.name()).collect(),
        }
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        let exact = match self {
            Self::Sqlite(row) => ColumnIndex::index(&name, row),
            Self::Postgres(row) => ColumnIndex::index(&name, row),
        };
        // PostgreSQL folds unquoted names to lower case, and SQLite does not.
        exact.ok().or_else(|| {
            self.names()
                .iter()
                .position(|other| other.eq_ignore_ascii_case(name))
        })
    }

    pub(crate) fn value(&self, position: usize) -> Result<Value<'_>, BoxError> {
        match self {
            Self::Sqlite(row) => sqlite::read(row.try_get_raw(position)?),
            Self::Postgres(row) => postgres::read(row.try_get_raw(position)?),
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
