//! From events to HTML.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use pulldown_cmark::{Alignment, Event, Tag, TagEnd, html};

use super::{code, decorations, footnotes, math, strays};
use crate::engine::Dialect;
use crate::respell::Edit;
use crate::{Events, Markdown};

/// A page's HTML, and where in the file its links and raw HTML came from.
pub(crate) struct Html {
    pub(crate) text: String,
    /// What could not be shown as it should, each with its offset in the file.
    pub(crate) faults: Vec<(String, usize)>,
    pub(crate) diagram_script: Option<String>,
    is_in_layout: bool,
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

    /// For when the HTML is whole, since a shortcode may open what the author closes.
    pub(crate) fn drop_stray_end_tags(&mut self) {
        if !self.is_in_layout {
            return;
        }
        let tags = strays::find(&self.text).into_iter();
        self.edit(tags.map(|tag| (tag, String::new())).collect());
    }

    fn edit(&mut self, edits: Vec<Edit>) {
        let edits: Vec<_> = (edits.into_iter())
            .map(|(range, text)| (range.clone(), text, self.offset_in_file(range.start)))
            .collect();
        if !edits.is_empty() {
            self.replace(edits.into_iter());
        }
    }

    /// Replaces ascending ranges, each with HTML that stands for what is at an offset in the file.
    pub(crate) fn replace(&mut self, edits: impl Iterator<Item = (Range<usize>, String, usize)>) {
        let mut text = String::with_capacity(self.text.len() + 256);
        let (mut marks, mut copied) = (Vec::new(), 0);
        let (mut old, len) = (self.marks.iter().peekable(), self.text.len());
        for (range, html, in_file) in edits.chain([(len..len, String::new(), 0)]) {
            let resumed = self.marks.partition_point(|mark| mark.in_html <= copied);
            marks.extend(self.marks[..resumed].last().map(|mark| Mark {
                in_html: text.len(),
                in_file: self.offset_in_file(copied),
                ..*mark
            }));
            while let Some(mark) = old.next_if(|mark| mark.in_html < range.start) {
                let in_html = text.len() + mark.in_html.saturating_sub(copied);
                marks.push(Mark { in_html, ..*mark });
            }
            text.push_str(&self.text[copied..range.start]);
            marks.push(Mark {
                in_html: text.len(),
                in_file,
                is_verbatim: false,
            });
            text.push_str(&html);
            copied = range.end;
        }
        (self.text, self.marks) = (text, marks);
    }
}

pub(crate) fn write_html(events: Events<'_>, markdown: &Markdown) -> Html {
    let mut events = footnotes::gather(events);
    write_tables(&mut events, markdown.dialect);
    write_tasks(&mut events);
    if markdown.dialect == Dialect::Full || markdown.highlight {
        events = code::write_code(events, markdown);
    }
    let faults = math::write_math(&mut events);

    // Few events make more than this, and a buffer that grows is copied.
    let mut text = String::with_capacity(events.len() * 40);
    let (mut marks, len) = (Vec::new(), Cell::new(0));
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
    let mut html = Html {
        text,
        faults,
        diagram_script: markdown.syntax.diagram_script.clone(),
        is_in_layout: markdown.syntax.no_stray_end_tags,
        marks,
    };
    html.edit(decorations(&html.text, markdown.focusable));
    html.edit(markdown.classic.endings(&html.text));
    // One is left where an author's unclosed comment or script has swallowed it.
    if html.text.contains('\0') {
        html.text = html.text.replace('\0', " ");
    }
    html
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
                (alignments, cell, has_body) = (std::mem::take(columns), "td", false);
                "<table>\n".into()
            }
            Event::Start(Tag::TableHead) => {
                cell = "th";
                "<thead>\n<tr>\n".into()
            }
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
