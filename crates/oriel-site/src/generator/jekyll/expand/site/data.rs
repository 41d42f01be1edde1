//! The files of `_data`.

use oriel_view::{Error, Result, Source};
use serde_json::{Map, Value};

use crate::generator::expansion::data;
use crate::project::Project;

/// `_data/a/b.yml` is `a.b`.
pub(super) fn read(project: &Project, faults: &mut Vec<Error>) -> Value {
    let folder = project.folder("source", "") + &project.folder("data_dir", "_data");
    let mut all = Value::Object(Map::new());
    for stored in project.under(&folder) {
        let Some((name, extension)) = stored[folder.len()..].rsplit_once('.') else {
            continue;
        };
        let parse: fn(&Source) -> Result<Value> = match &*extension.to_ascii_lowercase() {
            "yml" | "yaml" | "json" => data::yaml,
            "csv" => |file| records(file, b','),
            "tsv" => |file| records(file, b'\t'),
            _ => continue,
        };
        match project.files.source(stored).and_then(|file| parse(&file)) {
            Ok(value) => *name.split('/').fold(&mut all, field) = value,
            Err(error) => faults.push(error),
        }
    }
    all
}

fn field<'a>(table: &'a mut Value, name: &str) -> &'a mut Value {
    if !table.is_object() {
        *table = Value::Null;
    }
    let is_kept = |c: char| c.is_ascii_alphanumeric() || "_- ".contains(c);
    let name = name.replace(|c| !is_kept(c), "");
    &mut table[Vec::from_iter(name.split_whitespace()).join("_")]
}

fn records(file: &Source, delimiter: u8) -> Result<Value> {
    let mut rows = data::rows(file, delimiter)?.into_iter();
    let headings = rows.next().unwrap_or_default();
    let record = |row: Vec<String>| -> Value {
        let cells = row
            .into_iter()
            .map(|cell| Some(cell).filter(|cell| !cell.is_empty()));
        headings.iter().cloned().zip(cells).collect()
    };
    Ok(rows.map(record).collect())
}
