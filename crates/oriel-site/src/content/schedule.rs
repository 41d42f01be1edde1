//! When a page is on show.

use chrono::{DateTime, FixedOffset, Utc};
use oriel_view::{Error, ErrorKind, date};

use crate::generator::Page;

pub(super) struct Schedule {
    /// Why the page is not on show now.
    pub(super) hidden: Option<Error>,
    /// When that changes.
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

impl Schedule {
    pub(super) fn of(page: &Page, warnings: &mut Vec<Error>) -> Self {
        let front = &page.front;
        let mut read = |key: &'static str| {
            let read = date::parse(&front.text(key)?);
            let warn = |error: Error| warnings.push(error.at(page.place_of(key)));
            Some((read.map_err(warn).ok()?, key))
        };
        // Without a `date`, the page has taken `publishDate` for it.
        let embargo = front.text("date").and_then(|_| read("publishDate"));
        let starts = [page.date.map(|date| (date, "date")), embargo];
        let start = starts.into_iter().chain([read("pubdate")]).flatten().max();
        let end = read("expiryDate").or_else(|| read("unpublishdate"));

        let now = Utc::now();
        let hidden = |why: &str, (date, key): (DateTime<FixedOffset>, &str)| {
            let message = format!("this page is hidden {why}, {}", date.to_rfc3339());
            Some(Error::new(ErrorKind::Data, message).at(page.place_of(key)))
        };
        let (hidden, next_change) = match (start, end) {
            (_, Some(end)) if end.0 <= now => (hidden("since it expired", end), None),
            (Some(start), _) if start.0 > now => (hidden("until its date", start), Some(start.0)),
            _ => (None, end.map(|(date, _)| date)),
        };
        Self {
            hidden,
            next_change,
        }
    }
}
