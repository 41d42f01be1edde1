//! Lists as PostgreSQL's arrays.

use std::borrow::Cow;

use chrono::{DateTime, NaiveDate, NaiveDateTime, TimeZone};
use rust_decimal::Decimal;
use uuid::Uuid;

use super::from_sql::mismatch;
use crate::{BoxError, FromSql, Json, SqlType, ToSql, Value};

/// A type whose `Vec` or slice is a PostgreSQL array. `u8` is not one, since those are bytes.
///
/// Implement it, with no methods, for a [`ToSql`] or [`FromSql`] type of your own.
pub trait ArrayItem {}

macro_rules! items {
    ($($ty:ty),+) => {$(impl ArrayItem for $ty {})+};
}

items!(
    bool, i8, i16, i32, i64, isize, u16, u32, u64, usize, f32, f64, Decimal
);
items!(str, String, Cow<'_, str>, [u8], Vec<u8>);
items!(NaiveDate, NaiveDateTime, Uuid, serde_json::Value);

impl<Tz: TimeZone> ArrayItem for DateTime<Tz> {}
impl<T> ArrayItem for Json<T> {}
impl<T: ArrayItem> ArrayItem for Option<T> {}
impl<T: ArrayItem + ?Sized> ArrayItem for &T {}

impl<T: ArrayItem + ToSql> ToSql for [T] {
    const TYPE: SqlType = SqlType::Array(&T::TYPE);

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        let items: Result<_, _> = self.iter().map(T::to_sql).collect();
        items.map(Value::Array)
    }
}

impl<T: ArrayItem + ToSql> ToSql for Vec<T> {
    const TYPE: SqlType = <[T]>::TYPE;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        self.as_slice().to_sql()
    }
}

impl<T: ArrayItem + FromSql> FromSql for Vec<T> {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        let Value::Array(items) = value else {
            return Err(mismatch(&value, "an array"));
        };
        let read = |(item, number)| {
            T::from_sql(item).map_err(|cause| format!("item {number}: {cause}").into())
        };
        items.into_iter().zip(1_usize..).map(read).collect()
    }
}
