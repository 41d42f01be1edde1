//! What the two languages of selection have in common.

use std::fmt;

use dom_query::NodeId;

use super::found::{Found, Item};
use super::tree::Tree;
use super::{Document, css, xpath};

#[derive(Clone, Copy)]
pub(super) enum Query<'a> {
    Css(&'a str),
    XPath(&'a str),
}

impl Query<'_> {
    pub(super) fn run(
        self,
        tree: &Tree,
        scope: NodeId,
        document: &Document,
    ) -> Result<Found, String> {
        match self {
            Self::Css(selector) => {
                let nodes = css::select(tree.node(scope), selector, &document.namespaces)?;
                Ok(Found::Nodes(nodes.into_iter().map(Item::element).collect()))
            }
            Self::XPath(expression) => xpath::evaluate(tree, scope, expression, document),
        }
    }

    /// For a query that finds nothing, what the longest start of it finds.
    pub(super) fn nearest(self, tree: &Tree, scope: NodeId, document: &Document) -> Vec<NodeId> {
        let (Self::Css(text) | Self::XPath(text)) = self;
        let mut starts = text.rmatch_indices([' ', '>', '+', '~', '/', '[', '.', '#', ':']);
        let found = starts.find_map(|(end, _)| {
            let start = match self {
                Self::Css(_) => Query::Css(&text[..end]),
                Self::XPath(_) => Query::XPath(&text[..end]),
            };
            (start.run(tree, scope, document).ok()).filter(|found| !found.is_nothing())
        });
        match found {
            Some(found) => found.items().iter().map(|item| item.node).collect(),
            None => vec![scope],
        }
    }
}

impl fmt::Display for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Css(selector) => write!(f, "css `{selector}`"),
            Self::XPath(expression) => write!(f, "xpath `{expression}`"),
        }
    }
}
