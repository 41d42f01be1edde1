use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Error, ErrorKind, Result, Stash};

/// What a form's fields show: their values, and what is wrong with them.
///
/// It stands in the stash under [`FormState::KEY`], where the field helpers of every view find it.
/// It serialises as `{"values": {"title": ["…"]}, "errors": {"title": ["…"]}}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct FormState {
    values: BTreeMap<String, Vec<String>>,
    errors: BTreeMap<String, Vec<String>>,
}

impl FormState {
    /// The stash key.
    pub const KEY: &'static str = "form";

    /// A form with nothing filled in.
    pub fn new() -> Self {
        Self::default()
    }

    /// A form filled in from the fields of a struct or map, as for editing a record.
    pub fn from_record(record: &impl Serialize) -> Result<Self> {
        use serde_json::Value;

        let misfit = |why: &dyn std::fmt::Display| {
            Error::new(ErrorKind::Data, why).context("cannot fill in a form")
        };
        let Value::Object(fields) = serde_json::to_value(record).map_err(|why| misfit(&why))?
        else {
            return Err(misfit(&"the record is not a struct or a map"));
        };
        let mut form = Self::new();
        for (name, field) in fields {
            let items = match field {
                Value::Array(items) => items,
                single => vec![single],
            };
            for item in items {
                match item {
                    Value::String(text) => form.add_value(&name, text),
                    Value::Number(_) | Value::Bool(_) => form.add_value(&name, item.to_string()),
                    Value::Null | Value::Array(_) | Value::Object(_) => {}
                }
            }
        }
        Ok(form)
    }

    /// The form in `stash`, if there is one.
    pub fn of(stash: &Stash) -> Option<&Self> {
        stash.value(Self::KEY)?.downcast()
    }

    /// Whether a checkbox that was sent with this value counts as ticked.
    #[doc(hidden)]
    pub fn is_ticked(value: &str) -> bool {
        let unticked = ["", "0", "false", "no", "off"];
        !unticked.iter().any(|no| value.eq_ignore_ascii_case(no))
    }

    /// Adds a value to a field.
    pub fn add_value(&mut self, field: &str, value: impl Into<String>) {
        self.values
            .entry(field.to_owned())
            .or_default()
            .push(value.into());
    }

    /// Adds a message to show by a field.
    pub fn add_error(&mut self, field: &str, message: impl Into<String>) {
        self.errors
            .entry(field.to_owned())
            .or_default()
            .push(message.into());
    }

    /// A field's values: several for checkboxes of one name, none if it was left out.
    pub fn values(&self, field: &str) -> &[String] {
        self.values.get(field).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The messages to show by a field.
    pub fn errors(&self, field: &str) -> &[String] {
        self.errors.get(field).map_or(&[], Vec::as_slice)
    }
}
