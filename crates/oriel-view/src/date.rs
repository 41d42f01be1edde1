//! Dates as people write them.

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};

use crate::{Error, ErrorKind, Result};

const DAYS: [&str; 14] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%Y年%m月%d日",
    "%d.%m.%Y",
    "%d %B %Y",
    "%d %B, %Y",
    "%d-%B-%Y",
    "%B %d, %Y",
    "%B %d %Y",
    "%A, %d %B %Y",
    "%A, %B %d, %Y",
    "%A %B %d %Y",
    "%Y%m%d",
];
const DAY_FIRST: [&str; 2] = ["%d/%m/%Y", "%d-%m-%Y"];
const MONTH_FIRST: [&str; 2] = ["%m/%d/%Y", "%m-%d-%Y"];
const TIMES: [&str; 4] = ["%I:%M:%S %p", "%I:%M %p", "%H:%M:%S%.f", "%H:%M"];

/// Reads a date, with or without a time and an offset. The machine's time zone plays no part: a
/// missing time is midnight, and a missing offset is UTC.
///
/// ```
/// use oriel_view::date;
///
/// assert_eq!(date::parse("March 4, 2021")?, date::parse("2021-03-04 00:00 +0000")?);
/// assert!(date::parse("03/04/2021").unwrap_err().to_string().contains("ambiguous"));
/// # Ok::<(), oriel_view::Error>(())
/// ```
pub fn parse(text: &str) -> Result<DateTime<FixedOffset>> {
    let text = text.trim();
    let standard =
        DateTime::parse_from_rfc3339(text).or_else(|_| DateTime::parse_from_rfc2822(text));
    if let Ok(date) = standard {
        return Ok(date);
    }
    let read = |formats: &[&str]| formats.iter().find_map(|format| parse_as(text, format));
    match (read(&DAYS), read(&DAY_FIRST), read(&MONTH_FIRST)) {
        (None, Some(a), Some(b)) if a != b => {
            let (a, b) = (a.date_naive(), b.date_naive());
            let message = format!("the date `{text}` is ambiguous: write {b} or {a}");
            Err(Error::new(ErrorKind::Data, message))
        }
        (Some(date), ..) | (_, Some(date), _) | (.., Some(date)) => Ok(date),
        (None, None, None) => {
            let message = format!(
                "`{text}` is not a date: write it as 2021-03-04 or 2021-03-04T15:30:00+01:00"
            );
            Err(Error::new(ErrorKind::Data, message))
        }
    }
}

fn parse_as(text: &str, day_format: &str) -> Option<DateTime<FixedOffset>> {
    let (day, rest) = NaiveDate::parse_and_remainder(text, day_format).ok()?;
    // `%Y` also takes the 21 of `03/04/21`, which is a guess.
    if !(1000..=9999).contains(&day.year()) {
        return None;
    }
    let rest = rest.trim_start_matches(['T', 't', ',', ' ']);
    let (time, zone) = match rest {
        "" => (NaiveTime::MIN, ""),
        _ => TIMES
            .iter()
            .find_map(|format| NaiveTime::parse_and_remainder(rest, format).ok())?,
    };
    let offset = match zone.trim() {
        "" | "Z" | "z" | "UTC" | "GMT" => FixedOffset::east_opt(0)?,
        hours if hours.len() == 3 => format!("{hours}00").parse().ok()?,
        offset if offset.len() <= "+01:00".len() => offset.parse().ok()?,
        _ => return None,
    };
    NaiveDateTime::new(day, time)
        .and_local_timezone(offset)
        .single()
}
