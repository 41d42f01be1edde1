use oriel_view::{Error, ErrorKind, Link, Result, Urls, escape};
use percent_encoding::percent_encode_byte;
use serde::{Serialize, Serializer};
use url::{Position, Url};

/// Where a feed points. Text converts to one, absolute or relative, and so does a [`Link`] to an
/// action. It is made absolute when the feed is rendered.
#[derive(Clone, Debug)]
pub struct Href(Target);

#[derive(Clone, Debug)]
enum Target {
    Text(String),
    Link(Link),
}

impl Href {
    /// The absolute URL, or nothing if the text is blank.
    pub(crate) fn resolve(&self, base: &Url, urls: &Urls) -> Result<Option<Url>> {
        let text = match &self.0 {
            Target::Text(text) if text.trim().is_empty() => return Ok(None),
            Target::Text(text) => escape::xml_chars(text),
            Target::Link(link) => urls.build(&link.clone().absolute())?.into(),
        };
        let unfit = |why: String| Error::new(ErrorKind::Url, format!("`{text}` {why}"));
        if escape::safe_url(&text) != text {
            return Err(unfit("could run a script in a reader".into()));
        }
        match base.join(&text) {
            Ok(url) => Ok(Some(url)),
            Err(cause) => Err(unfit(format!("is not a URL: {cause}"))),
        }
    }
}

/// The URL as RFC 3986 has it, which is stricter than browsers are.
pub(crate) fn strict(url: &Url) -> String {
    url[..Position::BeforePath].to_owned() + &encode_strays(&url[Position::BeforePath..])
}

/// Percent-encodes what cannot stand in the path, query or fragment of an IRI.
pub(crate) fn encode_strays(text: &str) -> String {
    let mut encoded = String::with_capacity(text.len());
    let mut in_fragment = false;
    for (at, c) in text.char_indices() {
        let fits = match c {
            '%' => (text.as_bytes().get(at + 1..at + 3))
                .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)),
            '#' => !std::mem::replace(&mut in_fragment, true),
            _ => c.is_alphanumeric() || "-._~:/?@!$&'()*+,;=".contains(c),
        };
        if fits {
            encoded.push(c);
        } else {
            encoded.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
        }
    }
    encoded
}

impl Serialize for Href {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Target::Text(text) => serializer.serialize_str(text),
            Target::Link(_) => Err(serde::ser::Error::custom(
                "this feed links to an action, so only the feed view can read it",
            )),
        }
    }
}

impl From<Link> for Href {
    fn from(link: Link) -> Self {
        Self(Target::Link(link))
    }
}

impl From<String> for Href {
    fn from(text: String) -> Self {
        Self(Target::Text(text))
    }
}

impl From<&String> for Href {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Href {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
