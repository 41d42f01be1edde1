//! Writes a value for its slot, and then for each layer around that.

pub(crate) mod name;
pub(crate) mod script;
pub(crate) mod style;
pub(crate) mod url;

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::place::Opener;
use crate::{Layer, Place, Slot};

/// A value on its way into a page.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// Text.
    Text(&'a str),
    /// JSON, which is an expression in a script and text elsewhere.
    Json(&'a str),
    /// HTML, which stays markup in a `srcdoc` and is text elsewhere.
    Markup(&'a str),
}

/// How a character is spelt where it cannot stand for itself.
#[derive(Clone, Copy)]
pub(crate) enum Spelling {
    Reference,
    Percent,
    Script,
    Css,
}

impl Place {
    /// Appends the value, escaped so that it is read as no more than a value.
    pub fn write(&self, input: Input<'_>, out: &mut String) {
        let mut layers = &self.layers[..];
        let mut text = match (input, layers) {
            (Input::Markup(markup), [Layer::Content, outer @ ..])
                if self.slot == Slot::Text && !outer.is_empty() =>
            {
                layers = outer;
                markup.into()
            }
            (Input::Markup(text), [Layer::Raw, ..]) | (Input::Text(text), _) => self.fill(text),
            (Input::Markup(markup), _) => self.fill(&decoded(markup)).into_owned().into(),
            (Input::Json(json), _) => self.fill_with_json(json),
        };
        let mut guards_first = match self.opener {
            Opener::None => false,
            Opener::Angle => text.starts_with(['/', '!']),
            Opener::Any => {
                text.starts_with(|c: char| c.is_ascii_alphanumeric() || "/!#;-".contains(c))
            }
        };
        for layer in layers {
            if *layer != Layer::ScriptUrl && std::mem::take(&mut guards_first) {
                text = self.with_first_spelt(*layer, &text).into();
            } else if let Cow::Owned(changed) = layer.escape(&text) {
                text = changed.into();
            }
        }
        out.push_str(&text);
    }

    fn is_raw(&self) -> bool {
        self.layers.first() == Some(&Layer::Raw)
    }

    fn fill<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match self.slot {
            Slot::Text if self.separator.is_none() => text.into(),
            Slot::Text
            | Slot::AfterSlash
            | Slot::QueryKey
            | Slot::EncodedQueryValue
            | Slot::QueryValue
            | Slot::UrlStart
            | Slot::UrlScheme
            | Slot::DataType
            | Slot::Refresh(_)
            | Slot::Prompt(_) => url::fill(self, text),
            Slot::CommentEnd => Spelling::Reference.of(text, |c| "-&<>\"'".contains(c)),
            Slot::Name => name::fill(self, text).into(),
            Slot::JsonStart if url::has_script_prefix(text) => url::BLOCKED.into(),
            Slot::JsonStart => text.into(),
            Slot::ExpressionStart if script::is_data(text) => text.into(),
            Slot::ExpressionStart | Slot::Code => script::quoted(text).into(),
            Slot::Identifier | Slot::Unknown => script::identifier(text),
            Slot::ScriptString(quote, _) => script::in_string(text, quote, self.is_raw()),
            Slot::Regex(true) if text.is_empty() => "(?:)".into(),
            Slot::Regex(_) => script::in_regex(text),
            Slot::CodeComment => script::in_comment(text),
            Slot::CssValue => {
                let mut css = String::new();
                style::css_value(text, &mut css);
                css.into()
            }
            Slot::CssString(end) => style::in_string(text, end, self.is_raw()),
        }
    }

    fn fill_with_json<'a>(&self, json: &'a str) -> Cow<'a, str> {
        match self.slot {
            Slot::Code | Slot::Identifier if self.is_raw() => script::harden_json(json),
            Slot::Code | Slot::Identifier | Slot::JsonStart | Slot::ExpressionStart => json.into(),
            // The template has supplied the quotes of a JSON string a second time.
            Slot::ScriptString('"', false) if let Some(content) = script::string_content(json) => {
                script::harden_json(content)
            }
            _ => self.fill(json),
        }
    }

    /// The first character is known to be ASCII.
    fn with_first_spelt(&self, layer: Layer, text: &str) -> String {
        let spelling = match (layer, self.slot) {
            // JSON completes no tag, and cannot be spelt otherwise.
            (Layer::Raw, Slot::Code) => return text.to_owned(),
            (Layer::Raw, Slot::CssValue | Slot::CssString(_)) => Spelling::Css,
            (Layer::Raw, _) => Spelling::Script,
            _ => Spelling::Reference,
        };
        let (first, rest) = text.split_at(1);
        let rest = if rest.is_empty() {
            rest.into()
        } else {
            layer.escape(rest)
        };
        spelling.of(first, |_| true).into_owned() + &rest
    }
}

impl Layer {
    fn escape(self, text: &str) -> Cow<'_, str> {
        let is_markup = |c| matches!(c, '&' | '<' | '>' | '"' | '\'');
        match self {
            Self::Raw => text.into(),
            Self::ScriptUrl => Spelling::Script.of(text, |c| c == '%'),
            Self::Content | Self::Quoted(_) => Spelling::Reference.of(text, is_markup),
            Self::Unquoted(filler) if text.is_empty() => filler.to_owned().into(),
            Self::Unquoted(_) => {
                Spelling::Reference.of(text, |c| is_markup(c) || c.is_ascii_whitespace())
            }
        }
    }
}

impl Spelling {
    /// The text, with the characters that `is_unfit` picks spelt this way.
    pub(crate) fn of(self, text: &str, is_unfit: impl Fn(char) -> bool) -> Cow<'_, str> {
        if !text.contains(&is_unfit) {
            return text.into();
        }
        let mut out = String::with_capacity(text.len() + 16);
        for c in text.chars() {
            match is_unfit(c) {
                // Writing to a `String` cannot fail.
                true => _ = self.spell(c, &mut out),
                false => out.push(c),
            }
        }
        out.into()
    }

    fn spell(self, c: char, out: &mut String) -> fmt::Result {
        match (self, c) {
            (Self::Reference, '&') => out.write_str("&amp;"),
            (Self::Reference, '<') => out.write_str("&lt;"),
            (Self::Reference, '>') => out.write_str("&gt;"),
            (Self::Reference, '"') => out.write_str("&quot;"),
            (Self::Reference, _) => write!(out, "&#{};", u32::from(c)),
            (Self::Css, _) => write!(out, "\\{:x} ", u32::from(c)),
            (Self::Percent, _) => {
                (c.encode_utf8(&mut [0; 4]).bytes()).try_for_each(|byte| write!(out, "%{byte:02X}"))
            }
            (Self::Script, _) => (c.encode_utf16(&mut [0; 2]).iter())
                .try_for_each(|unit| write!(out, "\\u{unit:04x}")),
        }
    }
}

/// The text that escaped text stands for.
fn decoded(markup: &str) -> String {
    let references = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&amp;", "&"),
    ];
    (references.iter()).fold(markup.to_owned(), |text, (reference, c)| {
        text.replace(reference, c)
    })
}
