//! Timestamps as text.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Utc};

/// Spells a timestamp as SQLite's `CURRENT_TIMESTAMP` does, so that the two compare as text.
pub(crate) fn format_timestamp(time: DateTime<Utc>) -> String {
    let whole = time.timestamp_subsec_micros() == 0;
    time.format(if whole { "%F %T" } else { "%F %T%.6f" })
        .to_string()
}

/// Reads `2026-01-31`. Forms that could be day first or month first are refused.
pub(crate) fn parse_date(text: &str) -> Option<NaiveDate> {
    let (date, rest) = split_date(text)?;
    rest.is_empty().then_some(date)
}

/// Reads a date with an optional time and offset. Without an offset, it is in UTC.
pub(crate) fn parse_timestamp(text: &str) -> Option<DateTime<Utc>> {
    let (date, rest) = split_date(text)?;
    if rest.is_empty() {
        return Some(date.and_time(NaiveTime::MIN).and_utc());
    }
    let clock = rest.strip_prefix([' ', 'T', 't'])?;
    if let Ok(time) = clock.parse::<NaiveTime>() {
        return Some(NaiveDateTime::new(date, time).and_utc());
    }
    let text = format!("{date} {clock}");
    ["%F %T%.f %#z", "%F %R %#z"]
        .iter()
        .find_map(|format| DateTime::parse_from_str(&text, format).ok())
        .map(|time| time.to_utc())
}

fn split_date(text: &str) -> Option<(NaiveDate, &str)> {
    let text = text.trim();
    let year_first = text.bytes().take_while(u8::is_ascii_digit).count() == 4;
    NaiveDate::parse_and_remainder(text, "%F")
        .ok()
        .filter(|_| year_first)
}
