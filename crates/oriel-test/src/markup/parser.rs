use std::borrow::Cow;
use std::sync::LazyLock;

use html5ever::data::NAMED_ENTITIES;
use regex::{Captures, Regex};

use super::Document;
use super::tree::Tree;
use crate::failure::OrFail;

/// Reads a [`Document`] with options.
///
/// ```
/// use oriel_test::Parser;
///
/// let page = Parser::xml().html_entities().parse("<p>caf&eacute;</p>");
/// page.css("p").is("café");
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Parser {
    is_xml: bool,
    strict: bool,
    html_entities: bool,
    without_blanks: bool,
}

impl Parser {
    /// Reads as [`Document::html`] does, which also recovers from broken XML.
    pub fn html() -> Self {
        Self {
            is_xml: false,
            strict: false,
            html_entities: false,
            without_blanks: false,
        }
    }

    /// Reads as [`Document::xml`] does.
    pub fn xml() -> Self {
        Self {
            is_xml: true,
            ..Self::html()
        }
    }

    /// Fails on HTML that a browser has to repair, such as tags that overlap or a missing doctype.
    pub fn strict(mut self) -> Self {
        self.strict = true;
        self
    }

    /// Lets XML use HTML's entities, such as `&nbsp;`, as XHTML's DTD would.
    pub fn html_entities(mut self) -> Self {
        self.html_entities = true;
        self
    }

    /// Drops text nodes that are only white space.
    pub fn without_blanks(mut self) -> Self {
        self.without_blanks = true;
        self
    }

    /// Reads a document, or fails the test.
    #[track_caller]
    pub fn parse(self, source: &str) -> Document {
        let source = source.trim_start_matches('\u{feff}');
        let origin = match self.is_xml {
            true => "an XML document",
            false => "an HTML document",
        };
        let document = Document::of(self.tree(source), source, origin.into());
        document.tree().or_fail();
        document
    }

    fn tree(self, source: &str) -> Result<Tree, String> {
        let tree = match (self.is_xml, self.html_entities) {
            (true, true) => Tree::xml(&with_numbered_entities(source))?,
            (true, false) => Tree::xml(source)?,
            (false, _) => Tree::html(source),
        };
        let errors = tree.dom.errors.take();
        if self.strict && !errors.is_empty() {
            return Err(format!("the HTML is malformed: {}", errors.join("; ")));
        }
        if self.without_blanks {
            let nodes = tree.dom.root().descendants().into_iter();
            nodes
                .filter(|node| node.is_text() && node.text().trim_ascii().is_empty())
                .for_each(|blank| blank.remove_from_parent());
        }
        Ok(tree)
    }
}

fn with_numbered_entities(xml: &str) -> Cow<'_, str> {
    static ENTITY: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?s)<!\[CDATA\[.*?\]\]>|<!--.*?-->|&(\w+;)").expect("the pattern is valid")
    });
    ENTITY.replace_all(xml, |found: &Captures<'_>| {
        match found
            .get(1)
            .and_then(|name| NAMED_ENTITIES.get(name.as_str()))
        {
            Some((only, 0)) => format!("&#{only};"),
            Some((first, second)) => format!("&#{first};&#{second};"),
            None => found[0].to_owned(),
        }
    })
}
