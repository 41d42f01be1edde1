//! Jekyll: pages, posts and collections.

mod defaults;
mod dialect;
mod expand;
mod listings;
mod permalink;
mod reader;

use std::cmp::Reverse;

use oriel_markdown::{FrontMatter, Markdown};
use oriel_view::Result;
use serde_json::Value;

use self::defaults::Defaults;
use self::reader::{Kind, Reader};
use super::dates::{Date, Zone};
use super::settings::{self, configure};
use super::{
    Addresses, Adopted, Expander, Generator, Inventory, Page, Published, Reach, Schedule,
    Visibility, plain,
};
use crate::project::Project;
use crate::{Report, path};

const POSTS: &str = "posts";

struct Jekyll {
    reader: Reader,
    defaults: Defaults,
    zone: Zone,
    /// The config's `permalink`.
    style: String,
    shows_drafts: bool,
    shows_future: bool,
    shows_unpublished: bool,
}

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Adopted {
    if !configure(
        project,
        &["_config.yml", "_config.yaml", "_config.toml"],
        report,
    )? {
        return Ok(None);
    }
    let config = &project.config;
    let is_on = |key| config.flag(key) == Some(true);
    Ok(Some(Box::new(Jekyll {
        reader: Reader::new(project).map_err(|error| project.blame(error))?,
        defaults: Defaults::new(project).map_err(|error| project.blame(error))?,
        zone: Zone::named(config.text("timezone"), project, report),
        style: settings::text_or(config, "permalink", "date"),
        shows_drafts: is_on("show_drafts"),
        shows_future: is_on("future"),
        shows_unpublished: is_on("unpublished"),
    })))
}

impl Generator for Jekyll {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        Ok(self.inventory_of(project, report))
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], _report: &mut Report) {
        for page in pages.iter_mut() {
            let kind = self.reader.kind(&page.stored[self.reader.root.len()..]);
            page.collection = match kind {
                Some(Kind::Post | Kind::Draft) => Some(POSTS.to_owned()),
                Some(Kind::Document(label)) => Some(label.to_owned()),
                _ => None,
            };
            self.note_former_key(page);
            let own_categories = words(&page.front, "categories");
            let defaults = self
                .defaults
                .of(&page.name, page.collection.as_deref().unwrap_or("pages"));
            settings::merge(page.front.values_mut(), defaults.values());
            if page.collection.is_some() {
                page.date = self.date(page);
                permalink::gather_categories(page, words(&defaults, "categories"), own_categories);
            }
            if page.name.starts_with('_') && page.home.starts_with('_') {
                page.home.remove(0);
                page.parent = path::parent(&page.home).to_owned();
            }
            self.hide(page);
            self.place(page);
        }
        if let Some(limit) = settings::count(&project.config, "limit_posts") {
            let mut posts: Vec<_> = pages
                .iter_mut()
                .filter(|page| is_post(page) && matches!(self.is_draft(page), Ok(false)))
                .collect();
            posts.sort_by_key(|post| Reverse(post.date));
            posts
                .into_iter()
                .skip(limit)
                .for_each(|post| post.visibility = Visibility::Excluded);
        }
    }

    fn is_draft(&self, page: &Page) -> Result<bool> {
        let is_unpublished = page.front.get("published") == Some(&Value::Null)
            || page.front.flag("published") == Some(false);
        Ok(is_unpublished && !self.shows_unpublished
            || !self.shows_drafts
                && (path::in_folder(&page.name, "_drafts") || page.switch("draft")? == Some(true)))
    }

    fn schedule(&self, page: &Page) -> Result<Schedule> {
        let waits = page.collection.is_some() && !self.shows_future;
        Ok(Schedule {
            start: page.due().filter(|_| waits),
            end: None,
        })
    }

    fn addresses(&self, project: &Project, shown: &[Page], _data: &[Page], out: &mut Addresses) {
        listings::add(project, &self.reader, shown, out);
    }

    fn markdown(&self, project: &Project, markdown: Markdown) -> Markdown {
        dialect::markdown(project, markdown)
    }

    fn expander<'a>(
        &self,
        site: &'a Published<'a>,
        report: &mut Report,
    ) -> Option<Box<dyn Expander + 'a>> {
        expand::expander(site, report)
    }
}

