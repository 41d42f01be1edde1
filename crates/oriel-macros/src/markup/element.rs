//! Tags, and what may stand between them.

use quote::quote;

use super::ast::{Element, Name, Node};
use super::generate::{Context, Generator, local};
use super::{Dialect, names, place};

impl Generator {
    pub(super) fn element(&mut self, element: &Element) {
        let name = element.name.text.as_str();
        if self.dialect == Dialect::Html && !names::is_element(name) {
            self.unknown_element(&element.name);
        }

        self.literal.markup(&format!("<{name}"));
        self.amendable(element, |this| this.rest_of(element));
    }

    /// What follows the attributes.
    fn rest_of(&mut self, element: &Element) {
        let name = element.name.text.as_str();
        let is_html = self.dialect == Dialect::Html;
        match &element.children {
            children if is_html && names::is_void(name) => {
                if let Some((_, span)) = children.as_ref().filter(|(nodes, _)| !nodes.is_empty()) {
                    let message = format!("`{name}` cannot have children; end it with `;`");
                    self.error(*span, message);
                }
                self.literal.either(">", "/>");
            }
            None if is_html => self.literal.markup(&format!("></{name}>")),
            None => self.literal.markup("/>"),
            Some((children, _)) => {
                self.literal.markup(">");
                self.children(name, children);
                self.literal.markup(&format!("</{name}>"));
            }
        }
    }

    fn children(&mut self, parent: &str, children: &[Node]) {
        let outer = self.foreign;
        match parent {
            "svg" | "math" => self.foreign = true,
            "foreignObject" => self.foreign = self.dialect == Dialect::Xml,
            _ => {}
        }
        match parent.rsplit(':').next() {
            Some("script") => {
                self.cursor = Some(place::in_script());
                self.nodes(children, Context::Script);
                self.cursor = None;
            }
            Some("style") => self.nodes(children, Context::Style),
            Some("pre" | "textarea") => {
                let body = self.scope(|this| this.nodes(children, Context::Content));
                let (out, start) = (&self.out, local("start"));
                self.emit(quote!({
                    let #start = __oriel::position(#out);
                    #body
                    __oriel::keep_first_newline(#out, #start);
                }));
            }
            _ => self.nodes(children, Context::Content),
        }
        self.foreign = outer;
    }

    fn unknown_element(&mut self, Name { text, span }: &Name) {
        let advice = match names::nearest_element(text) {
            Some(known) => format!(" (did you mean `{known}`?)"),
            None => "; a custom element needs a `-` in its name, and other XML needs `xml!`".into(),
        };
        self.error(*span, format!("`{text}` is not an HTML element{advice}"));
    }
}
