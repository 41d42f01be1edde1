//! `@set` and `@unset`, which change a start tag that is already written.

use quote::quote;

use super::ast::{Element, Node};
use super::generate::{Context, Generator, local};

impl Generator {
    /// Writes an element's attributes, and then `rest`, which may change them.
    pub(super) fn amendable(&mut self, element: &Element, rest: impl FnOnce(&mut Self)) {
        let mut children = element.children.iter().flat_map(|(nodes, _)| nodes);
        if !children.any(amends) {
            self.attributes(element);
            return rest(self);
        }
        let attributes = self.scope(|this| this.attributes(element));
        let outer = std::mem::replace(&mut self.is_amendable, true);
        let rest = self.scope(rest);
        self.is_amendable = outer;
        let (out, start, tag) = (&self.out, local("start"), local("tag"));
        self.emit(quote!({
            let #start = __oriel::position(#out);
            #attributes
            let mut #tag = __oriel::StartTag::since(#out, #start);
            #rest
            #tag.rewrite(#out);
        }));
    }

    pub(super) fn amend(&mut self, change: &Element, context: Context) {
        let (word, span) = (&change.name.text, change.name.span);
        if !self.is_amendable || context != Context::Content {
            let message = format!(
                "`@{word}` must stand among an element's children, and not in a script or a style"
            );
            return self.error(span, message);
        } else if change.children.is_some() {
            return self.error(span, format!("`@{word}` takes attributes, and ends in `;`"));
        }
        let attributes = self.scope(|this| this.attributes(change));
        let (out, start, tag, method) = (&self.out, local("start"), local("tag"), local(word));
        self.emit(quote!({
            let #start = __oriel::position(#out);
            #attributes
            #tag.#method(#out, #start);
        }));
    }
}

/// Whether the node changes the element that it is a child of.
fn amends(node: &Node) -> bool {
    match node {
        Node::Amend(_) => true,
        Node::Block(nodes) | Node::For(_, _, nodes) => nodes.iter().any(amends),
        Node::If(branches) => branches.iter().flat_map(|(_, nodes)| nodes).any(amends),
        Node::Match(_, arms) => arms.iter().any(|(_, node)| amends(node)),
        Node::Text(..) | Node::Splice(..) | Node::Element(_) | Node::Let(_) | Node::Call(..) => {
            false
        }
    }
}
