//! The plugins that hide, redirect or complete pages.

use std::collections::HashMap;

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use regex::Regex;
use serde_json::Value;

use super::Urls;
use crate::generator::patterns::{self, Star};
use crate::generator::{Address, Addresses, Page, Visibility, settings};
use crate::project::Project;
use crate::{Report, path};

/// The settings of each use of a plugin.
pub(super) fn all(project: &Project, wanted: &str) -> Vec<FrontMatter> {
    let mut found = Vec::new();
    collect(project.config.get("plugins"), wanted, &mut found);
    found
}

fn collect(plugins: Option<&Value>, wanted: &str, found: &mut Vec<FrontMatter>) {
    let is = |name: &str, wanted: &str| name.strip_prefix("material/").unwrap_or(name) == wanted;
    match plugins {
        Some(Value::String(name)) if is(name, wanted) => found.push(FrontMatter::default()),
        Some(Value::Array(items)) => items
            .iter()
            .for_each(|item| collect(Some(item), wanted, found)),
        Some(Value::Object(named)) => {
            for (name, options) in named {
                if is(name, wanted) {
                    found.push(settings::table(Some(options)));
                } else if is(name, "group") {
                    collect(options.get("plugins"), wanted, found);
                }
            }
        }
        _ => {}
    }
}

/// A switch. One written `!ENV [NAME, false]` is as it would be without the variable.
pub(super) fn flag(table: &FrontMatter, key: &str) -> Option<bool> {
    table
        .flag(key)
        .or_else(|| table.get(key)?.as_array()?.last()?.as_bool())
}

/// The names that the plugin `exclude` leaves out.
pub(super) fn excluded(project: &Project) -> Result<Vec<Regex>> {
    let mut excluded = Vec::new();
    for plugin in all(project, "exclude") {
        excluded.extend(patterns::globs(&plugin.list("glob"), Star::Anything)?);
        for pattern in plugin.list("regex") {
            excluded.push(patterns::expression(&format!("^(?:{pattern})"))?);
        }
    }
    Ok(excluded)
}

/// The plugin `meta` gives each page what the `.meta.yml` files above it set.
pub(super) fn add_folder_defaults(
    project: &Project,
    root: &str,
    pages: &mut [Page],
    report: &mut Report,
) {
    let Some(plugin) = all(project, "meta").pop() else {
        return;
    };
    let file = settings::text_or(&plugin, "meta_file", ".meta.yml");
    let mut known: HashMap<String, Option<FrontMatter>> = HashMap::new();
    for page in pages {
        for folder in path::lineage(path::parent(&page.name)) {
            let defaults = known.entry(folder.to_owned()).or_insert_with(|| {
                let name = format!("{root}{folder}{file}");
                let read = project
                    .files
                    .info(&name)
                    .map_or(Ok(FrontMatter::default()), |_| project.read(&name));
                read.map_err(|error| {
                    report
                        .errors
                        .push(error.context("the pages in this folder are hidden"))
                })
                .ok()
            });
            let Some(defaults) = defaults else {
                page.visibility = Visibility::Excluded;
                break;
            };
            for (key, default) in defaults.values() {
                if let (Some(Value::Array(own)), Value::Array(more)) =
                    (page.front.values_mut().get_mut(key), default)
                {
                    own.splice(..0, more.iter().cloned());
                }
            }
            settings::merge(page.front.values_mut(), defaults.values());
        }
    }
}

/// `keys` has the key of each page by its name.
pub(super) fn add_redirects(
    project: &Project,
    urls: Urls,
    keys: &HashMap<&str, &str>,
    out: &mut Addresses,
) {
    for plugin in all(project, "redirects") {
        for (from, to) in settings::table(plugin.get("redirect_maps")).values() {
            let Some(to) = to.as_str() else { continue };
            let (name, fragment) = to.split_at(to.find('#').unwrap_or(to.len()));
            let to = match keys.get(name) {
                Some(key) => format!("/{}{fragment}", path::encode(key)),
                None if to.contains("://") => to.to_owned(),
                None => continue,
            };
            out.add(&urls.key(from), Address::Redirect(to));
        }
    }
}
