//! Fields to a struct. Ready-made form decoders stop at the first mistake and do not say whose it
//! is, but a form must come back with all of them.

use std::cell::RefCell;
use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::value::FieldDeserializer;
use super::{Fields, Mistakes, Value, messages};

/// The struct, if one can be made, and the mistakes. A number or text that is wrong or missing is
/// made up, so that the other fields can still be validated.
pub(super) fn decode<T: DeserializeOwned>(mut fields: Fields) -> (Option<T>, Mistakes) {
    let mut fatal = Mistakes::new();
    loop {
        let lenient = RefCell::default();
        let form = FormDeserializer {
            fields: fields.iter(),
            current: None,
            mistakes: &lenient,
        };
        let form = match T::deserialize(form) {
            Ok(form) => Some(form),
            Err(Fault::Missing(name)) if !mentions(&fields, name) && !mentions(&fatal, name) => {
                fields.push((name.to_owned(), Vec::new()));
                continue;
            }
            Err(Fault::In(name, message)) => {
                fields.retain(|(known, _)| *known != name);
                fatal.push((name, message));
                continue;
            }
            Err(Fault::Missing(_)) if !fatal.is_empty() => None,
            Err(fault) => {
                fatal.push((String::new(), messages::sentence(&fault.to_string())));
                None
            }
        };
        fatal.extend(lenient.into_inner());
        return (form, fatal);
    }
}

fn mentions<T>(pairs: &[(String, T)], name: &str) -> bool {
    pairs.iter().any(|(known, _)| known == name)
}

#[derive(Debug)]
pub(super) enum Fault {
    Missing(&'static str),
    /// A field's name and message.
    In(String, String),
    Other(String),
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self::Other(format!("Choose one of: {}", expected.join(", ")))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(name) => write!(f, "`{name}` is missing"),
            Self::In(_, message) | Self::Other(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Fault {}

struct FormDeserializer<'a> {
    fields: std::slice::Iter<'a, (String, Vec<Value>)>,
    current: Option<&'a (String, Vec<Value>)>,
    mistakes: &'a RefCell<Mistakes>,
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
        };
        seed.deserialize(field).map_err(|fault| {
            let message = match field.is_blank() {
                true => messages::REQUIRED.to_owned(),
                false => messages::sentence(&fault.to_string()),
            };
            Fault::In(name.clone(), message)
        })
    }
}
