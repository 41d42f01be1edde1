//! Selection by XPath 1.0, on a copy of the tree in the engine's own form.

use std::collections::HashMap;
use std::sync::LazyLock;

use dom_query::{NodeData, NodeId, NodeRef};
use regex::{Captures, Regex};
use roxmltree::NS_XML_URI;
use sxd_document::{Package, QName, dom};
use sxd_xpath::context::Evaluation;
use sxd_xpath::function::{Args, Error, Function};
use sxd_xpath::nodeset::Node;
use sxd_xpath::{Context, Factory, Value, XPath};

use super::Document;
use super::found::{Found, Item};
use super::tree::{Namespaces, Tree, collapse};

/// Evaluates an expression at an element. A whole document stands for its root element.
pub(super) fn evaluate(
    tree: &Tree,
    scope: NodeId,
    expression: &str,
    document: &Document,
) -> Result<Found, String> {
    let namespaces = &document.namespaces;
    let xpath = compile(expression, namespaces)?;
    let found = run(tree, scope, &xpath, document, None)?;

    // A name without a prefix never matches in a default namespace, so `absent` would always pass.
    let scopes = tree.xml.iter().flat_map(|xml| xml.scopes.values());
    let mut defaults: Vec<_> = scopes.filter_map(|scope| scope.get("")).collect();
    defaults.retain(|uri| found.is_nothing() && !namespaces.values().any(|bound| bound == *uri));
    defaults.sort();
    defaults.dedup();
    for uri in defaults {
        if !run(tree, scope, &xpath, document, Some(uri))?.is_nothing() {
            return Err(format!(
                "these elements are in the namespace `{uri}`: \
                 give it a prefix with `Document::namespace`, and use that"
            ));
        }
    }
    Ok(found)
}

fn compile(expression: &str, namespaces: &Namespaces) -> Result<XPath, String> {
    static PREFIX: LazyLock<Regex> = LazyLock::new(|| outside_literals(r"([\pL_][\w.-]*):[^:]"));
    static MISREAD: LazyLock<Regex> =
        LazyLock::new(|| outside_literals(r",\s*(and|or|mod|div|\*)|\s+(\(|::)|(::)\s+"));

    // The engine panics on a prefix that it does not know.
    let mut prefixes = (PREFIX.captures_iter(expression)).filter_map(|found| found.get(1));
    if let Some(prefix) = prefixes.find(|prefix| !namespaces.contains_key(prefix.as_str())) {
        let prefix = prefix.as_str();
        return Err(format!(
            "the prefix `{prefix}` is unknown: declare it with `Document::namespace`"
        ));
    }
    // It takes `div` or `order` after a comma for an operator, and allows too little white space.
    let expression = MISREAD.replace_all(expression, |found: &Captures<'_>| {
        match (found.get(1), found.get(2).or(found.get(3))) {
            (Some(name), _) => format!(",child::{}", name.as_str()),
            (_, Some(token)) => token.as_str().to_owned(),
            _ => found[0].to_owned(),
        }
    });
    match Factory::new().build(&expression) {
        Ok(Some(xpath)) => Ok(xpath),
        Ok(None) => Err("the expression is empty".into()),
        Err(cause) => Err(format!("the expression is malformed: {cause}")),
    }
}

