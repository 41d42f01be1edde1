//! The changes that one render makes to a document.

use std::ops::Range;

use oriel_view::{Error, Output, Render, Result};

use crate::Element;
use crate::document::{Document, Index};
use crate::write::Writer;

/// A piece of [`Draft::text`], which is escaped and ready to be written.
pub(crate) type Span = Range<usize>;

#[derive(Clone)]
pub(crate) struct Edit {
    pub(crate) element: Index,
    pub(crate) change: Change,
}

/// Of two changes to the same thing, the later wins.
#[derive(Clone)]
pub(crate) enum Change {
    Content(Span),
    Prepend(Span),
    Append(Span),
    After(Span),
    /// Takes the place of the element, tags and all.
    Replace(Span),
    /// `written` is all of ` name="value"`, or empty to remove it.
    Attribute {
        name: Span,
        written: Span,
    },
    /// The values and labels for a `<select>`, not yet escaped.
    Options(Vec<(String, String)>),
    /// Which of the `Options` are selected.
    Chosen(Vec<String>),
}

pub(crate) struct Draft<'a> {
    pub(crate) document: &'a Document,
    pub(crate) job: &'a Render<'a>,
    pub(crate) out: &'a mut Output,
    /// Whether only the document's main part is wanted.
    pub(crate) is_fragment: bool,
    pub(crate) edits: Vec<Edit>,
    /// One buffer for the text of all edits.
    pub(crate) text: String,
    /// Where values are formatted before they are escaped.
    pub(crate) scratch: String,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(
        document: &'a Document,
        job: &'a Render<'a>,
        out: &'a mut Output,
        is_fragment: bool,
    ) -> Self {
        Self {
            document,
            job,
            out,
            is_fragment,
            edits: Vec::new(),
            text: String::new(),
            scratch: String::new(),
        }
    }

    /// Lends out an element. An error gets its place in the file.
    #[inline]
    pub(crate) fn edit(
        &mut self,
        index: Index,
        fill: impl FnOnce(&mut Element<'_, 'a>) -> Result<()>,
    ) -> Result<()> {
        fill(&mut Element { draft: self, index }).map_err(|error| self.blame(error, index))
    }

    #[cold]
    pub(crate) fn blame(&self, error: Error, index: Index) -> Error {
        error.at(self.document.place(index))
    }

    #[inline]
    pub(crate) fn push(&mut self, element: Index, change: Change) {
        self.edits.push(Edit { element, change });
    }

    pub(crate) fn keep(&mut self, markup: &str) -> Span {
        let start = self.text.len();
        self.text.push_str(markup);
        start..self.text.len()
    }

    pub(crate) fn set_content(&mut self, index: Index, markup: &str) {
        let span = self.keep(markup);
        self.push(index, Change::Content(span));
    }

    pub(crate) fn remove(&mut self, index: Index) {
        self.push(index, Change::Replace(0..0));
    }

    /// The edits so far of an element and all that is in it.
    fn edits_in(&self, index: Index) -> Vec<Edit> {
        let range = index..self.document.nodes[index].end;
        let inside = |edit: &&Edit| range.contains(&edit.element);
        self.edits.iter().filter(inside).cloned().collect()
    }

    /// An element as it stands now.
    pub(crate) fn outer_html(&self, index: Index) -> String {
        let (mut html, mut edits) = (String::new(), self.edits_in(index));
        let outer = self.document.nodes[index].outer.clone();
        Writer::new(self.document, &self.text, &mut html).range(outer, sorted(&mut edits));
        html
    }

    /// What is inside an element as it stands now.
    pub(crate) fn inner_html(&self, index: Index) -> String {
        let (mut html, mut edits) = (String::new(), self.edits_in(index));
        Writer::new(self.document, &self.text, &mut html).content_of(index, sorted(&mut edits));
        html
    }

    /// Replaces the first of `samples` by `count` copies of them, taken in turn. `fill` is told the
    /// positions of the copy and of its sample. A copy is written as soon as it is filled, so that
    /// the next one reuses the room of its edits.
    pub(crate) fn repeat(
        &mut self,
        samples: &[Index],
        gap: Range<usize>,
        count: usize,
        fill: impl Fn(&mut Self, usize, usize) -> Result<()>,
    ) -> Result<()> {
        let document = self.document;
        let outer = |turn: usize| document.nodes[samples[turn]].outer.clone();
        let shared: Vec<_> = samples.iter().map(|&it| self.edits_in(it)).collect();
        let (edits_len, text_len) = (self.edits.len(), self.text.len());
        let mut rows = String::with_capacity((outer(0).len() + gap.len()) * count);
        for (copy, turn) in (0..count).zip((0..samples.len()).cycle()) {
            self.edits.extend_from_slice(&shared[turn]);
            fill(self, copy, turn)?;
            if !rows.is_empty() {
                rows.push_str(&document.html[gap.clone()]);
            }
            let edits = sorted(&mut self.edits[edits_len..]);
            Writer::new(document, &self.text, &mut rows).range(outer(turn), edits);
            self.edits.truncate(edits_len);
            self.text.truncate(text_len);
        }
        let span = self.keep(&rows);
        self.push(samples[0], Change::Replace(span));
        Ok(())
    }

    /// Appends the result to the output.
    pub(crate) fn finish(mut self) {
        let (document, edits) = (self.document, sorted(&mut self.edits));
        let html = self.out.text();
        html.reserve(document.html.len() + self.text.len());
        let mut writer = Writer::new(document, &self.text, html);
        let Some(main) = document.main.filter(|_| self.is_fragment) else {
            return writer.range(0..document.html.len(), edits);
        };
        writer.content_of(main, edits);

        // A partial's title only names the designer's preview of it.
        if let Some(title) = document.title.filter(|_| !self.job.is_partial()) {
            let mut text = String::new();
            Writer::new(document, &self.text, &mut text).content_of(title, edits);
            if !text.trim().is_empty() {
                self.out.add_to_slot("title", text.trim());
            }
        }
    }
}

/// In document order. The edits of one element stay in the order in which they were made.
fn sorted(edits: &mut [Edit]) -> &[Edit] {
    edits.sort_by_key(|edit| edit.element);
    edits
}
