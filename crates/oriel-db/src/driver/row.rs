//! A row as any driver returns it.

use sqlx::{Column as _, ColumnIndex, Row as _, postgres::PgRow, sqlite::SqliteRow};

use super::{postgres, sqlite};
use crate::{BoxError, Value};

pub(crate) enum RawRow {
    Sqlite(SqliteRow),
    Postgres(PgRow),
    #[cfg(feature = "mysql")]
    MySql(sqlx::mysql::MySqlRow),
}

impl RawRow {
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Sqlite(row) => row.len(),
            Self::Postgres(row) => row.len(),
            #[cfg(feature = "mysql")]
            Self::MySql(row) => row.len(),
        }
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::Sqlite(row) => row.columns().iter().map(|column| column.name()).collect(),
            Self::Postgres(row) => row.columns().iter().map(|column| column.name()).collect(),
            #[cfg(feature = "mysql")]
            Self::MySql(row) => row.columns().iter().map(|column| column.name()).collect(),
        }
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        let exact = match self {
            Self::Sqlite(row) => ColumnIndex::index(&name, row),
            Self::Postgres(row) => ColumnIndex::index(&name, row),
            #[cfg(feature = "mysql")]
            Self::MySql(row) => ColumnIndex::index(&name, row),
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
            #[cfg(feature = "mysql")]
            Self::MySql(row) => super::mysql::read(row.try_get_raw(position)?),
        }
    }
}
