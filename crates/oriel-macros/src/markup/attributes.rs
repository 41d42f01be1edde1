//! An element's attributes.

use oriel_escape::Kind;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::ast::{Attribute, Element, Name, Node};
use super::generate::{Context, Generator, attribute_kind, local};
use super::{Dialect, names, place};

impl Generator {
    pub(super) fn attributes(&mut self, element: &Element) {
        self.check_names(&element.attributes);
        let is_class = |attribute: &&Attribute| attribute.name.text == "class";
        let mut classes = Some(
            element
                .attributes
                .iter()
                .filter(is_class)
                .collect::<Vec<_>>(),
        );
        for attribute in &element.attributes {
            if !is_class(&attribute) {
                self.when(attribute, |this| this.attribute(attribute));
            } else if let Some(classes) = classes.take() {
                self.classes(&classes);
            }
        }
        if !element.spreads.is_empty() {
            self.spreads(element);
        }
    }

    fn check_names(&mut self, attributes: &[Attribute]) {
        let mut seen = Vec::new();
        for attribute in attributes.iter().filter(|a| !a.is_class_shorthand) {
            let Name { text, span } = &attribute.name;
            let breaks_tag = |c: char| c.is_whitespace() || c.is_control() || "\"'<>/=".contains(c);
            if text.is_empty() || text.contains(breaks_tag) {
                self.error(*span, format!("`{text}` cannot be an attribute's name"));
            }
            let key = match self.dialect {
                Dialect::Html => text.to_ascii_lowercase(),
                Dialect::Xml => text.clone(),
            };
            if seen.contains(&key) {
                self.error(
                    *span,
                    format!("this element already has the attribute `{text}`"),
                );
            }
            seen.push(key);
        }
    }

    /// Has what `write` adds run only if the attribute's condition holds.
    fn when(&mut self, attribute: &Attribute, write: impl FnOnce(&mut Self)) {
        match &attribute.condition {
            Some(condition) => {
                let body = self.scope(write);
                self.emit(quote!(if #condition { #body }));
            }
            None => write(self),
        }
    }

    fn attribute(&mut self, attribute: &Attribute) {
        let name = attribute.name.text.as_str();
        self.literal.markup(&format!(" {name}"));
        let Some(value) = &attribute.value else {
            let value = if names::is_boolean_attribute(name) {
                name
            } else {
                ""
            };
            return self.literal.either("", &format!("=\"{value}\""));
        };

        self.literal.markup("=\"");
        self.cursor = place::in_attribute(name);
        if Kind::of(name) == Kind::Handler {
            self.node(value, Context::EventHandler);
        } else if cannot_choose_scheme(Kind::of(name), value) {
            self.node(value, Context::Attribute(name));
        } else {
            let body = self.scope(|this| this.node(value, Context::Attribute(name)));
            let (out, start, kind) = (&self.out, local("start"), attribute_kind(name));
            self.emit(quote!({
                let #start = __oriel::position(#out);
                #body
                __oriel::guard_url(#out, #kind, #start);
            }));
        }
        self.cursor = None;
        self.literal.markup("\"");
    }

    /// Joins every `.class` and any `class=` into one attribute.
    fn classes(&mut self, classes: &[&Attribute]) {
        let write = |this: &mut Self, class: &Attribute| {
            if let Some(value) = &class.value {
                this.node(value, Context::Attribute("class"));
            }
        };
        if let [first, rest @ ..] = classes
            && first.condition.is_none()
        {
            self.literal.markup(" class=\"");
            write(self, first);
            for class in rest {
                self.when(class, |this| {
                    this.literal.markup(" ");
                    write(this, class);
                });
            }
            return self.literal.markup("\"");
        }

        let (out, start) = (self.out.clone(), local("start"));
        let body = self.scope(|this| {
            for class in classes {
                this.when(class, |this| {
                    this.emit(quote!(__oriel::next_class(#out, #start);));
                    write(this, class);
                });
            }
        });
        self.emit(quote!({
            let #start = __oriel::position(#out);
            #body
            __oriel::end_classes(#out, #start);
        }));
    }

    fn spreads(&mut self, element: &Element) {
        let (out, spread) = (&self.out, local("spread"));
        let own = element.attributes.iter().map(|a| &a.name.text);
        let writes: TokenStream = (element.spreads.iter())
            .map(|(pairs, span)| {
                quote_spanned!(*span=> __oriel::Spread::write(&mut #spread, #out, #pairs)?;)
            })
            .collect();
        self.emit(quote!({
            let mut #spread = __oriel::Spread::beside(&[#(#own),*]);
            #writes
        }));
    }
}

/// Whether no value in it could decide the scheme, were it a URL.
fn cannot_choose_scheme(kind: Kind, value: &Node) -> bool {
    match value {
        Node::Text(..) => true,
        Node::Block(nodes) if let Some(Node::Text(start, _)) = nodes.first() => match kind {
            Kind::Sources | Kind::Values => false,
            Kind::Prompt => !start.is_empty(),
            _ => names::settles_scheme(start),
        },
        _ => false,
    }
}
