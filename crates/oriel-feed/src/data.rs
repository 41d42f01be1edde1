//! Plain data into the model. Serde's derived errors would name neither the entry nor a near miss.

use oriel_view::{Error, Result, did_you_mean};
use serde_json::{Map, Value};

use crate::{Author, Date, Enclosure, Entry, Feed, Href, entry, invalid};

pub(crate) fn feed(value: &Value) -> Result<Feed> {
    let (feed, entries) = head(value).map_err(|error| error.context("feed"))?;
    entries
        .iter()
        .enumerate()
        .try_fold(feed, |feed, (index, value)| {
            let label = || entry::label(index, value["title"].as_str().unwrap_or_default());
            Ok(feed.entry(entry(value).map_err(|error| error.context(label()))?))
        })
}

fn head(value: &Value) -> Result<(Feed, &[Value])> {
    let mut fields = Fields::of(value)?;
    let feed = Feed {
        format: fields.take("format", |value| text(value)?.parse())?,
        id: fields.take("id", text)?,
        title: fields.take("title", text)?.unwrap_or_default(),
        link: fields.take("link", href)?,
        self_link: fields.take("self_link", href)?,
        base: fields.take("base", href)?,
        description: fields.take("description", text)?,
        tagline: fields.take("tagline", text)?,
        modified: fields.take("modified", date)?,
        authors: fields.take_many("author", author)?,
        language: fields.take("language", text)?,
        copyright: fields.take("copyright", text)?,
        generator: fields.take("generator", text)?,
        entries: Vec::new(),
    };
    let entries = fields.take("entries", |value| match value {
        Value::Array(entries) => Ok(entries.as_slice()),
        _ => Err(misfit(value, "a list")),
    })?;
    fields.finish((feed, entries.unwrap_or_default()))
}

fn entry(value: &Value) -> Result<Entry> {
    let mut fields = Fields::of(value)?;
    let entry = Entry {
        id: fields.take("id", text)?,
        title: fields.take("title", text)?.unwrap_or_default(),
        link: fields.take("link", href)?,
        base: fields.take("base", href)?,
        content: fields.take("content", text)?,
        summary: fields.take("summary", text)?,
        issued: fields.take("issued", date)?,
        modified: fields.take("modified", date)?,
        authors: fields.take_many("author", author)?,
        tags: fields.take_many("category", text)?,
        enclosure: fields.take("enclosure", enclosure)?,
    };
    let tags = fields.take_many("tags", text)?;
    fields.finish(entry.tags(tags))
}

fn author(value: &Value) -> Result<Author> {
    if !value.is_object() {
        return text(value).map(Author::from);
    }
    let mut fields = Fields::of(value)?;
    let author = Author {
        name: fields.take("name", text)?.unwrap_or_default(),
        email: fields.take("email", text)?,
    };
    fields.finish(author)
}

fn enclosure(value: &Value) -> Result<Enclosure> {
    if !value.is_object() {
        return href(value).map(Enclosure::new);
    }
    let mut fields = Fields::of(value)?;
    let enclosure = Enclosure {
        url: fields.take("url", href)?.unwrap_or_else(|| "".into()),
        media_type: fields.take("type", text)?,
        length: fields.take("length", |value| {
            (value.as_u64().or_else(|| value.as_str()?.parse().ok()))
                .ok_or_else(|| misfit(value, "a whole number of bytes"))
        })?,
    };
    fields.finish(enclosure)
}

/// Text, or a whole number, as a row's id or an unquoted title such as 1984 is.
fn text(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) if !number.is_f64() => Ok(number.to_string()),
        _ => Err(misfit(value, "text")),
    }
}

fn href(value: &Value) -> Result<Href> {
    text(value).map(Href::from)
}

fn date(value: &Value) -> Result<Date> {
    // This is how an unquoted TOML date serialises.
    let value = value.get("$__toml_private_datetime").unwrap_or(value);
    (value.as_str().map(Date::from)).ok_or_else(|| misfit(value, "a date such as \"2021-03-04\""))
}

fn misfit(value: &Value, wanted: &str) -> Error {
    let found = match value {
        Value::Null | Value::Bool(_) | Value::Number(_) => &format!("`{value}`"),
        Value::String(_) => "text",
        Value::Array(_) => "a list",
        Value::Object(_) => "a map",
    };
    invalid(format!("expected {wanted}, found {found}"))
}

/// A map that remembers which keys were asked for, so that it can refuse the others.
struct Fields<'a> {
    map: &'a Map<String, Value>,
    known: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    fn of(value: &'a Value) -> Result<Self> {
        Ok(Self {
            map: value.as_object().ok_or_else(|| misfit(value, "a map"))?,
            known: Vec::new(),
        })
    }

    fn take<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&'a Value) -> Result<T>,
    ) -> Result<Option<T>> {
        self.known.push(key);
        let is_given = |value: &&Value| !value.is_null() && value.as_str() != Some("");
        let value = self.map.get(key).filter(is_given);
        value
            .map(read)
            .transpose()
            .map_err(|error| error.context(format_args!("`{key}`")))
    }

    /// A list, or one value in place of a list.
    fn take_many<T>(&mut self, key: &'static str, read: fn(&Value) -> Result<T>) -> Result<Vec<T>> {
        let values = self.take(key, |value| match value {
            Value::Array(values) => values.iter().map(read).collect(),
            _ => Ok(vec![read(value)?]),
        })?;
        Ok(values.unwrap_or_default())
    }

    fn finish<T>(self, made: T) -> Result<T> {
        let Some(key) = self
            .map
            .keys()
            .find(|key| !self.known.contains(&key.as_str()))
        else {
            return Ok(made);
        };
        let (hint, known) = (did_you_mean(key, &self.known), self.known.join(", "));
        Err(invalid(format!(
            "there is no field `{key}`{hint}; the fields are {known}"
        )))
    }
}
