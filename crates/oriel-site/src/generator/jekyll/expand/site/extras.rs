//! `site.static_files` and `paginator`.

use liquid_core::Value;

use super::super::values::count;
use super::documents::Document;
use super::table::Table;
use super::{Site, handles};
use crate::generator::{Page, Published, settings};
use crate::path::{self, without_extension};

impl Site {
    pub(super) fn static_files(&mut self, published: &Published<'_>) -> Value {
        Value::array(published.files.keys().map(|path| {
            let (name, mut table) = (&path[path::parent(path).len()..], Table::default());
            table.set_text("path", &format!("/{path}"));
            table.set_text("name", name);
            table.set_text("basename", without_extension(name));
            table.set_text("extname", &name[without_extension(name).len()..]);
            self.store(table)
        }))
    }

    /// Gives each page that lists posts the first of its numbered pages.
    pub(super) fn paginate(&mut self, published: &Published<'_>, posts: &[Document]) {
        let is_listed = |post: &&Document| {
            self.tables[post.table].stored("hidden") != Some(&Value::scalar(true))
        };
        let posts = Vec::from_iter(posts.iter().rev().filter(is_listed));
        for page in published.pages {
            let Some((size, pattern)) = pagination(page, published) else {
                continue;
            };
            let (pages, mut table) = (posts.len().div_ceil(size).max(1), Table::default());
            table.set("posts", handles(posts.iter().copied().take(size)));
            table.set("page", count(1));
            table.set("per_page", count(size));
            table.set("total_posts", count(posts.len()));
            table.set("total_pages", count(pages));
            if pages > 1 {
                table.set("next_page", count(2));
                table.set_text("next_page_path", &pattern.replace(":num", "2"));
            }
            let paginator = self.store(table);
            self.paginators.insert(page.name.clone(), paginator);
        }
    }

    pub(in super::super) fn paginator(&self, page: &Page) -> Value {
        self.paginators.get(&page.name).cloned().unwrap_or_default()
    }
}

/// How many posts a page lists, and the pattern for the paths of its further pages.
fn pagination(page: &Page, published: &Published<'_>) -> Option<(usize, String)> {
    let config = &published.project.config;
    if page.front.flag("pagination.enabled") == Some(true) {
        let tables = [&page.front, config];
        let size = (tables.iter()).find_map(|table| settings::count(table, "pagination.per_page"));
        let pattern = (tables.iter()).find_map(|table| table.text("pagination.permalink"));
        let pattern = pattern
            .as_deref()
            .unwrap_or("page:num")
            .trim_start_matches('/');
        return Some((size.unwrap_or(10).max(1), format!("/{}{pattern}", page.key)));
    }
    let size = settings::count(config, "paginate").filter(|_| page.name.ends_with("index.html"))?;
    let pattern = settings::text_or(config, "paginate_path", "/page:num");
    let pattern = pattern.trim_start_matches('/');
    (pattern.starts_with(path::parent(&page.name))).then(|| (size.max(1), format!("/{pattern}")))
}
