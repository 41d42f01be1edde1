//! Copies a document's HTML, with edits worked in.

use std::ops::Range;

use oriel_view::escape;

use crate::document::{Document, Index, Kind, Node};
use crate::draft::{Change, Edit, Span};

/// Every list of edits that it takes is in document order.
pub(crate) struct Writer<'a> {
    document: &'a Document,
    text: &'a str,
    out: &'a mut String,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(document: &'a Document, text: &'a str, out: &'a mut String) -> Self {
        Self {
            document,
            text,
            out,
        }
    }

    /// Writes a stretch of the document, which holds the elements of all `edits`.
    pub(crate) fn range(&mut self, range: Range<usize>, mut edits: &[Edit]) {
        let mut written = range.start;
        while let Some(&Edit { element, .. }) = edits.first() {
            let node = &self.document.nodes[element];
            let own = take_before(&mut edits, element + 1);
            let inner = take_before(&mut edits, node.end);
            self.copy(written..node.outer.start);
            self.element(node, own, inner);
            written = node.outer.end;
        }
        self.copy(written..range.end);
    }

    /// Writes what is inside one element, given the edits of the whole document.
    pub(crate) fn content_of(&mut self, element: Index, mut edits: &[Edit]) {
        let node = &self.document.nodes[element];
        take_before(&mut edits, element);
        let own = take_before(&mut edits, element + 1);
        match replacement(own) {
            Some(span) => self.insert(span),
            None => self.content(node, own, take_before(&mut edits, node.end)),
        }
    }

    fn element(&mut self, node: &Node, own: &[Edit], inner: &[Edit]) {
        if let Some(span) = replacement(own) {
            return self.insert(span);
        }
        self.start_tag(node, own);
        self.content(node, own, inner);
        self.copy(node.inner.end..node.outer.end);
        for edit in own {
            if let Change::After(span) = &edit.change {
                self.insert(span);
            }
        }
    }

    fn start_tag(&mut self, node: &Node, own: &[Edit]) {
        let text = self.text;
        let changes = own.iter().filter_map(|edit| match &edit.change {
            Change::Attribute { name, written } => Some((&text[name.clone()], written)),
            _ => None,
        });
        let mut written = node.outer.start;
        for attribute in &node.attributes {
            let is_same = |(name, _): &(&str, _)| name.eq_ignore_ascii_case(&attribute.name);
            if let Some((_, span)) = changes.clone().rfind(is_same) {
                self.copy(written..attribute.span.start);
                self.insert(span);
                written = attribute.span.end;
            }
        }
        self.copy(written..node.inner.start - ">".len());

        let mut later = changes;
        while let Some((name, span)) = later.next() {
            let mut taken = (node.attributes.iter().map(|attribute| &*attribute.name))
                .chain(later.clone().map(|(name, _)| name));
            if !taken.any(|other| other.eq_ignore_ascii_case(name)) {
                self.insert(span);
            }
        }
        self.out.push('>');
    }

    fn content(&mut self, node: &Node, own: &[Edit], inner: &[Edit]) {
        let changes = || own.iter().map(|edit| &edit.change);
        for change in changes().rev() {
            if let Change::Prepend(span) = change {
                self.insert(span);
            }
        }
        match changes().rfind(|change| matches!(change, Change::Content(_) | Change::Options(_))) {
            Some(Change::Content(span)) => {
                let starts_line = || self.text[span.clone()].starts_with(['\n', '\r']);
                if node.kind == Kind::Preformatted && starts_line() {
                    self.out.push('\n');
                }
                self.insert(span);
            }
            Some(Change::Options(options)) => {
                let chosen = changes().rev().find_map(|change| match change {
                    Change::Chosen(values) => Some(&values[..]),
                    _ => None,
                });
                self.options(options, chosen.unwrap_or_default());
            }
            _ => self.range(node.inner.clone(), inner),
        }
        for change in changes() {
            if let Change::Append(span) = change {
                self.insert(span);
            }
        }
    }

    fn options(&mut self, options: &[(String, String)], chosen: &[String]) {
        for (value, label) in options {
            self.out.push_str("<option value=\"");
            escape::html(value, self.out);
            self.out.push_str(match chosen.contains(value) {
                true => "\" selected>",
                false => "\">",
            });
            escape::html(label, self.out);
            self.out.push_str("</option>");
        }
    }

    fn copy(&mut self, range: Range<usize>) {
        self.out.push_str(&self.document.html[range]);
    }

    fn insert(&mut self, span: &Span) {
        self.out.push_str(&self.text[span.clone()]);
    }
}

fn replacement(own: &[Edit]) -> Option<&Span> {
    own.iter().rev().find_map(|edit| match &edit.change {
        Change::Replace(span) => Some(span),
        _ => None,
    })
}

/// Splits off the edits of the elements before `end`.
fn take_before<'a>(edits: &mut &'a [Edit], end: Index) -> &'a [Edit] {
    let count = edits.iter().take_while(|edit| edit.element < end).count();
    let (taken, rest) = edits.split_at(count);
    *edits = rest;
    taken
}
