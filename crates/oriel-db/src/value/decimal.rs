//! Exact numbers.

use std::{cmp::Ordering, fmt};

use rust_decimal::Decimal;

use super::from_sql::mismatch;
use crate::{BoxError, FromSql, SqlType, ToSql, Value};

impl ToSql for Decimal {
    const TYPE: SqlType = SqlType::Decimal;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        // PostgreSQL has no negative zero.
        let number = if self.is_zero() { self.abs() } else { *self };
        Ok(Value::Decimal(number.to_string().into()))
    }
}

impl FromSql for Decimal {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        let number = match value {
            Value::Decimal(text) | Value::Text(text) => parse(&text),
            Value::Integer(number) => Some(number.into()),
            // A float keeps 15 digits of the decimal that it was made from. The rest is noise.
            Value::Float(number) => (format!("{number:.14e}").parse::<f64>().ok())
                .and_then(|rounded| parse(&rounded.to_string())),
            other => return Err(mismatch(&other, "a decimal")),
        };
        Ok(number.ok_or(Misfit)?)
    }
}

/// A value that no `Decimal` equals.
#[derive(Debug)]
pub(crate) struct Misfit;

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected a decimal, such as 19.90, of at most 28 digits")
    }
}

impl std::error::Error for Misfit {}

/// Unlike `Decimal::from_str`, it drops no digit but a trailing zero.
fn parse(text: &str) -> Option<Decimal> {
    let text = text.trim();
    if text.contains(['e', 'E']) {
        return Decimal::from_scientific(text).ok();
    }
    Decimal::from_str_exact(text).ok().or_else(|| {
        let (whole, fraction) = text.split_once('.')?;
        let short = format!("{whole}.{}", fraction.trim_end_matches('0'));
        Decimal::from_str_exact(short.trim_end_matches('.')).ok()
    })
}

/// A decimal as SQLite would give it: an integer if it is one, else a float.
pub(crate) fn approximate(digits: &str) -> Result<Value<'static>, BoxError> {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    match whole.parse() {
        Ok(whole) if fraction.bytes().all(|digit| digit == b'0') => Ok(Value::Integer(whole)),
        _ => Ok(Value::Float(digits.parse()?)),
    }
}

/// SQLite's collation `decimal`: numbers by value, then any other text.
pub(crate) fn collate(a: &str, b: &str) -> Ordering {
    parse(a).ok_or(a).cmp(&parse(b).ok_or(b))
}
