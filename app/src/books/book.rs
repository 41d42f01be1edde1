use chrono::{DateTime, Utc};
use oriel::feed::Entry;
use oriel::prelude::*;
use oriel::view::{Link, Locale};
use serde::Serialize;

use super::author::Author;
use super::isbn::Isbn;

#[derive(Clone, Serialize)]
pub(crate) struct Book {
    pub(crate) isbn: Isbn,
    pub(crate) title: String,
    pub(crate) rating: u8,
    pub(crate) authors: Vec<Author>,
    pub(crate) added_at: DateTime<Utc>,
    #[serde(skip)]
    pub(crate) owner_id: Option<i64>,
}

impl Book {
    pub(crate) fn link(&self) -> Link {
        url("books/show").param(self.isbn.digits())
    }

    /// `Bastien, Nasseh, Degu`
    pub(crate) fn surnames(&self) -> String {
        let names: Vec<_> = self
            .authors
            .iter()
            .map(|author| author.last_name.as_str())
            .collect();
        names.join(", ")
    }

    /// `Greg Bastien, Sara Nasseh, Christian Degu`
    pub(crate) fn byline(&self) -> String {
        let names: Vec<_> = self.authors.iter().map(Author::to_string).collect();
        names.join(", ")
    }

    pub(super) fn entry(&self, locale: &Locale) -> Entry {
        let summary = t("feed-summary")
            .with("byline", self.byline())
            .with("stars", self.rating);
        let entry = Entry::new(&self.title)
            .id(format!("urn:isbn:{}", self.isbn.digits()))
            .link(self.link())
            .issued(self.added_at)
            .summary(locale.text(&summary));
        self.authors
            .iter()
            .map(Author::to_string)
            .fold(entry, Entry::author)
    }
}
