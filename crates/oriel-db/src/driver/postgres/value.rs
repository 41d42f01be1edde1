//! Parameters and columns in PostgreSQL's binary format.

use std::borrow::Cow;

use chrono::{DateTime, NaiveDate, SubsecRound, TimeDelta, Utc};
use sqlx::{
    Arguments as _, Encode, Postgres, Type, TypeInfo as _, ValueRef as _,
    encode::IsNull,
    postgres::{PgArgumentBuffer, PgArguments, PgHasArrayType, PgTypeInfo, PgTypeKind, PgValueRef},
};
use uuid::Uuid;

use super::{
    array,
    numeric::{self, Numeric},
};
use crate::{BoxError, SqlType, Value};

/// Bound parameters, and the type of each.
#[derive(Clone, Default)]
pub(crate) struct Arguments {
    pub(super) values: PgArguments,
    pub(super) types: Vec<SqlType>,
}

impl Arguments {
    /// `ty` is the type to give a null.
    pub(crate) fn push(&mut self, value: Value<'_>, ty: SqlType) -> Result<(), BoxError> {
        self.types.push(value.sql_type().unwrap_or(ty));
        bind(&mut self.values, value, ty)
    }
}

/// The one PostgreSQL type that values of each [`SqlType`] are sent as.
pub(super) fn type_name(ty: SqlType) -> Cow<'static, str> {
    Cow::Borrowed(match ty {
        SqlType::Bool => "bool",
        SqlType::Integer => "int8",
        SqlType::Float => "float8",
        SqlType::Text => "text",
        SqlType::Bytes => "bytea",
        SqlType::Timestamp => "timestamptz",
        SqlType::Date => "date",
        SqlType::Uuid => "uuid",
        SqlType::Json => "jsonb",
        SqlType::Decimal => "numeric",
        SqlType::Array(item) => return format!("{}[]", type_name(*item)).into(),
    })
}

/// The name has a schema before it where that is not on the search path.
pub(super) fn is_citext(name: &str) -> bool {
    name.rsplit('.').next() == Some("citext")
}

fn bind(arguments: &mut PgArguments, value: Value<'_>, ty: SqlType) -> Result<(), BoxError> {
    match value {
        Value::Bool(value) => arguments.add(value),
        Value::Integer(number) => arguments.add(number),
        Value::Float(number) => arguments.add(number),
        Value::Text(text) => arguments.add(&*text),
        Value::Bytes(bytes) => arguments.add(&*bytes),
        Value::Timestamp(time) => arguments.add(time.trunc_subsecs(6)),
        Value::Date(date) => arguments.add(date),
        Value::Uuid(uuid) => arguments.add(uuid),
        Value::Json(text) => arguments.add(Jsonb(&text)),
        Value::Decimal(digits) => arguments.add(Numeric(&digits)),
        Value::Array(items) => array::bind(arguments, Some(&items), ty),
        Value::Null => match ty {
            SqlType::Bool => arguments.add(None::<bool>),
            SqlType::Integer => arguments.add(None::<i64>),
            SqlType::Float => arguments.add(None::<f64>),
            SqlType::Text => arguments.add(None::<&str>),
            SqlType::Bytes => arguments.add(None::<&[u8]>),
            SqlType::Timestamp => arguments.add(None::<DateTime<Utc>>),
            SqlType::Date => arguments.add(None::<NaiveDate>),
            SqlType::Uuid => arguments.add(None::<Uuid>),
            SqlType::Json => arguments.add(None::<Jsonb<'_>>),
            SqlType::Decimal => arguments.add(None::<Numeric<'_>>),
            SqlType::Array(_) => array::bind(arguments, None, ty),
        },
    }
}

/// JSON that is already text.
pub(super) struct Jsonb<'a>(pub(super) &'a str);

const JSONB_VERSION: u8 = 1;

impl Type<Postgres> for Jsonb<'_> {
    fn type_info() -> PgTypeInfo {
        <serde_json::Value as Type<Postgres>>::type_info()
    }
}

impl PgHasArrayType for Jsonb<'_> {
    fn array_type_info() -> PgTypeInfo {
        serde_json::Value::array_type_info()
    }
}

impl Encode<'_, Postgres> for Jsonb<'_> {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxError> {
        buffer.push(JSONB_VERSION);
        buffer.extend_from_slice(self.0.as_bytes());
        Ok(IsNull::No)
    }
}

/// Reads the binary format, in which prepared statements answer.
pub(crate) fn read(value: PgValueRef<'_>) -> Result<Value<'_>, BoxError> {
    if value.is_null() {
        return Ok(Value::Null);
    }
    read_as(&value.type_info(), value.as_bytes()?)
}

pub(super) fn read_as<'a>(ty: &PgTypeInfo, bytes: &'a [u8]) -> Result<Value<'a>, BoxError> {
    Ok(match ty.name() {
        "TEXT" | "VARCHAR" | "CHAR" | "NAME" => Value::Text(str::from_utf8(bytes)?.into()),
        "INT8" => Value::Integer(i64::from_be_bytes(bytes.try_into()?)),
        "INT4" => Value::Integer(i32::from_be_bytes(bytes.try_into()?).into()),
        "INT2" => Value::Integer(i16::from_be_bytes(bytes.try_into()?).into()),
        "BOOL" => Value::Bool(bytes != [0]),
        "FLOAT8" => Value::Float(f64::from_be_bytes(bytes.try_into()?)),
        "FLOAT4" => Value::Float(f32::from_be_bytes(bytes.try_into()?).into()),
        "NUMERIC" => Value::Decimal(numeric::read(bytes)?.into()),
        "BYTEA" => Value::Bytes(bytes.into()),
        "TIMESTAMPTZ" | "TIMESTAMP" => {
            let microseconds = i64::from_be_bytes(bytes.try_into()?);
            Value::Timestamp(after_2000(TimeDelta::microseconds(microseconds))?)
        }
        "DATE" => {
            let days = i32::from_be_bytes(bytes.try_into()?);
            Value::Date(after_2000(TimeDelta::days(days.into()))?.date_naive())
        }
        "UUID" => Value::Uuid(Uuid::from_slice(bytes)?),
        "JSON" => Value::Json(str::from_utf8(bytes)?.into()),
        "JSONB" => {
            let text = bytes
                .strip_prefix(&[JSONB_VERSION])
                .ok_or("unknown version of JSONB")?;
            Value::Json(str::from_utf8(text)?.into())
        }
        name if is_citext(name) => Value::Text(str::from_utf8(bytes)?.into()),
        name => match ty.kind() {
            PgTypeKind::Enum(_) => Value::Text(str::from_utf8(bytes)?.into()),
            PgTypeKind::Array(item) => Value::Array(array::read(item, bytes)?),
            PgTypeKind::Domain(base) => return read_as(base, bytes),
            _ => return Err(format!("{name} is not portable; select `CAST(… AS TEXT)`").into()),
        },
    })
}

/// sqlx's own decoding panics on `infinity`.
fn after_2000(offset: TimeDelta) -> Result<DateTime<Utc>, BoxError> {
    const EPOCH: DateTime<Utc> = DateTime::from_timestamp(946_684_800, 0).unwrap();
    Ok(EPOCH
        .checked_add_signed(offset)
        .ok_or("time out of range")?)
}
