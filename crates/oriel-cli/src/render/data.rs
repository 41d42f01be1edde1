//! A data file as a stash.

use std::path::Path;

use oriel::view::{Error, ErrorKind, Place, Result, Source, Stash};
use serde_json::Value;

pub(super) fn read(path: &Path) -> crate::Result<Stash> {
    let file = super::read(path)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let value = match extension.to_str() {
        Some("json") => json(&file),
        Some("toml") => toml(&file),
        Some("yaml" | "yml") => yaml(&file),
        _ => by_first_line(&file),
    }?;

    let mut stash = Stash::new();
    match value {
        Value::Object(values) => values.into_iter().for_each(|(key, value)| {
            stash.set(key, value);
        }),
        Value::Null => {}
        _ => {
            let message = "the data must be a map of keys to values, such as {\"books\": […]}";
            return Err(syntax(message, Place::new(file.path())).into());
        }
    }
    Ok(stash)
}

fn by_first_line(file: &Source) -> Result<Value> {
    let first = significant_lines(file).next().unwrap_or_default();
    match first.chars().find(|c| matches!(c, '{' | '[' | '=' | ':')) {
        Some('{') => json(file),
        Some('[') => json(file).or_else(|_| toml(file)),
        Some('=') => toml(file),
        _ => yaml(file),
    }
}

fn significant_lines(file: &Source) -> impl Iterator<Item = &str> {
    let lines = file.text().lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn json(file: &Source) -> Result<Value> {
    serde_json::from_str(file.text()).map_err(|cause| {
        // The parser counts columns in bytes.
        let lines = file.text().split_inclusive('\n');
        let before: usize = lines.take(cause.line().max(1) - 1).map(str::len).sum();
        let place = file.place(before + cause.column().saturating_sub(1));
        syntax(&format!("bad JSON: {}", without_place(&cause)), place)
    })
}

fn yaml(file: &Source) -> Result<Value> {
    if significant_lines(file).next().is_none() {
        return Ok(Value::Null);
    }
    // Otherwise the country `NO` would be `false`.
    let options = serde_saphyr::options! { strict_booleans: true, with_snippet: false };
    serde_saphyr::from_str_with_options(file.text(), options).map_err(|cause| {
        let place = cause.location().map_or(Place::new(file.path()), |at| {
            (file.line(at.line() as usize)).in_column(at.column() as usize)
        });
        syntax(&format!("bad YAML: {}", without_place(&cause)), place)
    })
}

fn toml(file: &Source) -> Result<Value> {
    let table = file.text().parse().map_err(|cause: toml::de::Error| {
        let place = file.place(cause.span().map_or(0, |span| span.start));
        syntax(&format!("bad TOML: {}", cause.message().trim_end()), place)
    })?;
    Ok(from_toml(toml::Value::Table(table)))
}

/// Through serde, a date would become a map with a private key.
fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(from_toml).collect(),
        toml::Value::Table(table) => (table.into_iter())
            .map(|(key, item)| (key, from_toml(item)))
            .collect(),
    }
}

fn without_place(cause: &impl ToString) -> String {
    let message = cause.to_string();
    match message.rsplit_once(" at line ") {
        Some((message, _)) => message.to_owned(),
        None => message,
    }
}

fn syntax(message: &str, place: Place) -> Error {
    Error::new(ErrorKind::Syntax, message).at(place)
}
