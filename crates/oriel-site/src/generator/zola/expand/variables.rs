//! `config`, `page` and `section`, as Zola's templates know them.

use chrono::Datelike;
use serde_json::{Map, Value, json};

use crate::generator::expansion::Job;
use crate::generator::{Page, Published};
use crate::path;

/// What every template of the job's page sees.
pub(super) fn of(job: &Job<'_>) -> Map<String, Value> {
    let (site, page) = (job.site, job.page);
    let mut config = object(json!({"extra": {}, "mode": "build", "default_language": "en"}));
    config.extend(site.project.config.values().clone());
    let root = site.permalink("");
    config.insert("base_url".into(), root.trim_end_matches('/').into());
    let kind = if is_section(page) { "section" } else { "page" };
    object(json!({"config": config, "lang": language(site, page), kind: describe(site, page)}))
}

pub(super) fn is_section(page: &Page) -> bool {
    page.file_name().stem().starts_with("_index")
}

pub(super) fn language(site: &Published<'_>, page: &Page) -> String {
    (page.language.clone())
        .or_else(|| site.project.config.text("default_language"))
        .unwrap_or_else(|| "en".to_owned())
}

pub(super) fn describe(site: &Published<'_>, page: &Page) -> Map<String, Value> {
    let mut values = object(json!({
        "title": null, "description": null, "date": null, "updated": null, "summary": null,
        "draft": false, "authors": [], "taxonomies": {}, "extra": {}, "content": "", "toc": [],
    }));
    values.extend(page.front.values().clone());
    let (folder, components) = (path::parent(&page.name), page.key.split_terminator('/'));
    let mut ancestors: Vec<_> = (path::lineage(folder).map(|above| format!("{above}_index.md")))
        .filter(|name| *name != page.name && site.page_named(name).is_some())
        .collect();
    ancestors.reverse();
    values.extend(object(json!({
        "permalink": site.permalink(&page.key),
        "path": format!("/{}", page.key),
        "slug": components.clone().next_back().unwrap_or_default(),
        "components": Vec::from_iter(components),
        "relative_path": page.name,
        "colocated_path": page.own_folder(),
        "ancestors": ancestors,
        "assets": assets(site, page),
        "lang": language(site, page),
    })));
    if let Some(date) = page.date {
        let day = json!({"year": date.year(), "month": date.month(), "day": date.day()});
        values.extend(object(day));
        if values["date"].is_null() {
            values["date"] = date.date_naive().to_string().into();
        }
    }
    values
}

/// The files beside a folder's page.
fn assets(site: &Published<'_>, page: &Page) -> Vec<String> {
    let Some(own) = page.own_folder() else {
        return Vec::new();
    };
    let names = site.files.range(own..).map(|(name, _)| *name);
    (names.take_while(|name| name.starts_with(own)))
        .filter(|name| path::parent(name) == own)
        .map(|name| format!("/{name}"))
        .collect()
}

fn object(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(values) => values,
        _ => Map::new(),
    }
}
