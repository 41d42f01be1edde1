//! Turns other generators' Markdown into the parser's.
//!
//! [`blocks`] rewrites the structure of kramdown and Python-Markdown, whose indentation and raw HTML
//! are not CommonMark's. [`spans`] then finds what is written inside blocks. Whatever the parser has
//! no word for is set aside as a [`Piece`], and a token stands in the text until
//! [`restore`](crate::passes::restore) makes events of it.

mod blocks;
mod boxes;
mod containers;
mod formulas;
mod keys;
mod kramdown;
mod line;
mod markup;
mod pairs;
mod spans;
mod tables;

use std::collections::HashMap;

pub(crate) use self::blocks::blocks;
pub(crate) use self::spans::spans;
use crate::attributes::Attributes;
use crate::passes::Frame;

// The text has no NUL of its own. The commas keep `*` and `_` reading as they do beside punctuation.
const TOKEN_START: &str = ",\0";
const TOKEN_END: &str = "\0,";

pub(crate) enum Piece {
    /// Keeps the parser from joining two blocks, or from taking a paragraph for HTML.
    Nothing,
    /// A block of HTML, or some of one.
    Html(String),
    /// In the heading that opens a quote: what is put around the heading's text and the rest.
    Frame(Frame),
    /// Whether the paragraphs from here on lose their tags.
    Bare(bool),
    /// In a table's first cell: it has no head.
    Headless,
    Contents,
    Attributes(Attributes, Target),
    /// A whole element inside a paragraph.
    Span(String),
    Open(&'static str),
    Close(&'static str),
    Math {
        tex: String,
        is_display: bool,
    },
}

/// What an attribute list is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    BlockBefore,
    BlockAfter,
    /// The span that it follows, or else the heading, cell or term that it ends.
    Nearest,
}

/// What has been taken out of a page's text.
#[derive(Default)]
pub(crate) struct Pieces {
    /// Each with the text that it stands for.
    all: Vec<(Piece, String)>,
    pub(crate) abbreviations: HashMap<String, String>,
    /// kramdown's attribute lists that have a name.
    pub(crate) named_lists: HashMap<String, Attributes>,
}

pub(crate) enum Part<'t, 'p> {
    Text(&'t str),
    Piece(&'p Piece, &'p str),
}

impl Pieces {
    /// Keeps a piece, and gives its token.
    fn add(&mut self, piece: Piece, source: &str) -> String {
        self.all.push((piece, source.to_owned()));
        format!("{TOKEN_START}{}{TOKEN_END}", self.all.len() - 1)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// A text as its pieces and what is between them.
    pub(crate) fn parts<'t>(&self, mut text: &'t str) -> impl Iterator<Item = Part<'t, '_>> {
        std::iter::from_fn(move || {
            if let Some(((piece, source), rest)) = self.leading(text) {
                text = rest;
                return Some(Part::Piece(piece, source));
            }
            let first = text.chars().next()?.len_utf8();
            let next = text[first..].find(TOKEN_START);
            let (plain, rest) = text.split_at(next.map_or(text.len(), |at| first + at));
            text = rest;
            Some(Part::Text(plain))
        })
    }

    /// The piece that `text` starts with, and the rest.
    fn leading<'t>(&self, text: &'t str) -> Option<(&(Piece, String), &'t str)> {
        let inside = text.strip_prefix(TOKEN_START)?;
        let (number, rest) = inside.split_at(inside.find('\0')?);
        let piece = self.all.get(number.parse::<usize>().ok()?)?;
        Some((piece, rest.strip_prefix(TOKEN_END)?))
    }

    /// The text as it was written, for a place where no piece belongs.
    pub(crate) fn as_written(&self, text: &str) -> String {
        let parts = self.parts(text).map(|part| match part {
            Part::Text(text) | Part::Piece(_, text) => text,
        });
        parts.collect::<String>().replace('\0', "")
    }
}
