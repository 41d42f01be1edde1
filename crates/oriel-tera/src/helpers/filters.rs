//! Dates, and values for the places that HTML escaping does not protect.

use std::fmt::Write;

use chrono::{DateTime, FixedOffset};
use oriel_view::{Error, ErrorKind, Result, escape};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use tera::{Kwargs, State, TeraResult, Value};

use super::{accept, input};
use crate::with_job;

pub(super) fn date(value: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let format = kwargs.get::<&str>("format")?.unwrap_or("%Y-%m-%d");
    let value = input(value)?;
    with_job(|_| {
        accept("date", &kwargs, &["format"])?;
        let mut text = String::new();
        if !value.is_none() {
            write!(text, "{}", moment(value)?.format(format)).map_err(|_| {
                let message = format!("`{format}` is not a date format such as `%-d %B %Y`");
                Error::new(ErrorKind::Render, message)
            })?;
        }
        Ok(text)
    })
}

/// Reads a written date, Unix seconds, or a serialised `SystemTime`.
pub(super) fn moment(value: &Value) -> Result<DateTime<FixedOffset>> {
    if let Some(text) = value.as_str() {
        return oriel_view::date::parse(text);
    }
    let seconds = value.get_from_path("secs_since_epoch").unwrap_or(value);
    (seconds.as_i64().and_then(DateTime::from_timestamp_secs))
        .map(|utc| utc.fixed_offset())
        .ok_or_else(|| {
            let found = value.name();
            let message =
                format!("`date` needs a written date or Unix seconds, not this `{found}`");
            Error::new(ErrorKind::Data, message)
        })
}

pub(super) fn safe_url(url: &Value, _: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    Ok(escape::safe_url(&input(url)?.to_string()).into())
}

pub(super) fn urlencode(text: &Value, _: Kwargs, _: &State<'_>) -> TeraResult<String> {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'-')
        .remove(b'.')
        .remove(b'_')
        .remove(b'~');
    Ok(utf8_percent_encode(&input(text)?.to_string(), RESERVED).to_string())
}

/// JSON that is then escaped like any text, as an attribute needs.
pub(super) fn json(value: &Value, _: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let mut json = String::new();
    escape::script(input(value)?, &mut json).map_err(tera::Error::message)?;
    Ok(json)
}

pub(super) fn script_json(value: &Value, kwargs: Kwargs, state: &State<'_>) -> TeraResult<Value> {
    Ok(Value::safe_string(&json(value, kwargs, state)?))
}

pub(super) fn css(text: &Value, _: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let mut css = String::new();
    oriel_escape::css_escaped(&input(text)?.to_string(), &mut css);
    Ok(css)
}
