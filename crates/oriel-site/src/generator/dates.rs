//! Dates in a project's time zone.

use chrono::{DateTime, FixedOffset, NaiveDateTime, TimeDelta, TimeZone};
use chrono_tz::Tz;
use oriel_view::{Result, date};

use crate::Report;
use crate::project::Project;

pub(super) type Date = DateTime<FixedOffset>;

#[derive(Clone, Copy)]
pub(super) struct Zone(Tz);

impl Zone {
    pub(super) const UTC: Self = Self(Tz::UTC);

    pub(super) fn named(name: Option<String>, project: &Project, report: &mut Report) -> Self {
        let Some(name) = name else {
            return Self::UTC;
        };
        name.parse().map(Self).unwrap_or_else(|_| {
            let message =
                format!("`{name}` is no time zone, so UTC stands in: name one like `Europe/Paris`");
            report.warnings.push(project.fault(message));
            Self::UTC
        })
    }

    /// A date without an offset is on this zone's clocks.
    pub(super) fn parse(self, text: &str) -> Result<Date> {
        let date = date::parse(text)?;
        let time = text.split_once(':').map_or("", |(_, time)| time);
        Ok(match time.contains(['+', '-', 'Z', 'z', 'T']) {
            true => date,
            false => self.on_clocks(date.naive_local()),
        })
    }

    pub(super) fn on_clocks(self, time: NaiveDateTime) -> Date {
        let read = |time| self.0.from_local_datetime(&time).earliest();
        // The clocks skip an hour in spring.
        let date = read(time).or_else(|| read(time + TimeDelta::hours(1)));
        date.map_or(time.and_utc().fixed_offset(), |date| date.fixed_offset())
    }

    pub(super) fn convert(self, date: Date) -> Date {
        date.with_timezone(&self.0).fixed_offset()
    }
}
