//! Parameters and columns in MySQL's binary protocol.

use chrono::{NaiveDateTime, SubsecRound};
use sqlx::{
    Arguments as _, Decode, MySql, Type, TypeInfo as _, ValueRef as _,
    mysql::{MySqlArguments, MySqlValueRef},
};

use crate::{BoxError, Value};

/// The most digits that a `DECIMAL` has, and the most after its point.
pub(super) const PRECISION: usize = 65;
const SCALE: usize = 30;

/// Bound parameters. They are encoded only once the statement tells their order.
#[derive(Clone, Default)]
pub(crate) struct Arguments(pub(super) Vec<Value<'static>>);

impl Arguments {
    pub(crate) fn push(&mut self, value: Value<'_>) -> Result<(), BoxError> {
        self.0.push(match value {
            Value::Null => Value::Null,
            Value::Bool(value) => Value::Bool(value),
            Value::Integer(number) => Value::Integer(number),
            Value::Float(number) if number.is_finite() => Value::Float(number),
            Value::Float(_) => return Err("MySQL cannot store NaN or infinity".into()),
            Value::Text(text) | Value::Json(text) => Value::Text(text.into_owned().into()),
            Value::Bytes(bytes) => Value::Bytes(bytes.into_owned().into()),
            Value::Timestamp(time) => Value::Timestamp(time.trunc_subsecs(6)),
            Value::Date(date) => Value::Date(date),
            Value::Uuid(uuid) => Value::Text(uuid.to_string().into()),
            Value::Decimal(digits) if is_decimal(&digits) => {
                Value::Decimal(digits.into_owned().into())
            }
            Value::Decimal(_) => {
                let most = format!("at most {PRECISION} digits, {SCALE} of them after the point");
                return Err(format!("a decimal of MySQL has {most}").into());
            }
            Value::Array(_) => {
                return Err(
                    "MySQL has no arrays; wrap the list in `Json`, or use `u8` for bytes".into(),
                );
            }
        });
        Ok(())
    }
}

/// How many digits follow a decimal's point.
pub(super) fn scale(digits: &str) -> usize {
    digits.split_once('.').map_or(0, |(_, rest)| rest.len())
}

fn is_decimal(digits: &str) -> bool {
    let bare = digits
        .strip_prefix('-')
        .unwrap_or(digits)
        .replacen('.', "", 1);
    (1..=PRECISION).contains(&bare.len())
        && scale(digits) <= SCALE
        && bare.bytes().all(|byte| byte.is_ascii_digit())
}

/// Encodes one of the [`Arguments`], and returns no less than the bytes that it takes.
pub(super) fn bind(arguments: &mut MySqlArguments, value: &Value<'_>) -> Result<usize, BoxError> {
    const OVERHEAD: usize = 16;
    match value {
        Value::Null => arguments.add(None::<&str>),
        Value::Bool(value) => arguments.add(value),
        Value::Integer(number) => arguments.add(number),
        Value::Float(number) => arguments.add(number),
        Value::Timestamp(time) => arguments.add(time.naive_utc()),
        Value::Date(date) => arguments.add(date),
        Value::Text(text) | Value::Decimal(text) => {
            return arguments.add(&**text).map(|()| OVERHEAD + text.len());
        }
        Value::Bytes(bytes) => return arguments.add(&**bytes).map(|()| OVERHEAD + bytes.len()),
        Value::Json(_) | Value::Uuid(_) | Value::Array(_) => unreachable!("`push` keeps none"),
    }
    .map(|()| OVERHEAD)
}

pub(crate) fn read(value: MySqlValueRef<'_>) -> Result<Value<'_>, BoxError> {
    fn decode<'a, T: Decode<'a, MySql>>(value: MySqlValueRef<'a>) -> Result<T, BoxError> {
        T::decode(value)
    }
    if value.is_null() {
        return Ok(Value::Null);
    }
    let ty = value.type_info().into_owned();
    // By its name, text with a binary collation would pass for bytes.
    if <str as Type<MySql>>::compatible(&ty) {
        return Ok(Value::Text(decode::<&str>(value)?.into()));
    }
    if <i64 as Type<MySql>>::compatible(&ty) && ty.name() != "DECIMAL" {
        return Ok(Value::Integer(decode(value)?));
    }
    Ok(match ty.name() {
        "DOUBLE" | "FLOAT" => Value::Float(decode(value)?),
        "DECIMAL" => Value::Decimal(decode::<&str>(value)?.into()),
        "DATETIME" | "TIMESTAMP" => Value::Timestamp(decode::<NaiveDateTime>(value)?.and_utc()),
        "DATE" => Value::Date(decode(value)?),
        "JSON" => Value::Json(decode::<&str>(value)?.into()),
        name if name.ends_with("UNSIGNED") || matches!(name, "BOOLEAN" | "YEAR" | "BIT") => {
            let number: u64 = decode(value)?;
            let wide = |_| Value::Decimal(number.to_string().into());
            number.try_into().map_or_else(wide, Value::Integer)
        }
        name if name.ends_with("BLOB") || name.ends_with("BINARY") => {
            Value::Bytes(decode::<&[u8]>(value)?.into())
        }
        name => return Err(format!("{name} is not portable; select `CAST(… AS CHAR)`").into()),
    })
}
