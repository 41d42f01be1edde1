//! The part of a site that is in one language, with its own menu, tags, feeds and search.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::entry::Entry;
use super::listings::{Lister, newest_first};
use super::menu::{self, Menu};
use super::{Route, Routes, Screen, tags};
use crate::built_in::Resource;
use crate::data::{About, Tag};
use crate::search::Index;
use crate::theme::Phrase;

pub(crate) struct Edition {
    /// What the keys of its built-in pages start with: nothing, for the first language.
    pub(crate) folder: String,
    pub(crate) about: Arc<About>,
    /// The items that its feeds hold, the newest first.
    pub(crate) latest: Vec<usize>,
    pub(crate) search_key: String,
    pub(crate) index: OnceLock<Index>,
    pub(super) tags: Arc<Vec<Tag>>,
    pub(super) menu: Arc<Menu>,
}

impl Edition {
    /// A copy, whose search index is yet to be built.
    pub(super) fn unindexed(&self) -> Self {
        Self {
            folder: self.folder.clone(),
            about: Arc::clone(&self.about),
            latest: self.latest.clone(),
            search_key: self.search_key.clone(),
            index: OnceLock::new(),
            tags: Arc::clone(&self.tags),
            menu: Arc::clone(&self.menu),
        }
    }
}

/// An edition whose pages have their routes. Its menu needs those of all editions.
pub(super) struct Routed {
    pub(super) folder: String,
    /// Its front page's entry.
    pub(super) front: usize,
    pub(super) about: About,
    /// The newest first.
    pub(super) posts: Vec<usize>,
    pub(super) children: menu::Children,
    /// Each with its entries.
    tags: Vec<(Tag, Vec<usize>)>,
    search_key: String,
}

impl Routed {
    /// Routes the listings, tags, search and feeds of the edition that has this front page.
    pub(super) fn new(
        front: usize,
        mut about: About,
        entries: &[Entry],
        lister: &Lister<'_>,
        routes: &mut Routes,
    ) -> Self {
        let (folder, base) = (&entries[front].root, lister.base);
        let own = Vec::from_iter((0..entries.len()).filter(|&it| entries[it].root == *folder));
        let by_date = newest_first(entries, &own);
        let posts = Vec::from_iter(by_date.iter().copied().filter(|&it| entries[it].is_post));
        let children = menu::children(entries, &own);
        lister.list_sections(entries, &own, &posts, &children, routes);

        let tags_key = routes.spare_key(folder, "tags/");
        let add = |(slug, (name, tagged)): (String, (String, Vec<usize>))| {
            let key = format!("{tags_key}{slug}/");
            lister.list(
                &key,
                &about.say(Phrase::Tagged(&name)),
                None,
                &tagged,
                routes,
            );
            let (url, count) = (base.url(&key), tagged.len());
            (Tag { name, url, count }, tagged)
        };
        let tags = Vec::from_iter(tags::gather(entries, &by_date).into_iter().map(add));
        if !tags.is_empty() {
            routes.add(&tags_key, Route::Screen(Screen::Tags));
            about.tags_url = Some(base.url(&tags_key));
        }

        let search_key = routes.spare_key(folder, "search/");
        routes.add(&search_key, Route::Screen(Screen::Search(String::new())));
        about.search_url = base.url(&search_key);
        let has_feeds = posts.iter().any(|&post| entries[post].reach.in_feeds);
        for (name, resource) in Resource::of_edition(has_feeds) {
            let key = format!("{folder}{name}");
            routes.add(&key, Route::Resource(resource));
            about.feeds.extend(resource.feed_link(base.url(&key)));
        }
        Self {
            folder: folder.clone(),
            front,
            about,
            posts,
            children,
            tags,
            search_key,
        }
    }

    /// Adds its tags to those of their entries.
    pub(super) fn hand_out_tags(&self, tags_of: &mut HashMap<usize, Vec<Tag>>) {
        for (tag, tagged) in &self.tags {
            for &entry in tagged {
                tags_of.entry(entry).or_default().push(tag.clone());
            }
        }
    }

    pub(super) fn finish(self, menu: Menu, entries: &[Entry], feed_entries: usize) -> Edition {
        let in_feeds = (self.posts.into_iter()).filter(|&post| entries[post].reach.in_feeds);
        Edition {
            folder: self.folder,
            about: Arc::new(self.about),
            latest: in_feeds.take(feed_entries).collect(),
            search_key: self.search_key,
            index: OnceLock::new(),
            tags: Arc::new(self.tags.into_iter().map(|(tag, _)| tag).collect()),
            menu: Arc::new(menu),
        }
    }
}
