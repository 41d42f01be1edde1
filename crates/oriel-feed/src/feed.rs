use oriel_view::{Format, Output, Result, Urls};
use serde::Serialize;

use crate::{Author, Date, Entry, FeedFormat, Href, write};

/// A feed, in no format yet. It serialises as the plain data that the view also takes.
///
/// Every field is plain text, except an entry's content. A blank field counts as missing.
#[derive(Clone, Debug, Serialize)]
#[must_use]
pub struct Feed {
    pub(crate) format: Option<FeedFormat>,
    pub(crate) id: Option<String>,
    pub(crate) title: String,
    pub(crate) link: Option<Href>,
    pub(crate) self_link: Option<Href>,
    pub(crate) base: Option<Href>,
    pub(crate) description: Option<String>,
    pub(crate) tagline: Option<String>,
    pub(crate) modified: Option<Date>,
    #[serde(rename = "author")]
    pub(crate) authors: Vec<Author>,
    pub(crate) language: Option<String>,
    pub(crate) copyright: Option<String>,
    pub(crate) generator: Option<String>,
    pub(crate) entries: Vec<Entry>,
}

/// A type of yours that is a whole feed. Name it to [`FeedView::accept`](crate::FeedView::accept),
/// and it can stand in the stash as `feed`.
pub trait ToFeed {
    /// The feed that shows this value.
    fn to_feed(&self) -> Feed;
}

impl Feed {
    /// A feed with a title and no entries.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            format: None,
            id: None,
            title: title.into(),
            link: None,
            self_link: None,
            base: None,
            description: None,
            tagline: None,
            modified: None,
            authors: Vec::new(),
            language: None,
            copyright: None,
            generator: None,
            entries: Vec::new(),
        }
    }

    /// Fixes the format, whichever one is asked for.
    pub fn format(mut self, format: FeedFormat) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets the name that never changes. The default is the self link, else the link.
    pub fn id(mut self, id: impl Into<String>) -> Self {
        self.id = Some(id.into());
        self
    }

    /// Sets the page that this is the feed of. RSS needs one.
    pub fn link(mut self, link: impl Into<Href>) -> Self {
        self.link = Some(link.into());
        self
    }

    /// Sets the feed's own URL.
    pub fn self_link(mut self, self_link: impl Into<Href>) -> Self {
        self.self_link = Some(self_link.into());
        self
    }

    /// Sets what relative links resolve against. The default is the link, else the base URL.
    pub fn base(mut self, base: impl Into<Href>) -> Self {
        self.base = Some(base.into());
        self
    }

    /// Says what the feed is about. Where a format needs that, the default is the title.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Sets a line that takes the description's place.
    pub fn tagline(mut self, tagline: impl Into<String>) -> Self {
        self.tagline = Some(tagline.into());
        self
    }

    /// Says when the feed last changed. The default is the latest date of its entries.
    pub fn modified(mut self, modified: impl Into<Date>) -> Self {
        self.modified = Some(modified.into());
        self
    }

    /// Adds an author, who also answers for the entries that name none.
    pub fn author(mut self, author: impl Into<Author>) -> Self {
        self.authors.push(author.into());
        self
    }

    /// Sets the language, such as `en` or `pt-BR`. RSS 0.91 needs one.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.language = Some(language.into());
        self
    }

    /// Sets the copyright notice.
    pub fn copyright(mut self, copyright: impl Into<String>) -> Self {
        self.copyright = Some(copyright.into());
        self
    }

    /// Names the program that made the feed.
    pub fn generator(mut self, generator: impl Into<String>) -> Self {
        self.generator = Some(generator.into());
        self
    }

    /// Adds an [`Entry`], or a reference to a [`ToEntry`](crate::ToEntry). Order is kept.
    pub fn entry(mut self, entry: impl Into<Entry>) -> Self {
        self.entries.push(entry.into());
        self
    }

    /// Adds several entries.
    pub fn entries(mut self, entries: impl IntoIterator<Item: Into<Entry>>) -> Self {
        self.entries.extend(entries.into_iter().map(Into::into));
        self
    }

    /// Writes the feed as the view would, with its content type, entity tag and time of change.
    ///
    /// The feed's own [`format`](Self::format) wins over `asked`. If neither names a feed format,
    /// the result is Atom.
    pub fn render(&self, asked: Format, urls: &Urls) -> Result<Output> {
        let mut out = Output::new(asked);
        write::feed(self, asked, urls)?.send(&mut out);
        Ok(out)
    }
}
