//! One interface over sqlx's drivers. A new database is a module with a
//! [`Session`](session::Session), a variant in each enum, and an [`Engine`](crate::engine::Engine).

#[cfg(feature = "mysql")]
mod mysql;
mod postgres;
mod row;
mod session;
mod sqlite;

use std::fmt;

use futures_util::{TryStreamExt, stream::BoxStream};
use sqlx::{Either, SqlStr, sqlite::SqliteArguments};

#[cfg(feature = "mysql")]
pub(crate) use mysql::Server as MySqlServer;
pub(crate) use postgres::Server;
pub(crate) use row::RawRow;
pub(crate) use session::{Backend, Connection};
pub(crate) use sqlite::File as SqliteFile;

use crate::{
    BoxError, Dialect, Error, ErrorKind, Result, Row, Settings, SqlType, Value, error::Details,
    rows::Sink, sql::Outline,
};

#[cfg(not(feature = "mysql"))]
const NO_MYSQL: &str = "this program was built without MySQL; in Cargo.toml, add \"mysql\" to the \
                        features of `oriel`";

/// Where a database is. It displays without credentials.
pub(crate) enum Target {
    Sqlite(Box<sqlite::File>),
    Postgres(Box<Server>),
    #[cfg(feature = "mysql")]
    MySql(Box<mysql::Server>),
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
            #[cfg(feature = "mysql")]
            Some(Dialect::MySql) => mysql::Server::parse(rest, settings)
                .map(Box::new)
                .map(Self::MySql),
            #[cfg(not(feature = "mysql"))]
            Some(Dialect::MySql) => Err(NO_MYSQL.into()),
            None => Err("it must start with `sqlite:`, `postgres://` or `mysql://`".into()),
        };
        target.map_err(|cause| {
            Error::new(ErrorKind::Config, format!("invalid database URL: {cause}"))
        })
    }

    pub(crate) fn dialect(&self) -> Dialect {
        match self {
            Self::Sqlite(_) => Dialect::Sqlite,
            Self::Postgres(_) => Dialect::Postgres,
            #[cfg(feature = "mysql")]
            Self::MySql(_) => Dialect::MySql,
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
            #[cfg(feature = "mysql")]
            Self::MySql(server) => server.connect().await.map(Connection::MySql),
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
            Self::Postgres(server) => server.fmt(f),
            #[cfg(feature = "mysql")]
            Self::MySql(server) => server.fmt(f),
        }
    }
}

/// A server's URL, from what follows its scheme.
fn server_url(dialect: Dialect, location: &str) -> Result<String, BoxError> {
    let location = (location.strip_prefix("//"))
        .ok_or_else(|| format!("it must start with `{dialect}://`"))?;
    // Such a password would be taken for a port or a database's name, and shown in errors.
    if let Some((authority, rest)) = location.split_once(['/', '?', '#'])
        && authority.contains(':')
        && rest.contains('@')
    {
        return Err(
            "percent-encode any `/`, `?`, `#` or `@` in the password and parameters".into(),
        );
    }
    Ok(format!("{dialect}://{location}"))
}

/// What a statement returned.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) rows: Vec<Row>,
    pub(crate) affected: u64,
    /// The key of the row that it inserted, from a database without `RETURNING`.
    pub(crate) generated_key: Option<u64>,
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
    /// A duplicate is no error, on a database whose SQL cannot say so.
    #[cfg_attr(not(feature = "mysql"), allow(dead_code))]
    pub(crate) passes_over_duplicate: bool,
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

/// Bound parameters, already in the driver's form.
#[derive(Clone)]
pub(crate) enum Arguments {
    Sqlite(SqliteArguments),
    Postgres(postgres::Arguments),
    #[cfg(feature = "mysql")]
    MySql(mysql::Arguments),
}

impl Arguments {
    pub(crate) fn new(target: &Target) -> Self {
        match target {
            Target::Sqlite(_) => Self::Sqlite(SqliteArguments::default()),
            Target::Postgres(_) => Self::Postgres(postgres::Arguments::default()),
            #[cfg(feature = "mysql")]
            Target::MySql(_) => Self::MySql(mysql::Arguments::default()),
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
            #[cfg(feature = "mysql")]
            Self::MySql(arguments) => arguments.push(value),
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
        #[cfg(feature = "mysql")]
        (E::Database(error), Dialect::MySql) => return mysql::translate(error.downcast_ref()),
        (E::Io(_) | E::Tls(_) | E::WorkerCrashed, _)
        | (E::Protocol(_), Dialect::Postgres | Dialect::MySql) => {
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
