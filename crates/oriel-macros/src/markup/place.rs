//! Follows the static text of a script or an attribute, to find the place of each value in it.

use oriel_escape::{Cursor, Dialect, Kind, Next, Place, Slot};
use proc_macro2::TokenStream;
use quote::quote;

use super::ast::Node;
use super::literal::escape;

/// At the start of a script. As in XHTML, its text is then read in escaped form.
pub(super) fn in_script() -> Cursor {
    after("<script>")
}

/// At the start of an attribute's value, unless all places in it are alike.
pub(super) fn in_attribute(name: &str) -> Option<Cursor> {
    let is_uniform = matches!(Kind::of(name), Kind::Text | Kind::Style | Kind::Refresh);
    (!is_uniform).then(|| after(&format!("<a {name}=\"")))
}

fn after(markup: &str) -> Cursor {
    let mut cursor = Cursor::new(Dialect::Xhtml);
    cursor.advance(markup);
    cursor
}

/// Moves to wherever the node can end.
pub(super) fn pass(node: &Node, cursor: &mut Cursor) {
    let pass_all = |nodes: &[Node], mut cursor: Cursor| {
        nodes.iter().for_each(|node| pass(node, &mut cursor));
        cursor
    };
    let mut ends = Cursor::unreachable();
    match node {
        Node::Text(text, _) => return cursor.advance(&escape(text)),
        Node::Splice(..) | Node::Call(..) => return cursor.pass_value(),
        Node::Let(_) | Node::Element(_) | Node::Amend(_) => return,
        Node::Block(nodes) => ends = pass_all(nodes, cursor.clone()),
        Node::If(branches) => {
            for (_, nodes) in branches {
                ends.join(&pass_all(nodes, cursor.clone()));
            }
            if branches.iter().all(|(condition, _)| condition.is_some()) {
                ends.join(cursor);
            }
        }
        Node::Match(_, arms) => {
            for (_, node) in arms {
                ends.join(&pass_all(std::slice::from_ref(node), cursor.clone()));
            }
        }
        Node::For(_, _, nodes) => {
            while ends != *cursor {
                ends = cursor.clone();
                cursor.join(&pass_all(nodes, cursor.clone()));
            }
        }
    }
    *cursor = ends;
}

/// The place of a value in an attribute, if what suits all of that attribute will not do for it.
pub(super) fn apart_in_attribute(name: &str, cursor: &Cursor) -> Option<Place> {
    let place = cursor.place(Next::UNKNOWN);
    let slot = match (Kind::of(name), place.slot()) {
        // Nothing shows whether the application has encoded the value already.
        (_, Slot::QueryValue) => Slot::EncodedQueryValue,
        (_, Slot::AfterSlash) => Slot::AfterSlash,
        // A URL is judged once it is whole.
        (Kind::Url | Kind::Sources | Kind::Values, _) => return None,
        (Kind::Document, _) if place == Place::whole(Kind::Document) => return None,
        (_, Slot::Name) => Slot::Unknown,
        (_, slot) => slot,
    };
    Some(Place::new(slot, place.layers()))
}

/// An expression that makes the place again at run time.
pub(super) fn expression(place: &Place) -> TokenStream {
    // Both enums have only literals for fields, so that `Debug` writes them as Rust.
    let variant = |debug: String| debug.parse::<TokenStream>().unwrap_or_default();
    let slot = variant(format!("{:?}", place.slot()));
    let layers = place
        .layers()
        .iter()
        .map(|layer| variant(format!("{layer:?}")));
    quote!(&__oriel::Place::new(__oriel::Slot::#slot, &[#(__oriel::Layer::#layers),*]))
}
