//! Messages, numbers and dates in the reader's language.

use oriel_view::locale::{self, Moment, Style};
use oriel_view::{Error, ErrorKind, Locale, Result, Text};
use serde_json::json;
use tera::{Kwargs, Map, State, TeraResult, Value};

use super::{accept, defined, filters, input};
use crate::with_job;

/// The argument that `t` is given where it stands between tags, so that only there it may write
/// direction marks.
pub(crate) const IN_PROSE: &str = "__in_prose";

pub(super) fn message(kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let is_prose = kwargs.get(IN_PROSE)?.unwrap_or(false);
    let mut text = oriel_view::t(kwargs.must_get::<&str>("id")?.to_owned());
    let in_map = kwargs.get::<&Map>("args")?.into_iter().flatten();
    let direct =
        (kwargs.iter()).filter(|(key, _)| !matches!(key.as_str(), Some("id" | "args" | IN_PROSE)));
    with_job(|job| {
        for (name, value) in in_map.chain(direct) {
            let name = name.to_string();
            let value: Text = match defined("t", &name, value)? {
                value if value.is_number() => locale::number(digits(value)),
                value if value.is_none() => "".into(),
                value => value.to_string().into(),
            };
            text = text.with(name, value);
        }
        Ok(match is_prose {
            true => job.locale().prose(&text).into_owned(),
            false => job.locale().text(&text).into_owned(),
        })
    })
}

pub(super) fn lang(_: Kwargs, _: &State<'_>) -> TeraResult<String> {
    with_job(|job| Ok(job.locale().tag().to_owned()))
}

pub(super) fn dir(_: Kwargs, _: &State<'_>) -> TeraResult<String> {
    with_job(|job| Ok(job.locale().dir().to_owned()))
}

pub(super) fn languages(_: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    with_job(|job| {
        let describe = |it: &Locale| {
            let current = it.tag() == job.locale().tag();
            json!({"tag": it.tag(), "name": it.name(), "dir": it.dir(), "current": current})
        };
        let all: Vec<_> = job.views().locales().iter().map(describe).collect();
        Value::try_from_serializable(&all).map_err(|cause| Error::new(ErrorKind::Data, cause))
    })
}

pub(super) fn number(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    write_value(value, |value| {
        accept("number", &kwargs, &[])?;
        Ok(locale::number(amount("number", value)?))
    })
}

pub(super) fn money(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let currency: &str = kwargs.must_get("currency")?;
    write_value(value, |value| {
        accept("money", &kwargs, &["currency"])?;
        Ok(locale::money(amount("money", value)?, currency.to_owned()))
    })
}

pub(super) fn date(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    write_moment("local_date", value, &kwargs, locale::date)
}

pub(super) fn time(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    write_moment("local_time", value, &kwargs, locale::time)
}

pub(super) fn date_time(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    write_moment("local_date_time", value, &kwargs, locale::date_time)
}

fn write_moment(
    filter: &str,
    value: &Value,
    kwargs: &Kwargs,
    show: fn(Moment) -> Text,
) -> TeraResult<String> {
    let style = kwargs.get::<&str>("style")?.unwrap_or("medium");
    write_value(value, |value| {
        accept(filter, kwargs, &["style"])?;
        let style = Style::named(style).ok_or_else(|| {
            let message = format!("`{style}` is not a style: use `short`, `medium` or `long`");
            Error::new(ErrorKind::Data, message)
        })?;
        let moment = match value.as_str() {
            Some(text) => Moment::parse(text)?,
            None => filters::moment(value)?.into(),
        };
        Ok(show(moment).style(style))
    })
}

/// Nothing is written as nothing.
fn write_value(value: &Value, text: impl FnOnce(&Value) -> Result<Text>) -> TeraResult<String> {
    let value = input(value)?;
    with_job(|job| match value.is_none() {
        true => Ok(String::new()),
        false => Ok(job.locale().text(&text(value)?).into_owned()),
    })
}

/// A number, or text that spells one, as a `Decimal` does.
fn amount(filter: &str, value: &Value) -> Result<String> {
    let text = digits(value);
    text.parse::<f64>().map_err(|_| {
        let message = format!("`{filter}` needs a number, not this `{}`", value.name());
        Error::new(ErrorKind::Data, message)
    })?;
    Ok(text)
}

/// Tera would print the float 2 as `2.0`, which has another plural.
fn digits(value: &Value) -> String {
    let float = value.as_f64().filter(|_| value.is_f64());
    float.map_or_else(|| value.to_string(), |float| float.to_string())
}
