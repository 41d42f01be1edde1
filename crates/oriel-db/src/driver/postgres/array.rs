//! Arrays of one dimension.

use chrono::SubsecRound;
use sqlx::{
    Arguments as _,
    postgres::{PgArguments, PgTypeInfo},
};

use super::{
    numeric::Numeric,
    value::{Jsonb, read_as},
};
use crate::{BoxError, SqlType, Value};

/// Binds an array of the type `ty`, or a null of that type.
pub(super) fn bind(
    arguments: &mut PgArguments,
    items: Option<&[Value<'_>]>,
    ty: SqlType,
) -> Result<(), BoxError> {
    macro_rules! add {
        ($pattern:pat => $convert:expr) => {{
            let converted = items.map(|items| {
                let converted = items.iter().map(|item| match item {
                    Value::Null => Ok(None),
                    $pattern => Ok(Some($convert)),
                    _ => Err("an item is not of the array's type"),
                });
                converted.collect::<Result<Vec<_>, _>>()
            });
            arguments.add(converted.transpose()?)
        }};
    }
    let SqlType::Array(item) = ty else {
        return Err("the `ToSql::TYPE` of an array must be `SqlType::Array`".into());
    };
    match item {
        SqlType::Bool => add!(Value::Bool(value) => *value),
        SqlType::Integer => add!(Value::Integer(number) => *number),
        SqlType::Float => add!(Value::Float(number) => *number),
        SqlType::Text => add!(Value::Text(text) => &**text),
        SqlType::Bytes => add!(Value::Bytes(bytes) => &**bytes),
        SqlType::Timestamp => add!(Value::Timestamp(time) => time.trunc_subsecs(6)),
        SqlType::Date => add!(Value::Date(date) => *date),
        SqlType::Uuid => add!(Value::Uuid(uuid) => *uuid),
        SqlType::Json => add!(Value::Json(text) => Jsonb(text)),
        SqlType::Decimal => add!(Value::Decimal(digits) => Numeric(digits)),
        SqlType::Array(_) => Err(NESTED.into()),
    }
}

const NESTED: &str = "an array may have only one dimension";

/// The bytes are the number of dimensions, flags, the items' type, each dimension's length and
/// first index, and then each item after its length.
pub(super) fn read<'a>(item: &PgTypeInfo, mut bytes: &'a [u8]) -> Result<Vec<Value<'a>>, BoxError> {
    let dimensions = word(&mut bytes)?;
    match dimensions {
        0 => return Ok(Vec::new()),
        1 => take(&mut bytes, 16)?,
        _ => return Err(format!("{NESTED}; select `to_jsonb(…)`, and read it as `Json`").into()),
    };
    let mut items = Vec::new();
    while !bytes.is_empty() {
        items.push(match usize::try_from(word(&mut bytes)?) {
            Ok(length) => read_as(item, take(&mut bytes, length)?)?,
            Err(_) => Value::Null,
        });
    }
    Ok(items)
}

fn word(bytes: &mut &[u8]) -> Result<i32, BoxError> {
    Ok(i32::from_be_bytes(take(bytes, 4)?.try_into()?))
}

fn take<'a>(bytes: &mut &'a [u8], length: usize) -> Result<&'a [u8], BoxError> {
    Ok(bytes.split_off(..length).ok_or("malformed array")?)
}
