//! One field's values to whatever type the struct wants there.

use std::any::type_name;
use std::borrow::Cow;
use std::cell::RefCell;
use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use oriel_view::{FormState, Locale, Text, t};
use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{Error, IntoDeserializer, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};
use serde_json::value::RawValue;

use super::body::json;
use super::decode::Fault;
use super::streamed::{self, FILE, IMAGE};
use super::{Mistakes, Upload, Value, messages};

#[derive(Clone, Copy)]
pub(super) struct FieldDeserializer<'a> {
    pub(super) name: &'a str,
    pub(super) values: &'a [Value],
    pub(super) mistakes: &'a RefCell<Mistakes>,
    /// The language that numbers and days may be typed in.
    pub(super) locale: Option<&'a Locale>,
}

impl<'a> FieldDeserializer<'a> {
    pub(super) fn is_blank(self) -> bool {
        self.values
            .iter()
            .all(|value| matches!(value, Value::Text(text) if text.trim().is_empty()))
    }

    /// Notes a mistake, and gives a stand-in so that decoding goes on.
    fn mistake<T: Default>(self, message: Text) -> T {
        let mut mistakes = self.mistakes.borrow_mut();
        if mistakes.iter().all(|(name, _)| name != self.name) {
            mistakes.push((self.name.to_owned(), message));
        }
        T::default()
    }

    /// The last value wins, so that a checkbox overrides a hidden field before it.
    fn text(self) -> &'a str {
        match self.values.last() {
            Some(Value::Text(text)) if text.contains('\0') => {
                self.mistake(t("oriel-nul").or("Remove the NUL character."))
            }
            Some(Value::Text(text)) => text,
            Some(Value::StandIn(text)) => text,
            Some(Value::Json(json)) if json.get().starts_with(['[', '{']) => {
                self.mistake(t("oriel-one-value").or("Give one value, not a list or an object."))
            }
            Some(Value::Json(json)) => json.get(),
            Some(Value::File(_) | Value::Streamed(_) | Value::Unread(_)) => {
                self.mistake(t("oriel-text-not-file").or("Enter text here, not a file."))
            }
            None => self.mistake(messages::required()),
        }
    }

    /// The text, as Rust spells a number.
    fn number(self) -> Cow<'a, str> {
        let typed = self.text().trim();
        match self.locale.map(|it| it.language().read_number(typed)) {
            Some(Ok(Some(plain))) => plain.into(),
            Some(Err(why)) => self.mistake(why),
            Some(Ok(None)) | None => typed.into(),
        }
    }

    /// The text, as chrono spells a day.
    fn day(self) -> Result<Cow<'a, str>, Fault> {
        let typed = self.text();
        let read = self.locale.map(|it| it.language().read_day(typed));
        let day = read.transpose().map_err(Fault::Worded)?.flatten();
        Ok(day.map_or(typed.into(), Cow::Owned))
    }

    /// What came as JSON, but not as a string.
    fn json(self) -> Option<&'a str> {
        match self.values {
            [Value::Json(json)] => Some(json.get()),
            _ => None,
        }
    }

    #[cfg(feature = "decimal")]
    fn decimal(self) -> rust_decimal::Decimal {
        super::decimal::parse(&self.number()).unwrap_or_else(|message| {
            self.mistake(if self.is_blank() {
                messages::required()
            } else {
                message
            })
        })
    }

    fn integer<T: FromStr<Err = ParseIntError> + Default>(self) -> T {
        let text = self.number();
        text.parse().unwrap_or_else(|error: ParseIntError| {
            self.mistake(match error.kind() {
                IntErrorKind::Empty => messages::required(),
                IntErrorKind::PosOverflow => t("oriel-smaller").or("Enter a smaller number."),
                IntErrorKind::NegOverflow => t("oriel-larger").or("Enter a larger number."),
                _ if text.parse::<i128>().is_ok() => {
                    t("oriel-not-negative").or("Enter a number that is not negative.")
                }
                _ => t("oriel-whole-number").or("Enter a whole number."),
            })
        })
    }

    fn float<T: FromStr + Into<f64> + Copy + Default>(self) -> T {
        match self.number().parse::<T>() {
            Ok(number) if number.into().is_finite() => number,
            _ if self.is_blank() => self.mistake(messages::required()),
            _ => self.mistake(messages::not_a_number("1234.5")),
        }
    }
}

