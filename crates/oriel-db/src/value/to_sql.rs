use std::{borrow::Cow, sync::Arc};

use chrono::{DateTime, NaiveDate, NaiveDateTime, TimeZone};
use serde::Serialize;
use uuid::Uuid;

use crate::{BoxError, Json, SqlType, Value};

/// A type that can be bound to a parameter, on every database.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be bound to an SQL parameter",
    note = "implement `ToSql` for it, or wrap a serde type in `Json`"
)]
pub trait ToSql {
    /// The type of the values that [`to_sql`](Self::to_sql) returns.
    const TYPE: SqlType;

    /// Converts to a value of that type, or to null.
    fn to_sql(&self) -> Result<Value<'_>, BoxError>;
}

macro_rules! convert {
    ($($($ty:ty),+ => $variant:ident, |$value:ident| $convert:expr;)+) => {$($(
        impl ToSql for $ty {
            const TYPE: SqlType = SqlType::$variant;

            fn to_sql(&self) -> Result<Value<'_>, BoxError> {
                let $value = self;
                Ok(Value::$variant($convert))
            }
        }
    )+)+};
}

convert! {
    bool => Bool, |value| *value;
    i64 => Integer, |value| *value;
    i8, i16, i32, u8, u16, u32 => Integer, |value| i64::from(*value);
    u64, usize, isize => Integer, |value| i64::try_from(*value)?;
    f64 => Float, |value| *value;
    f32 => Float, |value| f64::from(*value);
    str, String, Cow<'_, str> => Text, |value| Cow::Borrowed(value);
    [u8], Vec<u8> => Bytes, |value| Cow::Borrowed(value);
    NaiveDateTime => Timestamp, |value| value.and_utc();
    NaiveDate => Date, |value| *value;
    Uuid => Uuid, |value| *value;
    serde_json::Value => Json, |value| value.to_string().into();
}

impl<const N: usize> ToSql for [u8; N] {
    const TYPE: SqlType = SqlType::Bytes;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        self.as_slice().to_sql()
    }
}

impl<Tz: TimeZone> ToSql for DateTime<Tz> {
    const TYPE: SqlType = SqlType::Timestamp;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        Ok(Value::Timestamp(self.to_utc()))
    }
}

impl<T: Serialize> ToSql for Json<T> {
    const TYPE: SqlType = SqlType::Json;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        Ok(Value::Json(serde_json::to_string(&self.0)?.into()))
    }
}

impl<T: ToSql> ToSql for Option<T> {
    const TYPE: SqlType = T::TYPE;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        self.as_ref().map_or(Ok(Value::Null), T::to_sql)
    }
}

macro_rules! pointer {
    ($($ty:ty),+) => {$(
        impl<T: ToSql + ?Sized> ToSql for $ty {
            const TYPE: SqlType = T::TYPE;

            fn to_sql(&self) -> Result<Value<'_>, BoxError> {
                T::to_sql(self)
            }
        }
    )+};
}

pointer!(&T, Box<T>, Arc<T>);
