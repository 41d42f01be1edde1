//! GitHub's `> [!NOTE]` and MkDocs' `!!! note`, as one kind of box.

use oriel_view::escape;
use pulldown_cmark::{BlockQuoteKind, Event, HeadingLevel, Tag, TagEnd};

use super::ids::text_of;
use crate::Events;
use crate::name::capitalise;
use crate::respell::Opening;

pub(crate) fn callouts(events: Events<'_>) -> Events<'_> {
    let mut out = Events::with_capacity(events.len());
    let mut closers = Vec::new();
    let mut events = events.into_iter();
    while let Some((mut event, offset)) = events.next() {
        match event {
            Event::Start(Tag::BlockQuote(alert)) => {
                let found = match alert {
                    Some(alert) => Some((open(&of_alert(alert)), 0)),
                    None => opening_heading(events.as_slice()),
                };
                closers.push(found.as_ref().map(|((_, closer), _)| *closer));
                if let Some(((html, _), used)) = found {
                    events.by_ref().take(used).for_each(drop);
                    event = Event::Html(html.into());
                }
            }
            Event::End(TagEnd::BlockQuote(_)) => {
                if let Some(Some(closer)) = closers.pop() {
                    event = Event::Html(closer.into());
                }
            }
            _ => {}
        }
        out.push((event, offset));
    }
    out
}

fn of_alert(alert: BlockQuoteKind) -> Opening<'static> {
    let kind = match alert {
        BlockQuoteKind::Note => "note",
        BlockQuoteKind::Tip => "tip",
        BlockQuoteKind::Important => "important",
        BlockQuoteKind::Warning => "warning",
        BlockQuoteKind::Caution => "caution",
    };
    Opening {
        kind,
        title: None,
        folds: None,
    }
}

/// The box that a quote's first heading asks for, and the number of that heading's events.
fn opening_heading(events: &[(Event<'_>, usize)]) -> Option<((String, &'static str), usize)> {
    let (
        Event::Start(Tag::Heading {
            level: HeadingLevel::H1,
            ..
        }),
        _,
    ) = events.first()?
    else {
        return None;
    };
    let end = events
        .iter()
        .position(|(event, _)| matches!(event, Event::End(TagEnd::Heading(_))))?;
    Some((open(&Opening::read(&text_of(&events[..end]))?), end + 1))
}

/// The HTML before and after a box's content.
fn open(opening: &Opening<'_>) -> (String, &'static str) {
    let kind = opening.kind.to_ascii_lowercase();
    let mut title = String::new();
    escape::html(opening.title.unwrap_or(&capitalise(&kind)), &mut title);
    let class = format!("class=\"callout callout-{kind}\"");
    match opening.folds {
        Some(open) => {
            let open = if open { " open" } else { "" };
            let summary = format!("<summary class=\"callout-title\">{title}</summary>");
            (
                format!("<details {class}{open}>\n{summary}\n"),
                "</details>\n",
            )
        }
        None if title.is_empty() => (format!("<div {class}>\n"), "</div>\n"),
        None => (
            format!("<div {class}>\n<p class=\"callout-title\">{title}</p>\n"),
            "</div>\n",
        ),
    }
}
