//! A site in memory: everything that its folder holds, by URL.

mod about;
mod addresses;
mod assets;
mod claims;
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
mod routes;
mod selection;
mod summary;
mod tags;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use chrono::{DateTime, FixedOffset};
use oriel_view::Stash;

pub(crate) use self::items::Item;
pub(crate) use self::load::Setting;
pub(crate) use self::memo::Memo;
use self::menu::Menu;
pub(crate) use self::rendered::Keeping;
pub(crate) use self::routes::{Route, Routes, Screen};
use crate::Report;
use crate::data::{About, Tag};
use crate::kept::Room;
use crate::path::Base;
use crate::search::Index;

pub(crate) struct Content {
    pub(crate) base: Base,
    pub(crate) about: Arc<About>,
    pub(crate) author: String,
    pub(crate) routes: Routes,
    pub(crate) items: Vec<Item>,
    /// The items that the feeds hold, the newest first.
    pub(crate) latest: Vec<usize>,
    /// How many entries of a feed have their whole text.
    pub(crate) feed_entries: usize,
    pub(crate) search_key: String,
    pub(crate) index: OnceLock<Index>,
    pub(crate) room: Room,
    tags: Arc<Vec<Tag>>,
    menu: Menu,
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

    /// Roughly, the bytes that keeping a screen takes.
    pub(crate) fn size_of(&self, screen: &Screen) -> usize {
        const FRAME: usize = 6 << 10;
        match screen {
            Screen::Page { item, .. } => FRAME + self.items[*item].html_len(),
            _ => FRAME,
        }
    }

    /// What the theme needs to show a screen.
    pub(crate) fn stash(&self, screen: &Screen) -> Stash {
        let mut stash = Stash::new();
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
                    number => (*item, format!("{}, page {number}", listing.title)),
                }
            }
            Screen::Tags => {
                stash.set("tags", Arc::clone(&self.tags));
                (None, "Tags".to_owned())
            }
            Screen::Terms { title, terms } => {
                stash.set("tags", Arc::clone(terms));
                (None, title.clone())
            }
            Screen::Search(query) => {
                stash.set("search", crate::search::run(self, query));
                (None, "Search".to_owned())
            }
            Screen::Missing => (None, "Page not found".to_owned()),
        };
        let navigation = self
            .menu
            .seen_from(item.map(|item| (item, self.items[item].section)));
        stash
            .set("site", Arc::clone(&self.about))
            .set("title", title)
            .set("navigation", navigation);
        stash
    }
}
