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
    /// A label and a hint that are yet to be put into the reader's language.
    #[serde(skip)]
    messages: [Option<Text>; 2],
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
    pub fn label(mut self, label: impl Into<Text>) -> Self {
        (self.label, self.messages[0]) = for_now_and_later(label.into());
        self
    }

    /// Sets the control: `textarea`, `select`, `decimal`, or an input type such as `email` or
    /// `checkbox`. The default is `text`, or `select` if there are options.
    pub fn kind(mut self, kind: impl Into<String>) -> Self {
        self.kind = Some(kind.into());
        self
    }

    /// Adds a line of help.
    pub fn hint(mut self, hint: impl Into<Text>) -> Self {
        (self.hint, self.messages[1]) = for_now_and_later(hint.into());
        self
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

    /// Adds an attribute to the control, such as `autocomplete`, or an `id` other than
    /// `field-NAME`.
    pub fn attr(mut self, name: impl Into<String>, value: impl Display) -> Self {
        self.attrs.insert(name.into(), value.to_string());
        self
    }

    /// The field with its label and hint in a language, if either is a message.
    pub(crate) fn translated(&self, locale: &Locale) -> Option<Self> {
        self.messages.iter().flatten().next()?;
        let [label, hint] = (self.messages.each_ref())
            .map(|message| Some(locale.prose(message.as_ref()?).into_owned()));
        Some(Self {
            label: label.or_else(|| self.label.clone()),
            hint: hint.or_else(|| self.hint.clone()),
            ..self.clone()
        })
    }
}

fn for_now_and_later(text: Text) -> (Option<String>, Option<Text>) {
    let now = text.untranslated().into_owned();
    let is_final = matches!(text.kind(), Kind::Literal(_));
    (Some(now), (!is_final).then_some(text))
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
