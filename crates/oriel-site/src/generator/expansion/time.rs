//! Dates in templates.

use std::fmt::Write;

use chrono::{DateTime, FixedOffset, Utc};

/// A date, a count of seconds since 1970, `now` or `today`.
pub(crate) fn parse(text: &str) -> Option<DateTime<FixedOffset>> {
    match (text, text.parse()) {
        ("now" | "today", _) => Some(Utc::now().fixed_offset()),
        (_, Ok(seconds)) => Some(DateTime::from_timestamp(seconds, 0)?.fixed_offset()),
        _ => oriel_view::date::parse(text).ok(),
    }
}

/// `strftime`, with Ruby's `%^b` for capitals. What it does not know stays as it is written.
pub(crate) fn format(time: DateTime<FixedOffset>, mut pattern: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = pattern.split_once('%') {
        text.push_str(before);
        let letter = after.trim_start_matches(|c: char| "-_^:.".contains(c) || c.is_ascii_digit());
        let len = after.len() - letter.len() + letter.chars().next().map_or(0, char::len_utf8);
        let written;
        (written, pattern) = after.split_at(len);
        let (known, mut part) = (format!("%{}", written.replace('^', "")), String::new());
        let known = match &*known {
            "%L" => "%3f",
            "%Z" if time.offset().local_minus_utc() == 0 => "UTC",
            known => known,
        };
        text += &match write!(part, "{}", time.format(known)) {
            Ok(()) if written.contains('^') => part.to_uppercase(),
            Ok(()) => part,
            Err(_) => format!("%{written}"),
        };
    }
    text + pattern
}
