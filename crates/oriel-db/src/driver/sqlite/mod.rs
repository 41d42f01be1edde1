//! SQLite: its file, its values and its errors.

mod gathered;
mod session;

use std::time::Duration;

use sqlx::{
    Arguments as _, ConnectOptions as _, Decode, Sqlite, TypeInfo as _, ValueRef as _,
    error::DatabaseError,
    sqlite::{
        SqliteArguments, SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous, SqliteValueRef,
    },
};
use tempfile::TempDir;

pub(crate) use session::Session;

use crate::{
    BoxError, Error, ErrorKind, Settings, Value,
    error::Details,
    value::{decimal, time::format_timestamp},
};

/// SQLite counts its timeout in milliseconds, in an `int`.
const LONGEST_WAIT: Duration = Duration::from_millis(i32::MAX as u64);

pub(crate) struct File {
    pub(crate) options: SqliteConnectOptions,
    _temporary: Option<TempDir>,
}

impl File {
    /// Takes what follows `sqlite:` in a URL.
    pub(super) fn parse(location: &str, settings: &Settings) -> Result<Self, BoxError> {
        let location = location.strip_prefix("//").unwrap_or(location);
        let (path, parameters) = location.split_once('?').unwrap_or((location, ""));
        let has = |parameter| parameters.split('&').any(|given| given == parameter);
        let (options, temporary) = if path == ":memory:" || has("mode=memory") {
            // A database really in memory goes with its last connection, and has no WAL.
            let folder = TempDir::with_prefix("oriel-db-")?;
            let options = SqliteConnectOptions::new().filename(folder.path().join("memory.db"));
            (options, Some(folder))
        } else if path.is_empty() {
            return Err("give a path, as in `sqlite:app.db`, or `sqlite::memory:`".into());
        } else {
            (format!("sqlite://{location}").parse()?, None)
        };
        let mut options = options
            .foreign_keys(true)
            .collation("decimal", decimal::collate)
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(settings.busy_timeout.min(LONGEST_WAIT))
            // Enough that a page of rows crosses from SQLite's thread in one go.
            .row_buffer_size(256);
        if !has("mode=ro") {
            options = options
                .journal_mode(SqliteJournalMode::Wal)
                .create_if_missing(!has("mode=rw"));
        }
        Ok(Self {
            options,
            _temporary: temporary,
        })
    }

    pub(super) async fn connect(&self) -> sqlx::Result<Session> {
        if let Some(folder) = self.options.get_filename().parent() {
            tokio::fs::create_dir_all(folder).await?;
        }
        loop {
            match self.options.connect().await {
                // Two connections that switch a new file to WAL at once do not wait for each other.
                Err(sqlx::Error::Database(error)) if is_busy(&*error) => {
                    tokio::time::sleep(Duration::from_millis(10)).await;
                }
                result => return Session::new(result?).await,
            }
        }
    }
}

pub(super) fn bind(arguments: &mut SqliteArguments, value: Value<'_>) -> Result<(), BoxError> {
    match value {
        Value::Null => arguments.add(None::<i64>),
        Value::Bool(value) => arguments.add(value),
        Value::Integer(number) => arguments.add(number),
        Value::Float(number) if number.is_nan() => Err("SQLite cannot store NaN".into()),
        Value::Float(number) => arguments.add(number),
        Value::Text(text) | Value::Json(text) | Value::Decimal(text) => {
            arguments.add(text.into_owned())
        }
        Value::Bytes(bytes) => arguments.add(bytes.into_owned()),
        Value::Timestamp(time) => arguments.add(format_timestamp(time)),
        Value::Date(date) => arguments.add(date.to_string()),
        Value::Uuid(uuid) => arguments.add(uuid.to_string()),
        Value::Array(_) => {
            Err("SQLite has no arrays; wrap the list in `Json`, or use `u8` for bytes".into())
        }
    }
}

pub(super) fn read(value: SqliteValueRef<'_>) -> Result<Value<'_>, BoxError> {
    if value.is_null() {
        return Ok(Value::Null);
    }
    let ty = value.type_info().into_owned();
    Ok(match ty.name() {
        "INTEGER" => Value::Integer(Decode::<Sqlite>::decode(value)?),
        "REAL" => Value::Float(Decode::<Sqlite>::decode(value)?),
        "TEXT" => Value::Text(<&str as Decode<Sqlite>>::decode(value)?.into()),
        _ => Value::Bytes(<&[u8] as Decode<Sqlite>>::decode(value)?.into()),
    })
}

fn primary_code(error: &dyn DatabaseError) -> Option<u32> {
    error.code()?.parse::<u32>().ok().map(|code| code & 0xff)
}

fn is_busy(error: &dyn DatabaseError) -> bool {
    const BUSY: u32 = 5;
    primary_code(error) == Some(BUSY)
}

pub(super) fn translate(error: &dyn DatabaseError) -> Error {
    const TOO_BIG: u32 = 18;
    const CONSTRAINT: u32 = 19;
    const MISMATCH: u32 = 20;
    const STRICT_TYPE: &str = "3091";
    let message = error.message();
    let mut details = Details {
        code: error.code().map(Into::into),
        ..Details::default()
    };
    // The message is the only place where SQLite names the constraint or its columns.
    let (what, subject) = message.split_once(" constraint failed").unwrap_or_default();
    let subject = subject.trim_start_matches(": ");
    let kind = match (primary_code(error), what) {
        (Some(CONSTRAINT), "UNIQUE") => ErrorKind::UniqueViolation,
        (Some(CONSTRAINT), "NOT NULL") => ErrorKind::NotNullViolation,
        (Some(CONSTRAINT), "CHECK") => ErrorKind::CheckViolation,
        (Some(CONSTRAINT), "FOREIGN KEY") => ErrorKind::ForeignKeyViolation,
        (Some(TOO_BIG | MISMATCH), _) => ErrorKind::InvalidValue,
        _ if details.code.as_deref() == Some(STRICT_TYPE) => ErrorKind::InvalidValue,
        _ if is_busy(error) => ErrorKind::Unavailable,
        _ => ErrorKind::Other,
    };
    match (kind, subject.strip_prefix("index ")) {
        (ErrorKind::CheckViolation, _) => details.constraint = Some(subject.into()),
        (ErrorKind::UniqueViolation, Some(index)) => {
            details.constraint = Some(index.trim_matches('\'').into());
        }
        (ErrorKind::UniqueViolation | ErrorKind::NotNullViolation, _) => {
            let columns = subject.split(", ").filter_map(|name| name.split_once('.'));
            details.columns = columns.map(|(_table, column)| column.into()).collect();
        }
        _ => {}
    }
    Error::with_details(kind, message.into(), details)
}
