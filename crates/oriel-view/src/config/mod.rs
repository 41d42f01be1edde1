mod file;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use config::{ConfigError, FileFormat, Format as _, Map, Value, ValueKind};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::file::Language;
use crate::{Error, ErrorKind, Place, Result, Source, did_you_mean};

/// Settings from files and variables, in layers of which the later wins.
///
/// Each part of an application owns one section and [applies](Self::apply) it to its own settings
/// struct. Tables merge; lists and single values replace. A key that nothing takes is an error.
#[derive(Clone, Default)]
pub struct Config {
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    key: Vec<String>,
    value: Value,
    origin: Place,
    /// What the value is if a list is wanted, where it came as text.
    as_list: Option<Value>,
    /// Shared between clones, so that it does not matter which of them was asked.
    taken: Arc<AtomicBool>,
}

impl Config {
    /// No settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file as the next layer: JSON or YAML if its name says so, else TOML. YAML needs the
    /// feature `yaml`.
    pub fn add_file(&mut self, file: &Source) -> Result<()> {
        self.add_table(&[], Language::of(file).parse(file)?, file);
        Ok(())
    }

    fn add_table(&mut self, parents: &[String], table: Map<String, Value>, file: &Source) {
        let mut table: Vec<_> = table.into_iter().collect();
        table.sort_by(|a, b| a.0.cmp(&b.0));
        for (name, value) in table {
            let key = [parents, &[name]].concat();
            match value.kind {
                ValueKind::Table(table) => self.add_table(&key, table, file),
                // As under a YAML heading whose keys are all commented out.
                ValueKind::Nil => {}
                _ => self.entries.push(Entry {
                    origin: Language::of(file).place_of(&key, file),
                    key,
                    value,
                    as_list: None,
                    taken: Arc::default(),
                }),
            }
        }
    }

    /// Adds one value under a dotted key, from the place that `origin` names in messages. The text
    /// is converted where a number or a boolean is wanted. A list is `a, b` or `["a", "b"]`.
    pub fn set(&mut self, key: &str, text: &str, origin: &str) {
        let list = (text.starts_with('['))
            .then(|| {
                FileFormat::Toml
                    .parse(None, &format!("list = {text}"))
                    .ok()?
                    .remove("list")
            })
            .flatten();
        let items = text.split(',').map(str::trim).filter(|it| !it.is_empty());
        self.entries.push(Entry {
            as_list: (!text.starts_with('[')).then(|| Vec::from_iter(items).into()),
            key: key.split('.').map(str::to_owned).collect(),
            value: list.unwrap_or_else(|| text.into()),
            origin: Place::new(origin),
            taken: Arc::default(),
        });
    }

    /// Lays a section, such as `views.tera`, over `settings`.
    pub fn apply<T>(&self, section: &str, settings: &mut T) -> Result<()>
    where
        T: Serialize + DeserializeOwned,
    {
        let prefix: Vec<String> = section.split('.').map(str::to_owned).collect();
        let entries: Vec<_> = self
            .entries
            .iter()
            .filter(|e| e.key.starts_with(&prefix))
            .collect();
        if entries.is_empty() {
            return Ok(());
        }

        let base = serde_json::to_value(&*settings).map_err(Error::other)?;
        let mut merged = Value::deserialize(&base).map_err(Error::other)?;
        for entry in &entries {
            entry.taken.store(true, Relaxed);
            let key = &entry.key[prefix.len()..];
            let is_list = key.iter().fold(&base, |it, name| &it[name]).is_array();
            let as_list = entry.as_list.as_ref().filter(|_| is_list);
            *slot(&mut merged, key) = as_list.unwrap_or(&entry.value).clone();
        }

        let blame = |key: &str, message: String| {
            let error = Error::new(ErrorKind::Config, message);
            let wanted = format!("{section}.{}", key.split('[').next().unwrap_or(key));
            match entries
                .iter()
                .rfind(|entry| entry.key.join(".").starts_with(&wanted))
            {
                Some(entry) => error.at(entry.origin.clone()),
                None => error,
            }
        };
        let mut unknown = None;
        let result = serde_ignored::deserialize(merged, |path| {
            unknown.get_or_insert_with(|| path.to_string().replace("?.", ""));
        });
        if let Some(key) = unknown {
            let (parents, name) = key.rsplit_once('.').unwrap_or(("", &key));
            let table = parents
                .split_terminator('.')
                .fold(&base, |table, name| &table[name]);
            let hint = did_you_mean(name, table.as_object().into_iter().flat_map(|t| t.keys()));
            return Err(blame(
                &key,
                format!("unknown config key `{section}.{key}`{hint}"),
            ));
        }
        *settings = result.map_err(|cause| {
            let key = match &cause {
                ConfigError::Type { key, .. } | ConfigError::At { key, .. } => key.as_deref(),
                _ => None,
            };
            blame(
                key.unwrap_or(""),
                format!("in the config section `{section}`: {cause}"),
            )
        })?;
        Ok(())
    }

    /// The given keys, and all others: for a section that two settings structs share.
    #[doc(hidden)]
    pub fn partition(&self, keys: &[&str]) -> (Self, Self) {
        let is_given = |entry: &Entry| keys.contains(&entry.key.join(".").as_str());
        let (given, others) = self.entries.iter().cloned().partition(is_given);
        (Self { entries: given }, Self { entries: others })
    }

    /// An error for each key in a section that nothing has [applied](Self::apply).
    #[doc(hidden)]
    pub fn unknown_keys(&self) -> Vec<Error> {
        let unknown = self
            .entries
            .iter()
            .filter(|entry| !entry.taken.load(Relaxed));
        unknown
            .map(|entry| {
                let message = format!("unknown config key `{}`", entry.key.join("."));
                Error::new(ErrorKind::Config, message).at(entry.origin.clone())
            })
            .collect()
    }
}

// Values may be secrets, so only keys are shown.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys = self.entries.iter().map(|entry| entry.key.join("."));
        f.debug_list().entries(keys).finish()
    }
}

/// The value at `key`, with tables made on the way.
fn slot<'a>(value: &'a mut Value, key: &[String]) -> &'a mut Value {
    let Some((name, rest)) = key.split_first() else {
        return value;
    };
    if !matches!(value.kind, ValueKind::Table(_)) {
        value.kind = ValueKind::Table(Map::new());
    }
    let ValueKind::Table(table) = &mut value.kind else {
        unreachable!("it was just made a table")
    };
    slot(table.entry(name.clone()).or_default(), rest)
}
