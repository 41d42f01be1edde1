//! Who gets which URL: pages first, then aliases, files, and the listings of folders.

use oriel_view::{Error, ErrorKind, Files, Place};

use super::assets::Asset;
use super::entry::Entry;
use super::{Route, Routes, Screen};
use crate::Report;
use crate::generator::unfit_path;
use crate::path::{self, Base};

/// Routes the pages, and drops each file whose URL an earlier one has.
pub(super) fn pages(entries: &mut Vec<Entry>, base: &Base, report: &mut Report) -> Routes {
    let mut routes = Routes::default();
    for entry in std::mem::take(entries) {
        let route = Route::Screen(Screen::Page {
            item: entries.len(),
            listing: None,
        });
        if entry.name.is_none() || routes.add(&entry.key, route) {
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
        for (setting, alias) in &entry.aliases {
            let error = match path::page_key(alias) {
                None => unfit_path(alias),
                Some(key)
                    if routes.destination(&key) == Some(&entry.key)
                        || routes.add(&key, Route::Redirect(entry.key.clone())) =>
                {
                    continue;
                }
                Some(key) => taken(&key, entries, routes, base),
            };
            errors.push(error.at(entry.document.place_of(setting)));
        }
    }
}

/// Routes each folder that has no page, unless its URL is taken.
pub(super) fn folders(entries: &[Entry], routes: &mut Routes) {
    for (item, entry) in entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.name.is_none())
    {
        routes.add(
            &entry.key,
            Route::Screen(Screen::Page {
                item,
                listing: None,
            }),
        );
    }
}

/// Redirects from the other keys of pages and files, where those are free.
pub(super) fn other_keys(entries: &[Entry], assets: &[Asset], routes: &mut Routes) {
    for entry in entries {
        entry
            .former_key
            .iter()
            .for_each(|key| routes.add_alias(key, &entry.key));
    }
    for asset in assets.iter().filter(|asset| asset.is_public) {
        let former = asset.former_key.as_deref().and_then(path::file_key);
        former
            .iter()
            .for_each(|key| routes.add_alias(key, &asset.key));
    }
    for entry in entries {
        entry
            .other_keys
            .iter()
            .for_each(|key| routes.add_alias(key, &entry.key));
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

/// Routes the files, and drops each whose URL is taken.
pub(super) fn assets(
    assets: &mut Vec<Asset>,
    files: &Files,
    routes: &mut Routes,
    warnings: &mut Vec<Error>,
) {
    assets.retain(|asset| {
        let is_routed = !routes.clashes(&asset.key)
            && routes.add(&asset.key, Route::File(asset.stored.clone()));
        if !is_routed && asset.is_public {
            let message = "this is left out, since a page or another file has its URL: rename it";
            let place = Place::new(files.display(&asset.stored));
            warnings.push(Error::new(ErrorKind::Ambiguous, message).at(place));
        }
        is_routed
    });
}
