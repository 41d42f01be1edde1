//! What a query selects.

use dom_query::{NodeId, NodeRef};

use super::tree::collapse;

#[derive(Clone)]
pub(super) enum Found {
    Nodes(Vec<Item>),
    /// The string, number or boolean that an XPath expression gave.
    Value {
        item: Item,
        is_true: bool,
    },
}

#[derive(Clone, PartialEq)]
pub(super) struct Item {
    /// The element, or the one that this is a part of.
    pub(super) node: NodeId,
    pub(super) is_element: bool,
    pub(super) text: String,
}

impl Item {
    pub(super) fn element(node: NodeRef<'_>) -> Self {
        Self {
            is_element: true,
            ..Self::part(node.id, collapse(&node.text()))
        }
    }

    pub(super) fn part(node: NodeId, text: String) -> Self {
        Self {
            node,
            is_element: false,
            text,
        }
    }
}

impl Found {
    pub(super) fn items(&self) -> &[Item] {
        match self {
            Self::Nodes(items) => items,
            Self::Value { item, .. } => std::slice::from_ref(item),
        }
    }

    pub(super) fn is_nothing(&self) -> bool {
        self.items().is_empty()
    }

    /// As XPath's `boolean()` has it.
    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Nodes(items) => !items.is_empty(),
            Self::Value { is_true, .. } => *is_true,
        }
    }
}
