//! Values in the names of elements and attributes.

use crate::place::Begun;
use crate::read::is_special;
use crate::{Kind, Place};

/// Whether a name that starts like this is the page's own, and means nothing to a browser or htmx.
pub(crate) fn is_custom(start: &str) -> bool {
    start.starts_with("aria-") || (start.starts_with("data-") && !start.starts_with("data-h"))
}

/// The text if it makes harmless names, else a name that means nothing.
pub(super) fn fill<'a>(place: &Place, text: &'a str) -> &'a str {
    let lower = text.to_ascii_lowercase();
    // After the name that is begun, it may list attributes, as in `<input{{ " checked" }}>`.
    let mut words = lower.split(|c: char| c.is_ascii_whitespace());
    let end = words.next().unwrap_or("");
    let has_more = end.len() < lower.len();
    let is_fit = lower
        .chars()
        .all(|c| c.is_alphanumeric() || c.is_ascii_whitespace() || "-_:.".contains(c))
        && !(place.is_before_mark && (has_more || text.is_empty() && is_at_start(place)))
        && words.all(|word| Kind::of(word) == Kind::Text)
        && place.names.iter().all(|begun| match begun {
            Begun::Element(start) => fits_element(start, end, is_special),
            Begun::XmlElement(start) => {
                fits_element(start, end, |name| name.rsplit(':').next() == Some("script"))
            }
            Begun::Attribute(start) => fits_attribute(start, end),
        });
    match place.names.first() {
        _ if is_fit => text,
        Some(Begun::Attribute(start)) if start.is_empty() => "data-blocked",
        _ => "x-blocked",
    }
}

fn is_at_start(place: &Place) -> bool {
    place.names.contains(&Begun::Attribute(String::new()))
}

fn fits_element(start: &str, end: &str, is_special: fn(&str) -> bool) -> bool {
    let name = format!("{start}{end}");
    match end {
        "" => !start.is_empty(),
        _ if start.contains('*') => name.contains('-') || end.starts_with(char::is_numeric),
        _ => name.starts_with(char::is_alphabetic) && !is_special(&name),
    }
}

fn fits_attribute(start: &str, end: &str) -> bool {
    let own = start.split('*').next().unwrap_or(start);
    if is_custom(own) {
        let could_be_htmx = end.starts_with("hx") || (start.ends_with('*') && end.starts_with('x'));
        return !could_be_htmx;
    }
    Kind::of(own).is_code()
        || matches!(
            Kind::of(&format!("{start}{end}")),
            Kind::Text | Kind::Url | Kind::Refresh
        )
}