impl Jekyll {
    fn note_former_key(&self, page: &mut Page) {
        if page.former_key.is_none() || plain::given_path(page).is_some() {
            return;
        }
        if is_post(page) && page.date.is_some() {
            page.former_key = path::page_key(&plain::permalink::fill(&self.style, page));
        } else if let Some(key) = page
            .former_key
            .as_mut()
            .filter(|key| key.starts_with('_') && page.name.contains('/'))
        {
            key.remove(0);
        }
    }

    /// A document's date, on the clocks of the site's time zone.
    fn date(&self, page: &Page) -> Option<Date> {
        let written = page.front.text("date").and_then(|text| {
            // YAML makes a bare time with seconds one in UTC before Jekyll sees it.
            let is_quoted = page
                .place_of("date")
                .text()
                .is_some_and(|line| line.contains(['"', '\'']));
            let is_timestamp = text.matches(':').count() == 2 && !is_quoted;
            if is_timestamp { Zone::UTC } else { self.zone }
                .parse(&text)
                .ok()
        });
        let named = || {
            Some(
                self.zone
                    .on_clocks(permalink::split_date(page.file_name().stem())?.0.into()),
            )
        };
        written.map(|date| self.zone.convert(date)).or_else(named)
    }

    fn hide(&self, page: &mut Page) {
        let front = &page.front;
        let is_written = |label: &str| {
            label == POSTS
                || self
                    .reader
                    .collection(label)
                    .is_some_and(|table| table.flag("output") == Some(true))
        };
        if !page.collection.as_deref().is_none_or(is_written) {
            page.visibility = Visibility::Data;
        } else if let Some(url) = front.list("redirect_to").into_iter().next() {
            page.visibility = Visibility::Moved(url);
        }
        let is_on = |key| front.flag(key) == Some(true);
        if is_on("hidden") && is_post(page) {
            (page.reach.in_listings, page.reach.in_feeds) = (false, false);
        }
        page.reach.in_sitemap &= front.flag("sitemap") != Some(false);
        page.reach.in_search &= !is_on("search_exclude") && front.flag("search") != Some(false);
        page.reach.in_menu &= !is_on("nav_exclude");
    }

    fn place(&self, page: &mut Page) {
        // GitHub Pages makes a bare `README` the page of its folder.
        let stays_index = page.file_name().stem() == "index" || page.front.end() == 0;
        let url = self.url(page);
        if !stays_index && path::file_key(&url).is_none_or(|key| key != page.home) {
            page.leave_folder();
        }
        // Such a URL is written as a file that hosts serve without its extension.
        let as_file = |url: &str| {
            path::page_key(&format!("{url}.html"))
                .filter(|_| !url.ends_with('/') && !url.ends_with(".html"))
        };
        page.aliases = ["aliases", "redirect_from"]
            .into_iter()
            .flat_map(|key| {
                page.front
                    .list(key)
                    .into_iter()
                    .map(move |path| (key, path))
            })
            .collect();
        let urls = page
            .front
            .list("redirect_from")
            .into_iter()
            .chain([url.clone()]);
        page.other_keys.extend(urls.filter_map(|url| as_file(&url)));
        let key = path::file_key(&if url.ends_with(".html") || url.ends_with(".htm") {
            url.clone()
        } else {
            path::folder(&url)
        });
        if page.is_index && page.front.end() == 0 && page.collection.is_none() {
            page.other_keys.extend(key);
        } else {
            page.move_to(key, &url, "permalink");
        }
        if page.key == "404.html" {
            page.reach = Reach::NOWHERE;
        }
    }
}

fn is_post(page: &Page) -> bool {
    page.collection.as_deref() == Some(POSTS)
}

/// A list, which may be written as words with spaces between them.
fn words(table: &FrontMatter, key: &str) -> Vec<String> {
    match table.get(key) {
        Some(Value::String(text)) => text.split_whitespace().map(str::to_owned).collect(),
        _ => table.list(key),
    }
}
