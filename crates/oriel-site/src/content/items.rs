//! Entries in the form that templates take.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use oriel_markdown::{FrontMatter, Heading, Reference};

use super::Edition;
use super::entry::Entry;
use super::links::Mended;
use super::rendered::Rendered;
use crate::data::{About, Date, Page, Tag, Teaser};
use crate::generator::Reach;
use crate::path::Base;

/// A page, with what is needed to show it, to list it and to find it.
#[derive(Clone)]
pub(crate) struct Item {
    /// Its file's, from the content folder.
    pub(super) name: Option<String>,
    pub(crate) teaser: Arc<Teaser>,
    /// The item whose place in the menu stands for this one's.
    pub(super) section: usize,
    pub(crate) is_searched: bool,
    pub(crate) reach: Reach,
    /// The key that names it in the site's own feeds, if that is not its present one.
    pub(crate) former_key: Option<String>,
    /// The number of its language.
    pub(crate) edition: usize,
    /// Itself and its translations, if it has any.
    pub(crate) translations: Arc<[usize]>,
    updated: Option<Date>,
    pub(super) document: Arc<Rendered>,
    mended: Mended,
    has_headline: bool,
    tags: Vec<Tag>,
    previous: Option<Arc<Teaser>>,
    next: Option<Arc<Teaser>>,
}

impl Item {
    /// Made anew for each use, so that a site keeps its HTML only once, and packed.
    pub(crate) fn page(&self) -> Page {
        let (document, teaser) = (&self.document, &self.teaser);
        let (front, mut mended) = (document.front_matter(), self.mended.iter());
        let link = |_: &Reference| mended.next()?.as_deref().map(str::to_owned);
        Page {
            title: teaser.title.clone(),
            has_headline: self.has_headline,
            url: teaser.url.clone(),
            description: front.text("description"),
            date: teaser.date.clone(),
            updated: self.updated(),
            authors: authors(front),
            tags: self.tags.clone(),
            content: document.relink(&document.html(), link),
            contents: document.headings().to_vec(),
            diagram_script: document.diagram_script().map(str::to_owned),
            front_matter: front.clone(),
            previous: self.previous.clone(),
            next: self.next.clone(),
        }
    }

    pub(crate) fn updated(&self) -> Option<Date> {
        self.updated.clone()
    }

    /// The page's text without markup.
    pub(crate) fn text(&self) -> Cow<'_, str> {
        self.document.text()
    }

    pub(crate) fn headings(&self) -> &[Heading] {
        self.document.headings()
    }

    pub(super) fn html_len(&self) -> usize {
        self.document.html_len()
    }
}

/// The entries before and after each one.
type Neighbours = Vec<(Option<usize>, Option<usize>)>;

/// What the editions have found out about their entries.
pub(super) struct Findings {
    pub(super) neighbours: Neighbours,
    pub(super) tags: HashMap<usize, Vec<Tag>>,
    pub(super) translations: Vec<Arc<[usize]>>,
}

pub(super) fn teaser(entry: &Entry, about: &About, base: &Base) -> Arc<Teaser> {
    let document = &entry.document;
    let summary = ["description", "summary", "excerpt"]
        .iter()
        .find_map(|key| document.front_matter().text(key));
    Arc::new(Teaser {
        title: if entry.is_front() && entry.is_untitled() {
            &about.title
        } else {
            entry.title()
        }
        .to_owned(),
        url: base.url(&entry.key),
        date: entry
            .date
            .filter(|_| entry.name.is_some())
            .map(|date| about.date(date)),
        summary: summary.unwrap_or_else(|| shorten(document.first_paragraph())),
    })
}

fn shorten(text: &str) -> String {
    const LONGEST: usize = 220;
    match text.char_indices().nth(LONGEST) {
        None => text.to_owned(),
        Some((end, _)) => {
            let words = text[..end]
                .rsplit_once(' ')
                .map_or(&text[..end], |(words, _)| words);
            format!("{}…", words.trim_end_matches([',', '.', ';', ':']))
        }
    }
}

/// Posts follow each other by date within their top folder, and pages as the menu has them.
pub(super) fn introduce_neighbours(
    entries: &[Entry],
    newest_first: &[usize],
    menu: impl Iterator<Item = usize>,
    neighbours: &mut Neighbours,
) {
    let mut blogs: HashMap<&str, Vec<usize>> = HashMap::new();
    for &post in newest_first.iter().rev() {
        let Entry { parent, root, .. } = &entries[post];
        let inside = parent.strip_prefix(root).unwrap_or(parent);
        let top = inside.split('/').next().unwrap_or("");
        // Folders named for years are one blog.
        blogs
            .entry(top.trim_matches(|c: char| c.is_ascii_digit()))
            .or_default()
            .push(post);
    }
    let pages = menu
        .filter(|&index| !entries[index].document.is_blank)
        .collect();
    for run in blogs.into_values().chain([pages]) {
        for (at, &index) in run.iter().enumerate() {
            neighbours[index] = (
                at.checked_sub(1).map(|before| run[before]),
                run.get(at + 1).copied(),
            );
        }
    }
}

pub(super) fn finish(
    entries: Vec<Entry>,
    links: Vec<Mended>,
    teasers: &[Arc<Teaser>],
    editions: &[Edition],
    mut found: Findings,
) -> Vec<Item> {
    let sections = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.is_section);
    let sections: HashMap<_, _> = sections
        .map(|(index, entry)| (entry.home.clone(), index))
        .collect();
    let item = |(index, (entry, mended)): (usize, (Entry, Mended))| {
        let (document, teaser) = (entry.document, Arc::clone(&teasers[index]));
        let (previous, next) = found.neighbours[index];
        let about = &editions[entry.edition].about;
        // A post's opening `#` is more often its first section than its title.
        let opens_page = !entry.is_post && document.opens_with_h1
            || entry.heads_itself && !document.headings().is_empty();
        Item {
            has_headline: opens_page || document.headline() == Some(&teaser.title),
            tags: found.tags.remove(&index).unwrap_or_default(),
            previous: previous.map(|index| Arc::clone(&teasers[index])),
            next: next.map(|index| Arc::clone(&teasers[index])),
            section: sections.get(&entry.parent).copied().unwrap_or(index),
            is_searched: entry.name.is_some() && entry.reach.in_search,
            name: entry.name,
            reach: entry.reach,
            former_key: entry.former_key,
            edition: entry.edition,
            translations: Arc::clone(&found.translations[index]),
            updated: document.updated().map(|date| about.date(date)),
            document,
            mended,
            teaser,
        }
    };
    entries
        .into_iter()
        .zip(links)
        .enumerate()
        .map(item)
        .collect()
}

fn authors(front: &FrontMatter) -> Vec<String> {
    let keys = ["authors", "author", "author.name", "extra.author"];
    keys.iter()
        .map(|key| front.list(key))
        .find(|names| !names.is_empty())
        .unwrap_or_default()
}
