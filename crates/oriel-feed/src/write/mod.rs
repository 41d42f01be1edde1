//! One writer a format. Each knows what its specification requires.

mod atom;
mod json;
mod rss091;
mod rss1;
mod rss2;
mod xml;

use chrono::SecondsFormat;
use oriel_view::{Format, Output, Result, Urls};

use crate::date::{Time, http_time};
use crate::resolve::{self, Item};
use crate::{Author, Feed, FeedFormat, entry, invalid};

const DC_TERMS_NAMESPACE: &str = "http://purl.org/dc/terms/";

/// A finished feed.
pub(crate) struct Document {
    pub(crate) body: Vec<u8>,
    pub(crate) format: Format,
    pub(crate) modified: Option<Time>,
}

impl Document {
    pub(crate) fn send(self, out: &mut Output) {
        out.set_format(self.format);
        out.set_bytes(self.body);
        out.set_etag();
        if let Some(time) = self.modified.and_then(http_time) {
            out.set_modified(time);
        }
    }
}

pub(crate) fn feed(feed: &Feed, asked: Format, urls: &Urls) -> Result<Document> {
    let format = feed.format.unwrap_or_else(|| FeedFormat::answering(asked));
    let (channel, items) = resolve::feed(feed, urls)?;
    // A feed's own date may lag behind its entries, and a 304 must not hide those.
    let modified = channel.modified.max(resolve::latest(&items));
    let body = match format {
        FeedFormat::Atom => atom::write(channel, items),
        FeedFormat::Rss2 => rss2::write(channel, items),
        FeedFormat::Rss1 => rss1::write(&channel, &items),
        FeedFormat::Rss091 => rss091::write(&channel, &items),
        FeedFormat::Json => json::write(&channel, &items),
    }?;
    Ok(Document {
        body,
        format: format.output(),
        modified,
    })
}

/// Refuses a feed or an entry that lacks what its format requires.
struct Needs {
    format: FeedFormat,
    subject: String,
}

impl Needs {
    fn feed(format: FeedFormat) -> Self {
        Self {
            format,
            subject: "feed".into(),
        }
    }

    fn entry(format: FeedFormat, index: usize, item: &Item) -> Self {
        let subject = entry::label(index, item.title.as_deref().unwrap_or_default());
        Self { format, subject }
    }

    fn get<T>(&self, what: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| invalid(format!("{}: {} needs {what}", self.subject, self.format)))
    }
}

fn rfc3339(time: Time) -> String {
    time.to_rfc3339_opts(SecondsFormat::AutoSi, true)
}

fn rfc822(time: Time) -> String {
    time.format("%a, %d %b %Y %H:%M:%S %z").to_string()
}

/// An author as RSS writes one, which takes a mail address.
fn mailbox(author: &Author) -> Option<String> {
    let email = author.email.as_ref()?;
    Some(match &author.name {
        name if name == email => email.clone(),
        name => format!("{email} ({name})"),
    })
}

/// Text for an RSS item's `description`, which readers take as HTML.
fn as_html(text: &str) -> String {
    quick_xml::escape::partial_escape(text).into_owned()
}
