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
mod strays;
mod tabs;
mod words;

use oriel_view::Result;
use pulldown_cmark::Event;

use self::autolink::autolink;
pub(crate) use self::callouts::Frame;
use self::callouts::callouts;
use self::contents::write_contents;
pub(crate) use self::decorate::decorations;
use self::emoji::emoji;
pub(crate) use self::footnotes::CITATION;
pub(crate) use self::html::{Html, write_html};
use self::ids::assign_ids;
use self::restore::restore;
use self::words::{abbreviate, adjust};
use crate::engine::Dialect;
use crate::parse::Body;
use crate::syntax::{Flavour, Ids};
use crate::{Events, Markdown, tags};

impl Markdown {
    /// Like [`events`](Self::events), unless another engine is to make the HTML.
    pub(crate) fn events_for_html<'a>(&self, body: &'a Body<'_>) -> Result<Events<'a>> {
        let Some(engine) = self.classic.engine.as_ref().filter(|_| !self.is_html) else {
            return self.events(body);
        };
        let (text, start) = body.as_written();
        Ok(vec![(
            Event::Html(engine(text).replace('\0', "\u{fffd}").into()),
            start,
        )])
    }

    /// A page's events, after every pass but those that write HTML.
    pub(crate) fn events<'a>(&self, body: &'a Body<'_>) -> Result<Events<'a>> {
        if self.is_html {
            return Ok(body.as_html());
        }
        let (mut events, syntax) = (body.parse(self)?, &*self.syntax);
        adjust(&mut events, syntax);
        if !body.pieces.is_empty() {
            events = restore(events, &body.pieces, syntax);
        }
        if self.dialect == Dialect::Full {
            events = callouts(events, syntax.flavour);
        }
        self.classic.adjust(&mut events);
        for extension in &self.extensions {
            extension(&mut events);
        }
        // Some generators make a heading's id from an emoji, and others from its code.
        let emoji_first = syntax.flavour == Flavour::Python || syntax.ids == Ids::Zola;
        if syntax.emoji && emoji_first {
            events = emoji(events, syntax);
        }
        if self.dialect == Dialect::Full {
            assign_ids(&mut events, syntax);
        }
        if self.dialect >= Dialect::Gfm && !syntax.no_bare_links {
            events = autolink(events, self.literal_shortcodes);
        }
        if syntax.emoji && !emoji_first {
            events = emoji(events, syntax);
        }
        write_contents(&mut events, syntax);
        if !body.pieces.abbreviations.is_empty() {
            events = abbreviate(events, &body.pieces.abbreviations);
        }
        Ok(events)
    }
}

/// A pass that finds nothing to do spares the page a copy.
fn has(events: &Events<'_>, is_wanted: impl Fn(&Event<'_>) -> bool) -> bool {
    events.iter().any(|(event, _)| is_wanted(event))
}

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
