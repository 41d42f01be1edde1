//! Config files, and tables of settings.

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use serde_json::{Map, Value};

use crate::Report;
use crate::project::Project;

pub(super) type Table = Map<String, Value>;

/// Every setting that keeps something from being published has one of these in its name.
const HIDING: [&str; 13] = [
    "cascade",
    "collection",
    "dir",
    "disable",
    "draft",
    "exclude",
    "ignore",
    "inherit",
    "limit",
    "mounts",
    "publish",
    "source",
    "src",
];

/// Reads the first of these config files that the project has, and says whether it has one.
pub(super) fn configure(
    project: &mut Project,
    names: &[&str],
    report: &mut Report,
) -> Result<bool> {
    let Some(name) = names.iter().find(|name| project.has(name)) else {
        return Ok(false);
    };
    let config_file = project.files.display(name);
    // Two generators may look at one file.
    if project.config_file != config_file {
        project.config = read(project, name, report)?;
        project.config_file = config_file;
    }
    Ok(true)
}

/// A file that cannot be read is passed over, unless it may have been meant to hide something.
pub(super) fn read(project: &Project, name: &str, report: &mut Report) -> Result<FrontMatter> {
    project.read(name).or_else(|error| {
        let text = String::from_utf8_lossy(&project.files.read(name)?).to_lowercase();
        if HIDING
            .iter()
            .any(|word| text.contains(word) || name.contains(word))
        {
            return Err(error.context("nothing is published, since these settings may hide pages"));
        }
        report
            .warnings
            .push(error.context("these settings are ignored"));
        Ok(FrontMatter::default())
    })
}

/// Gives `table` what it lacks of `defaults`, in the tables inside it too.
pub(super) fn merge(table: &mut Table, defaults: &Table) {
    for (key, default) in defaults {
        match (find(table, key), default) {
            (Some(Value::Object(inner)), Value::Object(default)) => merge(inner, default),
            (Some(_), _) => {}
            (None, _) => drop(table.insert(key.clone(), default.clone())),
        }
    }
}

/// Gives `table` the keys of `defaults` that it lacks.
pub(super) fn complete(table: &mut Table, defaults: &Table) {
    for (key, default) in defaults {
        if find(table, key).is_none() {
            table.insert(key.clone(), default.clone());
        }
    }
}

fn find<'a>(table: &'a mut Table, key: &str) -> Option<&'a mut Value> {
    let mut values = table.iter_mut();
    values.find_map(|(name, value)| name.eq_ignore_ascii_case(key).then_some(value))
}

/// A table, with the ways to look into it. Any other value is an empty one.
pub(super) fn table(value: Option<&Value>) -> FrontMatter {
    let mut table = FrontMatter::default();
    *table.values_mut() = value
        .and_then(Value::as_object)
        .cloned()
        .unwrap_or_default();
    table
}

/// The tables in a list. A single table is a list of one.
pub(super) fn tables(value: Option<&Value>) -> Vec<FrontMatter> {
    match value {
        Some(Value::Array(items)) => items.iter().map(|item| table(Some(item))).collect(),
        Some(Value::Object(_)) => vec![table(value)],
        _ => Vec::new(),
    }
}

/// The tables in a table, each with its name.
pub(super) fn named_tables(value: Option<&Value>) -> Vec<(String, FrontMatter)> {
    let entries = value.and_then(Value::as_object).into_iter().flatten();
    entries
        .map(|(name, value)| (name.clone(), table(Some(value))))
        .collect()
}

pub(super) fn text_or(table: &FrontMatter, key: &str, usual: &str) -> String {
    table.text(key).unwrap_or_else(|| usual.to_owned())
}

/// A number above zero.
pub(super) fn count(table: &FrontMatter, key: &str) -> Option<usize> {
    table.text(key)?.parse().ok().filter(|&count| count > 0)
}
