//! The looser shapes that a mail may have as plain data.

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::Mailbox;

/// Something that a string alone can stand for.
pub(crate) trait Named: DeserializeOwned {
    fn named(name: String) -> Self;
}

fn items(value: Value) -> Vec<Value> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items,
        item => vec![item],
    }
}

/// Text, or a whole number, as an unquoted subject such as 1984 is.
pub(crate) fn text<'de, D: Deserializer<'de>>(data: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(data)? {
        Value::Number(number) if !number.is_f64() => Ok(Some(number.to_string())),
        other => Option::deserialize(other).map_err(Error::custom),
    }
}

/// One or a list, each a string or a table.
pub(crate) fn names_or_tables<'de, D: Deserializer<'de>, T: Named>(
    data: D,
) -> Result<Vec<T>, D::Error> {
    let read = |item| match item {
        Value::String(name) => Ok(T::named(name)),
        table => T::deserialize(table).map_err(Error::custom),
    };
    items(Value::deserialize(data)?)
        .into_iter()
        .map(read)
        .collect()
}

/// A list of mailboxes, or one string with commas between them.
pub(crate) fn mailboxes<'de, D: Deserializer<'de>>(data: D) -> Result<Vec<Mailbox>, D::Error> {
    match Value::deserialize(data)? {
        Value::String(list) => Ok(Mailbox::split(&list)),
        other => Vec::deserialize(Value::Array(items(other))).map_err(Error::custom),
    }
}

/// A table of names and values, or a list of pairs.
pub(crate) fn headers<'de, D: Deserializer<'de>>(
    data: D,
) -> Result<Vec<(String, String)>, D::Error> {
    let pairs: Vec<(String, Value)> = match Value::deserialize(data)? {
        Value::Object(table) => table.into_iter().collect(),
        other => Vec::deserialize(Value::Array(items(other))).map_err(Error::custom)?,
    };
    let as_text = |(name, value)| match value {
        Value::String(text) => Ok((name, text)),
        Value::Number(_) | Value::Bool(_) => Ok((name, value.to_string())),
        _ => Err(Error::custom(format!("the header `{name}` must be text"))),
    };
    pairs.into_iter().map(as_text).collect()
}

/// Bytes, as Base64 text.
pub(crate) mod base64 {
    use ::base64::prelude::{BASE64_STANDARD, Engine};
    use oriel_view::Bytes;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(crate) fn serialize<S: Serializer>(
        bytes: &Option<Bytes>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        let text = bytes.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes));
        text.serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        data: D,
    ) -> Result<Option<Bytes>, D::Error> {
        let decode = |text: String| {
            let text: String = text.split_ascii_whitespace().collect();
            (BASE64_STANDARD.decode(text).map(Bytes::from))
                .map_err(|cause| Error::custom(format!("an attachment's `base64`: {cause}")))
        };
        Option::deserialize(data)?.map(decode).transpose()
    }
}
