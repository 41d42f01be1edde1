use oriel_view::escape;
use url::Url;

use super::{attributes, text};

const URL_ATTRIBUTES: [&str; 10] = [
    "href",
    "src",
    "poster",
    "cite",
    "data",
    "action",
    "formaction",
    "background",
    "longdesc",
    "xlink:href",
];

/// The HTML with its relative URLs resolved against `base`, and every other byte as it was.
pub(crate) fn with_absolute_urls(html: &str, base: &Url) -> String {
    let mut out = String::with_capacity(html.len());
    let mut copied = 0;
    attributes::each(html, |name, place| {
        let resolve = match name {
            _ if name.eq_ignore_ascii_case("srcset") => absolute_candidates,
            _ if URL_ATTRIBUTES
                .iter()
                .any(|known| known.eq_ignore_ascii_case(name)) =>
            {
                absolute
            }
            _ => return,
        };
        if let Some(value) = resolve(&text::attribute_value(&html[place.clone()]), base) {
            out.push_str(&html[copied..place.start]);
            out.push('"');
            escape::xml(&value, &mut out);
            out.push('"');
            copied = place.end;
        }
    });
    out.push_str(&html[copied..]);
    out
}

/// Nothing if the URL is absolute already, or beyond repair.
fn absolute(url: &str, base: &Url) -> Option<String> {
    if url.starts_with("https://") || Url::parse(url).is_ok() {
        return None;
    }
    base.join(url).ok().map(String::from)
}

/// A `srcset`. A comma ends a candidate only after its URL, which may hold commas itself.
fn absolute_candidates(list: &str, base: &Url) -> Option<String> {
    let is_space = |c: char| c.is_ascii_whitespace();
    let mut candidates = Vec::new();
    let mut rest = list;
    loop {
        rest = rest.trim_start_matches(|c| is_space(c) || c == ',');
        if rest.is_empty() {
            return Some(candidates.join(", "));
        }
        let url = rest.split(is_space).next()?.trim_end_matches(',');
        rest = &rest[url.len()..];
        let size = rest.split(',').next()?;
        rest = &rest[size.len()..];
        candidates.push(absolute(url, base).unwrap_or_else(|| url.to_owned()) + size.trim_end());
    }
}
