//! Jekyll's filters for texts, dates and URLs, and those of Liquid's that count characters.

use chrono::Datelike;
use liquid_core::Value;
use oriel_view::Result;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::super::values::count;
use super::{Call, lists};
use crate::generator::expansion::{escape, time};
use crate::path;

const IN_QUERY: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'*');
const IN_URL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// `None` if the filter is none of these.
pub(super) fn apply(call: &Call<'_>) -> Result<Option<Value>> {
    let (run, job) = (call.run, call.run.job);
    let text = match call.name {
        "jsonify" => return Ok(Some(Value::scalar(run.json(call.input)?.to_string()))),
        "inspect" => escape(&run.json(call.input)?.to_string()),
        "relative_url" | "absolute_url" if run.site.is_page(call.input) => {
            run.text(&run.field(call.input, "url")?)?
        }
        _ => run.text(call.input)?,
    };
    let words = || text.split_ascii_whitespace();
    Ok(Some(Value::scalar(match call.name {
        "number_of_words" => return Ok(Some(count(words().count()))),
        "split" => return Ok(Some(split(&text, &call.text(0)?))),
        "inspect" => text,
        "capitalize" => capitalised(&text),
        "slice" => String::from_iter(lists::slice(call, text.chars().collect())),
        "truncate" if text.chars().count() > call.count_or(0, 50) => {
            let ending = call.text_or(1, "...")?;
            let kept = call.count_or(0, 50).saturating_sub(ending.chars().count());
            String::from_iter(text.chars().take(kept)) + &ending
        }
        "truncatewords" if words().count() > call.count_or(0, 15).max(1) => {
            let kept = Vec::from_iter(words().take(call.count_or(0, 15).max(1)));
            kept.join(" ") + &call.text_or(1, "...")?
        }
        "replace_last" | "remove_last" => match text.rsplit_once(&call.text(0)?) {
            Some((before, after)) => [before, &call.text(1)?, after].concat(),
            None => text,
        },
        "normalize_whitespace" => Vec::from_iter(words()).join(" "),
        "markdownify" => job.html(&text)?,
        "slugify" => slug(&text, &call.text(0)?),
        "url_encode" | "cgi_escape" => utf8_percent_encode(&text, IN_QUERY)
            .to_string()
            .replace("%20", "+"),
        "uri_escape" => utf8_percent_encode(&text, IN_URL).to_string(),
        "relative_url" | "absolute_url" => url(call, &text),
        "strip_index" => match ["/index.html", "/index.htm"]
            .iter()
            .any(|end| text.ends_with(end))
        {
            true => path::parent(&text).to_owned(),
            false => text,
        },
        name if name.starts_with("date") => return Ok(date(call, &text)?.map(Value::scalar)),
        _ => return Ok(None),
    })))
}

pub(crate) fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + &rest.to_lowercase()
}

/// Ruby takes a space for any white space, and drops the empty texts at the end.
fn split(text: &str, separator: &str) -> Value {
    let mut parts: Vec<&str> = match separator {
        " " => text.split_ascii_whitespace().collect(),
        "" => text.split("").skip(1).collect(),
        _ => text.split(separator).collect(),
    };
    while parts.pop_if(|part| part.is_empty()).is_some() {}
    Value::array(parts.into_iter().map(|part| Value::scalar(part.to_owned())))
}

fn slug(text: &str, mode: &str) -> String {
    let text = match mode {
        "none" => return text.to_lowercase(),
        "latin" => text.nfd().filter(|&c| !is_combining_mark(c)).collect(),
        _ => text.to_owned(),
    };
    let is_kept = |c: char| match mode {
        "raw" => !c.is_whitespace(),
        "pretty" => c.is_alphanumeric() || "._~!$&'()+,;=@".contains(c),
        "ascii" | "latin" => c.is_ascii_alphanumeric(),
        _ => c.is_alphanumeric() || is_combining_mark(c),
    };
    let words = text.split(|c| !is_kept(c)).filter(|word| !word.is_empty());
    Vec::from_iter(words).join("-").to_lowercase()
}

fn url(call: &Call<'_>, text: &str) -> String {
    let site = call.run.job.site;
    let scheme = text.split(['/', '#', '?']).next().unwrap_or_default();
    if scheme.contains(':') {
        return text.to_owned();
    }
    let origin = if call.name == "absolute_url" {
        &*site.base.origin
    } else {
        ""
    };
    let slash = if text.is_empty() || text.starts_with('/') {
        ""
    } else {
        "/"
    };
    format!(
        "{origin}{}{slash}{}",
        site.root_path(),
        utf8_percent_encode(text, IN_URL)
    )
}

/// `None` for what is no date.
fn date(call: &Call<'_>, text: &str) -> Result<Option<String>> {
    let Some(date) = time::parse(text) else {
        return Ok(None);
    };
    let month = if call.name == "date_to_long_string" {
        "%B"
    } else {
        "%b"
    };
    let ordinal = match date.day() {
        1 | 21 | 31 => "st",
        2 | 22 => "nd",
        3 | 23 => "rd",
        _ => "th",
    };
    let pattern = match (call.name, &*call.text(0)?, &*call.text(1)?) {
        ("date", "", _) => return Ok(None),
        ("date", pattern, _) => pattern.to_owned(),
        ("date_to_xmlschema", ..) => "%Y-%m-%dT%H:%M:%S%:z".to_owned(),
        ("date_to_rfc822", ..) => "%a, %d %b %Y %H:%M:%S %z".to_owned(),
        (_, "ordinal", "US") => format!("{month} %-d{ordinal}, %Y"),
        (_, "ordinal", _) => format!("%-d{ordinal} {month} %Y"),
        ("date_to_string" | "date_to_long_string", ..) => format!("%d {month} %Y"),
        _ => return Ok(None),
    };
    Ok(Some(time::format(date, &pattern)))
}
