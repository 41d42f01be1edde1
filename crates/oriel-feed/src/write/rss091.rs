//! RSS 0.91, which has no extensions and limits every length.

use oriel_view::Result;

use super::xml::Xml;
use super::{Needs, as_html, mailbox, rfc822};
use crate::resolve::{Channel, Item};
use crate::{FeedFormat, html};

const MAX_ITEMS: usize = 15;
const SHORT: usize = 100;
const LONG: usize = 500;

pub(super) fn write(channel: &Channel, items: &[Item]) -> Result<Vec<u8>> {
    let needs = Needs::feed(FeedFormat::Rss091);
    let description = channel.description.as_ref().unwrap_or(&channel.title);
    let editor = channel.authors.iter().find_map(mailbox);
    let mut xml = Xml::new();
    // Netscape's doctype is left out: some parsers would try to fetch it, and others refuse any.
    xml.open("rss", &[("version", "0.91")]);
    xml.open("channel", &[]);
    xml.text("title", &shorten(&channel.title, SHORT));
    xml.text("link", link(&needs, channel.link.as_deref())?);
    xml.text("description", &shorten(description, LONG));
    xml.text(
        "language",
        needs.get("`language`", channel.language.as_ref())?,
    );
    xml.each(
        "copyright",
        channel.copyright.as_ref().map(|text| shorten(text, SHORT)),
    );
    xml.each(
        "managingEditor",
        editor.filter(|text| text.chars().count() <= SHORT),
    );
    xml.each("pubDate", channel.modified.map(rfc822));
    xml.each("lastBuildDate", channel.modified.map(rfc822));
    for (index, item) in items.iter().take(MAX_ITEMS).enumerate() {
        let needs = Needs::entry(FeedFormat::Rss091, index, item);
        xml.open("item", &[]);
        xml.text(
            "title",
            &shorten(needs.get("`title`", item.title.as_ref())?, SHORT),
        );
        xml.text("link", link(&needs, item.link.as_deref())?);
        xml.each("description", excerpt(item));
        xml.close("item");
    }
    xml.close("channel");
    xml.close("rss");
    Ok(xml.into_bytes())
}

fn link<'a>(needs: &Needs, link: Option<&'a str>) -> Result<&'a str> {
    let link = needs.get("`link`", link)?;
    needs.get(
        "a `link` of at most 500 characters",
        (link.len() <= LONG).then_some(link),
    )
}

fn excerpt(item: &Item) -> Option<String> {
    let text = (item.summary.clone()).or_else(|| item.content.as_deref().map(html::to_text))?;
    let mut excerpt = shorten(&as_html(&text), LONG);
    if let Some(cut_reference) = excerpt
        .rfind('&')
        .filter(|&at| !excerpt[at..].contains(';'))
    {
        excerpt.replace_range(cut_reference.., "…");
    }
    Some(excerpt)
}

fn shorten(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
