//! Finds the tags in HTML, with their offsets, which an HTML parser does not give.
//!
//! It serves to read and patch an author's own HTML. Nothing untrusted is made safe with it.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memmem};
use pulldown_cmark::{Event, Parser};

pub(crate) enum Token<'a> {
    /// Text, with its character references still in it.
    Text(&'a str),
    Open(Tag<'a>),
    Close(&'a str),
    /// A comment, or the content of a `<script>` or `<style>`.
    Hidden(Range<usize>),
}

pub(crate) struct Tag<'a> {
    pub(crate) name: &'a str,
    pub(crate) span: Range<usize>,
    html: &'a str,
}

pub(crate) struct Attribute<'a> {
    pub(crate) name: &'a str,
    pub(crate) value: &'a str,
    /// Where the value stands, with any quotes.
    pub(crate) span: Range<usize>,
}

impl Attribute<'_> {
    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

impl<'a> Tag<'a> {
    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// The attributes that have a value.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = Attribute<'a>> + use<'a> {
        let (html, mut at) = (self.html, self.span.start + 1 + self.name.len());
        std::iter::from_fn(move || next_attribute(html, &mut at))
    }
}

pub(crate) fn scan(html: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    let mut raw_element = None;
    std::iter::from_fn(move || {
        let start = at;
        let rest = html
            .as_bytes()
            .get(start..)
            .filter(|rest| !rest.is_empty())?;
        if let Some(name) = raw_element.take() {
            let closes = |&found: &usize| starts_with(&rest[found + 2..], name);
            at += memmem::find_iter(rest, "</")
                .find(closes)
                .unwrap_or(rest.len());
            return Some(Token::Hidden(start..at));
        }
        let past = |end: &str| {
            memmem::find(rest, end.as_bytes()).map_or(rest.len(), |found| found + end.len())
        };
        let name_at = |from: usize| &html[from..skip(html, from, |byte| !ends_name(byte))];
        Some(match rest {
            [b'<', b'!' | b'?', ..] => {
                at += past(if rest.starts_with(b"<!--") {
                    "-->"
                } else {
                    ">"
                });
                Token::Hidden(start..at)
            }
            [b'<', b'/', letter, ..] if letter.is_ascii_alphabetic() => {
                at = skip(html, start, |byte| byte != b'>') + 1;
                Token::Close(name_at(start + 2))
            }
            [b'<', letter, ..] if letter.is_ascii_alphabetic() => {
                let name = name_at(start + 1);
                at += 1 + name.len();
                while next_attribute(html, &mut at).is_some() {}
                at = html.len().min(at + 1);
                let tag = Tag {
                    name,
                    span: start..at,
                    html,
                };
                raw_element = (tag.is("script") || tag.is("style")).then_some(name);
                Token::Open(tag)
            }
            _ => {
                at += memchr(b'<', &rest[1..]).map_or(rest.len(), |found| found + 1);
                Token::Text(&html[start..at])
            }
        })
    })
}

/// Whether more than `most` attributes, with or without values, follow a tag's `name` in `html`.
pub(crate) fn has_more_attributes(html: &str, name: &str, most: usize) -> bool {
    let (mut at, mut count) = (name.as_ptr().addr() - html.as_ptr().addr() + name.len(), 0);
    loop {
        let from = at;
        let value = next_attribute(html, &mut at).map(|attribute| attribute.span.start);
        let names = html.as_bytes()[from..value.unwrap_or(at)].split(|&byte| ends_name(byte));
        count += names.filter(|name| !matches!(name, [] | [b'='])).count();
        if value.is_none() || count > most {
            return count > most;
        }
    }
}

/// Reads on from `at`, and leaves it on the tag's `>` when there is no further attribute.
fn next_attribute<'a>(html: &'a str, at: &mut usize) -> Option<Attribute<'a>> {
    let bytes = html.as_bytes();
    loop {
        let start = skip(html, *at, |byte| byte.is_ascii_whitespace() || byte == b'/');
        *at = start;
        bytes.get(start).filter(|&&byte| byte != b'>')?;
        let name = &html[start..skip(html, start + 1, |byte| !ends_name(byte) && byte != b'=')];
        *at = skip(html, start + name.len(), |byte| byte.is_ascii_whitespace());
        if bytes.get(*at) != Some(&b'=') {
            continue;
        }
        let from = skip(html, *at + 1, |byte| byte.is_ascii_whitespace());
        let value = match bytes.get(from) {
            Some(&quote @ (b'"' | b'\'')) => {
                let end =
                    memchr(quote, &bytes[from + 1..]).map_or(html.len(), |len| from + 1 + len);
                *at = html.len().min(end + 1);
                &html[from + 1..end]
            }
            _ => {
                *at = skip(html, from, |byte| {
                    !byte.is_ascii_whitespace() && byte != b'>'
                });
                &html[from..*at]
            }
        };
        return Some(Attribute {
            name,
            value,
            span: from..*at,
        });
    }
}

fn skip(html: &str, mut at: usize, wanted: impl Fn(u8) -> bool) -> usize {
    let bytes = html.as_bytes();
    while at < bytes.len() && wanted(bytes[at]) {
        at += 1;
    }
    at
}

fn ends_name(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\x0c' | b'\r' | b'/' | b'>')
}

pub(crate) fn starts_with(text: &[u8], prefix: &str) -> bool {
    (text.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Whether an element sets its text apart from its neighbours'.
pub(crate) fn is_block(element: &str) -> bool {
    let lower: Cow<'_, str> = match element.starts_with(|c: char| c.is_ascii_uppercase()) {
        true => element.to_ascii_lowercase().into(),
        false => element.into(),
    };
    matches!(
        lower.as_bytes(),
        [b'h', b'1'..=b'6' | b'r']
            | [b't', b'd' | b'h' | b'r']
            | [b'd', b'd' | b't']
            | b"p"
            | b"br"
            | b"li"
            | b"div"
            | b"pre"
            | b"blockquote"
            | b"summary"
            | b"details"
            | b"section"
            | b"aside"
            | b"figure"
            | b"figcaption"
    )
}

/// The words of some HTML, on one line.
pub fn text_of(html: &str) -> String {
    let mut text = String::new();
    for token in scan(html) {
        match token {
            Token::Text(more) => text.push_str(&decode(more)),
            Token::Open(Tag { name, .. }) | Token::Close(name) if is_block(name) => text.push(' '),
            _ => {}
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text with its character references replaced.
pub(crate) fn decode(html: &str) -> Cow<'_, str> {
    const LONGEST: usize = "&CounterClockwiseContourIntegral;".len();
    let (mut text, mut copied) = (String::new(), 0);
    for at in memchr::memchr_iter(b'&', html.as_bytes()) {
        let end = skip(html, at + 1, |byte| {
            byte.is_ascii_alphanumeric() || byte == b'#'
        });
        if end - at >= LONGEST || html.as_bytes().get(end) != Some(&b';') {
            continue;
        }
        text.push_str(&html[copied..at]);
        copied = end + 1;
        match &html[at..copied] {
            "&amp;" => text.push('&'),
            "&lt;" => text.push('<'),
            "&gt;" => text.push('>'),
            "&quot;" => text.push('"'),
            "&#39;" | "&#x27;" => text.push('\''),
            // The Markdown parser has the table of all the others.
            reference => Parser::new(reference).for_each(|event| {
                if let Event::Text(decoded) = event {
                    text.push_str(&decoded);
                }
            }),
        }
    }
    match copied {
        0 => html.into(),
        _ => (text + &html[copied..]).into(),
    }
}
