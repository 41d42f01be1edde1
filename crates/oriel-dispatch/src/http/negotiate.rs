use actix_web::http::header::{ACCEPT, HeaderMap, HeaderValue, InvalidHeaderValue};
use bytes::Bytes;
use oriel_view::Format;

use super::list::members;

/// A format's `Content-Type` as a header, without a copy.
pub(crate) fn content_type(text: &'static str) -> Result<HeaderValue, InvalidHeaderValue> {
    const HTML: &str = Format::HTML.content_type();
    match text {
        HTML => Ok(const { HeaderValue::from_static(HTML) }),
        _ => HeaderValue::from_maybe_shared(Bytes::from(text)),
    }
}

/// The offered format that `Accept` rates highest, the earlier among equals; `None` if it refuses
/// them all. A header that names no media type is as good as none.
pub(crate) fn negotiate(headers: &HeaderMap, offered: &[Format]) -> Option<Format> {
    let first = offered.first().copied();
    first
        .filter(|&first| plainly_takes(headers, first))
        .or_else(|| best_rated(headers, offered))
}

fn best_rated(headers: &HeaderMap, offered: &[Format]) -> Option<Format> {
    let ranges =
        || members(headers, &ACCEPT).filter_map(|range| Range::parse(str::from_utf8(range).ok()?));
    if ranges().next().is_none() {
        return offered.first().copied();
    }
    let rated = offered.iter().filter_map(|&format| {
        let fitting = ranges().filter_map(|range| Some((range.fit(format)?, range.quality)));
        let (fit, quality) = fitting.max()?;
        (quality > 0).then_some((format, (quality, fit == Fit::Exact)))
    });
    // `max_by_key` keeps the last of equals.
    rated
        .rev()
        .max_by_key(|(_, rating)| *rating)
        .map(|(format, _)| format)
}

/// Settles the usual requests without parsing: a browser's, which puts the format first and so
/// rates nothing higher, and a script's, which takes anything.
fn plainly_takes(headers: &HeaderMap, format: Format) -> bool {
    match headers.get_all(ACCEPT).as_slice() {
        [] => true,
        [only] if only == "*/*" => true,
        [list, ..] => {
            let leading = list.as_bytes().split(|&byte| byte == b',').next();
            leading == Some(format.media_type().as_bytes())
        }
    }
}

struct Range<'a> {
    kind: &'a str,
    subtype: &'a str,
    /// In thousandths.
    quality: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Anything,
    Kind,
    /// `application/xml` for `application/atom+xml`, as feed readers ask.
    Syntax,
    Exact,
}

impl<'a> Range<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let mut parts = text.split(';').map(str::trim);
        let (kind, subtype) = parts.next()?.split_once('/')?;
        let quality = parts.find_map(|part| part.strip_prefix("q=").or(part.strip_prefix("Q=")));
        let quality = quality.map_or(Ok(1.0), str::parse::<f32>).ok()?;
        let quality = (quality.clamp(0.0, 1.0) * 1000.0).round() as u16;
        Some(Self {
            kind,
            subtype,
            quality,
        })
    }

    fn fit(&self, format: Format) -> Option<Fit> {
        let (kind, subtype) = format.media_type().split_once('/')?;
        let same_kind = self.kind.eq_ignore_ascii_case(kind);
        let syntax = subtype.rsplit('+').next().filter(|_| kind == "application");
        match self.subtype {
            "*" if self.kind == "*" => Some(Fit::Anything),
            "*" => same_kind.then_some(Fit::Kind),
            wanted if same_kind && wanted.eq_ignore_ascii_case(subtype) => Some(Fit::Exact),
            wanted => syntax?.eq_ignore_ascii_case(wanted).then_some(Fit::Syntax),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_agrees_with_rating_every_range() {
        let ranges = [
            "",
            "*/*",
            "*/*;q=0",
            "text/html",
            "text/html;q=0",
            "application/json",
        ];
        for (first, second) in ranges.iter().flat_map(|a| ranges.map(|b| (*a, b))) {
            for lines in [
                vec![first.to_owned()],
                vec![format!("{first},{second}")],
                vec![first.into(), second.into()],
            ] {
                let mut headers = HeaderMap::new();
                for line in &lines {
                    headers.append(ACCEPT, line.parse().unwrap());
                }
                for offered in [[Format::HTML, Format::JSON], [Format::JSON, Format::HTML]] {
                    assert_eq!(
                        negotiate(&headers, &offered),
                        best_rated(&headers, &offered),
                        "{lines:?}"
                    );
                }
            }
        }
    }
}
