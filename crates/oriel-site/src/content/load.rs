//! From a folder to a [`Content`].

use std::collections::{HashMap, HashSet};

use oriel_view::{Error, ErrorKind, Files, Result};
use rayon::prelude::*;

use super::edition::Routed;
use super::entry::{Entries, Entry};
use super::items::Findings;
use super::links::{Linker, Mended};
use super::listings::Lister;
use super::menu::Menu;
use super::summary::Written;
use super::{Content, Memo, Route, Routes, about, addresses, claims, items, translations};
use crate::Report;
use crate::built_in::Resource;
use crate::generator::{self, SHORTCODES};
use crate::kept::Room;
use crate::options::Setting;
use crate::path;
use crate::project::Project;

impl Content {
    pub(crate) fn load(files: &Files, setting: &Setting<'_>, memo: &mut Memo) -> Result<Self> {
        let Setting { options, base, .. } = *setting;
        let mut report = Report::default();
        let mut project = Project::open(files)?;
        let generator = &*generator::detect(&mut project, &options.settings, &mut report)?;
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
        let languages = generator.languages(&project);
        let fronts = front_pages(entries, languages.len().max(1));
        for front in fronts.iter().map(|&front| &entries[front]) {
            routes.add(&front.root, Route::Redirect(front.key.clone()));
        }
        for (key, error) in std::mem::take(&mut found.broken) {
            routes.add(&key, Route::Broken(error));
        }

        let abouts = about::describe(
            &project,
            setting,
            &languages,
            fronts.iter().map(|&it| &entries[it]),
        );
        let teasers: Vec<_> = entries
            .par_iter()
            .map(|entry| items::teaser(entry, &abouts[entry.edition], base))
            .collect();
        let lister = Lister {
            base,
            teasers: &teasers,
            per_page: options.settings.per_page,
        };
        let route = |(front, about)| Routed::new(front, about, entries, &lister, &mut routes);
        let routed = Vec::from_iter(fronts.into_iter().zip(abouts).map(route));
        for (key, resource) in Resource::SHARED {
            routes.add(key, Route::Resource(resource));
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
        let menu_of = |edition: &Routed| {
            let Routed {
                folder,
                front,
                children,
                ..
            } = edition;
            match Written::read(
                folder,
                generator,
                &project,
                &inventory,
                options,
                &mut report,
            ) {
                Some(written) => {
                    Menu::from_lines(written, entries, &linker, *front, base, &mut report.errors)
                }
                None => Menu::from_folders(entries, children, *front, base),
            }
        };
        let menus = Vec::from_iter(routed.iter().map(menu_of));
        let (links, linked) = link_all(entries, &linker, &mut report);
        for asset in assets
            .iter()
            .filter(|asset| !asset.is_public && !linked.contains(&asset.key))
        {
            routes.remove(&asset.key);
        }
        sum_up(entries, &mut report);

        let mut findings = Findings {
            neighbours: vec![(None, None); entries.len()],
            tags: HashMap::new(),
            translations: translations::group(entries, &routes),
        };
        let (mut editions, feed_entries) = (Vec::new(), options.settings.feed_entries.max(1));
        for (edition, menu) in routed.into_iter().zip(menus) {
            if inventory.summary.is_some() {
                open_at_first_chapter(&edition, &menu, entries, &mut routes);
            }
            items::introduce_neighbours(
                entries,
                &edition.posts,
                menu.order(),
                &mut findings.neighbours,
            );
            edition.hand_out_tags(&mut findings.tags);
            editions.push(edition.finish(menu, entries, feed_entries));
        }
        Ok(Self {
            author: about::author(&project, options),
            items: items::finish(found.shown, links, &teasers, &editions, findings),
            editions,
            feed_entries,
            base: base.clone(),
            next_change: found.next_change,
            is_logged: false.into(),
            routes,
            room: Room::default(),
            report,
        })
    }
}

/// The entry of each language's. Each has one, if only as a folder.
fn front_pages(entries: &[Entry], languages: usize) -> Vec<usize> {
    let mut fronts = vec![0; languages];
    for (index, entry) in entries
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, it)| it.is_front())
    {
        fronts[entry.edition] = index;
    }
    fronts
}

/// For a book that has no front page.
fn open_at_first_chapter(edition: &Routed, menu: &Menu, entries: &[Entry], routes: &mut Routes) {
    if entries[edition.front].name.is_none()
        && routes.item(&edition.folder).is_some()
        && let Some(first) = menu.order().find(|&index| index != edition.front)
    {
        routes.replace(&edition.folder, Route::Redirect(entries[first].key.clone()));
    }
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
