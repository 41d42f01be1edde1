//! The filters that Zola adds to Tera's.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use oriel_markdown::shortcodes::text_of;
use oriel_view::Result;
use serde_json::{Map, Value};

use super::super::slugs::Slugs;
use super::{Filter, fault, text};
use crate::generator::expansion::{Job, time};

pub(super) const ALL: [(&str, Filter); 7] = [
    ("markdown", |job, value, arguments| {
        match arguments.get("inline") == Some(&Value::Bool(true)) {
            true => Ok(job.inline_html(&spelt(value))?.into()),
            false => Ok(job.html(&spelt(value))?.into()),
        }
    }),
    ("date", |_, value, arguments| {
        let date =
            time::parse(&spelt(value)).ok_or_else(|| fault(format!("{value} is no date")))?;
        Ok(time::format(date, text(arguments, "format").unwrap_or("%Y-%m-%d")).into())
    }),
    ("slugify", |_, value, _| {
        Ok(Slugs::On.make(&spelt(value)).into())
    }),
    ("base64_encode", |_, value, _| {
        Ok(STANDARD.encode(spelt(value)).into())
    }),
    ("base64_decode", |_, value, _| {
        let bytes = STANDARD.decode(spelt(value)).map_err(fault)?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }),
    ("regex_replace", regex_replace),
    ("num_format", |_, value, _| {
        let number = spelt(value);
        let digits: Vec<char> = number.trim_start_matches('-').chars().collect();
        let groups = Vec::from_iter(digits.rchunks(3).rev().map(String::from_iter));
        let sign = if number.starts_with('-') { "-" } else { "" };
        Ok(format!("{sign}{}", groups.join(",")).into())
    }),
];

pub(super) const DROPPED_BY_TERA_2: [(&str, Filter); 4] = [
    ("slug", |_, value, _| {
        Ok(Slugs::On.make(&spelt(value)).into())
    }),
    ("striptags", |_, value, _| Ok(text_of(&spelt(value)).into())),
    ("json_encode", |_, value, _| Ok(value.to_string().into())),
    ("urlencode", |_, value, _| {
        Ok(crate::path::encode(&spelt(value)).into())
    }),
];

fn spelt(value: &Value) -> String {
    (value.as_str()).map_or_else(|| value.to_string(), str::to_owned)
}

fn regex_replace(job: &Job<'_>, value: &Value, arguments: &Map<String, Value>) -> Result<Value> {
    let pattern = regex::Regex::new(text(arguments, "pattern")?).map_err(fault)?;
    let (old, new) = (spelt(value), text(arguments, "rep")?);
    job.charge(old.len().saturating_mul(new.len() + 1))?;
    Ok(pattern.replace_all(&old, new).into())
}
