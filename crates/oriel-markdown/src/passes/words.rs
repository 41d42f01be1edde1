//! Changes to a page's running text: abbreviations, line breaks, and the HTML that Hugo leaves out.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use oriel_view::escape;
use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use crate::Events;
use crate::syntax::Syntax;

pub(super) type Replacement = (Range<usize>, Event<'static>);

/// Replaces what `find` finds, in order, in each text that is not code, a URL or an image's.
pub(super) fn replace_in_text(
    events: Events<'_>,
    find: impl Fn(&str) -> Vec<Replacement>,
) -> Events<'_> {
    let mut out = Events::with_capacity(events.len());
    let mut is_verbatim = false;
    for (event, offset) in events {
        match &event {
            Event::Start(
                Tag::CodeBlock(_)
                | Tag::Image { .. }
                | Tag::Link {
                    link_type: LinkType::Autolink,
                    ..
                },
            ) => is_verbatim = true,
            Event::End(TagEnd::CodeBlock | TagEnd::Image | TagEnd::Link) => is_verbatim = false,
            Event::Text(text) if !is_verbatim => {
                let (mut run, mut start, mut copied) = (String::new(), 0, 0);
                for (range, replacement) in find(text) {
                    run.push_str(&text[copied..range.start]);
                    copied = range.end;
                    if let Event::Text(more) = &replacement {
                        run.push_str(more);
                        continue;
                    }
                    out.push((Event::Text(std::mem::take(&mut run).into()), offset + start));
                    out.push((replacement, offset + range.start));
                    start = copied;
                }
                if copied > 0 {
                    out.push((Event::Text((run + &text[copied..]).into()), offset + start));
                    continue;
                }
            }
            _ => {}
        }
        out.push((event, offset));
    }
    out
}

pub(crate) fn abbreviate<'a>(events: Events<'a>, meanings: &HashMap<String, String>) -> Events<'a> {
    // These bound the work at each word, and what it can grow to.
    const LONGEST: usize = 64;
    const LONGEST_MEANING: usize = 512;
    let lengths = meanings.keys().map(String::len);
    let lengths: BTreeSet<_> = lengths.filter(|len| (1..=LONGEST).contains(len)).collect();
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    replace_in_text(events, |text| {
        let (mut found, mut done) = (Vec::new(), 0);
        for (at, _) in text.char_indices() {
            if at < done || text[..at].ends_with(in_word) {
                continue;
            }
            let longest = lengths.iter().rev().find_map(|&len| {
                let (short, rest) = text[at..].split_at_checked(len)?;
                meanings
                    .get_key_value(short)
                    .filter(|_| !rest.starts_with(in_word))
            });
            if let Some((short, meaning)) = longest {
                let mut html = String::from("<abbr title=\"");
                escape::html(
                    &meaning[..meaning.floor_char_boundary(LONGEST_MEANING)],
                    &mut html,
                );
                html.push_str("\">");
                escape::html(short, &mut html);
                done = at + short.len();
                found.push((at..done, Event::InlineHtml((html + "</abbr>").into())));
            }
        }
        found
    })
}

/// Applies the settings that change the parser's own events.
pub(crate) fn adjust(events: &mut Events<'_>, syntax: &Syntax) {
    if syntax.no_html {
        events.retain(|(event, _)| !matches!(event, Event::Html(_) | Event::InlineHtml(_)));
    }
    if syntax.hard_breaks {
        let breaks = events
            .iter_mut()
            .filter(|(event, _)| *event == Event::SoftBreak);
        breaks.for_each(|(event, _)| *event = Event::HardBreak);
    }
}
