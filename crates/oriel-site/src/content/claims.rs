//! Who gets which URL: pages first, then aliases, then files.

use std::collections::HashMap;

use oriel_view::{Error, ErrorKind, Files, Place};

use super::entry::{Entries, Entry};
use super::{Route, Routes, Screen};
use crate::Report;
use crate::generator::{File, Inventory, unfit_path};
use crate::path::{self, Base};

/// Files of these kinds are served even if no page links to them, since a stylesheet or a script
/// may. Any other might be a project's source or settings.
const WEB_FILES: [&str; 25] = [
    "avif",
    "css",
    "gif",
    "htm",
    "html",
    "ico",
    "jpeg",
    "jpg",
    "js",
    "mjs",
    "mp3",
    "mp4",
    "ogg",
    "otf",
    "pdf",
    "png",
    "svg",
    "ttf",
    "wasm",
    "wav",
    "webm",
    "webmanifest",
    "webp",
    "woff",
    "woff2",
];

/// A file that is no page, and its key.
pub(super) struct Asset<'a> {
    pub(super) file: &'a File,
    pub(super) key: String,
    /// Whether it is served even if nothing links to it.
    pub(super) is_public: bool,
}

/// Routes the pages, and drops each file whose URL an earlier one has.
pub(super) fn pages(entries: &mut Vec<Entry>, base: &Base, report: &mut Report) -> Routes {
    let mut routes = Routes::default();
    for entry in std::mem::take(entries) {
        let route = Route::Screen(Screen::Page {
            item: entries.len(),
            listing: None,
        });
        if routes.add(&entry.key, route) || entry.name.is_none() {
            entries.push(entry);
            continue;
        }
        let setting = ["path", "permalink", "url", "slug"]
            .into_iter()
            .find(|key| entry.document.front_matter().get(key).is_some());
        report.failed += 1;
        report.errors.push(
            taken(&entry.key, entries, &routes, base)
                .at(entry.document.place_of(setting.unwrap_or("path"))),
        );
        // The pages under it still need their section.
        if entry.is_section && entries.iter().all(|other| other.home != entry.home) {
            entries.push(Entry {
                name: None,
                ..entry
            });
        } else if let Some(heir) = entries.iter_mut().find(|other| other.home == entry.home) {
            heir.is_section |= entry.is_section;
        }
    }
    routes
}

pub(super) fn aliases(
    entries: &[Entry],
    routes: &mut Routes,
    base: &Base,
    errors: &mut Vec<Error>,
) {
    for entry in entries {
        for setting in ["aliases", "redirect_from"] {
            for alias in entry.document.front_matter().list(setting) {
                let error = match path::page_key(&alias) {
                    None => unfit_path(&alias),
                    Some(key)
                        if key == entry.key
                            || routes.add(&key, Route::Redirect(entry.key.clone())) =>
                    {
                        continue;
                    }
                    Some(key) if matches!(routes.route(&key), Some(Route::Redirect(to)) if *to == entry.key) =>
                    {
                        continue;
                    }
                    Some(key) => taken(&key, entries, routes, base),
                };
                errors.push(error.at(entry.document.place_of(setting)));
            }
        }
    }
}

/// Redirects from each page's other keys, where those are free.
pub(super) fn other_keys(entries: &[Entry], routes: &mut Routes) {
    for entry in entries {
        for key in &entry.other_keys {
            routes.add(key, Route::Redirect(entry.key.clone()));
        }
    }
}

fn taken(key: &str, entries: &[Entry], routes: &Routes, base: &Base) -> Error {
    let owner_key = match routes.route(key) {
        Some(Route::Redirect(target)) => target,
        _ => key,
    };
    let owner = entries
        .iter()
        .find(|entry| entry.key == owner_key)
        .filter(|entry| entry.name.is_some());
    let owner = owner.map_or("a folder's listing".into(), |entry| {
        format!("`{}`", entry.document.place_of("path").file())
    });
    let message = format!(
        "the URL `{}` is already that of {owner}: give one of them another",
        base.url(key)
    );
    Error::new(ErrorKind::Ambiguous, message)
}

/// The files that have a URL. Those in the folder of a single page move with that page.
pub(super) fn assets<'a>(
    inventory: &'a Inventory,
    files: &Files,
    entries: &Entries,
    routes: &mut Routes,
    warnings: &mut Vec<Error>,
) -> Vec<Asset<'a>> {
    let bundles: HashMap<_, _> = (entries.shown.iter())
        .filter(|entry| !entry.is_section && entry.key.ends_with('/'))
        .filter_map(|entry| Some((entry.own_folder()?, &entry.key)))
        .collect();
    let attachments = inventory
        .attachments
        .iter()
        .filter(|file| !entries.hides(&file.name))
        .map(|file| {
            let moved = |folder| {
                Some(format!(
                    "{}{}",
                    bundles.get(folder)?,
                    &file.name[str::len(folder)..]
                ))
            };
            let extension = file
                .name
                .rsplit('.')
                .next()
                .unwrap_or("")
                .to_ascii_lowercase();
            Asset {
                key: path::lineage(path::parent(&file.name))
                    .find_map(moved)
                    .unwrap_or_else(|| file.name.clone()),
                is_public: WEB_FILES.contains(&&*extension)
                    || ["CNAME", "robots.txt"].contains(&&*file.name)
                    || file.name.starts_with(".well-known/"),
                file,
            }
        });
    let statics = inventory.statics.iter().map(|file| Asset {
        file,
        key: file.name.clone(),
        is_public: true,
    });
    let mut assets = Vec::new();
    for mut asset in attachments.chain(statics) {
        if asset.key.rsplit('/').next() == Some("index.html") {
            asset.key = path::parent(&asset.key).to_owned();
        }
        if routes.add(&asset.key, Route::File(asset.file.stored.clone())) {
            assets.push(asset);
        } else if asset.is_public {
            let message = "this is left out, since a page or another file has its URL: rename it";
            let place = Place::new(files.display(&asset.file.stored));
            warnings.push(Error::new(ErrorKind::Ambiguous, message).at(place));
        }
    }
    assets
}
