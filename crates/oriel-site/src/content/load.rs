//! From a folder to a [`Content`].

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use oriel_view::{Error, ErrorKind, Files, Place, Result, Views};
use rayon::prelude::*;

use super::entry::{Entries, Entry};
use super::links::{Linker, Mended};
use super::listings::{Lister, newest_first};
use super::menu::{self, Menu};
use super::summary::{self, Line};
use super::{Content, Memo, Route, Routes, Screen, about, addresses, claims, items, tags};
use crate::Report;
use crate::data::Tag;
use crate::generator::{self, Generator, Inventory, SHORTCODES};
use crate::kept::Room;
use crate::path::{self, Base};
use crate::project::Project;
use crate::resource::Resource;
use crate::site::Options;

/// What a site's application brings to each load.
pub(crate) struct Setting<'a> {
    pub(crate) options: &'a Options,
    pub(crate) base: &'a Base,
    pub(crate) views: &'a Views,
}

impl Content {
    pub(crate) fn load(files: &Files, setting: &Setting<'_>, memo: &mut Memo) -> Result<Self> {
        let Setting { options, base, .. } = *setting;
        let mut report = Report::default();
        let mut project = Project::open(files)?;
        let generator = &*generator::detect(&mut project, &mut report)?;
        let mut inventory = generator.inventory(&project, &mut report)?;
        if options.settings.shortcodes {
            for files in [&mut inventory.pages, &mut inventory.attachments] {
                files.retain(|file| path::parent(&file.stored) != path::folder(SHORTCODES));
            }
        }
        let mut found = Entries::read(setting, generator, &project, &inventory, memo, &mut report)?;

        let mut routes = claims::pages(&mut found.shown, base, &mut report);
        claims::aliases(&found.shown, &mut routes, base, &mut report.errors);
        claims::assets(&mut found.assets, files, &mut routes, &mut report.warnings);
        claims::folders(&found.shown, &mut routes);
        let assets = &found.assets;
        let entries = &found.shown;
        let front = entries
            .iter()
            .position(|entry| entry.home.is_empty())
            .unwrap_or(0);
        routes.add("", Route::Redirect(entries[front].key.clone()));
        for (key, error) in std::mem::take(&mut found.broken) {
            routes.add(&key, Route::Broken(error));
        }

        let mut about = about::describe(&project, options, &entries[front], base);
        let teasers: Vec<_> = entries
            .par_iter()
            .map(|entry| items::teaser(entry, &about, base))
            .collect();
        let by_date = newest_first(entries);
        let posts: Vec<_> = by_date
            .iter()
            .copied()
            .filter(|&index| entries[index].is_post)
            .collect();
        let children = menu::children(entries);
        let lister = Lister {
            base,
            teasers: &teasers,
            per_page: options.settings.per_page,
        };
        lister.list_sections(entries, &posts, &children, &mut routes);
        let tags = add_tags(entries, &by_date, &lister, &mut routes, &mut about.tags_url);
        let search_key = routes.spare_key("search/");
        routes.add(&search_key, Route::Screen(Screen::Search(String::new())));
        about.search_url = base.url(&search_key);
        for (key, resource) in Resource::all(posts.iter().any(|&post| entries[post].reach.in_feeds))
        {
            routes.add(key, Route::Resource(resource));
            about.feeds.extend(resource.feed_link(base.url(key)));
        }
        let (old, published_at) = (std::mem::take(&mut found.addresses), project.published_at());
        addresses::route(old, entries, &lister, &published_at, &mut routes);
        claims::other_keys(entries, assets, &mut routes);

        let names = assets.iter().map(|asset| (&*asset.name, &*asset.key));
        let linker = Linker::new(
            base,
            &routes,
            entries,
            &found.hidden,
            names,
            options.standalone,
            published_at,
        );
        let menu = match written_menu(generator, &project, &inventory, options, &mut report) {
            Some(lines) => {
                Menu::from_lines(lines, entries, &linker, front, base, &mut report.errors)
            }
            None => Menu::from_folders(entries, &children, front, base),
        };
        let (links, linked) = link_all(entries, &linker, &mut report);
        for asset in assets
            .iter()
            .filter(|asset| !asset.is_public && !linked.contains(&asset.key))
        {
            routes.remove(&asset.key);
        }
        if inventory.summary.is_some()
            && entries[front].name.is_none()
            && routes.item("").is_some()
            && let Some(first) = menu.order().find(|&index| index != front)
        {
            routes.replace("", Route::Redirect(entries[first].key.clone()));
        }
        sum_up(entries, &mut report);

        let neighbours = items::neighbours(entries, &posts, menu.order());
        let mut tags_of: HashMap<usize, Vec<Tag>> = HashMap::new();
        for (tag, tagged) in &tags {
            tagged
                .iter()
                .for_each(|&index| tags_of.entry(index).or_default().push(tag.clone()));
        }
        let in_feeds = posts
            .into_iter()
            .filter(|&post| entries[post].reach.in_feeds);
        let feed_entries = options.settings.feed_entries.max(1);
        let latest = in_feeds.take(feed_entries).collect();
        Ok(Self {
            author: about::author(&project, options).unwrap_or_else(|| about.title.clone()),
            items: items::finish(found.shown, links, &teasers, &neighbours, tags_of),
            latest,
            feed_entries,
            tags: Arc::new(tags.into_iter().map(|(tag, _)| tag).collect()),
            about: Arc::new(about),
            base: base.clone(),
            next_change: found.next_change,
            is_logged: false.into(),
            routes,
            search_key,
            index: OnceLock::new(),
            room: Room::default(),
            menu,
            report,
        })
    }
}

