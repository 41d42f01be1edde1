//! Markdown as readable plain text, for the text part of a mail.

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use crate::Events;
use crate::tags::{self, Token};

pub(crate) fn write(events: &Events<'_>) -> String {
    let mut writer = Writer::default();
    for (event, _) in events {
        writer.event(event);
    }
    if !writer.out.is_empty() {
        writer.out.push('\n');
    }
    writer.out
}

#[derive(Default)]
struct Writer {
    out: String,
    /// What each open block puts before its lines.
    margins: Vec<String>,
    /// How many of the margins hold for a blank line that is owed.
    shared_margins: usize,
    /// Line ends that are owed before the next text: 2 leaves a blank line.
    breaks: usize,
    /// Bullets for the next line, each with the index of the margin that it stands in for.
    bullets: Vec<(usize, String)>,
    /// The next number of each open list.
    lists: Vec<Option<u64>>,
    /// The URL of each open link, and where its text starts.
    links: Vec<(String, usize)>,
    column: usize,
}

impl Writer {
    fn event(&mut self, event: &Event<'_>) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(*tag),
            Event::Text(text)
            | Event::Code(text)
            | Event::InlineMath(text)
            | Event::DisplayMath(text) => self.text(text),
            Event::Html(html) | Event::InlineHtml(html) => self.html(html),
            Event::FootnoteReference(label) => self.text(&format!("[{label}]")),
            Event::SoftBreak | Event::HardBreak => self.owe(1),
            Event::TaskListMarker(done) => self.text(if *done { "[x] " } else { "[ ] " }),
            Event::Rule => {
                self.owe(2);
                self.text("----------");
                self.owe(2);
            }
        }
    }

    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Paragraph | Tag::Heading { .. } | Tag::Table(_) if self.bullets.is_empty() => {
                self.owe(2)
            }
            Tag::BlockQuote(_) => self.indent(2, "> "),
            Tag::CodeBlock(_) => self.indent(2, "    "),
            Tag::DefinitionListDefinition => self.item("    ".into()),
            Tag::FootnoteDefinition(label) => self.item(format!("[{label}] ")),
            Tag::List(first) => {
                self.owe(if self.lists.is_empty() { 2 } else { 1 });
                self.lists.push(*first);
            }
            Tag::Item => {
                let number = self.lists.last_mut().and_then(Option::as_mut);
                let number = number.map(|next| std::mem::replace(next, *next + 1));
                self.item(number.map_or("- ".into(), |number| format!("{number}. ")));
            }
            Tag::TableCell => {
                self.column += 1;
                self.text(if self.column > 1 { " | " } else { "" });
            }
            Tag::Link {
                link_type: LinkType::Email,
                ..
            } => self.open_link(""),
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => self.open_link(dest_url),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(level @ (HeadingLevel::H1 | HeadingLevel::H2)) => {
                let width = self
                    .out
                    .lines()
                    .next_back()
                    .map_or(0, |line| line.chars().count());
                self.owe(1);
                self.text(&if level == HeadingLevel::H1 { "=" } else { "-" }.repeat(width.min(72)));
                self.owe(2);
            }
            TagEnd::Paragraph
            | TagEnd::Heading(_)
            | TagEnd::Table
            | TagEnd::HtmlBlock
            | TagEnd::DefinitionList => self.owe(2),
            TagEnd::BlockQuote(_) | TagEnd::CodeBlock => self.outdent(2),
            TagEnd::Item | TagEnd::DefinitionListDefinition | TagEnd::FootnoteDefinition => {
                self.outdent(1)
            }
            TagEnd::List(_) => {
                self.lists.pop();
                self.owe(if self.lists.is_empty() { 2 } else { 1 });
            }
            TagEnd::TableHead | TagEnd::TableRow | TagEnd::DefinitionListTitle => {
                self.column = 0;
                self.owe(1);
            }
            TagEnd::Link | TagEnd::Image => self.close_link(),
            _ => {}
        }
    }

    fn html(&mut self, html: &str) {
        for token in tags::scan(html) {
            match token {
                Token::Text(text) if text.contains('\n') => {
                    let lines: Vec<_> = text.split('\n').map(str::trim).collect();
                    let joined = lines.join(" ");
                    let is_fresh =
                        self.breaks > 0 || self.out.is_empty() || joined.trim().is_empty();
                    self.text(&tags::decode(if is_fresh {
                        joined.trim()
                    } else {
                        &joined
                    }));
                }
                Token::Text(text) => self.text(&tags::decode(text)),
                Token::Open(tag) if tag.is("a") => {
                    let href = tag.attributes().find(|attribute| attribute.is("href"));
                    self.open_link(&tags::decode(href.map_or("", |href| href.value)));
                }
                Token::Close("a" | "A") => self.close_link(),
                Token::Open(tag) if tags::is_block(tag.name) => self.owe(1),
                Token::Close(name) if tags::is_block(name) => self.owe(1),
                _ => {}
            }
        }
    }

    fn open_link(&mut self, url: &str) {
        self.links.push((url.to_owned(), self.out.len()));
    }

    fn close_link(&mut self) {
        let Some((url, start)) = self.links.pop() else {
            return;
        };
        let label = self.out[start..].trim();
        let bare = url.strip_prefix("mailto:").unwrap_or(&url);
        let spelt = |url: &str| label.ends_with(url);
        if label.is_empty() {
            self.text(bare);
        } else if !(url.starts_with('#')
            || spelt(bare)
            || url.strip_prefix("http://").is_some_and(spelt))
        {
            // Angle brackets tell a mail reader where the URL ends.
            self.text(&format!(" <{bare}>"));
        }
    }

    fn item(&mut self, bullet: String) {
        self.indent(1, &" ".repeat(bullet.chars().count()));
        self.bullets.push((self.margins.len() - 1, bullet));
    }

    fn indent(&mut self, breaks: usize, margin: &str) {
        self.owe(breaks);
        self.margins.push(margin.to_owned());
    }

    fn outdent(&mut self, breaks: usize) {
        self.margins.pop();
        let depth = self.margins.len();
        self.bullets.retain(|(index, _)| *index < depth);
        self.shared_margins = self.shared_margins.min(depth);
        self.breaks = self.breaks.clamp(breaks, 2);
    }

    fn owe(&mut self, breaks: usize) {
        self.breaks = self.breaks.max(breaks);
    }

    fn text(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            self.breaks += usize::from(index > 0);
            if !line.is_empty() {
                self.start_line();
                self.out.push_str(line);
            }
        }
    }

    fn start_line(&mut self) {
        let breaks = std::mem::take(&mut self.breaks);
        if !self.out.is_empty() {
            if breaks == 0 {
                return;
            }
            for _ in 1..breaks {
                self.out.push('\n');
                self.out
                    .push_str(self.margins[..self.shared_margins].concat().trim_end());
            }
            self.out.push('\n');
        }
        for (index, margin) in self.margins.iter().enumerate() {
            let bullet = self.bullets.iter().find(|(at, _)| *at == index);
            self.out
                .push_str(bullet.map_or(margin, |(_, bullet)| bullet));
        }
        self.bullets.clear();
        self.shared_margins = self.margins.len();
    }
}
