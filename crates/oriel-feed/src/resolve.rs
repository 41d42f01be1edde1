//! The model as every format wants it: clean text, absolute URLs, read dates and nothing blank.

use std::collections::{HashMap, HashSet};

use oriel_view::{Error, Result, Urls, escape};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use url::{Host, Position, Url};

use crate::date::Time;
use crate::href::{encode_strays, strict};
use crate::{Author, Date, Enclosure, Entry, Feed, Href, author, entry, html, invalid};

pub(crate) struct Channel {
    pub(crate) iri: Option<String>,
    pub(crate) title: String,
    pub(crate) link: Option<String>,
    pub(crate) self_link: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) modified: Option<Time>,
    pub(crate) authors: Vec<Author>,
    pub(crate) language: Option<String>,
    pub(crate) copyright: Option<String>,
    pub(crate) generator: Option<String>,
}

pub(crate) struct Item {
    /// The id as it was given, else the link.
    pub(crate) id: Option<String>,
    /// The same, for the formats that take only an IRI.
    pub(crate) iri: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) link: Option<String>,
    pub(crate) content: Option<String>,
    pub(crate) summary: Option<String>,
    pub(crate) issued: Option<Time>,
    pub(crate) modified: Option<Time>,
    pub(crate) authors: Vec<Author>,
    pub(crate) tags: Vec<String>,
    pub(crate) file: Option<File>,
}

pub(crate) struct File {
    pub(crate) url: String,
    pub(crate) media_type: String,
    pub(crate) length: Option<u64>,
}

pub(crate) fn feed(feed: &Feed, urls: &Urls) -> Result<(Channel, Vec<Item>)> {
    let (mut channel, scope) = channel(feed, urls).map_err(|error| error.context("feed"))?;
    let mut items = Vec::with_capacity(feed.entries.len());
    let mut seen = HashMap::with_capacity(feed.entries.len());
    for (index, entry) in feed.entries.iter().enumerate() {
        let here = |error: Error| error.context(entry::label(index, &entry.title));
        let item = item(entry, &scope).map_err(here)?;
        if let Some(iri) = &item.iri
            && let Some(first) = seen.insert(iri.clone(), index + 1)
        {
            return Err(here(invalid(format!(
                "entry {first} is also known as `{iri}`, so readers would show only one: give \
                 each an `id` of its own"
            ))));
        }
        items.push(item);
    }
    channel.modified = channel.modified.or_else(|| latest(&items));
    Ok((channel, items))
}

pub(crate) fn latest(items: &[Item]) -> Option<Time> {
    items
        .iter()
        .filter_map(|item| item.modified.max(item.issued))
        .max()
}

/// What a feed's links are resolved with.
struct Scope<'a> {
    urls: &'a Urls,
    base: Url,
}

impl Scope<'_> {
    fn url(&self, field: &str, href: Option<&Href>) -> Result<Option<Url>> {
        href.map_or(Ok(None), |href| href.resolve(&self.base, self.urls))
            .map_err(|error| error.context(format_args!("`{field}`")))
    }

    fn within(&self, base: Option<&Url>) -> Self {
        Self {
            urls: self.urls,
            base: base.unwrap_or(&self.base).clone(),
        }
    }

    /// An id as an IRI. One such as `42` is unique only here, so it becomes a fragment of the base.
    fn iri(&self, id: &str) -> String {
        const KEPT: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'-')
            .remove(b'.')
            .remove(b'_')
            .remove(b'/');
        let is_scheme = |scheme: &str| {
            scheme.starts_with(|c: char| c.is_ascii_alphabetic())
                && scheme
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        };
        if id
            .split_once(':')
            .is_some_and(|(scheme, _)| is_scheme(scheme))
        {
            // Brackets may stand only around an IPv6 host.
            return match Url::parse(id) {
                Ok(url) if matches!(url.host(), Some(Host::Ipv6(_))) => strict(&url),
                _ => encode_strays(id),
            };
        }
        let origin = &self.base[..Position::BeforePath];
        let path = encode_strays(&self.base[Position::BeforePath..Position::AfterQuery]);
        format!("{origin}{path}#{}", utf8_percent_encode(id, KEPT))
    }
}

