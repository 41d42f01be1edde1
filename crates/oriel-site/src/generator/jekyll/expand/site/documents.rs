//! Pages, posts and the documents of other collections, as tables.

use std::collections::{BTreeMap, HashSet};

use chrono::{DateTime, FixedOffset};
use liquid_core::Value;
use oriel_markdown::{FileName, FrontMatter};

use super::super::filters::capitalised;
use super::super::values::order;
use super::super::{excerpt_separator, is_template};
use super::table::{Table, Text};
use super::{Site, TIME};
use crate::generator::{Page, Published};
use crate::path::{self, without_extension};

pub(super) struct Document {
    pub(super) table: usize,
    pub(super) name: String,
    date: Option<DateTime<FixedOffset>>,
}

/// The documents of each collection in order, and the pages under an empty label.
pub(super) fn gather(
    site: &mut Site,
    published: &Published<'_>,
) -> BTreeMap<String, Vec<Document>> {
    let mut collections = BTreeMap::from([("posts".to_owned(), Vec::new())]);
    for page in published.pages.iter().chain(published.data) {
        let collection = page.collection.as_deref().unwrap_or_default();
        let document = store(page, site, published);
        site.pages.insert(page.name.clone(), document.table);
        let is_page = page.front.end() > 0 || is_template(published, page);
        collections
            .entry(collection.to_owned())
            .or_default()
            .extend(is_page.then_some(document));
    }

    let config = &published.project.config;
    let listed = config.get("collections").and_then(|all| all.as_object());
    let labels = listed.into_iter().flat_map(|all| all.keys().cloned());
    for label in labels.chain(config.list("collections")) {
        collections.entry(label).or_default();
    }
    for (label, documents) in &mut collections {
        // A document without a date has the time of the build.
        documents.sort_by_cached_key(|document| {
            (
                document.date.is_none(),
                document.date,
                document.name.clone(),
            )
        });
        if let Some(field) = config.text(&format!("collections.{label}.sort_by")) {
            let value = |document: &Document| site.tables[document.table].stored(&field);
            documents.sort_by(|a, b| match (value(a), value(b)) {
                (Some(a), Some(b)) => order(a, b),
                (a, b) => a.is_none().cmp(&b.is_none()),
            });
        }
    }
    collections
}

fn store(page: &Page, site: &mut Site, published: &Published<'_>) -> Document {
    let (name, number) = (&*page.name, site.tables.len());
    let mut table = site.convert_map(page.front.values());
    let url = format!("/{}", path::encode(&page.key));
    if table.stored("name").is_none() {
        table.set_text("name", &name[path::parent(name).len()..]);
    }
    table.set_text("path", name);
    table.set_text("url", &url);
    match &page.collection {
        None => table.set_text("dir", &url[..url.rfind('/').map_or(0, |at| at + 1)]),
        Some(collection) => describe_document(page, collection, &mut table),
    }
    let separator = excerpt_separator(published, page.front.values());
    table.text = Some(Text::new(
        number,
        page,
        separator,
        is_template(published, page),
    ));
    site.tables.push(table);
    Document {
        table: number,
        name: name.to_owned(),
        date: page.date,
    }
}

/// Adds what only a document of a collection has.
fn describe_document(page: &Page, collection: &str, table: &mut Table) {
    let (front, file) = (
        &page.front,
        FileName::of_stem(without_extension(&page.name)),
    );
    let slug = front.text("slug").unwrap_or_else(|| file.slug().to_owned());
    if table.stored("title").is_none() {
        table.set_text(
            "title",
            &Vec::from_iter(slug.split('-').map(capitalised)).join(" "),
        );
    }
    if let Some(date) = page.date {
        table.set_text("date", &date.format(TIME).to_string());
    }
    table.set_text("collection", collection);
    table.set_text("relative_path", &page.name);
    table.set_text("id", &format!("/{}{slug}", path::parent(&page.key)));
    table.set_text("slug", &slug);
    for (singular, plural) in [("category", "categories"), ("tag", "tags")] {
        let (mut names, mut seen) = (terms(front, singular, plural), HashSet::new());
        names.retain(|name| seen.insert(name.clone()));
        table.set(plural, Value::array(names.into_iter().map(Value::scalar)));
    }
}

/// Under the plural key, one text is a list of words.
fn terms(front: &FrontMatter, singular: &str, plural: &str) -> Vec<String> {
    let words = front
        .text(plural)
        .map(|text| text.split_whitespace().map(str::to_owned).collect());
    [
        front.list(singular),
        words.unwrap_or_else(|| front.list(plural)),
    ]
    .concat()
}
