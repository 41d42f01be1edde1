//! `site`, and the pages and data in it.
//!
//! Liquid copies a value wherever it goes and keeps no map in order. So each map is stored once, as
//! a [`Table`], and a template holds only its number.

mod data;
mod documents;
mod extras;
mod table;

use std::collections::{BTreeMap, HashMap};

use chrono::Utc;
use liquid_core::{Object, Value, ValueView};
use oriel_view::Error;

use self::documents::Document;
use self::table::Table;
use super::values::{count, integer};
use crate::generator::Published;
use crate::path::{self, without_extension};

/// The one field of the value that stands for a table.
const NUMBER: &str = "\0";
/// How Ruby prints a time.
const TIME: &str = "%Y-%m-%d %H:%M:%S %z";

pub(super) struct Site {
    /// The first is `site` itself.
    tables: Vec<Table>,
    pages: HashMap<String, usize>,
    /// The key of each post, by the names that `post_url` takes.
    posts: HashMap<String, String>,
    /// `paginator`, for the pages that have one, by their names.
    paginators: HashMap<String, Value>,
}

fn handle(table: usize) -> Value {
    Value::Object(Object::from_iter([(NUMBER.into(), count(table))]))
}

fn handles<'a>(documents: impl IntoIterator<Item = &'a Document>) -> Value {
    Value::array(documents.into_iter().map(|document| handle(document.table)))
}

impl Site {
    /// Also gives the faults of the files that it reads.
    pub(super) fn new(published: &Published<'_>) -> (Self, Vec<Error>) {
        let mut site = Self {
            tables: vec![Table::default()],
            pages: HashMap::new(),
            posts: HashMap::new(),
            paginators: HashMap::new(),
        };
        let mut faults = Vec::new();
        let mut root = site.convert_map(published.project.config.values());
        root.set("url", Value::scalar(published.base.origin.clone()));
        root.set("baseurl", Value::scalar(published.root_path()));
        root.set("time", Value::scalar(Utc::now().format(TIME).to_string()));
        root.set(
            "data",
            site.convert(&data::read(published.project, &mut faults)),
        );

        let mut collections = documents::gather(&mut site, published);
        let mut pages = collections.remove("").unwrap_or_default();
        pages.sort_by(|a, b| a.name.rsplit('/').next().cmp(&b.name.rsplit('/').next()));
        root.set("pages", handles(&pages));
        root.set("html_pages", handles(&pages));
        root.set("documents", handles(collections.values().flatten()));
        let mut described = Vec::new();
        for (label, documents) in &collections {
            site.chain(documents);
            root.set(label, handles(documents));
            let settings = published
                .project
                .config
                .get("collections")
                .and_then(|all| all.get(label)?.as_object());
            let mut table = settings
                .map(|settings| site.convert_map(settings))
                .unwrap_or_default();
            table.set("label", Value::scalar(label.clone()));
            table.set("docs", handles(documents));
            described.push(site.store(table));
        }
        root.set("collections", Value::Array(described));

        let posts = collections.remove("posts").unwrap_or_default();
        root.set("posts", handles(posts.iter().rev()));
        root.set("related_posts", handles(posts.iter().rev().take(10)));
        for field in ["tags", "categories"] {
            root.set(field, site.group(&posts, field));
        }
        root.set("static_files", site.static_files(published));
        site.paginate(published, &posts);
        site.tables[0] = root;
        site.index_posts(published);
        (site, faults)
    }

    pub(super) fn handle(&self) -> Value {
        handle(0)
    }

    pub(super) fn page_named(&self, name: &str) -> Value {
        self.pages
            .get(name)
            .map_or(Value::Nil, |&table| handle(table))
    }

    pub(super) fn post_key(&self, name: &str) -> Option<&str> {
        self.posts.get(name).map(String::as_str)
    }

    /// The table that a value stands for.
    pub(super) fn table(&self, value: &Value) -> Option<&Table> {
        let Value::Object(fields) = value else {
            return None;
        };
        self.tables
            .get(usize::try_from(integer(fields.get(NUMBER)?)).ok()?)
    }

    pub(super) fn is_page(&self, value: &Value) -> bool {
        self.table(value).is_some_and(|table| table.text.is_some())
    }

    fn store(&mut self, table: Table) -> Value {
        if table.fields().len() == 0 {
            return Value::Object(Object::new());
        }
        self.tables.push(table);
        handle(self.tables.len() - 1)
    }

    fn convert(&mut self, value: &serde_json::Value) -> Value {
        match value {
            serde_json::Value::Object(fields) => {
                let table = self.convert_map(fields);
                self.store(table)
            }
            serde_json::Value::Array(items) => {
                Value::array(items.iter().map(|item| self.convert(item)))
            }
            scalar => liquid_core::to_value(scalar).unwrap_or_default(),
        }
    }

    fn convert_map(&mut self, fields: &serde_json::Map<String, serde_json::Value>) -> Table {
        let mut table = Table::default();
        for (name, value) in fields {
            table.set(name, self.convert(value));
        }
        table
    }

    /// Tells each document of a collection its neighbours.
    fn chain(&mut self, documents: &[Document]) {
        for pair in documents.windows(2) {
            self.tables[pair[0].table].set("next", handle(pair[1].table));
            self.tables[pair[1].table].set("previous", handle(pair[0].table));
        }
    }

    /// The posts for each tag or category, the newest first.
    fn group(&mut self, posts: &[Document], field: &str) -> Value {
        let (mut order, mut groups) = (Vec::new(), BTreeMap::<String, Vec<&Document>>::new());
        for post in posts {
            let names = self.tables[post.table]
                .stored(field)
                .and_then(ValueView::as_array);
            for name in names.into_iter().flat_map(|names| names.values()) {
                let name = name.to_kstr().into_string();
                order.extend((!groups.contains_key(&name)).then(|| name.clone()));
                groups.entry(name).or_default().push(post);
            }
        }
        let mut table = Table::default();
        for name in order {
            table.set(&name, handles(groups[&name].iter().rev().copied()));
        }
        self.store(table)
    }

    /// `a/_posts/b/2020-01-02-c.md` is known as `a/b/2020-01-02-c`, and by the last part alone.
    fn index_posts(&mut self, published: &Published<'_>) {
        for page in published
            .pages
            .iter()
            .filter(|page| page.collection.as_deref() == Some("posts"))
        {
            let name = without_extension(&page.name);
            self.posts
                .insert(name.replacen("_posts/", "", 1), page.key.clone());
            let last_part = name[path::parent(name).len()..].to_owned();
            self.posts
                .entry(last_part)
                .or_insert_with(|| page.key.clone());
        }
    }
}
