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
}

impl Attribute {
    /// The kind of the attribute with this name, in any letter case. It is `const` so that a macro
    /// can have it decided at compile time.
    pub const fn of(name: &str) -> Self {
        const URLS: [&str; 20] = [
            "action",
            "background",
            "cite",
            "codebase",
            "data",
            "formaction",
            "href",
            "hx-delete",
            "hx-get",
            "hx-patch",
            "hx-post",
            "hx-put",
            "longdesc",
            "manifest",
            "ping",
            "poster",
            "src",
            "to",
            "xlink:href",
            "xml:base",
        ];
        let name = name.as_bytes();
        if has_prefix(name, "on") || has_prefix(name, "hx-on") || has_prefix(name, "data-hx-on") {
            return Self::Script;
        }
        if name.eq_ignore_ascii_case(b"style") {
            return Self::Style;
        }
        if name.eq_ignore_ascii_case(b"srcdoc") {
            return Self::Document;
        }
        let mut index = 0;
        while index < URLS.len() {
            if name.eq_ignore_ascii_case(URLS[index].as_bytes()) {
                return Self::Url;
            }
            index += 1;
        }
        Self::Text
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
        }
        Ok(())
    }
}

const fn has_prefix(name: &[u8], prefix: &str) -> bool {
    match name.split_at_checked(prefix.len()) {
        Some((start, _)) => start.eq_ignore_ascii_case(prefix.as_bytes()),
        None => false,
    }
}
