//! A rendered page, as it is kept.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use lz4_flex::block::{compress_with_dict, decompress_with_dict};
use oriel_markdown::Document;
use oriel_view::Markup;

use super::links;

/// The sizes of HTML that are packed. Unpacking a longer page would be felt in each search.
const WORTH_PACKING: Range<usize> = 256..256 << 10;

/// What a site's memory is traded for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keeping {
    /// For an export, which needs all HTML and all text at once.
    Whole,
    /// For a server, which needs few pages at a time, and for long.
    Packed,
}

/// A document, whose HTML and text are to be had only through the methods here.
pub(crate) struct Rendered {
    document: Document,
    body: Body,
    pub(super) is_blank: bool,
    pub(super) opens_with_h1: bool,
}

enum Body {
    Whole {
        html: Markup,
        text: String,
    },
    /// The HTML is mostly its Markdown, so that serves as the dictionary.
    Packed {
        bytes: Box<[u8]>,
        len: usize,
    },
}

impl Rendered {
    pub(super) fn new(mut document: Document, keeping: Keeping) -> Self {
        let (html, mut text) = document.shed(links::may_be_ours);
        let (markup, len) = (html.as_str(), html.as_str().len());
        Self {
            is_blank: markup.is_empty(),
            opens_with_h1: markup.starts_with("<h1"),
            body: if keeping == Keeping::Packed && WORTH_PACKING.contains(&len) {
                let packed = compress_with_dict(markup.as_bytes(), dictionary(&document));
                // A copy, since a buffer that is cut short leaves a hole in the heap.
                let bytes = packed.as_slice().into();
                Body::Packed { bytes, len }
            } else {
                text.shrink_to_fit();
                Body::Whole { html, text }
            },
            document,
        }
    }

    pub(super) fn html(&self) -> Markup {
        match &self.body {
            Body::Whole { html, .. } => html.clone(),
            Body::Packed { bytes, len } => {
                let html = decompress_with_dict(bytes, *len, dictionary(&self.document));
                let html = html.ok().and_then(|html| String::from_utf8(html).ok());
                Markup::raw(html.expect("it was packed from text, with this dictionary"))
            }
        }
    }

    pub(super) fn html_len(&self) -> usize {
        match &self.body {
            Body::Whole { html, .. } => html.as_str().len(),
            Body::Packed { len, .. } => *len,
        }
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        match &self.body {
            Body::Whole { text, .. } => text.into(),
            Body::Packed { .. } => Document::text_in(&self.html()).into(),
        }
    }
}

fn dictionary(document: &Document) -> &[u8] {
    document.source().text().as_bytes()
}

impl Deref for Rendered {
    type Target = Document;

    fn deref(&self) -> &Document {
        &self.document
    }
}
