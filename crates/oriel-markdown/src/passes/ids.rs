//! Ids for headings: those that an author gives with `{#id}`, and those made from the text.

use std::collections::HashMap;
use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::{decorate, has};
use crate::Events;
use crate::attributes::Attributes;
use crate::syntax::{Ids, Syntax};

pub(crate) fn assign_ids(events: &mut Events<'_>, syntax: &Syntax) {
    anchor_spans(events);

    // Given ids are taken first, so that none has to yield to a made one.
    let mut taken = Taken::new(&syntax.ids);
    let mut unnamed = Vec::new();
    let mut open = None;
    for at in 0..events.len() {
        match &events[at].0 {
            Event::Start(Tag::Heading { id: Some(id), .. }) => {
                taken.ids.insert(id.to_string(), 0);
                open = Some(at);
            }
            Event::Start(Tag::Heading { .. }) => open = Some(at),
            Event::Start(Tag::DefinitionListTitle) if syntax.term_ids => open = Some(at),
            Event::End(TagEnd::Heading(_) | TagEnd::DefinitionListTitle) => {
                let Some(start) = open.take() else { continue };
                let is_heading = matches!(events[start].0, Event::Start(Tag::Heading { .. }));
                match is_heading
                    .then(|| take_given_id(&mut events[at - 1].0))
                    .flatten()
                {
                    Some(given) => set_id(&mut events[start].0, || taken.unique(given)),
                    None => unnamed.push(start..at),
                }
            }
            _ => {}
        }
    }

    let mut added = HashMap::new();
    for element in &unnamed {
        let made = syntax.id_prefix.clone() + &syntax.ids.slug(&text_of(&events[element.clone()]));
        match &mut events[element.start].0 {
            Event::Start(Tag::DefinitionListTitle) => {
                let mut list = Attributes::default();
                list.set("id", Some(&taken.unique(made)));
                added.insert(element.start, decorate::carrier(&list));
            }
            heading => set_id(heading, || taken.unique(made)),
        }
    }
    if syntax.ids != Ids::GitHub {
        added.extend(usual_anchors(events, &unnamed, &taken));
    }
    if !added.is_empty() {
        let all = std::mem::take(events).into_iter().enumerate();
        events.extend(all.flat_map(|(at, (event, offset))| {
            let before = added.remove(&at).map(|added| (added, offset));
            before.into_iter().chain([(event, offset)])
        }));
    }
}

/// Under another generator's rule, the id that GitHub would give a heading still leads to it.
fn usual_anchors(
    events: &Events<'_>,
    elements: &[Range<usize>],
    taken: &Taken,
) -> Vec<(usize, Event<'static>)> {
    let mut usual = Taken::new(&Ids::GitHub);
    let anchors = elements.iter().filter_map(|element| {
        matches!(events[element.start].0, Event::Start(Tag::Heading { .. })).then_some(())?;
        let id = usual.unique(Ids::GitHub.slug(&text_of(&events[element.clone()])));
        (!taken.ids.contains_key(&id)).then(|| (element.end, anchor(&id)))
    });
    anchors.collect()
}

fn anchor(id: &str) -> Event<'static> {
    Event::InlineHtml(format!("<span id=\"{id}\"></span>").into())
}

/// An id that an attribute list or an extension has set stays.
fn set_id(heading: &mut Event<'_>, make: impl FnOnce() -> String) {
    if let Event::Start(Tag::Heading { id: id @ None, .. }) = heading {
        *id = Some(make().into());
    }
}

struct Taken {
    /// Each id in use, with the last number that was put after it.
    ids: HashMap<String, usize>,
    mark: char,
}

impl Taken {
    fn new(rule: &Ids) -> Self {
        Self {
            ids: HashMap::from([(String::new(), 0)]),
            mark: rule.counter_mark(),
        }
    }

    fn unique(&mut self, wanted: String) -> String {
        let mut id = wanted.clone();
        while self.ids.contains_key(&id) {
            let count = self.ids.entry(wanted.clone()).or_default();
            *count += 1;
            id = format!("{wanted}{}{count}", self.mark);
        }
        self.ids.insert(id.clone(), 0);
        id
    }
}

pub(super) fn text_of(events: &[(Event<'_>, usize)]) -> String {
    let pieces = events.iter().map(|(event, _)| match event {
        Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => &**text,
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
    if !has(
        events,
        |it| matches!(it, Event::Text(text) if text.starts_with('{')),
    ) {
        return;
    }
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
                    out.push((anchor(id), offset));
                    *text = rest.to_owned().into();
                }
            }
            _ => {}
        }
        out.push((event, offset));
    }
    *events = out;
}
