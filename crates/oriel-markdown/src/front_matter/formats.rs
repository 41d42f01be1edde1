//! JSON, YAML and TOML, as tables of values.

use oriel_view::{Error, ErrorKind, Result, Source};
use serde_json::{Map, Value};

use super::{FrontMatter, PUBLISHED, TIMED, UPDATED, spelling};

/// An object with more text on its last line is the start of a sentence.
pub(super) fn json(file: &Source, start: usize) -> Result<FrontMatter> {
    let text = file.text();
    let mut objects = serde_json::Deserializer::from_str(&text[start..]).into_iter();
    let values = objects.next().transpose().map_err(|cause| {
        let place = file
            .line(text[..start].matches('\n').count() + cause.line())
            .in_column(cause.column().max(1));
        let message = cause.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        Error::new(ErrorKind::Syntax, message).at(place)
    })?;
    let end = start + objects.byte_offset();
    let ends_line = text[end..].lines().next().unwrap_or("").trim().is_empty();
    let values = values.filter(|_| ends_line);
    Ok(
        values.map_or_else(FrontMatter::default, |values| FrontMatter {
            spelt: spelling::in_yaml(&text[start..end], &values),
            values: values.into(),
            end,
        }),
    )
}

/// `None` if the text is YAML, but no map.
pub(super) fn yaml(file: &Source, start: usize, text: &str) -> Result<Option<Map<String, Value>>> {
    if text
        .lines()
        .all(|line| line.trim().is_empty() || line.starts_with('#'))
    {
        return Ok(Some(Map::new()));
    }
    match serde_saphyr::from_str_with_options(text, spelling::yaml_options()) {
        Ok(Value::Object(values)) => Ok(Some(values)),
        Ok(_) => Ok(None),
        Err(cause) => {
            let lines_before = file.text()[..start].matches('\n').count();
            let (line, column) = cause
                .location()
                .map_or((1, 1), |at| (at.line(), at.column()));
            let place = file
                .line(lines_before + line as usize)
                .in_column(column as usize);
            // The parser's own line numbers count from the start of the YAML.
            let message = cause.to_string();
            let message = message.split(" at line ").next().unwrap_or_default();
            Err(Error::new(ErrorKind::Syntax, message).at(place))
        }
    }
}

pub(super) fn toml(file: &Source, start: usize, text: &str) -> Result<Map<String, Value>> {
    fn table(table: toml::Table) -> Map<String, Value> {
        table
            .into_iter()
            .map(|(key, item)| (key, value(item)))
            .collect()
    }
    fn value(item: toml::Value) -> Value {
        match item {
            toml::Value::String(text) => text.into(),
            toml::Value::Integer(number) => number.into(),
            toml::Value::Float(number) => number.into(),
            toml::Value::Boolean(flag) => flag.into(),
            toml::Value::Datetime(date) => date.to_string().into(),
            toml::Value::Array(items) => items.into_iter().map(value).collect(),
            toml::Value::Table(inner) => table(inner).into(),
        }
    }
    let parsed = text
        .parse()
        .or_else(|cause| quote_dates(text).parse().map_err(|_| cause));
    parsed.map(table).map_err(|cause: toml::de::Error| {
        let offset = start + cause.span().map_or(0, |span| span.start);
        Error::new(ErrorKind::Syntax, cause.message().trim_end()).at(file.place(offset))
    })
}

/// To TOML a malformed date is a syntax error, but it should cost the page only its date.
fn quote_dates(toml: &str) -> String {
    let is_date = |key: &str| {
        (PUBLISHED.iter().chain(UPDATED).chain(TIMED))
            .any(|known| known.eq_ignore_ascii_case(key.trim()))
    };
    let quoted = |line: &str| match line.split_once('=') {
        Some((key, value)) if is_date(key) && !value.contains(['"', '\'']) => {
            format!("{key}= '{}'\n", value.split('#').next().unwrap_or(value))
        }
        _ => format!("{line}\n"),
    };
    toml.lines().map(quoted).collect()
}