fn outside_literals(pattern: &str) -> Regex {
    Regex::new(&format!(r#"'[^']*'|"[^"]*"|{pattern}"#)).expect("the patterns above are valid")
}

fn run(
    tree: &Tree,
    scope: NodeId,
    xpath: &XPath,
    document: &Document,
    ignored_namespace: Option<&str>,
) -> Result<Found, String> {
    let package = Package::new();
    let copies = mirror(tree, package.as_document(), ignored_namespace);
    #[expect(clippy::mutable_key_type, reason = "a node hashes by its address")]
    let originals: HashMap<_, _> = copies.iter().map(|(id, copy)| (*copy, *id)).collect();

    let mut context = Context::new();
    context.set_function("id", Id);
    context.set_function("lang", Lang);
    for (name, function) in &document.functions {
        let qualified = name
            .split_once(':')
            .and_then(|(prefix, local)| Some((document.namespaces.get(prefix)?.as_str(), local)));
        match qualified {
            Some(name) => context.set_function(name, function.clone()),
            None => context.set_function(name.as_str(), function.clone()),
        }
    }
    for (prefix, uri) in &document.namespaces {
        context.set_namespace(prefix, uri);
    }
    let root = (tree.node(scope).first_element_child()).filter(|_| tree.node(scope).is_document());
    let start = copies[&root.map_or(scope, |root| root.id)];

    let item = |node: Node<'_>| match node {
        Node::Root(_) | Node::Element(_) => Item::element(tree.node(originals[&node])),
        _ => {
            let owner = node.parent().map_or(scope, |parent| originals[&parent]);
            let text = node.string_value();
            let is_text = node.text().is_some();
            Item::part(owner, if is_text { collapse(&text) } else { text })
        }
    };
    match xpath.evaluate(&context, start) {
        Ok(Value::Nodeset(nodes)) => Ok(Found::Nodes(
            nodes.document_order().into_iter().map(item).collect(),
        )),
        Ok(value) => Ok(Found::Value {
            is_true: value.boolean(),
            item: Item::part(scope, value.into_string()),
        }),
        Err(cause) => Err(format!("the expression cannot be evaluated: {cause}")),
    }
}

/// Copies the tree. The elements of an HTML page, its SVG too, get no namespace.
fn mirror<'d>(
    tree: &Tree,
    document: dom::Document<'d>,
    ignored_namespace: Option<&str>,
) -> HashMap<NodeId, Node<'d>> {
    let root = tree.dom.root();
    let mut copies = HashMap::from([(root.id, Node::Root(document.root()))]);
    let element = |node: NodeRef<'_>, original: &dom_query::Element| {
        let uri = Some(&*original.name.ns)
            .filter(|uri| tree.xml.is_some() && !uri.is_empty() && Some(*uri) != ignored_namespace);
        let copy = document.create_element(QName::with_namespace_uri(uri, &original.name.local));
        for attribute in &original.attrs {
            let uri = Some(&*attribute.name.ns).filter(|uri| !uri.is_empty());
            let name = QName::with_namespace_uri(uri, &attribute.name.local);
            copy.set_attribute_value(name, &attribute.value);
        }
        let scope = tree.xml.as_ref().and_then(|xml| xml.scopes.get(&node.id));
        let is_default = scope.is_some_and(|scope| scope.get("").map(String::as_str) == uri);
        for (prefix, own) in scope.into_iter().flatten() {
            // Otherwise `name()` would give an element a prefix that it was not written with.
            if !(prefix.is_empty() || is_default && Some(own.as_str()) == uri) {
                copy.register_prefix(prefix, own);
            }
        }
        copy
    };
    for node in root.descendants() {
        let copy = node.query_or(None, |original| match &original.data {
            NodeData::Element(original) => Some(element(node, original).into()),
            NodeData::Text { contents } => Some(document.create_text(contents).into()),
            NodeData::Comment { contents } => Some(document.create_comment(contents).into()),
            NodeData::ProcessingInstruction { target, contents } => {
                Some((document.create_processing_instruction(target, Some(contents))).into())
            }
            _ => None,
        });
        let parent = node.parent().and_then(|parent| copies.get(&parent.id));
        match (parent, copy) {
            (Some(Node::Element(parent)), Some(copy)) => parent.append_child(copy),
            (_, Some(dom::ChildOfElement::Element(copy))) => document.root().append_child(copy),
            (_, Some(dom::ChildOfElement::Comment(copy))) => document.root().append_child(copy),
            (_, Some(dom::ChildOfElement::ProcessingInstruction(copy))) => {
                document.root().append_child(copy);
            }
            _ => {}
        }
        copies.extend(copy.map(|copy| (node.id, copy.into())));
    }
    copies
}

/// `id()`, which the engine lacks. With no DTD to say otherwise, ids are in `id` and `xml:id`.
struct Id;

impl Function for Id {
    fn evaluate<'d>(
        &self,
        context: &Evaluation<'_, 'd>,
        args: Vec<Value<'d>>,
    ) -> Result<Value<'d>, Error> {
        let args = Args(args);
        args.exactly(1)?;
        let wanted = match &args.0[0] {
            Value::Nodeset(nodes) => nodes.iter().map(|node| node.string_value() + " ").collect(),
            other => other.string(),
        };
        let mut found = sxd_xpath::nodeset::Nodeset::new();
        let mut waiting = vec![Node::Root(context.node.document().root())];
        while let Some(node) = waiting.pop() {
            waiting.extend(node.children());
            let id = plain_or_xml(node, "id");
            if wanted.split_whitespace().any(|wanted| Some(wanted) == id) {
                found.add(node);
            }
        }
        Ok(Value::Nodeset(found))
    }
}

/// `lang()`, which the engine lacks.
struct Lang;

impl Function for Lang {
    fn evaluate<'d>(
        &self,
        context: &Evaluation<'_, 'd>,
        args: Vec<Value<'d>>,
    ) -> Result<Value<'d>, Error> {
        let mut args = Args(args);
        args.exactly(1)?;
        let wanted = args.pop_string()?.to_lowercase() + "-";
        let language = std::iter::successors(Some(context.node), Node::parent)
            .find_map(|node| plain_or_xml(node, "lang"));
        let fits = |language: &str| (language.to_lowercase() + "-").starts_with(&wanted);
        Ok(Value::Boolean(language.is_some_and(fits)))
    }
}

fn plain_or_xml<'d>(node: Node<'d>, attribute: &str) -> Option<&'d str> {
    let element = node.element()?;
    (element.attribute_value((NS_XML_URI, attribute))).or(element.attribute_value(attribute))
}
