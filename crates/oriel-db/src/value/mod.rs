//! Values as they pass between Rust and either database.

mod array;
pub(crate) mod decimal;
mod from_sql;
pub(crate) mod time;
mod to_sql;

use std::borrow::Cow;

use chrono::{DateTime, Datelike, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

pub use array::ArrayItem;
pub use from_sql::FromSql;
pub use to_sql::ToSql;

/// One parameter or column, for implementations of [`ToSql`] and [`FromSql`].
///
/// SQLite stores only integers, floats, text and bytes, so that is all it returns. To read a
/// type of your own, go through a built-in one, such as `String::from_sql`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `NULL`.
    Null,
    /// `BOOLEAN`.
    Bool(bool),
    /// An integer of any width.
    Integer(i64),
    /// A floating-point number of any width.
    Float(f64),
    /// `TEXT`.
    Text(Cow<'a, str>),
    /// `BYTEA` or `BLOB`.
    Bytes(Cow<'a, [u8]>),
    /// `TIMESTAMPTZ`, stored to the microsecond.
    Timestamp(DateTime<Utc>),
    /// `DATE`.
    Date(NaiveDate),
    /// `UUID`.
    Uuid(Uuid),
    /// `JSONB`, as its text.
    Json(Cow<'a, str>),
    /// `NUMERIC`, as its digits: `-19.90`. A [`FromSql`] type that refuses it is then offered the
    /// nearest integer or float.
    Decimal(Cow<'a, str>),
    /// A PostgreSQL array of one dimension.
    Array(Vec<Value<'a>>),
}

impl Value<'_> {
    pub(crate) fn sql_type(&self) -> Option<SqlType> {
        Some(match self {
            Self::Null | Self::Array(_) => return None,
            Self::Bool(_) => SqlType::Bool,
            Self::Integer(_) => SqlType::Integer,
            Self::Float(_) => SqlType::Float,
            Self::Text(_) => SqlType::Text,
            Self::Bytes(_) => SqlType::Bytes,
            Self::Timestamp(_) => SqlType::Timestamp,
            Self::Date(_) => SqlType::Date,
            Self::Uuid(_) => SqlType::Uuid,
            Self::Json(_) => SqlType::Json,
            Self::Decimal(_) => SqlType::Decimal,
        })
    }

    pub(crate) fn year(&self) -> Option<i32> {
        match self {
            Self::Timestamp(time) => Some(time.year()),
            Self::Date(date) => Some(date.year()),
            _ => None,
        }
    }
}

/// The type of a [`Value`]. PostgreSQL needs it even for a null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SqlType {
    /// [`Value::Bool`].
    Bool,
    /// [`Value::Integer`].
    Integer,
    /// [`Value::Float`].
    Float,
    /// [`Value::Text`].
    Text,
    /// [`Value::Bytes`].
    Bytes,
    /// [`Value::Timestamp`].
    Timestamp,
    /// [`Value::Date`].
    Date,
    /// [`Value::Uuid`].
    Uuid,
    /// [`Value::Json`].
    Json,
    /// [`Value::Decimal`].
    Decimal,
    /// [`Value::Array`], with items of this type.
    Array(&'static SqlType),
}

/// Stores any serde type in a JSON column. It serialises as the value inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Json<T>(pub T);

impl<T> std::ops::Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
