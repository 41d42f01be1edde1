mod view;

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::{Deserialize, Serialize};

pub(crate) use self::view::FieldView;
use crate::locale::hook::Kind;
use crate::{Locale, Partial, Text, partial};

pub(crate) const TEMPLATE: &str = "oriel/field";

/// A form field with this name: its label, its control, what was typed and what is wrong with it.
pub fn field(name: impl Into<String>) -> Field {
    Field {
        name: name.into(),
        ..Field::default()
    }
}

/// A form field to show. Make one with [`field`].
///
/// It is rendered by the template `oriel/field`, which finds it under the stash key `field` and
/// which an application can override.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Field {
    name: String,
    label: Option<String>,
    #[serde(alias = "type")]
    kind: Option<String>,
    hint: Option<String>,
    required: bool,
    options: Vec<Choice>,
    attrs: BTreeMap<String, String>,
    /// What is yet to be put into the reader's language.
    #[serde(skip)]
    messages: Vec<(Slot, Text)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slot {
    Label,
    Hint,
    Option(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Choice {
    Labelled(Scalar, Scalar),
    Plain(Scalar),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Scalar {
    Text(String),
    Number(i64),
}

impl Field {
    /// Sets the label. The default is the name, as words.
    pub fn label(self, label: impl Into<Text>) -> Self {
        self.worded(Slot::Label, label.into())
    }

    /// Sets the control: `textarea`, `select`, `decimal`, or an input type such as `email` or
    /// `checkbox`. The default is `text`, or `select` if there are options.
    pub fn kind(mut self, kind: impl Into<String>) -> Self {
        self.kind = Some(kind.into());
        self
    }

    /// Adds a line of help.
    pub fn hint(self, hint: impl Into<Text>) -> Self {
        self.worded(Slot::Hint, hint.into())
    }

    /// Has the browser insist on a value.
    pub fn required(mut self) -> Self {
        self.required = true;
        self
    }

    /// Adds values and their labels, for a select, radio buttons or a group of checkboxes.
    pub fn options(
        mut self,
        options: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Self {
        self.options
            .extend(options.into_iter().map(|(value, label)| {
                Choice::Labelled(
                    Scalar::Text(value.to_string()),
                    Scalar::Text(label.to_string()),
                )
            }));
        self
    }

    /// Adds one value, with a label that may be a message.
    pub fn option(mut self, value: impl Display, label: impl Into<Text>) -> Self {
        let slot = Slot::Option(self.options.len());
        self.options
            .push(Choice::Plain(Scalar::Text(value.to_string())));
        self.worded(slot, label.into())
    }

    /// Adds an attribute to the control, such as `autocomplete`, or an `id` other than
    /// `field-NAME`.
    pub fn attr(mut self, name: impl Into<String>, value: impl Display) -> Self {
        self.attrs.insert(name.into(), value.to_string());
        self
    }

    /// The field in a language, if it has any message.
    pub(crate) fn translated(&self, locale: &Locale) -> Option<Self> {
        let mut field = (!self.messages.is_empty()).then(|| self.clone())?;
        for (slot, message) in &self.messages {
            field.put(*slot, locale.prose(message).into_owned());
        }
        Some(field)
    }

    fn worded(mut self, slot: Slot, text: Text) -> Self {
        self.put(slot, text.untranslated().into_owned());
        self.messages.retain(|(earlier, _)| *earlier != slot);
        if !matches!(text.kind(), Kind::Literal(_)) {
            self.messages.push((slot, text));
        }
        self
    }

    fn put(&mut self, slot: Slot, text: String) {
        match slot {
            Slot::Label => self.label = Some(text),
            Slot::Hint => self.hint = Some(text),
            Slot::Option(index) => {
                let (value, _) = self.options[index].value_and_label();
                self.options[index] = Choice::Labelled(Scalar::Text(value), Scalar::Text(text));
            }
        }
    }
}

impl From<Field> for Partial {
    fn from(field: Field) -> Self {
        partial(TEMPLATE).with("field", field)
    }
}

impl Choice {
    fn value_and_label(&self) -> (String, String) {
        let text = |scalar: &Scalar| match scalar {
            Scalar::Text(text) => text.clone(),
            Scalar::Number(number) => number.to_string(),
        };
        match self {
            Self::Labelled(value, label) => (text(value), text(label)),
            Self::Plain(value) => (text(value), text(value)),
        }
    }
}
