use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::escape;

/// HTML or XML that every view writes as it is. All other text is escaped.
///
/// It is cheap to clone, and cannot be deserialised: data from outside never becomes markup.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markup(Arc<str>);

impl Markup {
    /// The name of the newtype struct that `Markup` serialises as, by which a view's own
    /// serialiser can tell it from text inside a larger value.
    pub const SERDE_NAME: &'static str = "$oriel::Markup";

    /// Markup that you vouch for. Never pass a user's text here.
    pub fn raw(markup: impl Into<Arc<str>>) -> Self {
        Self(markup.into())
    }

    /// The markup that shows `text`.
    pub fn text(text: &str) -> Self {
        let mut markup = String::with_capacity(text.len());
        escape::html(text, &mut markup);
        Self::raw(markup)
    }

    /// The markup's source.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Markup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Serialize for Markup {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(Self::SERDE_NAME, self.as_str())
    }
}
