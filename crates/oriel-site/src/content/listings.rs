//! Pages that list other pages.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::entry::Entry;
use super::menu::{Children, MOST_SHOWN};
use super::{Route, Routes, Screen};
use crate::data::{Listing, Teaser};
use crate::path::{self, Base};

pub(super) struct Lister<'a> {
    pub(super) base: &'a Base,
    pub(super) teasers: &'a [Arc<Teaser>],
    pub(super) per_page: usize,
}

/// The entries that may be listed, the newest first and those without a date last.
pub(super) fn newest_first(entries: &[Entry], among: &[usize]) -> Vec<usize> {
    let mut order: Vec<_> = (among.iter().copied())
        .filter(|&index| entries[index].reach.in_listings)
        .collect();
    order.sort_by_key(|&index| Reverse(entries[index].date));
    order
}

impl Lister<'_> {
    /// Gives each section its posts, or else, if it does not speak for itself, its pages.
    pub(super) fn list_sections(
        &self,
        entries: &[Entry],
        among: &[usize],
        posts: &[usize],
        children: &Children,
        routes: &mut Routes,
    ) {
        let mut under: HashMap<&str, Vec<usize>> = HashMap::new();
        for &post in posts {
            path::lineage(&entries[post].parent)
                .for_each(|folder| under.entry(folder).or_default().push(post));
        }
        for &index in among.iter().filter(|&&index| entries[index].is_section) {
            let section = &entries[index];
            let is_blank = section.document.is_blank;
            let posts = under.get(&*section.home).filter(|posts| {
                // A front page with text of its own is not the front of a blog further down.
                !section.is_front()
                    || is_blank
                    || posts
                        .iter()
                        .any(|&post| entries[post].parent == section.home)
            });
            let pages = children
                .get(&*section.home)
                .filter(|pages| is_blank || pages.len() > MOST_SHOWN);
            let has_key = routes.item(&section.key) == Some(index);
            if let Some(listed) = posts.or(pages).filter(|_| has_key) {
                let per_page = if posts.is_some() {
                    self.per_page
                } else {
                    listed.len()
                };
                let title = &self.teasers[index].title;
                Lister { per_page, ..*self }.list(&section.key, title, Some(index), listed, routes);
            }
        }
    }

    /// Adds the pages of one listing. The first goes under the text of `item`, if there is one.
    pub(super) fn list(
        &self,
        key: &str,
        title: &str,
        item: Option<usize>,
        listed: &[usize],
        routes: &mut Routes,
    ) {
        let total = listed.len().div_ceil(self.per_page);
        let key_of = |number| match number {
            1 => key.to_owned(),
            _ => format!(
                "{}page/{number}/",
                path::folder(key.trim_end_matches(".html"))
            ),
        };
        let url_of = |number| {
            (1..=total)
                .contains(&number)
                .then(|| self.base.url(&key_of(number)))
        };
        for (number, chunk) in (1..).zip(listed.chunks(self.per_page)) {
            let listing = Arc::new(Listing {
                title: title.to_owned(),
                entries: chunk
                    .iter()
                    .map(|&index| Arc::clone(&self.teasers[index]))
                    .collect(),
                page: number,
                pages: total,
                previous_url: url_of(number - 1),
                next_url: url_of(number + 1),
            });
            match item.filter(|_| number == 1) {
                Some(item) => routes.replace(
                    key,
                    Route::Screen(Screen::Page {
                        item,
                        listing: Some(listing),
                    }),
                ),
                None => drop(routes.add(
                    &key_of(number),
                    Route::Screen(Screen::Listing { item, listing }),
                )),
            }
        }
    }
}
