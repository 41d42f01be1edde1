//! Makes events of the pieces that were set aside before parsing.

use std::collections::BTreeMap;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag, TagEnd};

use super::callouts::Frame;
use super::{contents, decorate, emoji, tabs};
use crate::Events;
use crate::attributes::Attributes;
use crate::lower::{Part, Piece, Pieces, Target};
use crate::syntax::{Flavour, Syntax};

pub(crate) fn restore<'a>(events: Events<'a>, pieces: &Pieces, syntax: &Syntax) -> Events<'a> {
    let mut page = Page {
        pieces,
        syntax,
        out: Events::with_capacity(events.len()),
        open: Vec::new(),
        last: None,
        waiting: Attributes::default(),
        lists: BTreeMap::new(),
        pairs: Vec::new(),
        is_bare: false,
    };
    let mut events = events.into_iter();
    while let Some((event, offset)) = events.next() {
        let skipped = page.event(event, offset, events.as_slice());
        events.by_ref().take(skipped).for_each(drop);
    }
    tabs::group(decorate::attach(page.out, page.lists, pieces, syntax))
}

struct Page<'a, 'p> {
    pieces: &'p Pieces,
    syntax: &'p Syntax,
    out: Events<'a>,
    open: Vec<Open>,
    /// The events, by index, of the last element among its siblings.
    last: Option<(usize, usize)>,
    /// The attributes of the next block.
    waiting: Attributes,
    /// The attributes of the elements that start at these indices.
    lists: BTreeMap<usize, Attributes>,
    /// Where each open pair of marks starts.
    pairs: Vec<usize>,
    is_bare: bool,
}

struct Open {
    start: usize,
    tag: TagEnd,
    /// What is written in the place of its end.
    closing: Option<String>,
}

