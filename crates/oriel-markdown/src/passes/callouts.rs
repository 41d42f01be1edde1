//! GitHub's `> [!NOTE]` and MkDocs' `!!! note`, as one kind of box.

use oriel_view::escape;
use pulldown_cmark::{BlockQuoteKind, Event, HeadingLevel, Tag, TagEnd};

use super::has;
use super::ids::text_of;
use crate::Events;
use crate::name::capitalise;
use crate::respell::Opening;
use crate::syntax::Flavour;

pub(crate) fn callouts(events: Events<'_>, flavour: Flavour) -> Events<'_> {
    if !has(&events, |it| matches!(it, Event::Start(Tag::BlockQuote(_)))) {
        return events;
    }
    let mut out = Events::with_capacity(events.len());
    let mut closers = Vec::new();
    let mut events = events.into_iter();
    while let Some((mut event, offset)) = events.next() {
        match event {
            Event::Start(Tag::BlockQuote(alert)) => {
                let found = match alert {
                    Some(alert) => Some((open(&of_alert(alert)), 0)),
                    None => opening_heading(events.as_slice()).or_else(|| {
                        (flavour == Flavour::Goldmark)
                            .then(|| titled_alert(events.as_mut_slice()))?
                    }),
                };
                closers.push(found.as_ref().map(|((_, closer), _)| closer.clone()));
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
fn opening_heading(events: &[(Event<'_>, usize)]) -> Option<((String, String), usize)> {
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

/// The same for Hugo's `> [!tip]+ Title`, which is of any kind, and folds if it has a `+` or a `-`.
fn titled_alert(events: &mut [(Event<'_>, usize)]) -> Option<((String, String), usize)> {
    let [
        (Event::Start(Tag::Paragraph), _),
        (Event::Text(text), _),
        ..,
    ] = &*events
    else {
        return None;
    };
    text.strip_prefix("[!")?;
    let mut depth = 0;
    let end = events.iter().position(|(event, _)| {
        depth +=
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        depth == 0 || (depth == 1 && matches!(event, Event::SoftBreak | Event::HardBreak))
    })?;
    let line = text_of(&events[..end]);
    let (kind, rest) = line.strip_prefix("[!")?.split_once(']')?;
    (!kind.is_empty() && kind.chars().all(|c| c.is_ascii_alphabetic())).then_some(())?;
    let html = open(&Opening {
        kind,
        title: Some(rest.trim_start_matches(['+', '-']).trim()).filter(|title| !title.is_empty()),
        folds: rest.starts_with(['+', '-']).then(|| rest.starts_with('+')),
    });
    if events[end].0 == Event::End(TagEnd::Paragraph) {
        return Some((html, end + 1));
    }
    events[end].0 = Event::Start(Tag::Paragraph);
    Some((html, end))
}

/// The HTML before and after a box's content.
fn open(opening: &Opening<'_>) -> (String, String) {
    let kind = opening.kind.to_ascii_lowercase();
    let title = opening
        .title
        .map_or_else(|| capitalise(&kind), str::to_owned);
    let frame = Frame::callout(&kind, !title.is_empty(), opening.folds);
    let mut html = frame.before;
    escape::html(&title, &mut html);
    (html + &frame.between, frame.after)
}

/// The HTML around a box's title and its content.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(super) before: String,
    pub(super) between: String,
    pub(super) after: String,
}

impl Frame {
    /// The first of the `kinds` gives the box its colour. `folds` says whether it starts open.
    pub(crate) fn callout(kinds: &str, has_title: bool, folds: Option<bool>) -> Self {
        let mut class = String::from(" class=\"callout");
        if !kinds.is_empty() {
            class.push_str(" callout-");
            escape::html(kinds, &mut class);
        }
        class.push('"');
        let (mut frame, title) = match folds {
            Some(true) => (Self::element("details", &(class + " open")), "summary"),
            Some(false) => (Self::element("details", &class), "summary"),
            None => (Self::element("div", &class), "p"),
        };
        if has_title || folds.is_some() {
            frame.before += &format!("<{title} class=\"callout-title\">");
            frame.between = format!("</{title}>\n");
        }
        frame
    }

    pub(crate) fn element(name: &str, attributes: &str) -> Self {
        Self {
            before: format!("<{name}{attributes}>\n"),
            between: String::new(),
            after: format!("</{name}>\n"),
        }
    }
}
