//! Fields to a struct. Ready-made form decoders stop at the first mistake and do not say whose it
//! is, but a form must come back with all of them.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fmt;

use oriel_view::{Locale, Text};
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::value::FieldDeserializer;
use super::{Fields, Mistakes, Value, messages};

/// Tried in turn for a type that refuses what was typed.
const STAND_INS: [&str; 8] = [
    "0",
    "2000-01-01",
    "00:00:00",
    "2000-01-01T00:00:00",
    "2000-01-01T00:00:00Z",
    "00000000-0000-0000-0000-000000000000",
    "https://example.com/",
    "name@example.com",
];

/// The struct, if one can be made, and the mistakes. A value that is wrong or missing is made up,
/// so that the other fields can still be validated.
pub(super) fn decode<T: DeserializeOwned>(
    mut fields: Fields,
    locale: Option<&Locale>,
) -> (Option<T>, Mistakes) {
    let mut refused = Mistakes::new();
    let mut tried: HashMap<&str, usize> = HashMap::new();
    loop {
        let lenient = RefCell::default();
        let form = FormDeserializer {
            fields: fields.iter(),
            current: None,
            mistakes: &lenient,
            locale,
        };
        let form = match T::deserialize(form) {
            Ok(form) => Some(form),
            Err(Fault::Missing(name)) if mentions(&refused, name) => {
                let count = tried.entry(name).or_default();
                if let Some(text) = STAND_INS.get(*count) {
                    *count += 1;
                    fields.push((name.to_owned(), vec![Value::StandIn(text)]));
                    continue;
                }
                None
            }
            Err(Fault::Missing(name)) if !mentions(&fields, name) => {
                fields.push((name.to_owned(), Vec::new()));
                continue;
            }
            Err(Fault::In(name, _)) if add_seconds(&mut fields, &name) => continue,
            Err(Fault::In(name, message)) => {
                fields.retain(|(known, _)| *known != name);
                if !mentions(&refused, &name) {
                    refused.push((name, message));
                }
                continue;
            }
            Err(_) if !tried.is_empty() => None,
            Err(Fault::Missing(_)) if !refused.is_empty() => None,
            Err(fault) => {
                refused.push((String::new(), fault.into_message("")));
                None
            }
        };
        let mut lenient = lenient.into_inner();
        lenient.retain(|(name, _)| !mentions(&refused, name));
        refused.extend(lenient);
        return (form, refused);
    }
}

/// What must be known of a struct before its form is read.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "multipart"), expect(dead_code))]
pub(super) struct Shape {
    pub(super) file_type: fn(&str) -> Option<&'static str>,
    pub(super) field_names: fn() -> &'static [&'static str],
}

impl Shape {
    pub(super) fn of<T: DeserializeOwned>() -> Self {
        Self {
            file_type: file_type::<T>,
            field_names: field_names::<T>,
        }
    }
}

/// The serde name of the type as which `T` takes a file under this name, found by offering it one.
fn file_type<T: DeserializeOwned>(name: &str) -> Option<&'static str> {
    let fields = [(name.to_owned(), vec![Value::Unread(Cell::new(None))])];
    let _ = T::deserialize(FormDeserializer {
        fields: fields.iter(),
        current: None,
        mistakes: &RefCell::default(),
        locale: None,
    });
    match &fields[0].1[..] {
        [Value::Unread(wanted_as)] => wanted_as.get(),
        _ => None,
    }
}

fn field_names<T: DeserializeOwned>() -> &'static [&'static str] {
    let mut names: &'static [&'static str] = &[];
    let _ = T::deserialize(FieldNames(&mut names));
    names
}

struct FieldNames<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for FieldNames<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Fault> {
        Err(Fault::Other(String::new()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// A `datetime-local` control sends `2026-03-04T05:06`, and chrono insists on seconds. Returns
/// whether any value was of that shape.
fn add_seconds(fields: &mut Fields, name: &str) -> bool {
    let mut is_changed = false;
    let named = fields.iter_mut().filter(|(known, _)| known == name);
    for value in named.flat_map(|(_, values)| values) {
        if let Value::Text(text) = value
            && text.replace(|c: char| c.is_ascii_digit(), "0") == "0000-00-00T00:00"
        {
            text.push_str(":00");
            is_changed = true;
        }
    }
    is_changed
}

fn mentions<T>(pairs: &[(String, T)], name: &str) -> bool {
    pairs.iter().any(|(known, _)| known == name)
}

#[derive(Debug)]
pub(super) enum Fault {
    Missing(&'static str),
    /// A field's name and message.
    In(String, Text),
    Worded(Text),
    Other(String),
}

impl Fault {
    /// What to tell the visitor, when the type with this name has refused a value.
    fn into_message(self, type_name: &str) -> Text {
        match self {
            Self::In(_, message) | Self::Worded(message) => message,
            other => messages::refusal(type_name, &other.to_string()),
        }
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self::Worded(messages::choose_one(expected))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(name) => write!(f, "`{name}` is missing"),
            Self::In(_, message) | Self::Worded(message) => f.write_str(&message.untranslated()),
            Self::Other(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Fault {}

struct FormDeserializer<'a> {
    fields: std::slice::Iter<'a, (String, Vec<Value>)>,
    current: Option<&'a (String, Vec<Value>)>,
    mistakes: &'a RefCell<Mistakes>,
    locale: Option<&'a Locale>,
}

impl<'de> Deserializer<'de> for FormDeserializer<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> MapAccess<'de> for FormDeserializer<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        self.current = self.fields.next();
        self.current
            .map(|(name, _)| seed.deserialize(StrDeserializer::new(name)))
            .transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (name, values) = self
            .current
            .ok_or_else(|| Fault::Other("a value has no name".into()))?;
        let field = FieldDeserializer {
            name,
            values,
            mistakes: self.mistakes,
            locale: self.locale,
        };
        seed.deserialize(field).map_err(|fault| {
            let message = match field.is_blank() {
                true => messages::required(),
                false => fault.into_message(type_name::<S::Value>()),
            };
            Fault::In(name.clone(), message)
        })
    }
}
