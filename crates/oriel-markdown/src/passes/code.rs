//! Code as HTML: highlighted, with its title, line numbers and marked lines.

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::fence::Fence;
use super::{decorate, has};
use crate::tags::{self, Token};
use crate::{Events, Markdown, highlighted};

pub(super) fn write_code<'a>(events: Events<'a>, markdown: &Markdown) -> Events<'a> {
    let syntax = &*markdown.syntax;
    let is_block = |event: &Event<'_>| matches!(event, Event::Start(Tag::CodeBlock(_)));
    if !syntax.inline_highlight && !has(&events, is_block) {
        return events;
    }
    let mut out = Events::with_capacity(events.len());
    let mut events = events.into_iter();
    while let Some((mut event, offset)) = events.next() {
        match &event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let (fence, mut code) = (Fence::read(info, syntax), String::new());
                for (event, _) in events.by_ref() {
                    match event {
                        Event::Text(text) => code.push_str(&text),
                        Event::End(TagEnd::CodeBlock) => break,
                        _ => {}
                    }
                }
                let mut add = |event| out.push((event, offset));
                match &*fence.language {
                    "math" if !syntax.math.is_empty() => {
                        add(Event::DisplayMath(code.trim().to_owned().into()));
                    }
                    "mermaid" if syntax.diagram_script.is_some() => {
                        let html = format!("<pre class=\"mermaid\">{}</pre>\n", escaped(&code));
                        add(Event::Html(html.into()));
                    }
                    _ => write_block(fence, &code, markdown, add),
                }
                continue;
            }
            Event::Code(code) if syntax.inline_highlight => {
                let named = code.strip_prefix("#!").or_else(|| code.strip_prefix(":::"));
                let is_name = |c: char| c.is_alphanumeric() || "_#.+-".contains(c);
                if let Some((language, code)) = named.and_then(|named| named.split_once(' '))
                    && language.chars().all(is_name)
                {
                    let html = painted(language, code.trim_start(), markdown);
                    let html = format!("<code class=\"language-{language}\">{html}</code>");
                    event = Event::InlineHtml(html.into());
                }
            }
            _ => {}
        }
        out.push((event, offset));
    }
    out
}

fn write_block<'a>(fence: Fence, code: &str, markdown: &Markdown, mut add: impl FnMut(Event<'a>)) {
    let (code, indices) = fence.shown(code);
    let mut html = painted(&fence.language, &code, markdown);
    if fence.first_number.is_some() || !fence.marked.is_empty() {
        html = in_lines(&html, &fence, &indices);
    }
    if let Some(title) = fence.title.as_deref().map(escaped) {
        let opening = format!("<figure class=\"code\">\n<figcaption>{title}</figcaption>\n");
        add(Event::Html(opening.into()));
    }
    if !fence.attributes.is_empty() {
        add(decorate::carrier(&fence.attributes));
    }
    add(Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(
        fence.language.into(),
    ))));
    add(Event::Html(html.into()));
    add(Event::End(TagEnd::CodeBlock));
    if fence.title.is_some() {
        add(Event::Html("</figure>\n".into()));
    }
}

fn painted(language: &str, code: &str, markdown: &Markdown) -> String {
    if !markdown.highlight {
        return escaped(code);
    }
    if let Some(html) = (markdown.highlighter.as_ref()).and_then(|paint| paint(language, code)) {
        return html.as_str().to_owned();
    }
    highlighted(language, code).unwrap_or_else(|| escaped(code))
}

/// As the parser writes text, which leaves quotes alone.
fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    pulldown_cmark::html::push_html(&mut html, std::iter::once(Event::Text(text.into())));
    html
}

/// Puts each line in a span. A highlighter's span that runs over a line's end is split there.
fn in_lines(html: &str, fence: &Fence, indices: &[usize]) -> String {
    let (mut out, mut indices) = (String::with_capacity(html.len() * 2), indices.iter());
    let mut open: Vec<(&str, &str)> = Vec::new();
    for line in html.split_inclusive('\n') {
        // What follows the last line end can only be closing tags.
        let Some(&index) = indices.next() else { break };
        let marked = if fence.marked.has(index) {
            " hl-marked"
        } else {
            ""
        };
        out.extend(["<span class=\"hl-line", marked, "\""]);
        out.extend((fence.first_number).map(|first| format!(" data-line=\"{}\"", first + index)));
        out.push('>');
        out.extend(open.iter().map(|(_, tag)| *tag));
        out.push_str(line);
        for token in tags::scan(line) {
            match token {
                Token::Open(tag) => open.push((tag.name, &line[tag.span])),
                Token::Close(_) => _ = open.pop(),
                _ => {}
            }
        }
        out.extend(open.iter().rev().flat_map(|(name, _)| ["</", name, ">"]));
        out.push_str("</span>");
    }
    out
}
