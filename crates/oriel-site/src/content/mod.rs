//! A site in memory: everything that its folder holds, by URL.

mod about;
mod addresses;
mod assets;
mod claims;
mod edition;
mod entry;
mod items;
mod links;
mod listings;
mod load;
mod memo;
mod menu;
mod readings;
mod rendered;
mod renders;
mod revision;
mod routes;
mod selection;
mod summary;
mod tags;
mod translations;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use chrono::{DateTime, FixedOffset};
use oriel_view::Stash;

pub(crate) use self::edition::Edition;
pub(crate) use self::items::Item;
pub(crate) use self::memo::Memo;
pub(crate) use self::rendered::Keeping;
pub(crate) use self::routes::{Route, Routes, Screen};
use crate::Report;
use crate::kept::Room;
use crate::path::Base;
use crate::theme::Phrase;

pub(crate) struct Content {
    pub(crate) base: Base,
    /// One for each language, the default one first.
    pub(crate) editions: Vec<Edition>,
    pub(crate) author: Option<String>,
    pub(crate) routes: Routes,
    pub(crate) items: Vec<Item>,
    /// How many entries of a feed have their whole text.
    pub(crate) feed_entries: usize,
    pub(crate) room: Room,
    /// When a page is next to appear or to expire.
    pub(crate) next_change: Option<DateTime<FixedOffset>>,
    pub(crate) report: Report,
    pub(crate) is_logged: AtomicBool,
}

impl Content {
    /// The routes that an export holds.
    pub(crate) fn published(&self) -> impl Iterator<Item = (&str, &Route)> {
        (self.routes.iter()).filter(|(_, route)| !matches!(route, Route::Broken(_)))
    }

    /// The name of the file whose page is at a key.
    pub(crate) fn name_at(&self, key: &str) -> Option<&str> {
        self.items[self.routes.item(key)?].name.as_deref()
    }

    /// The edition that a key is in: its page's, or else the one whose folder it starts with.
    pub(crate) fn edition_at(&self, key: &str) -> &Edition {
        if let [only] = &self.editions[..] {
            return only;
        }
        let number = match self.routes.route(key) {
            Some(Route::Screen(
                Screen::Page { item, .. }
                | Screen::Listing {
                    item: Some(item), ..
                },
            )) => Some(self.items[*item].edition),
            _ => (self.editions.iter()).rposition(|edition| key.starts_with(&edition.folder)),
        };
        &self.editions[number.unwrap_or(0)]
    }

    /// Roughly, the bytes that keeping a screen takes.
    pub(crate) fn size_of(&self, screen: &Screen) -> usize {
        const FRAME: usize = 6 << 10;
        match screen {
            Screen::Page { item, .. } => FRAME + self.items[*item].html_len(),
            _ => FRAME,
        }
    }

    /// What the theme needs to show a screen.
    pub(crate) fn stash(&self, screen: &Screen, edition: &Edition) -> Stash {
        let (mut stash, about) = (Stash::new(), &edition.about);
        let (item, title) = match screen {
            Screen::Page { item, listing } => {
                let page = Arc::new(self.items[*item].page());
                stash.set("page", Arc::clone(&page));
                if let Some(listing) = listing {
                    stash.set("listing", Arc::clone(listing));
                }
                let summary = &self.items[*item].teaser.summary;
                if !summary.is_empty() {
                    stash.set("description", summary.clone());
                }
                (Some(*item), page.title.clone())
            }
            Screen::Listing { item, listing } => {
                stash.set("listing", Arc::clone(listing));
                match listing.page {
                    1 => (*item, listing.title.clone()),
                    number => (
                        *item,
                        about.say(Phrase::NumberedTitle(&listing.title, number)),
                    ),
                }
            }
            Screen::Tags => {
                stash.set("tags", Arc::clone(&edition.tags));
                (None, about.say(Phrase::Tags))
            }
            Screen::Terms { title, terms } => {
                stash.set("tags", Arc::clone(terms));
                (None, title.clone())
            }
            Screen::Search(query) => {
                stash.set("search", crate::search::run(self, edition, query));
                (None, about.say(Phrase::Search))
            }
            Screen::Missing => (None, about.say(Phrase::Missing)),
        };
        let navigation = edition
            .menu
            .seen_from(item.map(|item| (item, self.items[item].section)));
        let page = item.filter(|_| matches!(screen, Screen::Page { .. }));
        stash
            .set("site", Arc::clone(about))
            .set("site_languages", self.switcher(edition, page))
            .set("title", title)
            .set("navigation", navigation);
        stash
    }
}
