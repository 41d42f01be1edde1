//! `{{ name }}` in a file.
//!
//! Each placeholder is swapped for a token of letters and digits, which passes through the parser
//! like any word. Values replace the tokens only in the result, so none is ever parsed.

use std::borrow::Cow;
use std::ops::Range;

use oriel_view::escape::{self, Attribute};
use oriel_view::{Error, ErrorKind, Place, Result, Source, Stash, did_you_mean};
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{Event, LinkType, Tag};
use serde_json::Value;

use super::shortcodes::without_stand_ins;
use crate::Events;
use crate::shortcodes::is_stand_in;
use crate::tags::{self, Token};

const WHOLE_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\');
const URL_PART: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'@');

pub(super) struct Placeholders {
    /// What every token starts with. A number and a `z` follow.
    marker: String,
    keys: Vec<(String, Place)>,
    /// The parts of the HTML that hold tokens, in order.
    gaps: Vec<(Range<usize>, Context)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Text,
    Url,
    /// Kept as it is, so that links to the heading do not depend on the values.
    Id,
}

impl Placeholders {
    /// The file with tokens for the placeholders from `start` on. `\{{` is a literal `{{`.
    pub(super) fn extract(file: &Source, start: usize) -> (Source, Option<Self>) {
        let text = file.text();
        let mut marker = "placeholder".to_owned();
        while text.contains(&marker) {
            marker.push_str(&marker.len().to_string());
            marker.push('q');
        }
        let (mut new, mut copied, mut keys) = (String::new(), 0, Vec::new());
        for (at, _) in text.match_indices("{{").filter(|(at, _)| *at >= start) {
            let Some((key, after)) = key_and_rest(&text[at..]) else {
                continue;
            };
            if let Some(before) = text[copied..at].strip_suffix('\\') {
                new.push_str(before);
                copied = at;
                continue;
            }
            new.push_str(&format!("{}{marker}{}z", &text[copied..at], keys.len()));
            keys.push((key.to_owned(), file.place(at)));
            copied = text.len() - after.len();
        }
        let found = (!keys.is_empty()).then(|| Self {
            marker,
            keys,
            gaps: Vec::new(),
        });
        (Source::new(file.path(), &(new + &text[copied..])), found)
    }

    pub(super) fn are_in(&self, text: &str) -> bool {
        text.contains(&self.marker)
    }

    /// Notes where the tokens ended up, and refuses those where no escaping makes a value safe.
    pub(super) fn locate(&mut self, html: &str) -> Result<()> {
        let span = |part: &str| {
            let start = part.as_ptr().addr() - html.as_ptr().addr();
            start..start + part.len()
        };
        let mut gaps = Vec::new();
        for token in tags::scan(html) {
            match token {
                Token::Text(text) => gaps.push((span(text), Context::Text)),
                Token::Close(name) => self.refuse(name, "a tag")?,
                Token::Hidden(range) => {
                    self.refuse(&html[range], "a script, a style or a comment")?
                }
                Token::Open(tag) => {
                    let mut checked = tag.span.start;
                    for attribute in tag.attributes() {
                        let context = match Attribute::of(attribute.name) {
                            _ if attribute.span.len() == attribute.value.len() => continue,
                            Attribute::Text if attribute.is("id") && tag.name.starts_with('h') => {
                                Context::Id
                            }
                            Attribute::Text | Attribute::Guarded(_) => Context::Text,
                            Attribute::Url => Context::Url,
                            _ => continue,
                        };
                        self.refuse(&html[checked..attribute.span.start], IN_TAG)?;
                        checked = attribute.span.end;
                        gaps.push((span(attribute.value), context));
                    }
                    self.refuse(&html[checked..tag.span.end], IN_TAG)?;
                }
            }
        }
        gaps.retain(|(range, context)| {
            *context != Context::Id && self.are_in(&html[range.clone()])
        });
        self.gaps = gaps;
        Ok(())
    }

    fn refuse(&self, html: &str, what: &str) -> Result<()> {
        match self.tokens(html).next() {
            None => Ok(()),
            Some((_, (key, place))) => {
                let message = format!("`{{{{ {key} }}}}` cannot be filled in safely inside {what}");
                Err(Error::new(ErrorKind::Syntax, message).at(place.clone()))
            }
        }
    }

    pub(super) fn fill_html(&self, html: &str, stash: &Stash, out: &mut String) -> Result<()> {
        let mut copied = 0;
        for (range, context) in &self.gaps {
            out.push_str(&html[copied..range.start]);
            let part = &html[range.clone()];
            match context {
                Context::Url => escape::html(&self.fill_url(&tags::decode(part), stash)?, out),
                _ => out.push_str(&self.fill_markup(part, stash)?),
            }
            copied = range.end;
        }
        out.push_str(&html[copied..]);
        Ok(())
    }

