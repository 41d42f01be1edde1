//! A table of contents in the page, where `[TOC]` or `{:toc}` asks for one.

use oriel_view::escape;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::ids::text_of;
use crate::Events;
use crate::syntax::Syntax;

/// Stands for the table until the headings have their ids.
pub(super) const PLACE: &str = "<!--\0contents-->";

/// Only the first place gets the table.
pub(crate) fn write_contents(events: &mut Events<'_>, syntax: &Syntax) {
    let is_place = |event: &Event<'_>| matches!(event, Event::Html(html) if **html == *PLACE);
    let Some(place) = events.iter().position(|(event, _)| is_place(event)) else {
        return;
    };
    let (mut html, mut levels, mut start) = (String::new(), Vec::new(), 0);
    for (end, (event, _)) in events.iter().enumerate() {
        if matches!(event, Event::Start(Tag::Heading { .. })) {
            start = end;
        }
        if let Event::End(TagEnd::Heading(_)) = event
            && let Event::Start(Tag::Heading {
                level,
                id: Some(id),
                classes,
                ..
            }) = &events[start].0
            && !classes.iter().any(|class| &**class == "no_toc")
            && (syntax.contents_levels.as_ref()).is_none_or(|it| it.contains(&(*level as u8)))
        {
            step_to(*level as u8, &mut levels, &mut html);
            html.push_str("<li><a href=\"#");
            escape::html(id, &mut html);
            html.push_str("\">");
            escape::html(text_of(&events[start..end]).trim(), &mut html);
            html.push_str("</a>");
        }
    }
    html.extend(levels.iter().map(|_| "</li>\n</ul>\n"));
    events[place].0 = Event::Html(format!("<div class=\"contents\">\n{html}</div>\n").into());
}

/// Opens or closes lists, whose `levels` it keeps, until an item of this level can follow.
fn step_to(level: u8, levels: &mut Vec<u8>, html: &mut String) {
    while matches!(levels[..], [.., parent, _] if parent >= level) {
        levels.pop();
        html.push_str("</li>\n</ul>\n");
    }
    match levels.pop_if(|last| *last >= level) {
        Some(_) => html.push_str("</li>\n"),
        None => html.push_str("<ul>\n"),
    }
    levels.push(level);
}