impl<'a, 'p> Page<'a, 'p> {
    /// Says how many of the events `ahead` it has dealt with too.
    fn event(&mut self, event: Event<'a>, offset: usize, ahead: &[(Event<'a>, usize)]) -> usize {
        match (event, self.leading_piece(ahead)) {
            (Event::Start(Tag::Heading { .. }), Some((0, piece))) if self.block(piece, ahead) => {
                return 2;
            }
            (Event::Start(Tag::BlockQuote(_)), Some((1, Piece::Frame(frame)))) => {
                return self.frame(frame.clone(), offset);
            }
            (Event::Start(Tag::TableHead), Some((1, Piece::Headless))) => {
                let is_end = |(event, _): &(Event<'_>, _)| *event == Event::End(TagEnd::TableHead);
                return ahead.iter().position(is_end).map_or(0, |end| end + 1);
            }
            (Event::Start(Tag::Paragraph), _) if self.is_bare => {
                self.start(TagEnd::Paragraph, Some("\n".into()));
            }
            (Event::Start(mut tag), _) => {
                match &mut tag {
                    Tag::Link {
                        dest_url, title, ..
                    }
                    | Tag::Image {
                        dest_url, title, ..
                    } => {
                        self.as_written(dest_url);
                        self.as_written(title);
                    }
                    Tag::CodeBlock(CodeBlockKind::Fenced(text)) => self.as_written(text),
                    _ => {}
                }
                self.start(tag.to_end(), None);
                self.out.push((Event::Start(tag), offset));
            }
            (Event::End(tag), _) => self.end(tag, offset),
            (Event::Text(text), _) if text.contains('\0') => {
                let ends_block = matches!(ahead.first(), Some((Event::End(_), _)));
                self.text(&text, offset, ends_block);
            }
            (mut event, _) => {
                if let Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) = &mut event
                {
                    self.as_written(text);
                }
                match event {
                    Event::Text(_) | Event::SoftBreak => self.out.push((event, offset)),
                    _ => self.element(event, offset),
                }
            }
        }
        0
    }

    /// The piece that the next text starts with, if at most one start comes first, and its index.
    fn leading_piece(&self, ahead: &[(Event<'_>, usize)]) -> Option<(usize, &'p Piece)> {
        let (index, text) = match ahead {
            [(Event::Text(text), _), ..] => (0, text),
            [(Event::Start(_), _), (Event::Text(text), _), ..] => (1, text),
            _ => return None,
        };
        match text
            .starts_with(',')
            .then(|| self.pieces.parts(text).next())??
        {
            Part::Piece(piece, _) => Some((index, piece)),
            Part::Text(_) => None,
        }
    }

    /// Deals with a piece if the heading that it opens is only there to carry it.
    fn block(&mut self, piece: &Piece, ahead: &[(Event<'_>, usize)]) -> bool {
        let [(Event::Text(text), offset), (Event::End(_), _), ..] = ahead else {
            return false;
        };
        match piece {
            _ if self.pieces.parts(text).nth(1).is_some() => return false,
            Piece::Nothing => {}
            Piece::Html(html) => self.element(Event::Html(html.clone().into()), *offset),
            Piece::Contents => self.element(Event::Html(contents::PLACE.into()), *offset),
            Piece::Bare(is_bare) => self.is_bare = *is_bare,
            Piece::Attributes(list, Target::BlockBefore) if self.waiting.is_empty() => {
                // In a tight list, the text of an item is in no paragraph.
                let block = self
                    .last
                    .filter(|&(start, end)| end == self.out.len() && !is_span(&self.out[start].0));
                let parent = self.open.last().map(|open| open.start);
                if let Some(start) = block.map(|(start, _)| start).or(parent) {
                    self.lists.entry(start).or_default().merge(list);
                }
            }
            Piece::Attributes(list, Target::BlockBefore | Target::BlockAfter) => {
                self.waiting.merge(list);
            }
            _ => return false,
        }
        true
    }

    /// Opens a box in the place of a quote, and its title in the place of the quote's heading.
    fn frame(&mut self, frame: Frame, offset: usize) -> usize {
        self.start(TagEnd::BlockQuote(None), Some(frame.after));
        self.out.push((Event::Html(frame.before.into()), offset));
        self.start(TagEnd::Paragraph, Some(frame.between));
        1
    }

    fn start(&mut self, tag: TagEnd, closing: Option<String>) {
        let start = self.out.len();
        self.take_waiting();
        self.last = None;
        self.open.push(Open {
            start,
            tag,
            closing,
        });
    }

    fn end(&mut self, tag: TagEnd, offset: usize) {
        let Some(open) = self.open.pop() else { return };
        let event = (open.closing).map_or(Event::End(tag), |html| Event::Html(html.into()));
        self.out.push((event, offset));
        self.last = Some((open.start, self.out.len()));
    }

    /// Adds an element that is a single event.
    fn element(&mut self, event: Event<'a>, offset: usize) {
        self.take_waiting();
        self.out.push((event, offset));
        self.last = Some((self.out.len() - 1, self.out.len()));
    }

    fn take_waiting(&mut self) {
        if !self.waiting.is_empty() {
            self.lists
                .insert(self.out.len(), std::mem::take(&mut self.waiting));
        }
    }

    fn as_written(&self, text: &mut CowStr<'a>) {
        if text.contains('\0') {
            *text = self.pieces.as_written(text).into();
        }
    }

    fn text(&mut self, text: &str, mut offset: usize, ends_block: bool) {
        let parent = self.open.last().map(|open| open.tag);
        if matches!(parent, Some(TagEnd::CodeBlock | TagEnd::Image)) {
            return self.plain(&self.pieces.as_written(text), offset);
        }
        let mut parts = self.pieces.parts(text).peekable();
        while let Some(part) = parts.next() {
            let (Part::Text(source) | Part::Piece(_, source)) = part;
            let html = |html: String| Event::InlineHtml(html.into());
            match part {
                Part::Piece(Piece::Nothing, _) => {}
                Part::Piece(Piece::Span(span), _) => self.element(html(span.clone()), offset),
                Part::Piece(Piece::Math { tex, is_display }, _) => {
                    let math = if *is_display {
                        Event::DisplayMath
                    } else {
                        Event::InlineMath
                    };
                    self.element(math(tex.clone().into()), offset);
                }
                Part::Piece(Piece::Open(name), _) => {
                    self.pairs.push(self.out.len());
                    self.out.push((html(format!("<{name}>")), offset));
                }
                Part::Piece(Piece::Close(name), _) => {
                    self.out.push((html(format!("</{name}>")), offset));
                    self.last = self.pairs.pop().map(|start| (start, self.out.len()));
                }
                Part::Piece(Piece::Attributes(list, _), _)
                    if let Some(start) = self.target(ends_block && parts.peek().is_none()) =>
                {
                    self.lists.entry(start).or_default().merge(list);
                }
                _ => self.plain(source, offset),
            }
            offset += source.len();
        }
    }

    fn plain(&mut self, text: &str, offset: usize) {
        if !text.is_empty() {
            self.out
                .push((Event::Text(text.replace('\0', "").into()), offset));
        }
    }

    /// The start of the element that an attribute list at this point is for.
    fn target(&mut self, ends_block: bool) -> Option<usize> {
        if self.syntax.span_attributes {
            if let Some(code) = emoji::take_last(&mut self.out, self.syntax) {
                self.element(code.0, code.1);
            }
            let follows = |&(_, end): &(usize, usize)| end == self.out.len();
            if let Some((start, _)) = self.last.filter(follows) {
                return Some(start);
            }
        }
        let is_python = self.syntax.flavour == Flavour::Python;
        let parent = self.open.last().filter(|open| match open.tag {
            TagEnd::Heading(_) => ends_block,
            TagEnd::TableCell | TagEnd::DefinitionListTitle => ends_block && is_python,
            _ => false,
        })?;
        match self.out.last_mut() {
            Some((Event::Text(text), _)) if text.ends_with(' ') || !is_python => {
                *text = text.trim_end().to_owned().into();
            }
            _ if is_python => return None,
            _ => {}
        }
        Some(parent.start)
    }
}

fn is_span(start: &Event<'_>) -> bool {
    match start {
        Event::Start(tag) => matches!(
            tag,
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } | Tag::Image { .. }
        ),
        other => !matches!(other, Event::Html(_) | Event::Rule),
    }
}
