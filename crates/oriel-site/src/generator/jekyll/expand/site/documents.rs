//! Pages, posts and the documents of other collections, as tables.

use std::collections::BTreeMap;

use chrono::{DateTime, FixedOffset};
use liquid_core::Value;
use oriel_markdown::{FileName, FrontMatter};
use oriel_view::Source;

use super::super::values::order;
use super::super::{excerpt_separator, is_template};
use super::table::Text;
use super::{Site, TIME};
use crate::generator::Published;
use crate::path::{self, without_extension};

pub(super) struct Document {
    pub(super) table: usize,
    pub(super) name: String,
    date: Option<DateTime<FixedOffset>>,
}

/// What is known of a file before it is a table.
struct Read<'a> {
    name: &'a str,
    file: &'a Source,
    front: &'a FrontMatter,
    date: Option<DateTime<FixedOffset>>,
    key: &'a str,
    /// Empty for a page.
    collection: &'a str,
    is_template: bool,
}

/// The documents of each collection in order, and the pages under an empty label.
pub(super) fn gather(
    site: &mut Site,
    published: &Published<'_>,
) -> BTreeMap<String, Vec<Document>> {
    let mut collections = BTreeMap::from([("posts".to_owned(), Vec::new())]);
    for page in published.pages.iter().chain(published.data) {
        let collection = page.collection.as_deref().unwrap_or_default();
        let read = Read {
            name: &page.name,
            file: &page.source,
            front: &page.front,
            date: page.date,
            key: &page.key,
            collection,
            is_template: is_template(published, page),
        };
        let document = read.store(site, published);
        site.pages.insert(page.name.clone(), document.table);
        let is_page = page.front.end() > 0 || read.is_template;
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

impl Read<'_> {
    fn store(&self, site: &mut Site, published: &Published<'_>) -> Document {
        let Self { name, front, .. } = *self;
        let mut table = site.convert_map(front.values());
        let (url, folder) = (format!("/{}", path::encode(self.key)), path::parent(name));
        let file = FileName::of_stem(without_extension(name));
        let slug = front.text("slug").unwrap_or_else(|| file.slug().to_owned());
        let url_folder = &url[..url.rfind('/').map_or(0, |at| at + 1)];
        let mut fields = vec![("url", url.clone()), ("path", name.to_owned())];
        fields.extend(
            front
                .get("name")
                .is_none()
                .then(|| ("name", name[folder.len()..].to_owned())),
        );
        match self.collection {
            "" => fields.push(("dir", url_folder.to_owned())),
            collection => {
                let capitalise = |word: &str| {
                    let (first, rest) = word.split_at(word.ceil_char_boundary(1));
                    first.to_uppercase() + &rest.to_lowercase()
                };
                let title = Vec::from_iter(slug.split('-').map(capitalise)).join(" ");
                fields.extend(front.get("title").is_none().then_some(("title", title)));
                fields.extend(
                    self.date
                        .map(|date| ("date", date.format(TIME).to_string())),
                );
                let id = format!("/{}{slug}", path::parent(self.key));
                fields.extend([
                    ("collection", collection.to_owned()),
                    ("relative_path", name.to_owned()),
                ]);
                fields.extend([("id", id), ("slug", slug)]);

                let above = name.split_once("_posts/").map_or("", |(above, _)| above);
                let mut categories = Vec::from_iter(above.split_terminator('/').map(str::to_owned));
                categories.extend(terms(front, "category", "categories"));
                for (field, mut names) in [
                    ("categories", categories),
                    ("tags", terms(front, "tag", "tags")),
                ] {
                    let mut seen = std::collections::HashSet::new();
                    names.retain(|name| seen.insert(name.clone()));
                    table.set(field, Value::array(names.into_iter().map(Value::scalar)));
                }
            }
        }
        for (field, text) in fields {
            table.set(field, Value::scalar(text));
        }

        let (number, separator) = (
            site.tables.len(),
            excerpt_separator(published, front.values()),
        );
        table.text = Some(Text::new(
            number,
            name,
            self.file,
            front.end(),
            separator,
            self.is_template,
        ));
        site.tables.push(table);
        Document {
            table: number,
            name: name.to_owned(),
            date: self.date,
        }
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
