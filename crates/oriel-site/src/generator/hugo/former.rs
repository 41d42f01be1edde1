//! The URLs that release 0.1.0 gives the pages of a Hugo or a Zola project.

use oriel_markdown::FileName;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::permalink::Facts;
use crate::generator::{Page, plain};
use crate::path;
use crate::project::Project;

pub(super) fn note_key(project: &Project, page: &mut Page) {
    if page.former_key.is_some()
        && !page.is_section
        && plain::given_path(page).is_none()
        && let Some(key) = by_permalink(project, page)
    {
        page.former_key = Some(key);
    }
    add_spellings(page);
}

/// Redirects from the former key as either generator might spell it.
pub(in crate::generator) fn add_spellings(page: &mut Page) {
    let is_given = ["path", "url"]
        .iter()
        .any(|key| page.front.get(key).is_some());
    if let Some(key) = page.former_key.as_deref().filter(|_| !is_given) {
        let spellings = [(!page.is_section).then(|| undated(key)), Some(lowered(key))];
        page.other_keys.extend(
            spellings
                .iter()
                .flatten()
                .filter_map(|key| path::page_key(key)),
        );
    }
}

fn by_permalink(project: &Project, page: &Page) -> Option<String> {
    let section = page.parent.split('/').next()?;
    let tables = ["permalinks.page", "permalinks"].into_iter();
    let (_, pattern) = tables
        .filter_map(|key| project.config.get(key)?.as_object())
        .flatten()
        .find(|(name, pattern)| {
            pattern.is_string() && name.trim_matches('/').eq_ignore_ascii_case(section)
        })?;
    let pattern = pattern.as_str()?;
    let wants_date = [":year", ":month", ":day", ":week", ":0", ":2"]
        .iter()
        .any(|part| pattern.contains(part));
    if pattern.contains('[') || wants_date && page.date.is_none() {
        return None;
    }
    let facts = Facts {
        date: page.date,
        title: page
            .front
            .text("title")
            .unwrap_or_else(|| page.file_name().title()),
        slug: page.front.text("slug"),
        name: page.home[path::parent(&page.home).len()..]
            .trim_end_matches('/')
            .to_owned(),
        sections: page
            .parent
            .split_terminator('/')
            .map(str::to_owned)
            .collect(),
        ..Facts::default()
    };
    path::page_key(&lowered(&facts.fill(pattern)?.replace('+', " ")))
}

/// The last part loses its date, its accents and its punctuation.
fn undated(key: &str) -> String {
    let name = FileName::of_stem(key.trim_end_matches('/')).slug();
    let plain: String = name.nfd().filter(|&c| !is_combining_mark(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    format!("{}{}", path::parent(key), words.join("-").to_lowercase())
}

/// All parts are in lower case, with hyphens for spaces and with little punctuation.
fn lowered(key: &str) -> String {
    let is_kept = |c: char| c.is_alphanumeric() || is_combining_mark(c) || " /._-+~@#".contains(c);
    let kept = key.to_lowercase().replace(|c| !is_kept(c), "");
    let words: Vec<_> = kept.split_whitespace().collect();
    words.join("-").replace("---", "-")
}
