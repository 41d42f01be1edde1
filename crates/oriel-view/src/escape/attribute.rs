use oriel_escape::{Input, Kind, Place};

use super::{html, safe_url, script, style};
use crate::Result;

/// How a browser reads an attribute's value, and so how a value must be written there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attribute {
    /// Plain text.
    Text,
    /// A URL that may be followed or loaded.
    Url,
    /// An event handler: values go in as JSON.
    Script,
    /// CSS declarations.
    Style,
    /// A whole HTML document (`srcdoc`): values are escaped twice.
    Document,
    /// Text that could turn into code, as in `srcset`, `hx-vals` or `x-data`.
    #[doc(hidden)]
    Guarded(Kind),
}

impl Attribute {
    /// The kind of the attribute with this name, in any letter case. It is `const` so that a macro
    /// can have it decided at compile time.
    pub const fn of(name: &str) -> Self {
        match Kind::of(name) {
            Kind::Text => Self::Text,
            Kind::Url => Self::Url,
            Kind::Handler => Self::Script,
            Kind::Style => Self::Style,
            Kind::Document => Self::Document,
            kind => Self::Guarded(kind),
        }
    }

    /// Whether `name`, which came from data, can be written as an attribute's name.
    pub fn is_valid_name(name: &str) -> bool {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'_' | b':' | b'.'))
    }

    /// Writes text as the value of such an attribute, to stand between double quotes.
    #[inline]
    pub fn escape(self, value: &str, out: &mut String) -> Result<()> {
        let mut inner = String::new();
        match self {
            Self::Text => html(value, out),
            Self::Url => html(safe_url(value), out),
            Self::Style => style(value, out),
            Self::Script => {
                script(value, &mut inner)?;
                html(&inner, out);
            }
            Self::Document => {
                html(value, &mut inner);
                html(&inner, out);
            }
            Self::Guarded(kind) => Place::whole(kind).write(Input::Text(value), out),
        }
        Ok(())
    }
}
