use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use dom_query::NodeRef;

use super::function::Own;
use super::label::{is_labelled, label};
use super::query::Query;
use super::tree::{Namespaces, Tree};
use super::{Matches, Parser, css};
use crate::failure::{OrFail, excerpt};

/// HTML or XML to make assertions on. Clones share it.
///
/// ```
/// use oriel_test::Document;
///
/// let page = Document::html("<ul><li>Emma<li class=new>Persuasion</ul>");
/// page.css("li").count(2);
/// page.xpath("//li[@class='new']").is("Persuasion");
/// ```
#[derive(Clone)]
pub struct Document {
    shared: Rc<Shared>,
    pub(super) namespaces: Namespaces,
    pub(super) functions: BTreeMap<String, Own>,
}

struct Shared {
    source: String,
    /// Where it came from, for failures.
    origin: String,
    /// A body that is not markup fails only the test that selects from it.
    tree: Result<Tree, String>,
}

impl Document {
    /// Reads a page or a part of one, as a browser would.
    pub fn html(source: &str) -> Self {
        Self::new("text/html", source, "an HTML document".into())
    }

    /// Reads XML, which must be well-formed. No DTD or external entity is fetched.
    #[track_caller]
    pub fn xml(source: &str) -> Self {
        Parser::xml().parse(source)
    }

    pub(crate) fn new(content_type: &str, source: &str, origin: String) -> Self {
        let source = source.trim_start_matches('\u{feff}');
        let media_type = content_type.split(';').next().unwrap_or_default();
        let tree = match &*media_type.trim().to_ascii_lowercase() {
            "text/html" => Ok(Tree::html(source)),
            kind if kind.ends_with("/xml") || kind.ends_with("+xml") => Tree::xml(source),
            "" => Err("there is no HTML or XML here".into()),
            kind => Err(format!("`{kind}` is neither HTML nor XML")),
        };
        Self::of(tree, source, origin)
    }

    pub(super) fn of(tree: Result<Tree, String>, source: &str, origin: String) -> Self {
        Self {
            functions: BTreeMap::new(),
            namespaces: tree.as_ref().map(Tree::prefixes).unwrap_or_default(),
            shared: Rc::new(Shared {
                source: source.to_owned(),
                origin,
                tree,
            }),
        }
    }

    /// The same document with one more prefix, for `prefix:name` in XPath and `prefix|name` in CSS.
    /// The prefixes that the document declares are known already.
    #[must_use]
    pub fn namespace(&self, prefix: &str, uri: &str) -> Self {
        let mut document = self.clone();
        document.namespaces.insert(prefix.into(), uri.into());
        document
    }

    /// The same document with one more XPath function. It gets each argument as XPath's `string()`
    /// would give it, and returns a string, a number or a boolean.
    ///
    /// ```
    /// let page = oriel_test::Document::html("<a href=a.pdf>A</a><a href=b.html>B</a>")
    ///     .function("ends-with", |args| args[0].ends_with(&args[1]));
    /// page.xpath("//a[ends-with(@href, '.pdf')]").is("A");
    /// ```
    #[must_use]
    pub fn function<T: Into<serde_json::Value>>(
        &self,
        name: &str,
        body: impl Fn(&[String]) -> T + 'static,
    ) -> Self {
        let mut document = self.clone();
        let function = Own(Rc::new(move |args| body(args).into()));
        document.functions.insert(name.into(), function);
        document
    }

    /// The elements that a CSS selector matches.
    #[track_caller]
    pub fn css(&self, selector: &str) -> Matches {
        Matches::of(self, Query::Css(selector)).or_fail()
    }

    /// The result of an XPath 1.0 expression. A relative path starts at the root element.
    #[track_caller]
    pub fn xpath(&self, expression: &str) -> Matches {
        Matches::of(self, Query::XPath(expression)).or_fail()
    }

    /// The text that was read.
    pub fn source(&self) -> &str {
        &self.shared.source
    }

    pub(crate) fn origin(&self) -> &str {
        &self.shared.origin
    }

    /// The part that is worth showing in a failure.
    pub(crate) fn gist(&self) -> String {
        match &self.shared.tree {
            Ok(tree) => tree.markup(tree.dom.root().id),
            Err(_) => self.source().to_owned(),
        }
    }

    pub(crate) fn select(&self, selector: &str) -> Result<Vec<NodeRef<'_>>, String> {
        css::select(self.tree()?.dom.root(), selector, &self.namespaces)
    }

    /// The one address that the links with this text lead to. An image's `alt` counts as text.
    pub(crate) fn link(&self, text: &str) -> Result<String, String> {
        let links = self.select("a[href], area[href]")?;
        let named = links.iter().filter(|link| is_labelled(link, text));
        let mut addresses: Vec<_> = named
            .map(|link| link.attr_or("href", "").to_string())
            .collect();
        addresses.sort();
        addresses.dedup();
        let found = match &addresses[..] {
            [only] => return Ok(only.clone()),
            [] => format!("only {:?}", links.iter().map(label).collect::<Vec<_>>()),
            several => format!("several, to {several:?}"),
        };
        Err(format!(
            "expected: a link {text:?}\n   found: {}\n      in: {}",
            excerpt(&found),
            self.origin()
        ))
    }

    pub(super) fn tree(&self) -> Result<&Tree, String> {
        (self.shared.tree.as_ref()).map_err(|why| {
            format!(
                "{why}\n      in: {}\n{}",
                self.origin(),
                excerpt(self.source())
            )
        })
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.source()).finish()
    }
}
