//! What a visitor calls a link or a button.

use dom_query::NodeRef;

use super::collapse;

pub(crate) fn is_labelled(node: &NodeRef<'_>, text: &str) -> bool {
    labels(node).any(|label| label == collapse(text))
}

pub(crate) fn label(node: &NodeRef<'_>) -> String {
    labels(node).next().unwrap_or_default()
}

fn labels(node: &NodeRef<'_>) -> impl Iterator<Item = String> {
    let value = node.attr("value").filter(|_| node.has_name("input"));
    let image = node.descendants_it().find_map(|inner| inner.attr("alt"));
    [
        Some(node.text()),
        value,
        node.attr("aria-label"),
        node.attr("alt"),
        image,
    ]
    .into_iter()
    .flatten()
    .map(|text| collapse(&text))
    .filter(|text| !text.is_empty())
}
