//! A site's feeds: its own, and those that it had under another generator.

use std::collections::HashSet;

use chrono::DateTime;
use oriel_feed::{Author, Entry, Feed};
use oriel_view::Format;

use crate::content::{Content, Edition, Item};
use crate::generator::OldFeed;

pub(crate) fn own(content: &Content, edition: &Edition, key: &str) -> Feed {
    let entries = edition.latest.iter().map(|&item| {
        let item = &content.items[item];
        (
            item,
            item.former_key
                .as_ref()
                .map(|key| content.base.absolute(key)),
        )
    });
    empty(content, edition, key, &edition.about.title).entries(identified(content, entries))
}

pub(crate) fn old(content: &Content, edition: &Edition, key: &str, old: &OldFeed<usize>) -> Feed {
    let site = &edition.about.title;
    let title = old
        .subject
        .as_ref()
        .map_or(site.clone(), |subject| format!("{subject} · {site}"));
    let pages = old
        .entries
        .iter()
        .map(|(item, id)| (&content.items[*item], Some(id.clone())));
    let listings = (old.listings.iter())
        .map(|(name, key, id)| Entry::new(name).link(content.base.absolute(key)).id(id));
    let feed =
        empty(content, edition, key, &title).entries(identified(content, pages).chain(listings));
    match old.entries.is_empty() && old.format == Format::ATOM {
        // Atom wants a date, and one that never changes tells readers that nothing has.
        true => feed.modified(DateTime::UNIX_EPOCH),
        false => feed,
    }
}

fn empty(content: &Content, edition: &Edition, key: &str, title: &str) -> Feed {
    let (about, base) = (&edition.about, &content.base);
    Feed::new(title)
        .link(base.absolute(&edition.folder))
        .self_link(base.absolute(key))
        .description(about.description.as_deref().unwrap_or(""))
        .author(Author::new(content.author.as_ref().unwrap_or(&about.title)))
        .language(&about.language)
}

/// Each item comes with its id, unless that is its URL. Only the first few have their whole text.
fn identified<'a>(
    content: &'a Content,
    items: impl Iterator<Item = (&'a Item, Option<String>)>,
) -> impl Iterator<Item = Entry> {
    let mut taken = HashSet::new();
    items.enumerate().filter_map(move |(number, (item, id))| {
        let page = item.page();
        let link = format!("{}{}", content.base.origin, page.url);
        // Two entries with one id would fail the whole feed.
        let id = id
            .into_iter()
            .chain([link.clone()])
            .find(|id| taken.insert(id.clone()))?;
        let mut entry = Entry::new(&page.title)
            .id(id)
            .link(link)
            .summary(&item.teaser.summary)
            .tags(page.tags.iter().map(|tag| &tag.name));
        if number < content.feed_entries {
            entry = entry.content(page.content.as_str());
        }
        if let Some(date) = &page.date {
            entry = entry.issued(date.time);
        }
        if let Some(date) = &page.updated {
            entry = entry.modified(date.time);
        }
        Some(
            page.authors
                .iter()
                .map(Author::new)
                .fold(entry, Entry::author),
        )
    })
}
