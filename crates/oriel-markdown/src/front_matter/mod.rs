mod fences;
mod formats;
mod spelling;

use std::sync::Arc;

use chrono::{DateTime, FixedOffset, NaiveTime};
use oriel_view::{Place, Result, Source, date};
use serde::Serialize;
use serde_json::{Map, Value};

pub(crate) use self::fences::read;
use self::formats::{toml, yaml};
use crate::{FileName, name};

/// The keys for the date on which a page appeared, and on which it last changed.
pub(crate) const PUBLISHED: &[&str] = &["date", "publishDate"];
pub(crate) const UPDATED: &[&str] = &["updated", "lastmod", "last_modified_at"];
/// The keys with which Hugo times a page.
const TIMED: &[&str] = &["pubdate", "expiryDate", "unpublishdate"];

/// The YAML between `---` lines, the TOML between `+++` lines, or the JSON object that opens a file.
///
/// It serialises as a map. Keys are found in any letter case, and `a.b` looks inside the table `a`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct FrontMatter {
    values: Arc<Map<String, Value>>,
    #[serde(skip)]
    end: usize,
    /// The same values, with each number as the text that it is written as, if that may matter.
    #[serde(skip)]
    spelt: Map<String, Value>,
}

impl FrontMatter {
    /// Reads a whole file of settings, such as another generator's config: TOML if its name ends
    /// in `.toml`, else YAML.
    #[doc(hidden)]
    pub fn from_file(file: &Source) -> Result<Self> {
        let values = match file.path().ends_with(".toml") {
            true => toml(file, 0, file.text())?,
            false => yaml(file, 0, file.text())?.unwrap_or_default(),
        };
        Ok(Self {
            values: values.into(),
            ..Self::default()
        })
    }

    /// A value of any type. Dates are strings.
    pub fn get(&self, key: &str) -> Option<&Value> {
        find(&self.values, key)
    }

    /// A string, number or boolean as text, unless it is blank. A number keeps its spelling.
    pub fn text(&self, key: &str) -> Option<String> {
        scalar(self.get(key)?, || find(&self.spelt, key))
    }

    /// The texts in a list. A single text is a list of one.
    pub fn list(&self, key: &str) -> Vec<String> {
        let item = |(index, item): (usize, _)| scalar(item, || find(&self.spelt, key)?.get(index));
        match self.get(key) {
            Some(Value::Array(items)) => items.iter().enumerate().filter_map(item).collect(),
            _ => self.text(key).into_iter().collect(),
        }
    }

    /// A boolean, which may be spelt `yes`, `no`, `on` or `off`.
    pub fn flag(&self, key: &str) -> Option<bool> {
        match &*self.text(key)?.to_ascii_lowercase() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            _ => None,
        }
    }

    /// The offset at which the Markdown starts.
    #[doc(hidden)]
    pub fn end(&self) -> usize {
        self.end
    }

    /// All keys and values.
    #[doc(hidden)]
    pub fn values(&self) -> &Map<String, Value> {
        &self.values
    }

    /// All keys and values, for a site to add its defaults to.
    #[doc(hidden)]
    pub fn values_mut(&mut self) -> &mut Map<String, Value> {
        Arc::make_mut(&mut self.values)
    }

    /// The line that sets a key, or else the first line.
    #[doc(hidden)]
    pub fn place_of(&self, key: &str, file: &Source) -> Place {
        file.line(self.line_of(key, file).map_or(1, |(line, _)| line))
    }

    /// The `date`, else the one in the file's name, else the one in `path`.
    #[doc(hidden)]
    pub fn published(&self, file: &Source) -> Option<DateTime<FixedOffset>> {
        let written = self.date(PUBLISHED, file).and_then(Result::ok);
        written.or_else(|| {
            let name = FileName::new(file.path()).unwrap_or(FileName::of_stem(file.path()));
            let path = || {
                ["path", "permalink", "url"]
                    .iter()
                    .find_map(|key| self.text(key))
            };
            let day = name.date().or_else(|| name::date_in_path(&path()?))?;
            Some(day.and_time(NaiveTime::MIN).and_utc().fixed_offset())
        })
    }

    /// The date under the first of `keys` that is set.
    pub(crate) fn date(
        &self,
        keys: &[&str],
        file: &Source,
    ) -> Option<Result<DateTime<FixedOffset>>> {
        let (key, text) = keys.iter().find_map(|key| Some((key, self.text(key)?)))?;
        Some(date::parse(&text).map_err(|error| error.at(self.place_of(key, file))))
    }

    /// The number of the line that sets a top-level key, and the value as written there.
    pub(crate) fn line_of<'a>(&self, key: &str, file: &'a Source) -> Option<(usize, &'a str)> {
        let is_json = file.text().trim_start().starts_with('{');
        (1..)
            .zip(file.text()[..self.end].lines())
            .find_map(|(number, line)| {
                let (name, value) = line.split_once([':', '='])?;
                let name = name.trim_start_matches(|c| is_json && matches!(c, '{' | ' ' | '\t'));
                let name = name.trim_end().trim_matches(['"', '\'']);
                name.eq_ignore_ascii_case(key)
                    .then(|| (number, value.trim()))
            })
    }
}

fn find<'a>(table: &'a Map<String, Value>, key: &str) -> Option<&'a Value> {
    let inside = |table: &'a Map<String, Value>, key: &str| {
        // A no-break space is part of a key to YAML, and invisible to its author.
        let is_meant = |(name, _): &(&String, _)| {
            name.len() >= key.len() && name.trim().eq_ignore_ascii_case(key)
        };
        table
            .get(key)
            .or_else(|| Some(table.iter().find(is_meant)?.1))
    };
    let mut names = key.split('.');
    let first = inside(table, names.next()?)?;
    names.try_fold(first, |value, name| inside(value.as_object()?, name))
}

fn scalar<'a>(value: &Value, spelt: impl FnOnce() -> Option<&'a Value>) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) => {
            let is_same = |text: &&str| text.parse().ok() == number.as_f64();
            let spelt = spelt().and_then(Value::as_str).filter(is_same);
            Some(spelt.map_or_else(|| number.to_string(), str::to_owned))
        }
        Value::Bool(flag) => Some(flag.to_string()),
        _ => None,
    }
}
