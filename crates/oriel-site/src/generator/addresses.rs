//! The URLs that a generator gives to what is no page or file.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use oriel_view::Format;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::Page;
use crate::path::{self, Base};
use crate::project::Project;

/// What the generators encode in the path of a URL.
const ENCODED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?');

/// Pages are named by their keys.
pub(crate) enum Address {
    /// To a URL, or to a path from the site's root, as it stands in a link.
    Redirect(String),
    /// A redirect to a key, if anything is there.
    Alias(String),
    Listing {
        title: String,
        pages: Vec<String>,
    },
    /// The name, key and number of pages of each term of a taxonomy.
    Terms {
        title: String,
        terms: Vec<(String, String, usize)>,
    },
    Feed(OldFeed<String>),
    Sitemap,
    /// The sitemap, compressed with gzip.
    PackedSitemap,
    /// The rules of a `robots.txt`.
    Robots(String),
}

#[derive(Clone)]
pub(crate) struct OldFeed<P> {
    pub(crate) format: Format,
    /// What it is about, unless that is the whole site.
    pub(crate) subject: Option<String>,
    /// Each page, with the id that subscribers know it by.
    pub(crate) entries: Vec<(P, String)>,
    /// The name, key and id of each listing that it announces.
    pub(crate) listings: Vec<(String, String, String)>,
}

pub(crate) struct Addresses {
    pub(crate) by_key: Vec<(String, Address)>,
    /// Where the generator published the site, without a closing slash.
    home: String,
    /// How many entries each feed that is added may have.
    pub(super) feed_limit: Option<usize>,
    /// The `home` of each section whose page is hidden.
    pub(super) absent: HashSet<String>,
}

/// Each term's name and pages, by what makes two spellings one term.
pub(super) type Terms<'a> = BTreeMap<String, (String, Vec<&'a Page>)>;

impl Addresses {
    pub(crate) fn new(base: &Base, absent: HashSet<String>) -> Self {
        Self {
            by_key: Vec::new(),
            home: format!("{}{}", base.origin, base.url("").trim_end_matches('/')),
            feed_limit: None,
            absent,
        }
    }

    /// Takes the project's base URL for that of the feeds' ids, if it names a host.
    pub(super) fn published_at(&mut self, url: Option<String>) {
        if let Some(url) = url.filter(|url| url.contains("//")) {
            url.trim_end_matches('/').clone_into(&mut self.home);
        }
    }

    pub(super) fn add(&mut self, path: &str, address: Address) {
        self.by_key
            .extend(path::file_key(path).map(|key| (key, address)));
    }

    pub(super) fn redirect(&mut self, path: &str, to_key: &str) {
        self.add(path, Address::Alias(to_key.to_owned()));
    }

    pub(super) fn listing(&mut self, key: &str, title: &str, pages: &[&Page]) {
        let listed = newest_first(pages.iter().copied().filter(|page| page.reach.in_listings));
        let pages = listed.iter().map(|page| page.key.clone()).collect();
        let title = title.to_owned();
        self.add(key, Address::Listing { title, pages });
    }

    /// Leads the numbered pages of the listing at `key` to it, as far as it has none of its own.
    pub(super) fn pagers(&mut self, key: &str, pages: usize, path_of: impl Fn(usize) -> String) {
        for number in 1..=pages.max(1) {
            self.redirect(&path_of(number), key);
        }
    }

    /// A feed whose ids are the pages' URLs.
    pub(super) fn feed(
        &mut self,
        path: &str,
        format: Format,
        subject: Option<&str>,
        pages: &[&Page],
    ) {
        self.feed_with(path, format, subject, pages, |home, page| {
            url(home, &page.key)
        });
    }

    /// A feed of a taxonomy's terms.
    pub(super) fn feed_of_terms(
        &mut self,
        path: &str,
        subject: &str,
        terms: &[(String, String, usize)],
    ) {
        let listing = |(name, key, _): &(String, String, _)| {
            (name.clone(), key.clone(), url(&self.home, key))
        };
        let feed = OldFeed {
            format: Format::RSS,
            subject: Some(subject.to_owned()),
            entries: Vec::new(),
            listings: terms.iter().map(listing).collect(),
        };
        self.add(path, Address::Feed(feed));
    }

    /// Keeps the rules of the generator's template, unless they depend on anything.
    pub(super) fn robots(&mut self, project: &Project, template: &str) {
        let file = project.files.source(template);
        let text = file.as_ref().map_or("", |file| file.text());
        let lines = || {
            text.lines()
                .filter(|line| !line.to_lowercase().contains("sitemap"))
        };
        let is_rule = |line: &&str| {
            ["user-agent:", "allow:", "disallow:", "crawl-delay:"]
                .iter()
                .any(|name| line.to_lowercase().starts_with(name))
        };
        let rules: Vec<_> = lines().filter(is_rule).collect();
        let rules = match rules.is_empty() || lines().any(|line| line.contains('{')) {
            true => "User-agent: *\nDisallow:".to_owned(),
            false => rules.join("\n"),
        };
        self.add("robots.txt", Address::Robots(rules));
    }

    /// `id` gets the site's URL and a page.
    pub(super) fn feed_with(
        &mut self,
        path: &str,
        format: Format,
        subject: Option<&str>,
        pages: &[&Page],
        id: impl Fn(&str, &Page) -> String,
    ) {
        let fits =
            |page: &&Page| page.reach.in_feeds && (page.date.is_some() || format == Format::RSS);
        let latest = newest_first(pages.iter().copied().filter(fits));
        let entries = latest
            .into_iter()
            .take(self.feed_limit.unwrap_or(usize::MAX));
        let feed = OldFeed {
            format,
            listings: Vec::new(),
            subject: subject.map(str::to_owned),
            entries: entries
                .map(|page| (page.key.clone(), id(&self.home, page)))
                .collect(),
        };
        self.add(path, Address::Feed(feed));
    }
}

/// A key's URL, as the generators spell it.
pub(super) fn url(home: &str, key: &str) -> String {
    format!("{home}/{}", utf8_percent_encode(key, ENCODED))
}

/// Groups pages by the terms that each names.
pub(super) fn terms<'a>(
    pages: &[&'a Page],
    names: impl Fn(&Page) -> Vec<String>,
    identity: impl Fn(&str) -> String,
) -> Terms<'a> {
    let mut terms = Terms::new();
    for &page in pages {
        for name in names(page) {
            let (_, pages) = terms.entry(identity(&name)).or_insert((name, Vec::new()));
            if !pages.last().is_some_and(|&last| std::ptr::eq(last, page)) {
                pages.push(page);
            }
        }
    }
    terms.remove("");
    terms
}

fn newest_first<'a>(pages: impl Iterator<Item = &'a Page>) -> Vec<&'a Page> {
    let mut pages: Vec<_> = pages.collect();
    pages.sort_by_key(|page| Reverse(page.date));
    pages
}
