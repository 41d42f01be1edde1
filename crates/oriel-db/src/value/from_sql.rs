use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use serde::de::DeserializeOwned;
use uuid::Uuid;

use super::{
    decimal::approximate,
    time::{parse_date, parse_timestamp},
};
use crate::{BoxError, Json, Value};

/// A type that can be read from a column, on every database.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from an SQL column",
    note = "implement `FromSql` for it, or wrap a serde type in `Json`"
)]
pub trait FromSql: Sized {
    /// Converts the column's value.
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError>;
}

/// Names the type found but not the value, which may be private.
#[cold]
pub(super) fn mismatch(value: &Value<'_>, expected: &str) -> BoxError {
    let found = match value {
        Value::Null => "NULL; read it into an `Option`",
        Value::Bool(_) => "a boolean",
        Value::Integer(_) => "an integer",
        Value::Float(_) => "a float",
        Value::Text(_) => "text",
        Value::Bytes(_) => "bytes",
        Value::Timestamp(_) => "a timestamp",
        Value::Date(_) => "a date",
        Value::Uuid(_) => "a UUID",
        Value::Json(_) => "JSON",
        Value::Decimal(_) => "a decimal",
        Value::Array(_) => "an array",
    };
    format!("expected {expected}, found {found}").into()
}

macro_rules! convert {
    ($ty:ty, $expected:literal, $($pattern:pat => $convert:expr),+ $(,)?) => {
        impl FromSql for $ty {
            #[inline]
            fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
                match value {
                    $($pattern => Ok($convert),)+
                    Value::Decimal(digits) => Self::from_sql(approximate(&digits)?),
                    other => Err(mismatch(&other, $expected)),
                }
            }
        }
    };
}

macro_rules! narrow {
    ($($ty:ty),+) => {$(
        convert!($ty, "an integer", Value::Integer(number) => {
            Self::try_from(number)
                .map_err(|_| format!("{number} does not fit in `{}`", stringify!($ty)))?
        });
    )+};
}

narrow!(i8, i16, i32, isize, u8, u16, u32, u64, usize);
convert!(i64, "an integer", Value::Integer(number) => number);
convert!(bool, "a boolean",
    Value::Bool(value) => value,
    Value::Integer(number) => number != 0,
);
convert!(f64, "a number",
    Value::Float(number) => number,
    Value::Integer(number) => number as f64,
);
convert!(String, "text",
    Value::Text(text) | Value::Json(text) => text.into_owned(),
    Value::Uuid(uuid) => uuid.to_string(),
    Value::Date(date) => date.to_string(),
);
convert!(Vec<u8>, "bytes",
    Value::Bytes(bytes) => bytes.into_owned(),
    Value::Text(text) => text.into_owned().into_bytes(),
);
convert!(DateTime<Utc>, "a timestamp",
    Value::Timestamp(time) => time,
    Value::Text(text) => parse_timestamp(&text).ok_or("expected `YYYY-MM-DD HH:MM:SS`")?,
    Value::Integer(seconds) => Self::from_timestamp(seconds, 0).ok_or("time out of range")?,
);
convert!(NaiveDate, "a date",
    Value::Date(date) => date,
    Value::Text(text) => parse_date(&text).ok_or("expected `YYYY-MM-DD`")?,
);
convert!(Uuid, "a UUID",
    Value::Uuid(uuid) => uuid,
    Value::Text(text) => text.parse()?,
    Value::Bytes(bytes) => Self::from_slice(&bytes)?,
);

impl FromSql for f32 {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        f64::from_sql(value).map(|number| number as f32)
    }
}

impl FromSql for NaiveDateTime {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        DateTime::<Utc>::from_sql(value).map(|time| time.naive_utc())
    }
}

impl<T: DeserializeOwned> FromSql for Json<T> {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        Ok(Self(match value {
            Value::Json(text) | Value::Text(text) => serde_json::from_str(&text)?,
            // SQLite turns a document that is a bare number into that number.
            Value::Integer(number) => serde_json::from_value(number.into())?,
            Value::Float(number) => serde_json::from_value(number.into())?,
            Value::Decimal(digits) => return Self::from_sql(approximate(&digits)?),
            other => return Err(mismatch(&other, "JSON")),
        }))
    }
}

impl FromSql for serde_json::Value {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        Json::from_sql(value).map(|json| json.0)
    }
}

impl<T: FromSql> FromSql for Option<T> {
    #[inline]
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        match value {
            Value::Null => Ok(None),
            value => T::from_sql(value).map(Some),
        }
    }
}
