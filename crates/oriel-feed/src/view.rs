use oriel_view::{Format, Output, Render, Result, Value, View, did_you_mean};

use crate::write::{self, Document};
use crate::{Feed, ToFeed, data, invalid, ready_made};

const KEY: &str = "feed";

/// The view for Atom, RSS and JSON Feed. It needs no template, and reads the stash key `feed`:
///
/// - a [`Feed`], plain data of the same shape, or a type named to [`accept`](Self::accept), written
///   in the feed's own format, else in the one asked for;
/// - an [`atom_syndication::Feed`], an [`rss::Channel`] or XML text, sent in the format it has.
#[derive(Debug, Default)]
pub struct FeedView {
    conversions: Vec<fn(Value<'_>) -> Option<Feed>>,
}

impl FeedView {
    /// The feed view. It has no settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the stash's `feed` be a `T`.
    #[must_use]
    pub fn accept<T: ToFeed + 'static>(mut self) -> Self {
        self.conversions
            .push(|value| value.downcast().map(T::to_feed));
        self
    }

    fn document(&self, value: Value<'_>, job: &Render<'_>) -> Result<Document> {
        let write = |feed: &Feed| write::feed(feed, job.format(), job.urls());
        if let Some(feed) = value.downcast() {
            write(feed)
        } else if let Some(feed) = self.conversions.iter().find_map(|convert| convert(value)) {
            write(&feed)
        } else if let Some(feed) = value.downcast() {
            ready_made::atom(feed)
        } else if let Some(channel) = value.downcast() {
            ready_made::rss(channel)
        } else if let Some(text) = value.as_str() {
            ready_made::xml(text)
        } else if let Some(data) = value.downcast() {
            write(&data::feed(data)?)
        } else if value.is_opaque() {
            let name = value.type_name();
            Err(invalid(format!(
                "`{KEY}` in the stash is a `{name}`: stash a `Feed`, or implement `ToFeed` and \
                 register `FeedView::new().accept::<{name}>()`"
            )))
        } else {
            write(&data::feed(&job.stash().parse(KEY)?)?)
        }
    }
}

impl View for FeedView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let value = job.stash().value(KEY).ok_or_else(|| {
            let hint = did_you_mean(KEY, job.stash().iter().map(|(key, _)| key));
            invalid(format!(
                "`{KEY}` is not in the stash, but the feed view needs it{hint}"
            ))
        })?;
        self.document(value, job)?.send(out);
        Ok(())
    }

    fn formats(&self) -> &[Format] {
        &[Format::ATOM, Format::RSS, Format::RDF, Format::JSON_FEED]
    }
}
