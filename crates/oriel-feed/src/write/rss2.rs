//! RSS 2.0, with Dublin Core for what it has no element for.

use std::collections::BTreeMap;

use oriel_view::{Error, Result};
use rss::extension::atom::{AtomExtension, Link};
use rss::extension::dublincore::DublinCoreExtension;
use rss::extension::{Extension, ExtensionMap};
use rss::{Category, Enclosure, Guid};

use super::{DC_TERMS_NAMESPACE, Needs, as_html, atom, mailbox, rfc822, rfc3339};
use crate::date::Time;
use crate::resolve::{Channel, Item};
use crate::{Author, FeedFormat};

pub(super) fn write(channel: Channel, items: Vec<Item>) -> Result<Vec<u8>> {
    let (managing_editor, dublin_core_ext) = credits(channel.authors);
    let channel = rss::Channel {
        link: Needs::feed(FeedFormat::Rss2).get("`link`", channel.link)?,
        description: channel.description.unwrap_or_else(|| channel.title.clone()),
        title: channel.title,
        language: channel.language,
        copyright: channel.copyright,
        generator: channel.generator,
        pub_date: channel.modified.map(rfc822),
        last_build_date: channel.modified.map(rfc822),
        managing_editor,
        dublin_core_ext,
        atom_ext: channel.self_link.map(|href| AtomExtension {
            links: vec![Link {
                mime_type: Some(FeedFormat::Rss2.output().media_type().into()),
                ..atom::link("self", href)
            }],
        }),
        namespaces: [("dcterms".into(), DC_TERMS_NAMESPACE.into())].into(),
        items: items
            .into_iter()
            .enumerate()
            .map(item)
            .collect::<Result<_>>()?,
        ..rss::Channel::default()
    };
    channel.write_to(Vec::new()).map_err(Error::other)
}

fn item((index, item): (usize, Item)) -> Result<rss::Item> {
    let mut description = item.summary.as_deref().map(as_html);
    if item.title.is_none() {
        let body = description.or_else(|| item.content.clone());
        let needs = Needs::entry(FeedFormat::Rss2, index, &item);
        description = Some(needs.get("`title`, `summary` or `content`", body)?);
    }
    let (author, dublin_core_ext) = credits(item.authors);
    Ok(rss::Item {
        title: item.title,
        guid: item.id.map(|value| Guid {
            permalink: item.link.as_ref() == Some(&value),
            value,
        }),
        link: item.link,
        description,
        content: item.content,
        pub_date: item.issued.or(item.modified).map(rfc822),
        extensions: item.modified.map(modified).unwrap_or_default(),
        author,
        dublin_core_ext,
        categories: item.tags.into_iter().map(Category::from).collect(),
        enclosure: item.file.map(|file| Enclosure {
            url: file.url,
            // The length is required, and 0 is the agreed way to say that it is not known.
            length: file.length.unwrap_or(0).to_string(),
            mime_type: file.media_type,
        }),
        ..rss::Item::default()
    })
}

/// RSS's own element holds one author, who must have an address. Others are `dc:creator`s.
fn credits(authors: Vec<Author>) -> (Option<String>, Option<DublinCoreExtension>) {
    let first = authors.first().and_then(mailbox);
    let others = authors.into_iter().skip(first.iter().len());
    let creators: Vec<_> = others.map(|author| author.name).collect();
    let extension = (!creators.is_empty()).then(|| DublinCoreExtension {
        creators,
        ..DublinCoreExtension::default()
    });
    (first, extension)
}

fn modified(time: Time) -> ExtensionMap {
    let element = Extension {
        name: "dcterms:modified".into(),
        value: Some(rfc3339(time)),
        ..Extension::default()
    };
    [(
        "dcterms".into(),
        BTreeMap::from([("modified".into(), vec![element])]),
    )]
    .into()
}
