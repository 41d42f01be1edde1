//! One kind of tree for HTML and XML, so that both languages of selection work on both.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use dom_query::{Element, NodeData, NodeId, NodeRef};
use html5ever::{Attribute, QualName};

/// From prefix to URI.
pub(super) type Namespaces = BTreeMap<String, String>;

pub(super) struct Tree {
    pub(super) dom: dom_query::Document,
    pub(super) xml: Option<Xml>,
}

/// What the HTML tree has no room for.
#[derive(Default)]
pub(super) struct Xml {
    source: String,
    spans: HashMap<NodeId, Range<usize>>,
    /// For each element, the namespaces in scope. The default one has an empty prefix.
    pub(super) scopes: HashMap<NodeId, Namespaces>,
    /// The first meaning of each prefix.
    prefixes: Namespaces,
}

impl Tree {
    pub(super) fn html(source: &str) -> Self {
        // A browser drops these tags outside a table, but htmx puts such a fragment inside one.
        const TABLE_PARTS: [&str; 9] = [
            "caption", "col", "colgroup", "tbody", "td", "tfoot", "th", "thead", "tr",
        ];
        let is_table_part = first_tag(source).is_some_and(|tag| {
            TABLE_PARTS
                .iter()
                .any(|part| part.eq_ignore_ascii_case(tag))
        });
        let table = if is_table_part { "<table>" } else { "" };
        Self {
            dom: format!("{table}{source}").into(),
            xml: None,
        }
    }

    /// The parser is given no way to resolve an external entity or DTD.
    pub(super) fn xml(source: &str) -> Result<Self, String> {
        let options = roxmltree::ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        };
        let parsed = roxmltree::Document::parse_with_options(source, options)
            .map_err(|cause| format!("the XML is not well-formed: {cause}"))?;

        let dom = dom_query::Document::default();
        let mut xml = Xml {
            source: source.to_owned(),
            ..Xml::default()
        };
        let mut copies = HashMap::from([(parsed.root().id(), dom.root().id)]);
        for node in parsed.descendants() {
            let Some(parent) = node.parent() else {
                continue;
            };
            let copy = dom.tree.create_node(data_of(node));
            dom.tree.append_child_of(&copies[&parent.id()], &copy);
            copies.insert(node.id(), copy);
            xml.spans.insert(copy, node.range());
            for namespace in node.namespaces() {
                let (prefix, uri) = (namespace.name().unwrap_or_default(), namespace.uri());
                let scope = xml.scopes.entry(copy).or_default();
                scope.insert(prefix.into(), uri.into());
                xml.prefixes.entry(prefix.into()).or_insert(uri.into());
            }
        }
        Ok(Self {
            dom,
            xml: Some(xml),
        })
    }

    pub(super) fn node(&self, id: NodeId) -> NodeRef<'_> {
        NodeRef::new(id, &self.dom.tree)
    }

    /// The prefixes that need no declaring.
    pub(super) fn prefixes(&self) -> Namespaces {
        let mut prefixes = match &self.xml {
            Some(xml) => xml.prefixes.clone(),
            None => [("xlink".into(), "http://www.w3.org/1999/xlink".into())].into(),
        };
        prefixes.remove("");
        prefixes.insert("xml".into(), roxmltree::NS_XML_URI.into());
        prefixes
    }

    /// A node with its tags. For a whole page, the part that differs from other pages.
    pub(super) fn markup(&self, id: NodeId) -> String {
        if let Some(xml) = &self.xml {
            let span = xml.spans.get(&id).cloned();
            return (span.and_then(|span| xml.source.get(span)))
                .unwrap_or(&xml.source)
                .to_owned();
        }
        let node = self.node(id);
        let inner = (["main", "body"].iter().filter(|_| node.is_document()))
            .find_map(|name| self.dom.try_select(name));
        inner
            .map_or_else(|| node.html(), |inner| inner.html())
            .into()
    }
}

fn first_tag(mut html: &str) -> Option<&str> {
    while let Some(comment) = html.trim_start().strip_prefix("<!--") {
        html = comment.split_once("-->")?.1;
    }
    let tag = html.trim_start().strip_prefix('<')?;
    tag.split(|c: char| c.is_whitespace() || c == '>').next()
}

fn data_of(node: roxmltree::Node<'_, '_>) -> NodeData {
    let name = |uri: Option<&str>, local: &str| {
        QualName::new(None, uri.unwrap_or_default().into(), local.into())
    };
    if node.is_element() {
        let attributes = node.attributes().map(|attribute| Attribute {
            name: name(attribute.namespace(), attribute.name()),
            value: attribute.value().into(),
        });
        let tag = name(node.tag_name().namespace(), node.tag_name().name());
        return NodeData::Element(Element::new(tag, attributes.collect(), None, false));
    }
    let contents = node.text().unwrap_or_default().into();
    match node.pi() {
        Some(instruction) => NodeData::ProcessingInstruction {
            target: instruction.target.into(),
            contents: instruction.value.unwrap_or_default().into(),
        },
        None if node.is_comment() => NodeData::Comment { contents },
        None => NodeData::Text { contents },
    }
}

/// Text as a reader sees it: no space at the ends, and one for each run of white space.
pub(crate) fn collapse(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
