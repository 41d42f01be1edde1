//! A site after an edit that shows only in the edited pages, as most edits of prose do.

use std::sync::Arc;

use oriel_markdown::{FileName, Markdown, Reference};
use oriel_view::{Error, Files};

use super::rendered::{Keeping, Rendered};
use super::{Content, Edition, Item, Memo};
use crate::kept::Room;

/// Each is looked for among all pages, so past a few a load is quicker.
const MOST_FILES: usize = 8;

impl Content {
    /// What a load would make of the site now that these files have changed, if that is only
    /// another text in some pages.
    pub(crate) fn revised(
        &self,
        files: &Files,
        changed: &[String],
        memo: &mut Memo,
    ) -> Option<Self> {
        let markdown = memo
            .dialect
            .as_ref()
            .filter(|_| changed.len() <= MOST_FILES)?;
        let revisions = (changed.iter())
            .map(|stored| self.revision(files, stored, markdown, memo.keeping))
            .collect::<Option<Vec<_>>>()?;
        let mut items = self.items.clone();
        for (item, document) in revisions {
            items[item].document = Arc::new(document);
        }
        memo.renders.watch(files);
        Some(Self {
            base: self.base.clone(),
            editions: self.editions.iter().map(Edition::unindexed).collect(),
            author: self.author.clone(),
            routes: self.routes.unanswered(),
            items,
            feed_entries: self.feed_entries,
            room: Room::default(),
            next_change: self.next_change,
            report: self.report.clone(),
            is_logged: false.into(),
        })
    }

    /// The item of a file and its new document, unless the rest of the site could tell it from the old.
    fn revision(
        &self,
        files: &Files,
        stored: &str,
        markdown: &Markdown,
        keeping: Keeping,
    ) -> Option<(usize, Rendered)> {
        let path = FileName::new(stored).map(|_| files.display(stored))?;
        let is_its = |item: &Item| item.name.is_some() && item.document.source().path() == path;
        let item = self.items.iter().position(is_its)?;
        let source = markdown.read(files, stored).ok()?;
        let old = &*self.items[item].document;
        let new = Rendered::new(markdown.render(&source).ok()?, keeping);

        let is_in_file = |error: &Error| error.place().is_some_and(|place| place.file() == path);
        let has_errors = self.report.errors.iter().any(is_in_file);
        let is_alike = outside(old) == outside(&new)
            && (!has_errors || link_places(old).eq(link_places(&new)));
        is_alike.then_some((item, new))
    }
}

/// All that a load takes from a document for its URL, for listings, menus and links, and for the report.
fn outside(document: &Rendered) -> impl PartialEq {
    let headings = document.headings().iter().map(|it| (it.id(), it.text()));
    (
        &document.source().text()[..document.front_matter().end()],
        (
            document.title(),
            document.headline(),
            document.first_paragraph(),
        ),
        (document.is_blank, document.opens_with_h1),
        (Vec::from_iter(headings), document.ids()),
        Vec::from_iter(document.references().iter().map(Reference::url)),
        Vec::from_iter(document.warnings().iter().map(Error::to_string)),
        document.shortcode().map(|place| place.to_string()),
    )
}

fn link_places(document: &Rendered) -> impl Iterator<Item = String> {
    (document.references().iter()).map(|it| it.place().to_string())
}
