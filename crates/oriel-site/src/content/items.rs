//! Entries in the form that templates take.

use std::collections::HashMap;
use std::sync::Arc;

use oriel_markdown::FrontMatter;
use oriel_view::Markup;

use super::Item;
use super::entry::Entry;
use crate::data::{About, Date, Page, Tag, Teaser};
use crate::path::Base;

/// The entries before and after each one.
type Neighbours = Vec<(Option<usize>, Option<usize>)>;

pub(super) fn teaser(entry: &Entry, about: &About, base: &Base) -> Arc<Teaser> {
    let document = &entry.document;
    let summary = ["description", "summary", "excerpt"]
        .iter()
        .find_map(|key| document.front_matter().text(key));
    Arc::new(Teaser {
        title: if entry.home.is_empty() && entry.is_untitled() {
            &about.title
        } else {
            entry.title()
        }
        .to_owned(),
        url: base.url(&entry.key),
        date: entry.date.filter(|_| entry.name.is_some()).map(Date::from),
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
pub(super) fn neighbours(
    entries: &[Entry],
    newest_first: &[usize],
    menu: impl Iterator<Item = usize>,
) -> Neighbours {
    let mut blogs: HashMap<&str, Vec<usize>> = HashMap::new();
    for &post in newest_first.iter().rev() {
        let top = entries[post].parent.split('/').next().unwrap_or("");
        // Folders named for years are one blog.
        blogs
            .entry(top.trim_matches(|c: char| c.is_ascii_digit()))
            .or_default()
            .push(post);
    }
    let pages = menu
        .filter(|&index| !entries[index].document.html().as_str().is_empty())
        .collect();
    let mut neighbours = vec![(None, None); entries.len()];
    for run in blogs.into_values().chain([pages]) {
        for (at, &index) in run.iter().enumerate() {
            neighbours[index] = (
                at.checked_sub(1).map(|before| run[before]),
                run.get(at + 1).copied(),
            );
        }
    }
    neighbours
}

pub(super) fn finish(
    entries: Vec<Entry>,
    bodies: Vec<Markup>,
    teasers: &[Arc<Teaser>],
    neighbours: &Neighbours,
    mut tags: HashMap<usize, Vec<Tag>>,
) -> Vec<Item> {
    let sections = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.is_section);
    let sections: HashMap<_, _> = sections
        .map(|(index, entry)| (entry.home.clone(), index))
        .collect();
    let item = |(index, (entry, content)): (usize, (Entry, Markup))| {
        let (document, teaser) = (&entry.document, Arc::clone(&teasers[index]));
        let front = document.front_matter();
        let (previous, next) = neighbours[index];
        // A post's opening `#` is more often its first section than its title.
        let opens_page = !entry.is_post && content.as_str().starts_with("<h1")
            || entry.heads_itself && !document.headings().is_empty();
        let page = Page {
            title: teaser.title.clone(),
            has_headline: opens_page || document.headline() == Some(&teaser.title),
            url: teaser.url.clone(),
            description: front.text("description"),
            date: teaser.date.clone(),
            updated: document.updated().map(Date::from),
            authors: authors(front),
            tags: tags.remove(&index).unwrap_or_default(),
            content,
            contents: document.headings().to_vec(),
            diagram_script: document.diagram_script().map(str::to_owned),
            front_matter: front.clone(),
            previous: previous.map(|index| Arc::clone(&teasers[index])),
            next: next.map(|index| Arc::clone(&teasers[index])),
        };
        Item {
            page: Arc::new(page),
            section: sections.get(&entry.parent).copied().unwrap_or(index),
            is_searched: entry.name.is_some() && entry.reach.in_search,
            reach: entry.reach,
            former_key: entry.former_key.clone(),
            text: document.text().to_owned(),
            language: entry.language.clone(),
            teaser,
        }
    };
    entries
        .into_iter()
        .zip(bodies)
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
