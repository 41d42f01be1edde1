//! Ids for headings, as GitHub makes them, and those that an author gives with `{#id}`.

use std::collections::HashMap;

use pulldown_cmark::{Event, Tag, TagEnd};
use unicode_normalization::char::is_combining_mark;

use crate::Events;

pub(crate) fn assign_ids(events: &mut Events<'_>) {
    anchor_spans(events);

    // Given ids are taken first, so that none has to yield to a made one.
    let mut taken = Taken::default();
    let mut unnamed = Vec::new();
    let mut open = None;
    for at in 0..events.len() {
        match events[at].0 {
            Event::Start(Tag::Heading { .. }) => open = Some(at),
            Event::End(TagEnd::Heading(_)) => {
                let Some(start) = open.take() else { continue };
                match take_given_id(&mut events[at - 1].0) {
                    Some(given) => set_id(&mut events[start].0, || taken.unique(given)),
                    None => unnamed.push(start..at),
                }
            }
            _ => {}
        }
    }
    for heading in unnamed {
        let made = slug(&text_of(&events[heading.clone()]));
        set_id(&mut events[heading.start].0, || taken.unique(made));
    }
}

/// An id that an extension has set stays.
fn set_id(heading: &mut Event<'_>, make: impl FnOnce() -> String) {
    if let Event::Start(Tag::Heading { id: id @ None, .. }) = heading {
        *id = Some(make().into());
    }
}

/// Each id in use, with the last number that was put after it.
#[derive(Default)]
struct Taken(HashMap<String, usize>);

impl Taken {
    fn unique(&mut self, wanted: String) -> String {
        let mut id = wanted.clone();
        while self.0.contains_key(&id) {
            let count = self.0.entry(wanted.clone()).or_default();
            *count += 1;
            id = format!("{wanted}-{count}");
        }
        self.0.insert(id.clone(), 0);
        id
    }
}

fn slug(text: &str) -> String {
    let kept =
        |&c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_') || is_combining_mark(c);
    let slug: String = text.trim().to_lowercase().chars().filter(kept).collect();
    match slug.is_empty() {
        true => "section".to_owned(),
        false => slug.replace(' ', "-"),
    }
}

pub(super) fn text_of(events: &[(Event<'_>, usize)]) -> String {
    let pieces = events.iter().map(|(event, _)| match event {
        Event::Text(text) | Event::Code(text) => &**text,
        Event::SoftBreak | Event::HardBreak => " ",
        _ => "",
    });
    pieces.collect()
}

/// The id in what stands between the braces of `{#id}` or `{: #id .class }`.
///
/// The parser's own heading attributes would swallow the end of `# struct Point { x }`.
fn given_id(inside: &str) -> Option<&str> {
    let mut words = inside
        .strip_prefix(':')
        .unwrap_or(inside)
        .split_whitespace();
    let id = words.clone().find_map(|word| word.strip_prefix('#'))?;
    let is_name = !id.is_empty()
        && id
            .chars()
            .all(|c| c.is_alphanumeric() || "-_.:".contains(c));
    (is_name && words.all(|word| word.starts_with(['#', '.']))).then_some(id)
}

fn take_given_id(last: &mut Event<'_>) -> Option<String> {
    let Event::Text(text) = last else { return None };
    let (before, inside) = text.strip_suffix('}')?.rsplit_once('{')?;
    let id = given_id(inside)?.to_owned();
    *text = before.trim_end().to_owned().into();
    Some(id)
}

/// `**term**{#id}` puts an anchor in running text.
fn anchor_spans(events: &mut Events<'_>) {
    let mut out = Events::with_capacity(events.len());
    let mut in_heading = false;
    for (mut event, offset) in events.drain(..) {
        let follows_span = matches!(
            out.last(),
            Some((
                Event::Code(_) | Event::End(TagEnd::Strong | TagEnd::Emphasis | TagEnd::Link),
                _
            ))
        );
        match &mut event {
            Event::Start(Tag::Heading { .. }) => in_heading = true,
            Event::End(TagEnd::Heading(_)) => in_heading = false,
            Event::Text(text) if follows_span && !in_heading => {
                if let Some((inside, rest)) = text.strip_prefix('{').and_then(|t| t.split_once('}'))
                    && let Some(id) = given_id(inside)
                {
                    out.push((
                        Event::InlineHtml(format!("<span id=\"{id}\"></span>").into()),
                        offset,
                    ));
                    *text = rest.to_owned().into();
                }
            }
            _ => {}
        }
        out.push((event, offset));
    }
    *events = out;
}
