//! A parsed file in the form that renders read: its HTML as one string, and where each element is.

use std::ops::Range;

use oriel_view::{Place, Source};

/// An element's position in document order.
pub(crate) type Index = usize;

pub(crate) struct Document {
    pub(crate) source: Source,
    pub(crate) html: String,
    pub(crate) nodes: Vec<Node>,
    /// `<main>`, else `<body>`. A file that is a mere fragment has none.
    pub(crate) main: Option<Index>,
    /// The `<title>` in `<head>`.
    pub(crate) title: Option<Index>,
}

pub(crate) struct Node {
    pub(crate) name: Box<str>,
    pub(crate) kind: Kind,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) parent: Option<Index>,
    /// The index after that of its last descendant.
    pub(crate) end: Index,
    /// In [`Document::html`], with its tags.
    pub(crate) outer: Range<usize>,
    /// In [`Document::html`], between its tags.
    pub(crate) inner: Range<usize>,
    /// Where it starts in the source.
    pub(crate) offset: usize,
}

/// What an element's content is to a browser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Markup,
    /// Markup of which a first line break is dropped.
    Preformatted,
    Script,
    Style,
    Void,
}

pub(crate) struct Attribute {
    pub(crate) name: Box<str>,
    pub(crate) value: Box<str>,
    /// In [`Document::html`], with the space before it.
    pub(crate) span: Range<usize>,
}

impl Document {
    /// The elements inside `scope`, or all.
    pub(crate) fn within(&self, scope: Option<Index>) -> Range<Index> {
        scope.map_or(0..self.nodes.len(), |at| at + 1..self.nodes[at].end)
    }

    pub(crate) fn find(&self, wanted: impl FnMut(&Node) -> bool) -> Option<Index> {
        self.nodes.iter().position(wanted)
    }

    pub(crate) fn with_id(&self, id: &str) -> Option<Index> {
        self.find(|node| node.attribute("id") == Some(id))
    }

    /// The nearest element of this name around the one at `index`.
    pub(crate) fn around(&self, index: Index, name: &str) -> Option<Index> {
        std::iter::successors(self.nodes[index].parent, |&at| self.nodes[at].parent)
            .find(|&at| self.nodes[at].is(name))
    }

    pub(crate) fn place(&self, index: Index) -> Place {
        self.source.place(self.nodes[index].offset)
    }
}

impl Node {
    pub(crate) fn is(&self, name: &str) -> bool {
        *self.name == *name
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|known| *known.name == *name);
        found.map(|attribute| &*attribute.value)
    }
}
