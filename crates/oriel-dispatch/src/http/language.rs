//! `Accept-Language` (RFC 9110, section 12.5.4).

use actix_web::http::header::{ACCEPT_LANGUAGE, HeaderMap};
use oriel_view::locale::tag;
use oriel_view::{Locale, Views};

use super::list::{members, weighted};

/// More ranges than any browser sends are not read.
const MOST_RANGES: usize = 32;

/// The offered language nearest to the range with the highest weight, the earlier among equals.
pub(crate) fn accepted_language<'v>(headers: &HeaderMap, views: &'v Views) -> Option<&'v Locale> {
    let ranges = || (members(headers, &ACCEPT_LANGUAGE).take(MOST_RANGES)).filter_map(weighted);
    let is_refused = |locale: &Locale| {
        let mut refused = ranges().filter(|(_, weight)| *weight == 0.0);
        refused
            .any(|(range, _)| tag::lineage(locale.tag()).any(|it| it.eq_ignore_ascii_case(range)))
    };
    let (mut best, mut to_beat) = (None, 0.0);
    for (range, weight) in ranges() {
        if weight <= to_beat {
            continue;
        }
        let is_allowed =
            |locale: &Locale| locale.tag().eq_ignore_ascii_case(range) || !is_refused(locale);
        let found = match range {
            "*" => views.locales().iter().find(|locale| is_allowed(locale)),
            _ => views.nearest_locale(range, is_allowed),
        };
        match found {
            Some(_) if weight >= 1.0 => return found,
            Some(_) => (best, to_beat) = (found, weight),
            None => {}
        }
    }
    best
}
