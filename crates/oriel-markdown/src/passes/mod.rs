//! The steps between parsing and HTML, each a function over a page's events.

mod autolink;
mod callouts;
mod code;
mod contents;
mod decorate;
mod emoji;
mod fence;
mod footnotes;
mod html;
mod ids;
mod math;
mod restore;
mod slug;
mod tabs;
mod words;

use pulldown_cmark::Event;

pub(crate) use self::autolink::autolink;
pub(crate) use self::callouts::{Frame, callouts};
pub(crate) use self::contents::write_contents;
pub(crate) use self::decorate::decorations;
pub(crate) use self::emoji::emoji;
pub(crate) use self::footnotes::CITATION;
pub(crate) use self::html::{Html, write_html};
pub(crate) use self::ids::assign_ids;
pub(crate) use self::restore::restore;
pub(crate) use self::words::{abbreviate, adjust};
use crate::{Events, tags};

/// GFM's tag filter: shows as text the tags that change how the rest of a page is parsed.
pub(crate) fn filter_tags(events: &mut Events<'_>) {
    const FILTERED: [&str; 9] = [
        "title",
        "textarea",
        "style",
        "xmp",
        "iframe",
        "noembed",
        "noframes",
        "script",
        "plaintext",
    ];
    let is_filtered = |tag: &str| {
        let tag = tag.strip_prefix('/').unwrap_or(tag).as_bytes();
        let len = tag
            .iter()
            .take_while(|&&byte| !b" \t\n\x0c/>".contains(&byte))
            .count();
        FILTERED
            .iter()
            .any(|name| name.len() == len && tags::starts_with(tag, name))
    };
    for (event, _) in events {
        if let Event::Html(html) | Event::InlineHtml(html) = event {
            let mut pieces = html.split('<');
            let mut filtered = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                filtered.push_str(if is_filtered(piece) { "&lt;" } else { "<" });
                filtered.push_str(piece);
            }
            *html = filtered.into();
        }
    }
}
