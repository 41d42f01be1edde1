//! A text as its plain pieces and its calls, whichever way those are spelt.

use std::collections::HashMap;
use std::ops::Range;

use oriel_view::{Error, ErrorKind};

use super::Arguments;

/// How deep includes and shortcodes may nest.
pub const MAX_NESTING: usize = 16;

/// The error for going past [`MAX_NESTING`].
pub fn too_deep() -> Error {
    let message = format!("includes and shortcodes nest more than {MAX_NESTING} levels deep");
    Error::new(ErrorKind::Limit, message)
}

/// One use of a shortcode.
#[derive(Clone, Debug)]
pub struct Call {
    /// The shortcode's name.
    pub name: String,
    /// What it is given.
    pub arguments: Arguments,
    /// Whether its result is read as Markdown.
    pub is_markdown: bool,
    /// Where its opening tag starts.
    pub offset: usize,
    /// Where that tag ends.
    pub end: usize,
}

impl Call {
    /// A call that is written in some other way than by tags.
    pub fn new(name: &str, arguments: Arguments, offset: usize) -> Self {
        Self {
            name: name.to_owned(),
            arguments,
            is_markdown: false,
            offset,
            end: offset,
        }
    }
}

/// The tags of a text, in order.
#[derive(Debug, Default)]
pub struct Tags {
    tags: Vec<Tag>,
    /// The tags that may yet be closed, and the places among those of each label.
    open: Vec<usize>,
    by_label: HashMap<String, Vec<usize>>,
}

#[derive(Debug)]
struct Tag {
    span: Range<usize>,
    call: Option<Call>,
    label: String,
    /// How many tags further on its closing tag is.
    closed_after: Option<usize>,
}

impl Tags {
    /// Adds a call, which has a body if a closing tag with its `label` follows.
    pub fn call(&mut self, span: Range<usize>, call: Call, label: Option<&str>) {
        if let Some(label) = label {
            let places = self.by_label.entry(label.to_owned()).or_default();
            places.push(self.open.len());
            self.open.push(self.tags.len());
        }
        self.tags.push(Tag {
            span,
            call: Some(call),
            label: label.unwrap_or_default().to_owned(),
            closed_after: None,
        });
    }

    /// Whether a call with this label waits to be closed.
    pub fn is_open(&self, label: &str) -> bool {
        (self.by_label.get(label)).is_some_and(|places| !places.is_empty())
    }

    /// Adds a closing tag. Calls that are still open inside it have no body.
    pub fn close(&mut self, span: Range<usize>, label: &str) {
        if let Some(&place) = self.by_label.get(label).and_then(|places| places.last()) {
            let opening = self.open[place];
            self.tags[opening].closed_after = Some(self.tags.len() - opening);
            for index in self.open.drain(place..) {
                (self.by_label.get_mut(&self.tags[index].label)).and_then(Vec::pop);
            }
        }
        self.skip(span);
    }

    /// Leaves out a piece of the text.
    pub fn skip(&mut self, span: Range<usize>) {
        self.tags.push(Tag {
            span,
            call: None,
            label: String::new(),
            closed_after: None,
        });
    }

    /// The text that was scanned.
    pub fn within(&self, range: Range<usize>) -> Part<'_> {
        let tags = &self.tags;
        Part { range, tags }
    }
}

/// A stretch of text, as an iterator over its pieces.
#[derive(Clone, Debug)]
pub struct Part<'a> {
    /// What is left of it.
    pub range: Range<usize>,
    tags: &'a [Tag],
}

/// A piece of a [`Part`].
#[derive(Debug)]
pub enum Piece<'a> {
    /// Text to keep.
    Text(Range<usize>),
    /// A call, with its body if it has one.
    Call(&'a Call, Option<Part<'a>>),
}

impl<'a> Iterator for Part<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        loop {
            let tags = self.tags;
            let until = tags.first().map_or(self.range.end, |tag| tag.span.start);
            if self.range.start < until {
                let start = std::mem::replace(&mut self.range.start, until);
                return Some(Piece::Text(start..until));
            }
            let tag = tags.first()?;
            let last = tag.closed_after.unwrap_or(0);
            (self.range.start, self.tags) = (tags[last].span.end, &tags[last + 1..]);
            let body = tag.closed_after.map(|last| Part {
                range: tag.span.end..tags[last].span.start,
                tags: &tags[1..last],
            });
            if let Some(call) = &tag.call {
                return Some(Piece::Call(call, body));
            }
        }
    }
}