    pub(super) fn fill_events(&self, events: &mut Events<'_>, stash: &Stash) -> Result<()> {
        let mut in_autolink = false;
        for (event, _) in events {
            let is_url = std::mem::take(&mut in_autolink);
            match event {
                Event::Text(text) if is_url => *text = self.fill_url(text, stash)?.into(),
                Event::Text(text) | Event::Code(text) => {
                    *text = self.fill_text(text, stash)?.into()
                }
                Event::Html(html) | Event::InlineHtml(html) => {
                    *html = self.fill_markup(html, stash)?.into()
                }
                Event::Start(
                    Tag::Link {
                        dest_url,
                        link_type,
                        ..
                    }
                    | Tag::Image {
                        dest_url,
                        link_type,
                        ..
                    },
                ) => {
                    in_autolink = *link_type == LinkType::Autolink;
                    *dest_url = self.fill_url(dest_url, stash)?.into();
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn fill_text(&self, text: &str, stash: &Stash) -> Result<String> {
        self.fill(text, stash, |_, value, out| out.push_str(value))
    }

    fn fill_markup(&self, html: &str, stash: &Stash) -> Result<String> {
        self.fill(html, stash, |_, value, out| escape::html(value, out))
    }

    /// A value that starts the URL may be a whole one. Any other is a part of it.
    fn fill_url(&self, url: &str, stash: &Stash) -> Result<String> {
        let url = self.fill(url, stash, |at, value, out| match at {
            0 => out.extend(utf8_percent_encode(value.trim(), WHOLE_URL)),
            _ => out.extend(utf8_percent_encode(value, URL_PART)),
        })?;
        Ok(escape::safe_url(&url).to_owned())
    }

    fn fill(
        &self,
        text: &str,
        stash: &Stash,
        write: impl Fn(usize, &str, &mut String),
    ) -> Result<String> {
        let (mut out, mut copied) = (String::new(), 0);
        for (range, (key, place)) in self.tokens(text) {
            out.push_str(&text[copied..range.start]);
            let mut value = look_up(key, stash).map_err(|error| error.at(place.clone()))?;
            // Or a value could call a shortcode.
            if value.contains(is_stand_in) {
                value = without_stand_ins(&value).into();
            }
            write(range.start, &value, &mut out);
            copied = range.end;
        }
        Ok(out + &text[copied..])
    }

    fn tokens<'a>(
        &'a self,
        text: &'a str,
    ) -> impl Iterator<Item = (Range<usize>, &'a (String, Place))> {
        text.match_indices(&self.marker).filter_map(|(at, marker)| {
            let (number, _) = text[at + marker.len()..].split_once('z')?;
            let key = self.keys.get(number.parse::<usize>().ok()?)?;
            Some((at..at + marker.len() + number.len() + 1, key))
        })
    }
}

/// The key of the placeholder that the text starts with, and what follows the placeholder.
pub(super) fn key_and_rest(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix("{{")?.trim_start_matches(' ');
    let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.'));
    let key = &inside[..inside.len() - after.len()];
    let rest = after.trim_start_matches(' ').strip_prefix("}}")?;
    (!key.is_empty()).then_some((key, rest))
}

const IN_TAG: &str =
    "a tag, except in a quoted attribute for text or a URL (for a literal `<`, write `\\<`)";

fn look_up<'a>(key: &str, stash: &'a Stash) -> Result<Cow<'a, str>> {
    let missing = |hint: String| {
        Error::new(
            ErrorKind::Data,
            format!("`{key}` is not in the stash{hint}"),
        )
    };
    let mut names = key.split('.');
    let first = names.next().unwrap_or(key);
    let stored = (stash.value(first))
        .ok_or_else(|| missing(did_you_mean(first, stash.iter().map(|(key, _)| key))))?;
    if let Some(text) = stored.as_str().filter(|_| first == key) {
        return Ok(text.into());
    }

    let whole: Value = stash.parse(first)?;
    let value = names.try_fold(&whole, |value, name| {
        let item = || value.get(name.parse::<usize>().ok()?);
        let fields = || {
            value
                .as_object()
                .into_iter()
                .flat_map(|fields| fields.keys())
        };
        value
            .get(name)
            .or_else(item)
            .ok_or_else(|| missing(did_you_mean(name, fields())))
    })?;
    match value {
        Value::Null => Ok("".into()),
        Value::String(text) => Ok(text.clone().into()),
        Value::Bool(_) | Value::Number(_) => Ok(value.to_string().into()),
        Value::Array(_) | Value::Object(_) => {
            let message =
                format!("`{key}` is a list or a map, but a placeholder needs text or a number");
            Err(Error::new(ErrorKind::Data, message))
        }
    }
}
