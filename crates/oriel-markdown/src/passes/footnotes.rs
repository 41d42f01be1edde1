//! Footnotes, numbered as they are cited and gathered at the end, each with a way back.

use std::collections::HashMap;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::has;
use crate::Events;

pub(crate) const CITATION: &str = "<sup class=\"footnote-ref\">";

// The colon keeps these ids apart from those made for headings.
pub(super) fn gather(events: Events<'_>) -> Events<'_> {
    let is_note = |event: &Event<'_>| {
        matches!(
            event,
            Event::FootnoteReference(_) | Event::Start(Tag::FootnoteDefinition(_))
        )
    };
    if !has(&events, is_note) {
        return events;
    }
    let mut numbers: HashMap<String, usize> = HashMap::new();
    // The page, and above it each definition that is open.
    let mut page = Events::with_capacity(events.len());
    let mut open: Vec<(String, Events<'_>)> = Vec::new();
    let mut notes = Vec::new();
    for (mut event, offset) in events {
        match &event {
            Event::Start(Tag::FootnoteDefinition(label)) => {
                open.push((label.to_lowercase(), Events::new()));
                continue;
            }
            Event::End(TagEnd::FootnoteDefinition) => {
                notes.extend(open.pop());
                continue;
            }
            Event::FootnoteReference(label) => {
                let next = numbers.len() + 1;
                let known = numbers.len();
                let number = *numbers.entry(label.to_lowercase()).or_insert(next);
                let id = if number > known {
                    format!(" id=\"fnref:{number}\"")
                } else {
                    String::new()
                };
                let link = format!("<a href=\"#fn:{number}\"{id}>{number}</a>");
                event = Event::InlineHtml(format!("{CITATION}{link}</sup>").into());
            }
            _ => {}
        }
        open.last_mut()
            .map_or(&mut page, |(_, note)| note)
            .push((event, offset));
    }
    if notes.is_empty() {
        return page;
    }

    // A note that nothing cites still holds the author's words, so it comes last.
    let mut notes: Vec<_> = (notes.into_iter())
        .map(|(label, note)| (numbers.remove(&label), note))
        .collect();
    notes.sort_by_key(|(number, _)| number.unwrap_or(usize::MAX));
    let html = |html: String| (Event::Html(html.into()), 0);
    page.push(html("<div class=\"footnotes\">\n<ol>\n".into()));
    for (number, mut note) in notes {
        page.push(html(
            number.map_or("<li>".into(), |n| format!("<li id=\"fn:{n}\">")),
        ));
        if let Some(number) = number {
            let in_paragraph = matches!(note.last(), Some((Event::End(TagEnd::Paragraph), _)));
            let back = format!(
                " <a href=\"#fnref:{number}\" class=\"footnote-back\" aria-label=\"Back to the text\">↩</a>"
            );
            note.insert(note.len() - usize::from(in_paragraph), html(back));
        }
        page.append(&mut note);
        page.push(html("</li>\n".into()));
    }
    page.push(html("</ol>\n</div>\n".into()));
    page
}
