use std::sync::Arc;

use foldhash::HashMap;
use oriel_markdown::FileName;
use oriel_view::Error;

use crate::built_in::Resource;
use crate::data::{Listing, Tag};
use crate::generator::OldFeed;
use crate::kept::Kept;
use crate::path;
use crate::search::IndexFile;

/// What is at a URL.
#[derive(Clone)]
pub(crate) enum Route {
    Screen(Screen),
    Resource(Resource),
    /// A file of the search index. These are too many to be among a site's [`Routes`].
    Index(IndexFile),
    /// A file, by its stored name.
    File(String),
    /// An alias for another key.
    Redirect(String),
    /// A redirect to a whole URL.
    Away(String),
    /// A feed that another generator had at this key.
    Feed(OldFeed<usize>),
    /// The rules of a `robots.txt`.
    Robots(String),
    Broken(Error),
}

/// A page of HTML that the theme draws.
#[derive(Clone)]
pub(crate) enum Screen {
    Page {
        item: usize,
        listing: Option<Arc<Listing>>,
    },
    Listing {
        item: Option<usize>,
        listing: Arc<Listing>,
    },
    Tags,
    Terms {
        title: String,
        terms: Arc<Vec<Tag>>,
    },
    Search(String),
    Missing,
}

/// Each key's route, and what has been made for it.
#[derive(Default)]
pub(crate) struct Routes(HashMap<String, (Route, Kept)>);

impl Routes {
    pub(crate) fn get(&self, key: &str) -> Option<&(Route, Kept)> {
        self.0.get(key)
    }

    /// The same routes, with nothing made for them yet.
    pub(super) fn unanswered(&self) -> Self {
        let anew =
            |(key, route): (&str, &Route)| (key.to_owned(), (route.clone(), Kept::default()));
        Self(self.iter().map(anew).collect())
    }

    pub(super) fn route(&self, key: &str) -> Option<&Route> {
        self.0.get(key).map(|(route, _)| route)
    }

    /// The item whose page is at a key.
    pub(super) fn item(&self, key: &str) -> Option<usize> {
        match self.route(key)? {
            Route::Screen(Screen::Page { item, .. }) => Some(*item),
            _ => None,
        }
    }

    /// The key at which a request for `key` ends.
    pub(crate) fn destination<'a>(&'a self, key: &'a str) -> Option<&'a str> {
        match self.route(key)? {
            Route::Redirect(target) => Some(target),
            Route::Broken(_) => None,
            _ => Some(key),
        }
    }

    /// Whether an export would need a file and a folder of one name.
    pub(super) fn clashes(&self, key: &str) -> bool {
        match key.strip_suffix('/') {
            Some(file) => self.0.contains_key(file),
            None => !key.is_empty() && self.0.contains_key(&format!("{key}/")),
        }
    }

    /// Redirects a key that is free to another that is not.
    pub(super) fn add_alias(&mut self, key: &str, to: &str) {
        if !self.0.contains_key(key)
            && !self.clashes(key)
            && let Some(to) = self.destination(to)
        {
            self.replace(key, Route::Redirect(to.to_owned()));
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &Route)> {
        self.0.iter().map(|(key, (route, _))| (key.as_str(), route))
    }

    /// Adds a route unless the key has one, and says whether it did.
    pub(super) fn add(&mut self, key: &str, route: Route) -> bool {
        let is_free = !self.0.contains_key(key);
        if is_free {
            self.replace(key, route);
        }
        is_free
    }

    pub(super) fn replace(&mut self, key: &str, route: Route) {
        self.0.insert(key.to_owned(), (route, Kept::default()));
    }

    pub(super) fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    /// The key for a built-in page, which yields to the author's.
    pub(super) fn spare_key(&self, folder: &str, wanted: &str) -> String {
        match format!("{folder}{wanted}") {
            taken if self.0.contains_key(&taken) => format!("{folder}oriel-{wanted}"),
            free => free,
        }
    }

    /// The key that `intro`, `intro.html`, `intro.md` or `intro/index.html` means.
    pub(crate) fn respelt(&self, path: &str) -> Option<&str> {
        let known = |key: &str| self.0.get_key_value(key).map(|(key, _)| key.as_str());
        let bare = path.trim_end_matches('/');
        known(bare)
            .or_else(|| known(&path::folder(bare)))
            .or_else(|| {
                let name = FileName::new(bare).unwrap_or(FileName::of_stem(
                    bare.strip_suffix(".html").unwrap_or(bare),
                ));
                let stem = format!("{}{}", path::folder(name.folder()), name.stem());
                let folder = || known(&path::folder(name.folder())).filter(|_| name.is_index());
                known(&path::folder(&stem))
                    .or_else(folder)
                    .or_else(|| known(&format!("{stem}.html")))
            })
    }
}
