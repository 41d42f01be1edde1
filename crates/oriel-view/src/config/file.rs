//! The languages that a config file may be in. No message quotes a line, which may hold a secret.

use config::{FileFormat, Format as _, Map, Value, ValueKind};

use crate::{Error, ErrorKind, Place, Result, Source};

#[derive(Clone, Copy)]
pub(super) enum Language {
    Toml,
    Json,
    Yaml,
}

impl Language {
    pub(super) fn of(file: &Source) -> Self {
        let extension = file.path().rsplit('.').next().unwrap_or_default();
        match &*extension.to_ascii_lowercase() {
            "json" => Self::Json,
            "yaml" | "yml" => Self::Yaml,
            _ => Self::Toml,
        }
    }

    pub(super) fn parse(self, file: &Source) -> Result<Map<String, Value>> {
        let is_blank = |line: &str| line.trim().is_empty() || line.trim_start().starts_with('#');
        let document = match self {
            _ if file.text().lines().all(is_blank) => return Ok(Map::new()),
            Self::Toml => return toml(file),
            Self::Json => json(file)?,
            Self::Yaml => yaml(file)?,
        };
        match document.kind {
            ValueKind::Table(table) => Ok(table),
            ValueKind::Nil => Ok(Map::new()),
            _ => Err(syntax(
                "a config file must be a map of sections",
                file,
                None,
            )),
        }
    }

    /// The line that sets `key`, if it is written the usual way; else just the file.
    pub(super) fn place_of(self, key: &[String], file: &Source) -> Place {
        let line = match self {
            Self::Toml => line_under_header(key, file.text()),
            Self::Json | Self::Yaml => line_after_parents(key, file.text()),
        };
        place(file, line.map(|index| index + 1))
    }
}

fn toml(file: &Source) -> Result<Map<String, Value>> {
    FileFormat::Toml.parse(None, file.text()).map_err(|cause| {
        let parsed = cause.downcast_ref::<toml::de::Error>();
        let message = parsed.map_or("this is not valid TOML", toml::de::Error::message);
        let place = match parsed.and_then(toml::de::Error::span) {
            Some(span) => file.place(span.start),
            None => Place::new(file.path()),
        };
        Error::new(ErrorKind::Syntax, message).at(place)
    })
}

fn json(file: &Source) -> Result<Value> {
    serde_json::from_str(file.text()).map_err(|cause| syntax(&cause, file, Some(cause.line())))
}

#[cfg(feature = "yaml")]
fn yaml(file: &Source) -> Result<Value> {
    // Otherwise the language `no` would be `false`.
    let options = serde_saphyr::options! { strict_booleans: true, with_snippet: false };
    serde_saphyr::from_str_with_options(file.text(), options).map_err(|cause| {
        let line = cause.location().map(|at| at.line() as usize);
        syntax(&cause, file, line)
    })
}

#[cfg(not(feature = "yaml"))]
fn yaml(file: &Source) -> Result<Value> {
    let message = "config in YAML needs the cargo feature `yaml`";
    Err(Error::new(ErrorKind::Config, message).at(Place::new(file.path())))
}

fn syntax(cause: impl ToString, file: &Source, line: Option<usize>) -> Error {
    let message = cause.to_string();
    let without_place = message.rsplit_once(" at line ").map(|(start, _)| start);
    Error::new(ErrorKind::Syntax, without_place.unwrap_or(&message)).at(place(file, line))
}

fn place(file: &Source, line: Option<usize>) -> Place {
    let place = Place::new(file.path());
    match line {
        Some(line) => place.on_line(line),
        None => place,
    }
}

fn line_under_header(key: &[String], text: &str) -> Option<usize> {
    let wanted = key.join(".");
    let mut table = String::new();
    text.lines().position(|line| {
        if let Some((header, _)) = line
            .trim_start()
            .strip_prefix('[')
            .and_then(|l| l.split_once(']'))
        {
            table = format!("{}.", header.trim());
        }
        line.split_once('=')
            .is_some_and(|(name, _)| format!("{table}{}", name.trim()) == wanted)
    })
}

fn line_after_parents(key: &[String], text: &str) -> Option<usize> {
    let mut awaited = key.iter().peekable();
    text.lines().position(|line| {
        let Some((names, _value)) = line.rsplit_once(':') else {
            return false;
        };
        for name in names.split([':', '{', ',']) {
            awaited.next_if(|next| name.trim().trim_matches(['"', '\'']) == *next);
        }
        awaited.peek().is_none()
    })
}
