//! Puts attributes on elements.
//!
//! The parser's events have no room for them. So they travel in a comment before the element, and
//! move into its tag once the HTML is written.

use std::collections::BTreeMap;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::contents;
use crate::Events;
use crate::attributes::Attributes;
use crate::lower::Pieces;
use crate::respell::Edit;
use crate::syntax::{Flavour, Syntax};
use crate::tags::{self, Token};

/// No author can write this, since a page's NULs are replaced.
const CARRIER: &str = "<!--\0";

/// The event that gives attributes to the next element.
pub(super) fn carrier(list: &Attributes) -> Event<'static> {
    Event::Html(format!("{CARRIER}<a{}>-->", list.to_html()).into())
}

/// The events with neighbouring text joined, and each list on the element that starts at its index.
pub(super) fn attach<'a>(
    events: Events<'a>,
    mut lists: BTreeMap<usize, Attributes>,
    pieces: &Pieces,
    syntax: &Syntax,
) -> Events<'a> {
    let mut out = Events::with_capacity(events.len());
    let mut events = events.into_iter().enumerate().peekable();
    while let Some((index, (mut event, offset))) = events.next() {
        if let Some(mut list) = lists.remove(&index) {
            let mut is_contents = false;
            if syntax.flavour == Flavour::Kramdown {
                is_contents = list.iter().any(|word| word == ("toc", None));
                list = resolved(&list, pieces);
            }
            match &mut event {
                Event::Start(Tag::Heading { id, classes, .. }) => {
                    *id = list.take("id").map(Into::into);
                    let given = list.take("class").unwrap_or_default();
                    classes.extend(given.split_whitespace().map(|it| it.to_owned().into()));
                }
                Event::Start(Tag::List(_)) if is_contents => {
                    let mut depth = 1;
                    events.find(|(_, (event, _))| {
                        depth += usize::from(matches!(event, Event::Start(Tag::List(_))));
                        depth -= usize::from(matches!(event, Event::End(TagEnd::List(_))));
                        depth == 0
                    });
                    event = Event::Html(contents::PLACE.into());
                }
                // These have no tag to put them in.
                Event::Text(_) => list = Attributes::default(),
                Event::Html(html) | Event::InlineHtml(html) if !opens_element(html) => {
                    list = Attributes::default()
                }
                _ => {}
            }
            if !list.is_empty() {
                out.push((carrier(&list), offset));
            }
        }
        if let Event::Text(text) = &mut event {
            let mut run = String::new();
            while let Some((_, (Event::Text(more), _))) =
                events.next_if(|(_, (next, _))| matches!(next, Event::Text(_)))
            {
                run.push_str(&more);
            }
            if !run.is_empty() {
                *text = (text.to_string() + &run).into();
            }
        }
        out.push((event, offset));
    }
    out
}

fn opens_element(html: &str) -> bool {
    html.starts_with('<') && !html[1..].starts_with(['/', '!'])
}

/// In kramdown, a bare word stands for the list of that name.
fn resolved(list: &Attributes, pieces: &Pieces) -> Attributes {
    let named = |list: &Attributes| {
        let words = list.iter().filter(|(_, value)| value.is_none());
        let found = words.filter_map(|(name, _)| pieces.named_lists.get(name));
        found.take(8).collect::<Vec<_>>()
    };
    let first = named(list);
    let second = first.iter().flat_map(|list| named(list));
    let mut all = Attributes::default();
    for list in second.chain(first.iter().copied()).chain([list]) {
        let valued = list.iter().filter(|(_, value)| value.is_some());
        valued.for_each(|(name, value)| all.set(name, value));
    }
    all
}

/// The edits that move carried attributes into their tags and, if the HTML is to be `focusable`,
/// put a tab stop on whatever can scroll.
pub(crate) fn decorations(html: &str, focusable: bool) -> Vec<Edit> {
    let may_scroll = || {
        ["<pre", "<table", "<math"]
            .iter()
            .any(|tag| html.contains(tag))
    };
    if !(html.contains('\0') || (focusable && may_scroll())) {
        return Vec::new();
    }
    let (mut edits, mut carried): (Vec<Edit>, _) = (Vec::new(), Attributes::default());
    for token in tags::scan(html) {
        match token {
            Token::Hidden(span) if html[span.clone()].starts_with(CARRIER) => {
                if let Some(Token::Open(tag)) =
                    tags::scan(&html[span.start + CARRIER.len()..span.end]).next()
                {
                    (tag.attributes())
                        .for_each(|it| carried.set(it.name, Some(&tags::decode(it.value))));
                }
                // The writer starts a new line after it, for a block.
                let end = span.end + usize::from(html[span.end..].starts_with('\n'));
                edits.push((span.start..end, String::new()));
            }
            Token::Open(tag) => {
                let is_displayed = || tag.attributes().any(|it| it.value == "block");
                if focusable
                    && (tag.is("pre") || tag.is("table") || (tag.is("math") && is_displayed()))
                    && !tag.attributes().any(|it| it.is("tabindex"))
                {
                    carried.set("tabindex", Some("0"));
                }
                if !carried.is_empty() {
                    merge(&tag, std::mem::take(&mut carried), &mut edits);
                }
            }
            _ => {}
        }
    }
    edits
}

/// A class joins the tag's own, and any other attribute replaces its namesake.
fn merge(tag: &tags::Tag<'_>, mut list: Attributes, edits: &mut Vec<Edit>) {
    for own in tag.attributes() {
        if let Some(mut value) = list.take(own.name) {
            if own.is("class") {
                value = format!("{} {value}", tags::decode(own.value));
            }
            let mut quoted = String::from('"');
            oriel_view::escape::html(&value, &mut quoted);
            edits.push((own.span, quoted + "\""));
        }
    }
    let after_name = tag.span.start + "<".len() + tag.name.len();
    let end = tag
        .attributes()
        .last()
        .map_or(after_name, |last| last.span.end);
    edits.push((end..end, list.to_html()));
}
