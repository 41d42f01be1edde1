use chrono::{DateTime, FixedOffset, NaiveTime};
use oriel_view::{Error, ErrorKind, Place, Result, Source, date};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::{FileName, name};

/// The keys for the date on which a page appeared, and on which it last changed.
pub(crate) const PUBLISHED: &[&str] = &["date", "publishDate"];
pub(crate) const UPDATED: &[&str] = &["updated", "lastmod", "last_modified_at"];
/// The keys with which Hugo times a page.
const TIMED: &[&str] = &["pubdate", "expiryDate", "unpublishdate"];

/// The YAML between `---` lines, the TOML between `+++` lines, or the JSON object that opens a file.
///
/// It serialises as a map. Keys are found in any letter case, and `a.b` looks inside the table `a`.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(transparent)]
pub struct FrontMatter {
    values: Map<String, Value>,
    #[serde(skip)]
    end: usize,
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
        Ok(Self { values, end: 0 })
    }

    /// A value of any type. Dates are strings.
    pub fn get(&self, key: &str) -> Option<&Value> {
        fn find<'a>(table: &'a Map<String, Value>, key: &str) -> Option<&'a Value> {
            let in_any_case = || {
                table
                    .iter()
                    .find(|(name, _)| name.eq_ignore_ascii_case(key))
            };
            table.get(key).or_else(|| Some(in_any_case()?.1))
        }
        let mut names = key.split('.');
        let first = find(&self.values, names.next()?)?;
        names.try_fold(first, |value, name| find(value.as_object()?, name))
    }

    /// A string, number or boolean as text, unless it is blank.
    pub fn text(&self, key: &str) -> Option<String> {
        scalar(self.get(key)?)
    }

    /// The texts in a list. A single text is a list of one.
    pub fn list(&self, key: &str) -> Vec<String> {
        match self.get(key) {
            Some(Value::Array(items)) => items.iter().filter_map(scalar).collect(),
            single => single.and_then(scalar).into_iter().collect(),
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
        &mut self.values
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

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}

pub(crate) fn read(file: &Source) -> Result<FrontMatter> {
    let text = file.text();
    let opening = text.len() - text.trim_start_matches('\n').len();
    let mut lines = text[opening..].split_inclusive('\n');
    let first = lines.next().unwrap_or("");
    let (fence, start) = (first.trim_end(), opening + first.len());
    if opens_with_json_key(&text[opening..]) {
        return json(file, opening).map_err(|error| error.context("bad front matter"));
    }
    if fence != "---" && fence != "+++" {
        return Ok(FrontMatter::default());
    }

    // `---` is also a rule, so only what opens with a key must be front matter.
    let is_meant = match fence {
        "+++" => text[start..].contains('='),
        _ => opens_with_key(&text[start..]),
    };
    let mut stop = start;
    let closing = lines.find(|line| {
        let closes = line.trim_end() == fence || (fence == "---" && line.trim_end() == "...");
        stop += if closes { 0 } else { line.len() };
        closes
    });
    let values = match closing {
        Some(_) if fence == "+++" => toml(file, start, &text[start..stop]).map(Some),
        Some(_) => yaml(file, start, &text[start..stop]),
        None => {
            let message = format!("it is never closed: add a line `{fence}` after it");
            Err(Error::new(ErrorKind::Syntax, message).at(file.place(opening)))
        }
    };
    match values {
        Ok(Some(values)) => {
            let end = stop + closing.map_or(0, str::len);
            let mut front_matter = FrontMatter { values, end };
            keep_spelling(&mut front_matter, file);
            Ok(front_matter)
        }
        Err(error) if is_meant => Err(error.context("bad front matter")),
        _ => Ok(FrontMatter::default()),
    }
}

fn opens_with_key(text: &str) -> bool {
    let first = text.lines().find(|line| !line.starts_with('#'));
    first
        .and_then(|line| line.split_once(':'))
        .is_some_and(|(key, value)| {
            key.chars()
                .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
                && (value.is_empty() || value.starts_with(' '))
        })
}

fn opens_with_json_key(text: &str) -> bool {
    let after_key = || {
        let inside = text.strip_prefix('{')?.trim_start();
        Some(inside.strip_prefix('"')?.split_once('"')?.1)
    };
    after_key().is_some_and(|rest| rest.trim_start().starts_with(':'))
}

/// An object with more text on its last line is the start of a sentence.
fn json(file: &Source, start: usize) -> Result<FrontMatter> {
    let text = file.text();
    let mut objects = serde_json::Deserializer::from_str(&text[start..]).into_iter();
    let values = objects.next().transpose().map_err(|cause| {
        // `start` is also the number of blank lines before the object.
        let place = file
            .line(start + cause.line())
            .in_column(cause.column().max(1));
        let message = cause.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        Error::new(ErrorKind::Syntax, message).at(place)
    })?;
    let end = start + objects.byte_offset();
    let ends_line = text[end..].lines().next().unwrap_or("").trim().is_empty();
    let values = values.filter(|_| ends_line);
    Ok(values.map_or_else(FrontMatter::default, |values| FrontMatter { values, end }))
}

/// Release 1.10 is not release 1.1.
fn keep_spelling(front_matter: &mut FrontMatter, file: &Source) {
    for key in ["title", "slug"] {
        if let Some((_, written)) = front_matter.line_of(key, file)
            && let Some(value) = front_matter
                .values
                .get_mut(key)
                .filter(|value| value.is_number())
        {
            *value = written.split_whitespace().next().into();
        }
    }
}

/// `None` if the text is YAML, but no map.
fn yaml(file: &Source, start: usize, text: &str) -> Result<Option<Map<String, Value>>> {
    let options = serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
    };
    if text
        .lines()
        .all(|line| line.trim().is_empty() || line.starts_with('#'))
    {
        return Ok(Some(Map::new()));
    }
    match serde_saphyr::from_str_with_options(text, options) {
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

fn toml(file: &Source, start: usize, text: &str) -> Result<Map<String, Value>> {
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
