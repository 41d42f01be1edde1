//! Atom 1.0, RFC 4287.

use atom_syndication::{Category, Content, Entry, Feed, Generator, Link, Person, Text};
use oriel_view::{Error, Result};

use super::{Needs, as_html};
use crate::resolve::{Channel, Item};
use crate::{Author, FeedFormat};

pub(super) fn write(mut channel: Channel, items: Vec<Item>) -> Result<Vec<u8>> {
    // Every entry needs an author, its own or the feed's. The publication itself can be that.
    if channel.authors.is_empty() && items.iter().any(|item| item.authors.is_empty()) {
        channel.authors.push(Author::new(&channel.title));
    }
    let entries = items
        .into_iter()
        .enumerate()
        .map(entry)
        .collect::<Result<_>>()?;
    let needs = Needs::feed(FeedFormat::Atom);
    let own = channel.self_link.map(|href| Link {
        mime_type: Some(FeedFormat::Atom.output().media_type().into()),
        ..link("self", href)
    });
    let feed = Feed {
        id: needs.get("`id` or `link`", channel.iri)?,
        updated: needs.get("`modified`, or an entry with a date", channel.modified)?,
        title: Text::plain(channel.title),
        subtitle: channel.description.map(Text::plain),
        links: channel.link.map(alternate).into_iter().chain(own).collect(),
        authors: people(channel.authors),
        rights: channel.copyright.map(Text::plain),
        generator: channel.generator.map(|value| Generator {
            value,
            ..Generator::default()
        }),
        lang: channel.language,
        entries,
        ..Feed::default()
    };
    feed.write_to(Vec::new()).map_err(Error::other)
}

fn entry((index, item): (usize, Item)) -> Result<Entry> {
    let needs = Needs::entry(FeedFormat::Atom, index, &item);
    let id = needs.get("`id` or `link`", item.iri)?;
    let mut content = item.content;
    if item.link.is_none() {
        let body = content.or_else(|| item.summary.as_deref().map(as_html));
        content = Some(needs.get("`link`, `content` or `summary`", body)?);
    }
    let enclosure = item.file.map(|file| Link {
        mime_type: Some(file.media_type),
        length: file.length.map(|length| length.to_string()),
        ..link("enclosure", file.url)
    });
    Ok(Entry {
        id,
        title: Text::plain(needs.get("`title`", item.title)?),
        updated: needs.get("`modified` or `issued`", item.modified.or(item.issued))?,
        published: item.issued,
        links: item
            .link
            .map(alternate)
            .into_iter()
            .chain(enclosure)
            .collect(),
        authors: people(item.authors),
        categories: (item.tags.into_iter())
            .map(|term| Category {
                term,
                ..Category::default()
            })
            .collect(),
        summary: item.summary.map(Text::plain),
        content: content.map(|html| Content {
            value: Some(html),
            content_type: Some("html".into()),
            ..Content::default()
        }),
        ..Entry::default()
    })
}

pub(super) fn link(rel: &str, href: String) -> Link {
    Link {
        href,
        rel: rel.into(),
        ..Link::default()
    }
}

fn alternate(href: String) -> Link {
    link("alternate", href)
}

fn people(authors: Vec<Author>) -> Vec<Person> {
    let person = |Author { name, email }| Person {
        name,
        email,
        ..Person::default()
    };
    authors.into_iter().map(person).collect()
}
