//! From events to HTML.

use std::cell::Cell;
use std::fmt;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, Tag, TagEnd, html};

use super::footnotes;
use crate::engine::Dialect;
use crate::{Events, Markdown, highlight};

/// A page's HTML, and where in the file its links and raw HTML came from.
pub(crate) struct Html {
    pub(crate) text: String,
    marks: Vec<Mark>,
}

struct Mark {
    in_html: usize,
    in_file: usize,
    is_verbatim: bool,
}

impl Html {
    pub(crate) fn offset_in_file(&self, in_html: usize) -> usize {
        let passed = &self.marks[..self.marks.partition_point(|mark| mark.in_html <= in_html)];
        passed.last().map_or(0, |mark| match mark.is_verbatim {
            true => mark.in_file + (in_html - mark.in_html),
            false => mark.in_file,
        })
    }
}

pub(crate) fn write_html(events: Events<'_>, markdown: &Markdown) -> Html {
    let mut events = footnotes::gather(events);
    write_tables(&mut events, markdown.dialect);
    write_tasks(&mut events);
    if markdown.dialect == Dialect::Full || markdown.highlight {
        write_code(&mut events, markdown.highlight);
    }

    let (mut text, mut marks, len) = (String::new(), Vec::new(), Cell::new(0));
    let events = events.into_iter().map(|(event, in_file)| {
        let is_verbatim = matches!(event, Event::Html(_) | Event::InlineHtml(_));
        if is_verbatim || matches!(event, Event::Start(Tag::Link { .. } | Tag::Image { .. })) {
            marks.push(Mark {
                in_html: len.get(),
                in_file,
                is_verbatim,
            });
        }
        event
    });
    // Writing to a `String` cannot fail.
    let _ = html::write_html_fmt(Measured(&mut text, &len), events);
    Html { text, marks }
}

/// A buffer whose length can be read while the HTML writer holds it.
struct Measured<'a>(&'a mut String, &'a Cell<usize>);

impl fmt::Write for Measured<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        self.1.set(self.0.len());
        Ok(())
    }
}

/// The parser's writer aligns cells with `style`, which a content security policy forbids.
fn write_tables(events: &mut Events<'_>, dialect: Dialect) {
    let (mut alignments, mut column, mut cell, mut has_body) = (Vec::new(), 0, "th", false);
    for (event, _) in events {
        let html = match event {
            Event::Start(Tag::Table(columns)) => {
                (alignments, cell, has_body) = (std::mem::take(columns), "th", false);
                "<table>\n".into()
            }
            Event::Start(Tag::TableHead) => "<thead>\n<tr>\n".into(),
            Event::Start(Tag::TableRow) => match std::mem::replace(&mut has_body, true) {
                true => "<tr>\n".into(),
                false => "<tbody>\n<tr>\n".into(),
            },
            Event::Start(Tag::TableCell) => {
                let side = match alignments.get(column) {
                    Some(Alignment::Left) => Some("left"),
                    Some(Alignment::Center) => Some("center"),
                    Some(Alignment::Right) => Some("right"),
                    _ => None,
                };
                column += 1;
                match (side, dialect) {
                    (None, _) => format!("<{cell}>").into(),
                    (Some(side), Dialect::Full) => {
                        format!("<{cell} class=\"align-{side}\">").into()
                    }
                    (Some(side), _) => format!("<{cell} align=\"{side}\">").into(),
                }
            }
            Event::End(TagEnd::TableCell) => format!("</{cell}>\n").into(),
            Event::End(end @ (TagEnd::TableHead | TagEnd::TableRow)) => {
                (column, cell) = (0, "td");
                if *end == TagEnd::TableHead {
                    "</tr>\n</thead>\n"
                } else {
                    "</tr>\n"
                }
                .into()
            }
            Event::End(TagEnd::Table) if has_body => "</tbody>\n</table>\n".into(),
            Event::End(TagEnd::Table) => "</table>\n".into(),
            _ => continue,
        };
        *event = Event::Html(html);
    }
}

/// Spelt as GFM's examples spell it, which the parser's writer does not.
fn write_tasks(events: &mut Events<'_>) {
    for (event, _) in events {
        if let Event::TaskListMarker(done) = *event {
            let checked = if done { "checked=\"\" " } else { "" };
            *event = Event::InlineHtml(
                format!("<input {checked}disabled=\"\" type=\"checkbox\"> ").into(),
            );
        }
    }
}

fn write_code(events: &mut Events<'_>, highlight: bool) {
    let mut language = None;
    for (event, _) in events {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                // Generators add their own notes: `rust,ignore`, `js{2}`, `{.python}`.
                let mut words = info
                    .split([' ', '\t', ',', '{', '}', ':'])
                    .filter(|word| !word.is_empty());
                let name = words
                    .next()
                    .unwrap_or("")
                    .trim_start_matches('.')
                    .to_owned();
                language = highlight.then(|| highlight::language(&name)).flatten();
                *info = name.into();
            }
            Event::End(TagEnd::CodeBlock) => language = None,
            Event::Text(code) => {
                if let Some(language) = language {
                    let mut html = String::with_capacity(code.len() * 2);
                    language.highlight(code, &mut html);
                    *event = Event::Html(html.into());
                }
            }
            _ => {}
        }
    }
}
