//! JSON Feed 1.1.

use oriel_view::{Error, Result};
use serde_json::{Value, json};

use super::{Needs, rfc3339};
use crate::resolve::{Channel, Item};
use crate::{Author, FeedFormat};

pub(super) fn write(channel: &Channel, items: &[Item]) -> Result<Vec<u8>> {
    let mut feed = without_blanks(json!({
        "version": "https://jsonfeed.org/version/1.1",
        "title": channel.title,
        "home_page_url": channel.link,
        "feed_url": channel.self_link,
        "description": channel.description,
        "language": channel.language,
        "authors": authors(&channel.authors),
    }));
    feed["items"] = items.iter().enumerate().map(item).collect::<Result<_>>()?;
    serde_json::to_vec(&feed).map_err(Error::other)
}

fn item((index, item): (usize, &Item)) -> Result<Value> {
    let needs = Needs::entry(FeedFormat::Json, index, item);
    let (kind, content) = match &item.content {
        Some(html) => ("content_html", Some(html)),
        None => (
            "content_text",
            item.summary.as_ref().or(item.title.as_ref()),
        ),
    };
    let attachments = item.file.iter().map(|file| {
        without_blanks(json!({
            "url": file.url,
            "mime_type": file.media_type,
            "size_in_bytes": file.length,
        }))
    });
    Ok(without_blanks(json!({
        "id": needs.get("`id` or `link`", item.id.as_ref())?,
        "url": item.link,
        "title": item.title,
        "summary": item.summary,
        kind: needs.get("`title`, `summary` or `content`", content)?,
        "date_published": item.issued.map(rfc3339),
        "date_modified": item.modified.map(rfc3339),
        "authors": authors(&item.authors),
        "tags": item.tags,
        "attachments": attachments.collect::<Value>(),
    })))
}

fn authors(authors: &[Author]) -> Value {
    let author = |author: &Author| {
        let url = author.email.as_ref().map(|email| format!("mailto:{email}"));
        without_blanks(json!({ "name": author.name, "url": url }))
    };
    authors.iter().map(author).collect()
}

fn without_blanks(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut() {
        members.retain(|_, value| !value.is_null() && !value.as_array().is_some_and(Vec::is_empty));
    }
    object
}