/// Leaves to serde_json what a form cannot express, such as a nested struct.
fn nested<T>(
    json: &str,
    read: impl FnOnce(serde_json::Value) -> serde_json::Result<T>,
) -> Result<T, Fault> {
    serde_json::from_str(json)
        .and_then(read)
        .map_err(Fault::custom)
}

macro_rules! integers {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(self.integer())
        }
    )*};
}

impl<'de> Deserializer<'de> for FieldDeserializer<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        #[cfg(feature = "decimal")]
        if super::decimal::is_decimal::<V::Value>() {
            return visitor.visit_string(self.decimal().to_string());
        }
        match self.json() {
            Some(json) => nested(json, |json| json.deserialize_any(visitor)),
            None => visitor.visit_str(self.text()),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        // By name, since a visitor's value need not be `'static`.
        match type_name::<V::Value>().ends_with("::NaiveDate") {
            true => visitor.visit_str(&self.day()?),
            false => visitor.visit_str(self.text()),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    integers! {
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_u8 visit_u8, deserialize_u16 visit_u16,
        deserialize_u32 visit_u32, deserialize_u64 visit_u64
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f32(self.float())
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.float())
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(!self.values.is_empty() && FormState::is_ticked(self.text()))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.is_blank() {
            true => visitor.visit_none(),
            false => visitor.visit_some(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let listed: Vec<Value>;
        let values = match self.json().map(serde_json::from_str::<Vec<&RawValue>>) {
            Some(Ok(items)) => {
                listed = items.into_iter().filter_map(json::value).collect();
                &listed
            }
            _ => self.values,
        };
        let items = values
            .chunks(1)
            .map(|values| FieldDeserializer { values, ..self });
        visitor.visit_seq(SeqDeserializer::new(items.filter(|item| !item.is_blank())))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Some(json) = self.json().filter(|json| json.starts_with('{')) {
            return nested(json, |json| json.deserialize_enum("", variants, visitor));
        }
        let name = match (self.values, variants) {
            ([Value::StandIn(_)], [first, ..]) => first,
            _ => self.text(),
        };
        visitor.visit_enum(StrDeserializer::new(name))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match (name, self.values.last()) {
            (Upload::SERDE_NAME, Some(Value::File(upload))) => upload.visit(visitor),
            (Upload::SERDE_NAME, Some(Value::Unread(wanted_as))) => {
                wanted_as.set(Some(name));
                Upload::default().visit(visitor)
            }
            (Upload::SERDE_NAME, _) if self.is_blank() => self
                .mistake::<Upload>(t("oriel-file").or("Choose a file."))
                .visit(visitor),
            (FILE | IMAGE, Some(Value::Streamed(receipt))) => {
                let received = receipt
                    .as_ref()
                    .map_err(|why| self.mistake::<()>(why.clone()));
                streamed::lend(received.ok(), visitor)
            }
            (FILE | IMAGE, Some(Value::Unread(wanted_as))) => {
                wanted_as.set(Some(name));
                streamed::lend(None, visitor)
            }
            (FILE | IMAGE, _) if self.is_blank() => {
                self.mistake::<()>(t("oriel-file").or("Choose a file."));
                streamed::lend(None, visitor)
            }
            (Upload::SERDE_NAME | FILE | IMAGE, _) => {
                Err(Fault::custom("Send the form as multipart/form-data"))
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct tuple tuple_struct map struct identifier
    }
}

impl<'de> IntoDeserializer<'de, Fault> for FieldDeserializer<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