fn channel<'a>(feed: &Feed, urls: &'a Urls) -> Result<(Channel, Scope<'a>)> {
    let base = Url::parse(&format!("{}/", urls.base()))
        .map_err(|cause| invalid(format!("the base URL `{}`: {cause}", urls.base())))?;
    let site = Scope { urls, base };
    let base = site.url("base", feed.base.as_ref())?;
    let link = site.within(base.as_ref()).url("link", feed.link.as_ref())?;
    let scope = site.within(base.as_ref().or(link.as_ref()));
    let link = link.as_ref().map(strict);
    let self_link = scope
        .url("self_link", feed.self_link.as_ref())?
        .as_ref()
        .map(strict);
    let channel = Channel {
        iri: (optional(&feed.id).map(|id| scope.iri(&id)))
            .or_else(|| self_link.clone().or_else(|| link.clone())),
        title: text(&feed.title).ok_or_else(|| invalid("`title` is missing"))?,
        link,
        self_link,
        description: optional(&feed.tagline).or_else(|| optional(&feed.description)),
        modified: date("modified", &feed.modified)?,
        authors: authors(&feed.authors)?,
        language: optional(&feed.language).map(language).transpose()?,
        copyright: optional(&feed.copyright),
        generator: optional(&feed.generator),
    };
    Ok((channel, scope))
}

fn item(entry: &Entry, feed: &Scope<'_>) -> Result<Item> {
    let base = feed.url("base", entry.base.as_ref())?;
    let link = feed
        .within(base.as_ref())
        .url("link", entry.link.as_ref())?;
    let page = feed.within(base.as_ref().or(link.as_ref()));
    let link = link.as_ref().map(strict);
    let id = optional(&entry.id);
    let mut seen = HashSet::new();
    Ok(Item {
        iri: id.as_ref().map(|id| feed.iri(id)).or_else(|| link.clone()),
        id: id.or_else(|| link.clone()),
        title: text(&entry.title),
        link,
        content: optional(&entry.content)
            .map(|content| html::with_absolute_urls(&content, &page.base)),
        summary: optional(&entry.summary),
        issued: date("issued", &entry.issued)?,
        modified: date("modified", &entry.modified)?,
        authors: authors(&entry.authors)?,
        // Atom keeps a tag in an attribute, where XML turns tabs and line ends into spaces.
        tags: (entry.tags.iter())
            .filter_map(|tag| text(&tag.replace(['\t', '\r', '\n'], " ")))
            .filter(|tag| seen.insert(tag.clone()))
            .collect(),
        file: (entry
            .enclosure
            .as_ref()
            .map(|enclosure| file(enclosure, &page)))
        .transpose()
        .map_err(|error| error.context("`enclosure`"))?,
    })
}

fn file(enclosure: &Enclosure, scope: &Scope<'_>) -> Result<File> {
    let url = scope
        .url("url", Some(&enclosure.url))?
        .ok_or_else(|| invalid("`url` is missing"))?;
    let media_type = match optional(&enclosure.media_type) {
        None => mime_guess::from_path(url.path()).first_or_octet_stream(),
        Some(given) => (given.parse().ok())
            .filter(|parsed: &mime_guess::Mime| parsed.subtype() != "")
            .ok_or_else(|| {
                invalid(format!(
                    "`type`: `{given}` is not a media type such as `audio/mpeg`"
                ))
            })?,
    };
    Ok(File {
        url: strict(&url),
        media_type: media_type.to_string(),
        length: enclosure.length,
    })
}

fn authors(authors: &[Author]) -> Result<Vec<Author>> {
    let resolve = |author: &Author| {
        let email = optional(&author.email);
        let name = text(&author.name).or_else(|| email.clone())?;
        Some(match email {
            Some(email) if !author::is_address(&email) => Err(invalid(format!(
                "`author`: `{email}` is not a mail address"
            ))),
            email => Ok(Author { name, email }),
        })
    };
    authors.iter().filter_map(resolve).collect()
}

fn language(given: String) -> Result<String> {
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    let tag = given.replace('_', "-");
    let primary = tag.split('-').next().unwrap_or_default();
    if primary.len() <= 3
        && primary.bytes().all(|b| b.is_ascii_alphabetic())
        && tag.split('-').all(is_subtag)
    {
        return Ok(tag);
    }
    Err(invalid(format!(
        "`language`: `{given}` is not a language tag such as `en` or `pt-BR`"
    )))
}

fn date(field: &str, date: &Option<Date>) -> Result<Option<Time>> {
    (date.as_ref().map(Date::resolve).transpose())
        .map_err(|error| error.context(format_args!("`{field}`")))
}

fn optional(given: &Option<String>) -> Option<String> {
    text(given.as_ref()?)
}

/// The text as an XML reader would get it back, so that JSON Feed says the same as the others.
fn text(given: &str) -> Option<String> {
    match escape::xml_chars(given).trim() {
        "" => None,
        text if text.contains('\r') => Some(text.replace("\r\n", "\n").replace('\r', "\n")),
        text => Some(text.to_owned()),
    }
}
