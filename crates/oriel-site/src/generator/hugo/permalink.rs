//! The patterns with which Hugo gives pages their URLs.

use std::sync::LazyLock;

use chrono::NaiveDate;
use oriel_markdown::FrontMatter;
use oriel_view::Result;
use regex::Regex;
use serde_json::{Value, json};

use super::target::{Kind, Target};
use crate::generator::dates::Date;
use crate::generator::settings;

static PART: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r":([0-9A-Za-z_]+)(?:\[([^\]]*)\])?").expect("the expression is valid")
});

/// Hugo's own names, then those of Go's layouts.
const DATE_PARTS: [(&str, &str); 7] = [
    ("year", "%-Y"),
    ("month", "%m"),
    ("monthname", "%B"),
    ("day", "%d"),
    ("weekday", "%w"),
    ("weekdayname", "%A"),
    ("yearday", "%-j"),
];
const LAYOUTS: [(&str, &str); 15] = [
    ("2006", "%Y"),
    ("January", "%B"),
    ("Jan", "%b"),
    ("Monday", "%A"),
    ("Mon", "%a"),
    ("002", "%j"),
    ("01", "%m"),
    ("02", "%d"),
    ("03", "%I"),
    ("04", "%M"),
    ("05", "%S"),
    ("06", "%y"),
    ("15", "%H"),
    ("1", "%-m"),
    ("2", "%-d"),
];

pub(super) struct Rule {
    pub(super) target: Target,
    pub(super) pattern: String,
}

/// What a pattern may ask for. All texts are fit for a URL.
#[derive(Default)]
pub(super) struct Facts {
    pub(super) date: Option<Date>,
    pub(super) title: String,
    pub(super) slug: Option<String>,
    /// Of its file, or of its folder if it is the folder's page.
    pub(super) name: String,
    pub(super) is_section: bool,
    /// The folders down to its section.
    pub(super) sections: Vec<String>,
    /// The slug, or else the title, of each section down to its own.
    pub(super) section_slugs: Vec<String>,
}

impl Rule {
    /// The first that covers a page counts.
    pub(super) fn all(config: &FrontMatter, mut warn: impl FnMut(String)) -> Result<Vec<Self>> {
        let mut tables = Vec::new();
        match config.get("permalinks") {
            Some(Value::Object(table)) => {
                for (key, value) in table {
                    let by_section = value.as_object().into_iter().flatten();
                    tables.extend(
                        by_section.map(|(section, pattern)| for_section(key, section, pattern)),
                    );
                }
                let bare = table.iter().filter(|(_, pattern)| pattern.is_string());
                tables.extend(
                    bare.map(|(section, pattern)| for_section("{page,term}", section, pattern)),
                );
            }
            list => tables = settings::tables(list),
        }
        let mut rules = Vec::new();
        for table in tables {
            let pattern = settings::text_or(&table, "pattern", "");
            if Facts::default().fill(&pattern).is_none() {
                warn(format!(
                    "the permalink `{pattern}` is ignored, since it has a part that is not known"
                ));
            } else if !pattern.is_empty() {
                rules.push(Self {
                    target: Target::new(&settings::table(table.get("target")))?,
                    pattern,
                });
            }
        }
        Ok(rules)
    }

    pub(super) fn covers(&self, kind: Kind, logical_path: &str, language: &str) -> bool {
        kind != Kind::Home && self.target.covers(kind, logical_path, language)
    }
}

fn for_section(kind: &str, section: &str, pattern: &Value) -> FrontMatter {
    let path = match section.trim_matches([' ', '/']) {
        "" => "/*".to_owned(),
        section => format!("/{}{{,/**}}", section.replace(' ', "-")),
    };
    settings::table(Some(
        &json!({ "pattern": pattern, "target": { "kind": kind, "path": path } }),
    ))
}

impl Facts {
    /// `None` if the pattern has a part that is not known.
    pub(super) fn fill(&self, pattern: &str) -> Option<String> {
        let fill = |piece: &str| {
            let (mut filled, mut copied) = (String::new(), 0);
            for found in PART.captures_iter(piece) {
                let whole = found.get(0)?;
                filled.push_str(&piece[copied..whole.start()]);
                filled
                    .push_str(&self.part(&found[1], found.get(2).map_or(":", |cut| cut.as_str()))?);
                copied = whole.end();
            }
            Some(filled + &piece[copied..])
        };
        Some(
            pattern
                .split("\\:")
                .map(fill)
                .collect::<Option<Vec<_>>>()?
                .join(":"),
        )
    }

    fn part(&self, name: &str, cut: &str) -> Option<String> {
        let file_name = if self.is_section { "" } else { &self.name };
        let slug_or = |other: &str| self.slug.as_deref().unwrap_or(other).to_owned();
        Some(match name {
            "title" => self.title.clone(),
            "slug" => slug_or(&self.title),
            "filename" => file_name.to_owned(),
            "slugorfilename" => slug_or(file_name),
            "contentbasename" => self.name.clone(),
            "slugorcontentbasename" => slug_or(&self.name),
            "section" => slice(&self.sections, "0"),
            "sections" => slice(&self.sections, cut),
            "sectionslug" => slice(&self.section_slugs, "0"),
            "sectionslugs" => slice(&self.section_slugs, cut),
            _ => {
                // Go's time starts in the year 1.
                let day_one = NaiveDate::from_ymd_opt(1, 1, 1)?.into();
                let time = self.date.map_or(day_one, |date| date.naive_local());
                let named = DATE_PARTS.iter().find(|(known, _)| *known == name);
                time.format(
                    &named
                        .map(|(_, format)| (*format).to_owned())
                        .or_else(|| layout(name))?,
                )
                .to_string()
            }
        })
    }
}

/// The `strftime` format for a layout such as `20060102`.
fn layout(mut rest: &str) -> Option<String> {
    let mut format = String::new();
    while !rest.is_empty() {
        let (field, spelt) = LAYOUTS
            .iter()
            .chain(&[("_", "_")])
            .find(|(field, _)| rest.starts_with(field))?;
        format.push_str(spelt);
        rest = &rest[field.len()..];
    }
    Some(format)
}

/// `cut` is like `1`, `last`, `1:` or `:last`.
fn slice(parts: &[String], cut: &str) -> String {
    let index = |text: &str, usual: usize| match text.trim() {
        "" => usual,
        "last" => parts.len().saturating_sub(1),
        number => number.parse().unwrap_or(0).min(parts.len()),
    };
    let range = match cut.split_once(':') {
        Some((low, high)) => index(low, 0)..index(high, parts.len()),
        None => index(cut, 0)..index(cut, 0) + 1,
    };
    parts.get(range).unwrap_or_default().join("/")
}
