use serde::Serialize;

use crate::{Author, Date, Enclosure, Href};

/// One item of a [`Feed`](crate::Feed).
#[derive(Clone, Debug, Serialize)]
#[must_use]
pub struct Entry {
    pub(crate) id: Option<String>,
    pub(crate) title: String,
    pub(crate) link: Option<Href>,
    pub(crate) base: Option<Href>,
    pub(crate) content: Option<String>,
    pub(crate) summary: Option<String>,
    pub(crate) issued: Option<Date>,
    pub(crate) modified: Option<Date>,
    #[serde(rename = "author")]
    pub(crate) authors: Vec<Author>,
    pub(crate) tags: Vec<String>,
    pub(crate) enclosure: Option<Enclosure>,
}

/// A type of yours that can be an entry, so that `feed.entries(&books)` takes a list of them.
pub trait ToEntry {
    /// The entry that shows this value.
    fn to_entry(&self) -> Entry;
}

impl<T: ToEntry + ?Sized> From<&T> for Entry {
    fn from(value: &T) -> Self {
        value.to_entry()
    }
}

impl Entry {
    /// An entry with a title. In RSS 2.0 and JSON Feed the title may be empty.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            id: None,
            title: title.into(),
            link: None,
            base: None,
            content: None,
            summary: None,
            issued: None,
            modified: None,
            authors: Vec::new(),
            tags: Vec::new(),
            enclosure: None,
        }
    }

    /// Sets the name by which readers know that they have seen the entry. The default is the link.
    pub fn id(mut self, id: impl ToString) -> Self {
        self.id = Some(id.to_string());
        self
    }

    /// Sets the entry's page.
    pub fn link(mut self, link: impl Into<Href>) -> Self {
        self.link = Some(link.into());
        self
    }

    /// Sets what relative URLs in the entry resolve against. For those in the content, the default
    /// is the entry's link.
    pub fn base(mut self, base: impl Into<Href>) -> Self {
        self.base = Some(base.into());
        self
    }

    /// Sets the body, which is HTML. It is not sanitised: escape a user's text first.
    pub fn content(mut self, content: impl Into<String>) -> Self {
        self.content = Some(content.into());
        self
    }

    /// Sets a short version, in plain text.
    pub fn summary(mut self, summary: impl Into<String>) -> Self {
        self.summary = Some(summary.into());
        self
    }

    /// Says when the entry first appeared.
    pub fn issued(mut self, issued: impl Into<Date>) -> Self {
        self.issued = Some(issued.into());
        self
    }

    /// Says when the entry last changed. Atom needs this date or the other.
    pub fn modified(mut self, modified: impl Into<Date>) -> Self {
        self.modified = Some(modified.into());
        self
    }

    /// Adds an author.
    pub fn author(mut self, author: impl Into<Author>) -> Self {
        self.authors.push(author.into());
        self
    }

    /// Adds a category. Feeds make no difference between categories and tags.
    pub fn category(self, category: impl Into<String>) -> Self {
        self.tags([category])
    }

    /// Adds tags.
    pub fn tags(mut self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        self.tags.extend(tags.into_iter().map(Into::into));
        self
    }

    /// Attaches a file.
    pub fn enclosure(mut self, enclosure: Enclosure) -> Self {
        self.enclosure = Some(enclosure);
        self
    }
}

/// How a message names an entry: by its position, counted from 1, and its title.
pub(crate) fn label(index: usize, title: &str) -> String {
    match title.trim() {
        "" => format!("feed entry {}", index + 1),
        title => format!("feed entry {} ({title:?})", index + 1),
    }
}
