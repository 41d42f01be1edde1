//! Feeds that come in a format already. They are checked and sent, not converted.

use std::fmt::Display;

use oriel_view::{Error, ErrorKind, Format, Result, date, escape};
use quick_xml::events::Event;
use roxmltree::ParsingOptions;

use crate::write::Document;
use crate::{entry, invalid};

const MAX_DEPTH: usize = 100;
const DATES: [&str; 6] = [
    "updated",
    "published",
    "lastBuildDate",
    "pubDate",
    "date",
    "modified",
];

pub(crate) fn atom(feed: &atom_syndication::Feed) -> Result<Document> {
    // The crate's defaults are an empty id and the first second of 1970.
    let unset = atom_syndication::Feed::default().updated;
    let check = |subject: &str, id: &str, updated| {
        require(subject, "Atom needs `id`", !id.trim().is_empty())?;
        require(subject, "Atom needs `updated`", updated != unset)
    };
    check("feed", &feed.id, feed.updated)?;
    for (index, entry) in feed.entries.iter().enumerate() {
        check(&entry::label(index, &entry.title), &entry.id, entry.updated)?;
    }
    written(feed.write_to(Vec::new()).map_err(Error::other)?)
}

pub(crate) fn rss(channel: &rss::Channel) -> Result<Document> {
    require(
        "feed",
        "RSS 2.0 needs `title`",
        !channel.title.trim().is_empty(),
    )?;
    require(
        "feed",
        "RSS 2.0 needs `link`",
        !channel.link.trim().is_empty(),
    )?;
    let mut channel = channel.clone();
    for (index, item) in channel.items.iter_mut().enumerate() {
        let has_text = item.title.is_some() || item.description.is_some();
        require(
            &entry::label(index, ""),
            "RSS 2.0 needs `title` or `description`",
            has_text,
        )?;
        // These go in CDATA, where dropping a character later could join `]]` and `>`.
        for html in item.description.iter_mut().chain(&mut item.content) {
            *html = escape::xml_chars(html).into_owned();
        }
    }
    written(channel.write_to(Vec::new()).map_err(Error::other)?)
}

pub(crate) fn xml(text: &str) -> Result<Document> {
    let text = in_utf8(&escape::xml_chars(text));
    check_depth(&text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let tree = roxmltree::Document::parse_with_options(&text, options).map_err(malformed)?;
    let format = match tree.root_element().tag_name().name() {
        "feed" => Format::ATOM,
        "rss" => Format::RSS,
        "RDF" => Format::RDF,
        root => {
            return Err(invalid(format!(
                "feed: the XML starts with <{root}>, not <feed>, <rss> or <rdf:RDF>"
            )));
        }
    };
    let modified = (tree.descendants())
        .filter(|node| DATES.contains(&node.tag_name().name()))
        .filter_map(|node| date::parse(node.text()?).ok())
        .max();
    Ok(Document {
        body: text.into_bytes(),
        format,
        modified,
    })
}

fn written(bytes: Vec<u8>) -> Result<Document> {
    xml(str::from_utf8(&bytes).map_err(Error::other)?)
}

fn require(subject: &str, complaint: &str, holds: bool) -> Result<()> {
    holds
        .then_some(())
        .ok_or_else(|| invalid(format!("{subject}: {complaint}")))
}

fn malformed(cause: impl Display) -> Error {
    Error::new(
        ErrorKind::Syntax,
        format!("feed: the text is not well-formed XML: {cause}"),
    )
}

/// The text is UTF-8 by now, whatever its declaration remembers, and nothing may precede that.
fn in_utf8(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let declared = (text.strip_prefix("<?xml"))
        .filter(|rest| rest.starts_with(char::is_whitespace))
        .and_then(|rest| rest.split_once("?>"));
    match declared {
        Some((declaration, rest))
            if declaration.contains("encoding")
                && !declaration.to_ascii_lowercase().contains("utf-8") =>
        {
            format!("<?xml version=\"1.0\" encoding=\"utf-8\"?>{rest}")
        }
        _ => text.to_owned(),
    }
}

/// The strict parser recurses, so the depth is measured first by one that does not.
fn check_depth(text: &str) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0_usize;
    while depth <= MAX_DEPTH {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(cause) => {
                let before = text.bytes().take(reader.error_position() as usize);
                let line = 1 + before.filter(|&byte| byte == b'\n').count();
                return Err(malformed(format!("{cause} on line {line}")));
            }
        }
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("feed: the XML nests more than {MAX_DEPTH} deep"),
    ))
}