/// Routes the tags' pages, and gives each tag with its entries.
fn add_tags(
    entries: &[Entry],
    order: &[usize],
    lister: &Lister<'_>,
    routes: &mut Routes,
    index_url: &mut Option<String>,
) -> Vec<(Tag, Vec<usize>)> {
    let (tags, index) = (
        tags::gather(entries, order.iter().copied()),
        routes.spare_key("tags/"),
    );
    if !tags.is_empty() {
        routes.add(&index, Route::Screen(Screen::Tags));
        *index_url = Some(lister.base.url(&index));
    }
    let add = |(slug, (name, tagged)): (String, (String, Vec<usize>))| {
        let key = format!("{index}{slug}/");
        lister.list(&key, &format!("Tagged “{name}”"), None, &tagged, routes);
        (
            Tag {
                name,
                url: lister.base.url(&key),
                count: tagged.len(),
            },
            tagged,
        )
    };
    tags.into_iter().map(add).collect()
}

fn written_menu(
    generator: &dyn Generator,
    project: &Project,
    inventory: &Inventory,
    options: &Options,
    report: &mut Report,
) -> Option<Vec<Line>> {
    let mut lines = Vec::new();
    if let Some(file) = &inventory.summary {
        let source = options
            .markdown
            .read(&project.files, &file.stored)
            .map_err(|error| report.errors.push(error));
        lines = summary::from_markdown(&source.ok()?);
    } else {
        summary::from_nav(
            generator.navigation(project)?,
            0,
            &Place::new(&project.config_file),
            &mut lines,
        );
    }
    (!lines.is_empty()).then_some(lines)
}

/// Each entry's mended links, and the keys that any of them links to.
fn link_all<'a>(
    entries: &'a [Entry],
    linker: &Linker<'a>,
    report: &mut Report,
) -> (Vec<Mended>, HashSet<String>) {
    let linked: Vec<_> = entries.par_iter().map(|entry| linker.link(entry)).collect();
    let (mut links, mut targets) = (Vec::new(), HashSet::new());
    for page in linked {
        links.push(page.mended);
        targets.extend(page.targets);
        report.errors.extend(page.errors);
    }
    (links, targets.into_iter().map(str::to_owned).collect())
}

fn sum_up(entries: &[Entry], report: &mut Report) {
    report.pages = entries.iter().filter(|entry| entry.name.is_some()).count();
    report.warnings.extend(
        entries
            .iter()
            .flat_map(|entry| entry.document.warnings())
            .cloned(),
    );
    let mut shortcodes = entries
        .iter()
        .filter_map(|entry| entry.document.shortcode());
    if let Some(first) = shortcodes.next() {
        let others = match shortcodes.count() {
            0 => String::new(),
            1 => " and in 1 other page".to_owned(),
            count => format!(" and in {count} other pages"),
        };
        let message = format!("another generator's shortcodes are shown as text, here{others}");
        report
            .warnings
            .push(Error::new(ErrorKind::Syntax, message).at(first));
    }
    report.errors.sort_by_cached_key(|error| {
        error
            .place()
            .map(|place| (place.file().to_owned(), place.line()))
    });
}
