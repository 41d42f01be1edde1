//! The keys from which Hugo takes a page's dates.

use chrono::{NaiveDate, NaiveTime};
use oriel_view::Result;

use super::language::Language;
use crate::generator::dates::Date;
use crate::generator::{Page, Schedule};
use crate::path;

const DATE: [&str; 6] = [
    "date",
    "publishdate",
    "pubdate",
    "published",
    "lastmod",
    "modified",
];
const PUBLISH_DATE: [&str; 4] = ["publishdate", "pubdate", "published", "date"];
const EXPIRY_DATE: [&str; 2] = ["expirydate", "unpublishdate"];

impl Language {
    /// The date for a page's URL.
    pub(super) fn own_date(&self, page: &Page) -> Option<(Date, String)> {
        self.first(page, "date", &DATE).ok()?
    }

    pub(super) fn date(&self, page: &mut Page) {
        let Some((date, key)) = self.own_date(page) else {
            return;
        };
        // A manual's page does not become a post by being edited.
        if !["lastmod", "modified"].contains(&&*key) {
            page.date = Some(date);
        }
        let slug = self.dated_name(page).map(|(_, slug)| slug.to_owned());
        if let Some(slug) = slug.filter(|slug| {
            key == ":filename" && !slug.is_empty() && page.front.text("slug").is_none()
        }) {
            page.front.values_mut().insert("slug".into(), slug.into());
        }
    }

    pub(super) fn schedule(&self, page: &Page) -> Result<Schedule> {
        let start = match self.first(page, "publishDate", &PUBLISH_DATE) {
            // A malformed `date` costs a page only its date.
            Err(_)
                if PUBLISH_DATE[..2]
                    .iter()
                    .all(|key| page.front.get(key).is_none()) =>
            {
                None
            }
            start => start?,
        };
        Ok(Schedule {
            start: start
                .or_else(|| self.own_date(page))
                .filter(|_| !self.is_on("buildFuture")),
            end: self
                .first(page, "expiryDate", &EXPIRY_DATE)?
                .filter(|_| !self.is_on("buildExpired")),
        })
    }

    /// The first date among the keys that `frontmatter.SETTING` lists.
    fn first(&self, page: &Page, setting: &str, usual: &[&str]) -> Result<Option<(Date, String)>> {
        let mut listed = self.config.list(&format!("frontmatter.{setting}"));
        if listed.is_empty() {
            listed.push(":default".to_owned());
        }
        for key in listed.iter().map(|key| key.to_lowercase()) {
            let found = match &*key {
                ":default" => page.moment(usual, self.zone)?,
                ":filename" => self.dated_name(page).map(|(date, _)| (date, key)),
                "publishdate" => page.moment(&PUBLISH_DATE[..3], self.zone)?,
                "expirydate" => page.moment(&EXPIRY_DATE, self.zone)?,
                _ => page.moment(&[key], self.zone)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The date that a page's name starts with, and the rest.
    fn dated_name<'a>(&self, page: &'a Page) -> Option<(Date, &'a str)> {
        let path = self.logical_path(page);
        let (day, rest) =
            NaiveDate::parse_and_remainder(&path[path::parent(path).len()..], "%Y-%m-%d").ok()?;
        let timed = ["-%H-%M-%S", "T%H-%M-%S"]
            .iter()
            .find_map(|format| NaiveTime::parse_and_remainder(rest, format).ok());
        let (time, rest) = timed.unwrap_or((NaiveTime::MIN, rest));
        Some((
            self.zone.on_clocks(day.and_time(time)),
            rest.trim_matches([' ', '-', '_']),
        ))
    }
}
