//! Routes the listings, feeds and redirects that a project's generator had.

use std::sync::Arc;

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::entry::Entry;
use super::links::decode;
use super::listings::Lister;
use super::{Route, Routes, Screen};
use crate::built_in::Resource;
use crate::data::Tag;
use crate::generator::{Address, OldFeed};
use crate::path::{self, Base};

/// Each yields to a page or a file, and takes the place of a folder's listing.
pub(super) fn route(
    addresses: Vec<(String, Address)>,
    entries: &[Entry],
    lister: &Lister<'_>,
    published_at: &str,
    routes: &mut Routes,
) {
    let (mut redirects, mut aliases) = (Vec::new(), Vec::new());
    let is_free = |routes: &Routes, key: &str| match routes.item(key) {
        Some(item) => entries[item].name.is_none() && !key.is_empty(),
        None => routes.route(key).is_none() && !routes.clashes(key),
    };
    for (key, address) in addresses {
        match address {
            Address::Redirect(to) => redirects.push((key, to)),
            Address::Alias(to) => aliases.push((key, to)),
            Address::Listing { title, pages } => {
                let listed: Vec<_> = pages.iter().filter_map(|page| routes.item(page)).collect();
                let item = routes.item(&key);
                if item.is_some() || is_free(routes, &key) {
                    lister.list(&key, &title, item, &listed, routes);
                }
            }
            Address::Terms { title, terms } if is_free(routes, &key) => {
                let tag = |(name, key, count): (String, String, usize)| Tag {
                    name,
                    url: lister.base.url(&key),
                    count,
                };
                let terms = Arc::new(terms.into_iter().map(tag).collect());
                routes.replace(&key, Route::Screen(Screen::Terms { title, terms }));
            }
            // Subscribers know the old ids, so this also replaces a feed of the site's own.
            Address::Feed(feed)
                if matches!(
                    routes.route(&key),
                    None | Some(Route::Resource(Resource::Feed { .. }))
                ) =>
            {
                let entries = feed
                    .entries
                    .into_iter()
                    .filter_map(|(page, id)| Some((routes.item(&page)?, id)));
                let feed = OldFeed {
                    entries: entries.collect(),
                    format: feed.format,
                    subject: feed.subject,
                    listings: feed.listings,
                };
                routes.replace(&key, Route::Feed(feed));
            }
            Address::Sitemap => drop(routes.add(&key, Route::Resource(Resource::Sitemap))),
            Address::PackedSitemap => {
                routes.add(&key, Route::Resource(Resource::PackedSitemap));
            }
            Address::Robots(rules) => drop(routes.add(&key, Route::Robots(rules))),
            Address::Terms { .. } | Address::Feed(_) => {}
        }
    }
    for (key, to) in redirects {
        let route = lead_to(&to, routes, lister.base, published_at);
        let is_front = key.is_empty()
            && routes
                .item("")
                .is_some_and(|item| entries[item].name.is_none());
        if (is_free(routes, &key) || is_front)
            && !matches!(&route, Route::Redirect(to) if *to == key)
        {
            routes.replace(&key, route);
        }
    }
    for (key, to) in aliases {
        routes.add_alias(&key, &to);
    }
}

/// `to` is another site's URL, or a path from this one's root.
fn lead_to(to: &str, routes: &Routes, base: &Base, published_at: &str) -> Route {
    let away = |url: &str| {
        Route::Away(utf8_percent_encode(url, &const { CONTROLS.add(b' ') }).to_string())
    };
    if ["http://", "https://", "//"]
        .iter()
        .any(|start| to.to_ascii_lowercase().starts_with(start))
    {
        return away(to);
    }
    let (written, rest) = to.split_at(to.find(['?', '#']).unwrap_or(to.len()));
    let known = path::join("", &decode(written)).and_then(|path| {
        let below = || routes.respelt(path::folder(&path).strip_prefix(published_at)?);
        routes.destination(routes.respelt(&path).or_else(below)?)
    });
    match known {
        Some(key) if rest.is_empty() => Route::Redirect(key.to_owned()),
        Some(key) => away(&(base.url(key) + rest)),
        None => away(&(base.url("") + to.trim_start_matches(['/', '\\']))),
    }
}
