//! The patterns with which Jekyll gives pages their URLs.

use chrono::NaiveDate;
use percent_encoding::percent_decode_str;
use unicode_normalization::char::is_combining_mark;

use super::{Jekyll, POSTS};
use crate::generator::Page;
use crate::generator::dates::Date;
use crate::path;

const STYLES: [(&str, &str); 5] = [
    ("date", "/:categories/:year/:month/:day/:title:output_ext"),
    ("pretty", "/:categories/:year/:month/:day/:title/"),
    ("ordinal", "/:categories/:year/:y_day/:title:output_ext"),
    (
        "weekdate",
        "/:categories/:year/W:week/:short_day/:title:output_ext",
    ),
    ("none", "/:categories/:title:output_ext"),
];

const DATE_PARTS: [(&str, &str); 17] = [
    ("year", "%Y"),
    ("short_year", "%y"),
    ("month", "%m"),
    ("i_month", "%-m"),
    ("short_month", "%b"),
    ("long_month", "%B"),
    ("day", "%d"),
    ("i_day", "%-d"),
    ("y_day", "%j"),
    ("w_year", "%G"),
    ("week", "%V"),
    ("w_day", "%u"),
    ("short_day", "%a"),
    ("long_day", "%A"),
    ("hour", "%H"),
    ("minute", "%M"),
    ("second", "%S"),
];

impl Jekyll {
    /// A page's path from the site's root, decoded.
    pub(super) fn url(&self, page: &Page) -> String {
        let (stem, given) = (page.file_name().stem(), page.front.text("permalink"));
        let given = given.map(|path| percent_decode_str(&path).decode_utf8_lossy().into_owned());
        let Some(label) = page.collection.as_deref() else {
            let usual = || match stem {
                "index" => "/:path/".to_owned(),
                _ => format!("/:path/:basename{}", self.suffix()),
            };
            return fill(&given.unwrap_or_else(usual), |part| match part {
                "path" => Some(path::parent(&page.name).to_owned()),
                "basename" => Some(stem.to_owned()),
                _ => None,
            });
        };
        let categories = page.front.list("categories");
        let joined = |spell: fn(&str) -> String| {
            let mut parts: Vec<String> = Vec::new();
            for part in categories.iter().map(|name| spell(name)) {
                if !parts.contains(&part) {
                    parts.push(part);
                }
            }
            parts.join("/")
        };
        fill(&given.unwrap_or_else(|| self.pattern(label)), |part| {
            Some(match part {
                "collection" => label.to_owned(),
                "path" => inside(&page.name, label),
                "name" => slugify(stem),
                "slug" => slugify(&slug(page)),
                "title" => hyphenate(&slug(page), "._~!$&'()+,;=@"),
                "categories" => joined(str::to_lowercase),
                "slugified_categories" => joined(slugify),
                _ => return date_part(page.date, part),
            })
        })
    }

    /// Where a file of a collection is copied to.
    pub(super) fn static_path(&self, name: &str, label: &str) -> String {
        let own = &name[path::parent(name).len()..];
        let url = fill(
            &self.pattern(label).replace(":output_ext", ""),
            |part| match part {
                "collection" => Some(label.to_owned()),
                "path" => Some(inside(name, label)),
                "name" => Some(path::without_extension(own).to_owned()),
                "title" => Some(String::new()),
                _ => None,
            },
        );
        let extension = &own[path::without_extension(own).len()..];
        path::join("", &url).unwrap_or_default() + extension
    }

    fn pattern(&self, label: &str) -> String {
        let own = self
            .reader
            .collection(label)
            .and_then(|table| table.text("permalink"));
        own.unwrap_or_else(|| match label {
            POSTS => self.posts_pattern().to_owned(),
            _ => format!("/:collection/:path{}", self.suffix()),
        })
    }

    fn posts_pattern(&self) -> &str {
        let named = STYLES.iter().find(|(name, _)| *name == self.style);
        named.map_or(&self.style, |(_, pattern)| pattern)
    }

    /// What ends the URLs of posts ends all others.
    fn suffix(&self) -> &'static str {
        ["/", ":output_ext"]
            .into_iter()
            .find(|ending| self.posts_pattern().ends_with(ending))
            .unwrap_or("")
    }
}

/// Sets a document's categories: its folders, its defaults' and its own.
pub(super) fn gather_categories(page: &mut Page, defaults: Vec<String>, own: Vec<String>) {
    let folders = page
        .name
        .split('/')
        .take_while(|folder| !folder.starts_with('_'));
    let mut all: Vec<String> = Vec::new();
    for name in folders
        .map(str::to_owned)
        .chain(defaults)
        .chain(own)
        .chain(page.front.list("category"))
    {
        if !all.contains(&name) {
            all.push(name);
        }
    }
    if !all.is_empty() {
        page.front
            .values_mut()
            .insert("categories".into(), all.into());
    }
}

/// The date and the rest of a name such as `2026-3-4-tea`.
pub(super) fn split_date(stem: &str) -> Option<(NaiveDate, &str)> {
    let format = if stem.find('-')? == 2 {
        "%y-%m-%d-"
    } else {
        "%Y-%m-%d-"
    };
    NaiveDate::parse_and_remainder(stem, format)
        .ok()
        .filter(|_| stem.starts_with(|c: char| c.is_ascii_digit()))
}

pub(super) fn slug(page: &Page) -> String {
    let stem = page.file_name().stem();
    let named = split_date(stem)
        .map_or(stem, |(_, rest)| rest)
        .trim_end_matches('.');
    page.front.text("slug").unwrap_or_else(|| named.to_owned())
}

pub(super) fn slugify(text: &str) -> String {
    hyphenate(text, "").to_lowercase()
}

fn hyphenate(text: &str, kept: &str) -> String {
    let words =
        text.split(|c: char| !(c.is_alphanumeric() || is_combining_mark(c) || kept.contains(c)));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
}

/// A document's name inside its collection, without its extension.
fn inside(name: &str, label: &str) -> String {
    path::without_extension(name).replacen(&format!("_{label}"), "", 1)
}

pub(super) fn date_part(date: Option<Date>, part: &str) -> Option<String> {
    let (_, format) = DATE_PARTS.iter().find(|(name, _)| *name == part)?;
    Some(
        date.map(|date| date.format(format).to_string())
            .unwrap_or_default(),
    )
}

/// A part that has no value stays as it is written.
pub(super) fn fill(pattern: &str, value: impl Fn(&str) -> Option<String>) -> String {
    let value = |part: &str| {
        if part == "output_ext" {
            Some(".html".to_owned())
        } else {
            value(part)
        }
    };
    let mut pieces = pattern.split(':');
    let mut url = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let length = piece
            .find(|c: char| !c.is_ascii_lowercase() && c != '_')
            .unwrap_or(piece.len());
        let part = piece[..length].trim_end_matches('_');
        match value(part) {
            Some(value) => url.extend([&value, &piece[part.len()..]]),
            None => url.extend([":", piece]),
        }
    }
    url
}
