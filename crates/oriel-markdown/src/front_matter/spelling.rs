//! Numbers as they are written: release 3.10 is not release 3.1.

use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use toml::de::{DeTable, DeValue};

type Table = Map<String, Value>;

/// Both readings of a text must have the same.
pub(super) fn yaml_options() -> serde_saphyr::Options {
    serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
    }
}

/// The numbers of `values`, which were read from `text`, each in its place.
pub(super) fn in_yaml(text: &str, values: &Table) -> Table {
    if !values.values().any(may_differ) {
        return Table::new();
    }
    let shape = Value::Object(values.clone());
    let read =
        serde_saphyr::with_deserializer_from_str_with_options(text, yaml_options(), |yaml| {
            Shape(&shape).deserialize(yaml)
        });
    match read {
        Ok(Value::Object(spelt)) => spelt,
        _ => Table::new(),
    }
}

pub(super) fn in_toml(text: &str, values: &Table) -> Table {
    fn table(table: &DeTable<'_>) -> Table {
        table
            .iter()
            .map(|(key, item)| (key.get_ref().to_string(), value(item.get_ref())))
            .collect()
    }
    fn value(item: &DeValue<'_>) -> Value {
        match item {
            DeValue::Float(number) => number.as_str().into(),
            DeValue::Array(items) => items.iter().map(|item| value(item.get_ref())).collect(),
            DeValue::Table(inner) => table(inner).into(),
            _ => Value::Null,
        }
    }
    let parsed = values
        .values()
        .any(may_differ)
        .then(|| DeTable::parse(text).ok())
        .flatten();
    parsed
        .map(|parsed| table(parsed.get_ref()))
        .unwrap_or_default()
}

/// A whole number on its own is a weight or the like, which is not worth a second reading.
fn may_differ(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.is_f64(),
        Value::Array(items) => items
            .iter()
            .any(|item| item.is_number() || may_differ(item)),
        Value::Object(table) => table.values().any(may_differ),
        _ => false,
    }
}

/// Reads a value again, asking for text wherever it had a number.
struct Shape<'a>(&'a Value);

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, yaml: D) -> Result<Value, D::Error> {
        match self.0 {
            Value::Number(_) => String::deserialize(yaml).map(Value::from),
            Value::Array(_) | Value::Object(_) => yaml.deserialize_any(self),
            _ => IgnoredAny::deserialize(yaml).map(|_| Value::Null),
        }
    }
}

impl<'de> Visitor<'de> for Shape<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a map")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(Shape(&self.0[items.len()]))? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut table = Table::new();
        while let Some(key) = map.next_key::<String>()? {
            let value = map.next_value_seed(Shape(&self.0[&key]))?;
            table.insert(key, value);
        }
        Ok(table.into())
    }
}
