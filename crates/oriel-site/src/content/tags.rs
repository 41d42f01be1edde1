//! Tags and categories, which a site treats alike.

use std::collections::BTreeMap;

use oriel_markdown::FileName;
use rayon::prelude::*;
use serde_json::Value;

use super::entry::Entry;
use crate::path;

/// Each tag's name and entries, by its slug.
pub(super) fn gather(entries: &[Entry], order: &[usize]) -> BTreeMap<String, (String, Vec<usize>)> {
    let mut tags = BTreeMap::new();
    let all: Vec<_> = order.par_iter().map(|&it| names(&entries[it])).collect();
    for (&index, names) in order.iter().zip(all) {
        for name in names {
            let (_, tagged) = tags.entry(slug(&name)).or_insert((name, Vec::new()));
            if tagged.last() != Some(&index) {
                tagged.push(index);
            }
        }
    }
    tags
}

fn names(entry: &Entry) -> Vec<String> {
    let front = entry.document.front_matter();
    let is_dated_file = entry
        .name
        .as_deref()
        .and_then(FileName::new)
        .is_some_and(|name| name.date().is_some());
    let mut names = [front.list("tag"), front.list("category")].concat();
    for key in [
        "tags",
        "categories",
        "taxonomies.tags",
        "taxonomies.categories",
    ] {
        match front.get(key) {
            Some(Value::String(text)) => {
                let separator = if is_dated_file && !text.contains(',') {
                    ' '
                } else {
                    ','
                };
                names.extend(text.split(separator).map(|name| name.trim().to_owned()));
            }
            _ => names.extend(front.list(key)),
        }
    }
    names.retain(|name| !slug(name).is_empty());
    names
}

/// `C`, `C++` and `C#` are three tags; `Rust` and `rust` are one.
fn slug(name: &str) -> String {
    let name = path::normalise(name)
        .to_lowercase()
        .replace('+', " plus ")
        .replace('#', " sharp ");
    let separates = |c: char| c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric());
    name.split(separates)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
}
