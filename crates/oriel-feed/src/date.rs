use std::time::{Duration, SystemTime};

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeZone};
use oriel_view::Result;
use serde::Serialize;

use crate::invalid;

pub(crate) type Time = DateTime<FixedOffset>;

/// When something was issued or modified. Chrono's dates convert to one, and so does any text that
/// [`oriel_view::date::parse`] reads. A missing time is midnight, and a missing offset is UTC.
#[derive(Clone, Debug, Serialize)]
pub struct Date(Given);

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum Given {
    Time(Time),
    Text(String),
}

impl Date {
    /// The time, in a form that both RFC 3339 and RFC 822 can spell.
    pub(crate) fn resolve(&self) -> Result<Time> {
        let mut time = match &self.0 {
            Given::Time(time) => *time,
            Given::Text(text) => oriel_view::date::parse(text)?,
        };
        if time.offset().local_minus_utc() % 60 != 0 {
            time = time.to_utc().fixed_offset();
        }
        match time.year() {
            0..=9999 => Ok(time),
            year => Err(invalid(format!("a feed cannot hold the year {year}"))),
        }
    }
}

/// The time for a `Last-Modified` header, which cannot be before 1970.
pub(crate) fn http_time(time: Time) -> Option<SystemTime> {
    SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(time.timestamp().try_into().ok()?))
}

impl<Zone: TimeZone> From<DateTime<Zone>> for Date {
    fn from(time: DateTime<Zone>) -> Self {
        Self(Given::Time(time.fixed_offset()))
    }
}

impl From<NaiveDateTime> for Date {
    fn from(time: NaiveDateTime) -> Self {
        time.and_utc().into()
    }
}

impl From<NaiveDate> for Date {
    fn from(day: NaiveDate) -> Self {
        day.and_time(NaiveTime::MIN).into()
    }
}

impl From<String> for Date {
    fn from(text: String) -> Self {
        Self(Given::Text(text))
    }
}

impl From<&String> for Date {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Date {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
