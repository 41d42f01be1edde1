//! [`Node`]s to the statements that write them.

use oriel_escape::{Cursor, Next, Slot};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Error;
use syn::spanned::Spanned;

use super::ast::Node;
use super::literal::{Literal, escape};
use super::{Dialect, place};

/// The place in a document where a node stands, which decides how it is escaped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context<'a> {
    Content,
    Script,
    Style,
    Attribute(&'a str),
    EventHandler,
}

pub(super) struct Generator {
    pub(super) dialect: Dialect,
    /// The variable that holds the writer.
    pub(super) out: Ident,
    pub(super) literal: Literal,
    statements: TokenStream,
    /// Set in a script, and in an attribute whose places differ.
    pub(super) cursor: Option<Cursor>,
    /// Whether entities are decoded even in `script` and `style`, as in XML and inline SVG.
    pub(super) foreign: bool,
    /// Whether there is an element here for `@set` to change.
    pub(super) is_amendable: bool,
    pub(super) errors: Vec<Error>,
}

impl Generator {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            out: local("out"),
            literal: Literal::default(),
            statements: TokenStream::new(),
            cursor: None,
            foreign: dialect == Dialect::Xml,
            is_amendable: false,
            errors: Vec::new(),
        }
    }

    /// An expression whose value is an `impl Html`.
    pub(super) fn fragment(&mut self, nodes: &[Node], borrows: bool) -> TokenStream {
        let outer = (self.cursor.take(), std::mem::take(&mut self.is_amendable));
        let body = self.scope(|this| this.nodes(nodes, Context::Content));
        (self.cursor, self.is_amendable) = outer;
        let capture = (!borrows).then(|| quote!(move));
        let out = &self.out;
        let fragment = quote! {
            __oriel::Fragment::new(
                { static SIZE: __oriel::SizeHint = __oriel::SizeHint::new(); &SIZE },
                #capture |#out| { #body ::core::result::Result::Ok(()) },
            )
        };
        match self.dialect {
            Dialect::Html => fragment,
            Dialect::Xml => quote!(__oriel::Xml(#fragment)),
        }
    }

    pub(super) fn emit(&mut self, statement: TokenStream) {
        self.statements.extend(self.literal.take(&self.out));
        self.statements.extend(statement);
    }

    /// The statements for what `write` adds, kept apart from those around them.
    pub(super) fn scope(&mut self, write: impl FnOnce(&mut Self)) -> TokenStream {
        self.emit(TokenStream::new());
        let outer = std::mem::take(&mut self.statements);
        write(self);
        self.emit(TokenStream::new());
        std::mem::replace(&mut self.statements, outer)
    }

    pub(super) fn error(&mut self, span: Span, message: impl std::fmt::Display) {
        self.errors.push(Error::new(span, message));
    }

    pub(super) fn nodes(&mut self, nodes: &[Node], context: Context) {
        let write = |this: &mut Self| nodes.iter().for_each(|node| this.node(node, context));
        // A block ends a run of static markup, so there is one only where a variable needs it.
        if nodes.iter().any(|node| matches!(node, Node::Let(_))) {
            let body = self.scope(write);
            self.emit(quote!({ #body }));
        } else {
            write(self);
        }
    }

    pub(super) fn node(&mut self, node: &Node, context: Context) {
        let mut end = self.cursor.clone();
        if let Some(end) = &mut end {
            place::pass(node, end);
        }
        // A loop's body starts wherever the loop can end.
        if let Node::For(..) = node {
            self.cursor.clone_from(&end);
        }
        self.statements_for(node, context);
        self.cursor = end;
    }

    /// The statements of one of several choices, all of which start at the same place.
    fn choice(&mut self, write: impl FnOnce(&mut Self)) -> TokenStream {
        let start = self.cursor.clone();
        let body = self.scope(write);
        self.cursor = start;
        body
    }

    fn statements_for(&mut self, node: &Node, context: Context) {
        match node {
            Node::Text(text, span) => self.text(text, *span, context),
            Node::Splice(value, span) => self.splice(value, *span, context),
            Node::Element(element) if context == Context::Content => self.element(element),
            Node::Element(element) => {
                let message = "an element cannot stand in an attribute, a script or a style";
                self.error(element.name.span, message);
            }
            Node::Amend(change) => self.amend(change, context),
            Node::Block(nodes) => self.nodes(nodes, context),
            Node::Let(statement) => self.emit(statement.clone()),
            Node::If(branches) => {
                let branches = branches.iter().map(|(condition, nodes)| {
                    let condition = condition.as_ref().map(|test| quote!(if #test));
                    let body = self.choice(|this| this.nodes(nodes, context));
                    quote!(#condition { #body })
                });
                let statement = quote!(#(#branches)else*);
                self.emit(statement);
            }
            Node::For(pattern, items, nodes) => {
                let body = self.scope(|this| this.nodes(nodes, context));
                self.emit(quote!(for #pattern in #items { #body }));
            }
            Node::Match(value, arms) => {
                let arms = arms.iter().map(|(pattern, node)| {
                    let body = self.choice(|this| this.node(node, context));
                    quote!(#pattern => { #body })
                });
                let statement = quote!(match #value { #(#arms)* });
                self.emit(statement);
            }
            Node::Call(component, arguments, children) => {
                let children = self.fragment(children, true);
                let call = quote!(#component(#(#arguments,)* #children));
                self.splice(&call, component.span(), context);
            }
        }
    }

    fn text(&mut self, text: &str, span: Span, context: Context) {
        let endings: &[&str] = match context {
            Context::Content => return self.literal.text(text),
            Context::Script if !self.foreign => &["</script", "<!--"],
            Context::Style if !self.foreign => &["</style"],
            _ => return self.literal.markup(&escape(text)),
        };
        let lower = text.to_ascii_lowercase();
        if let Some(ending) = endings.iter().find(|ending| lower.contains(**ending)) {
            let message = format!("`{ending}` would change where a browser ends this element");
            self.error(span, message);
        }
        self.literal.either(text, &escape(text));
    }

    fn splice(&mut self, value: &TokenStream, span: Span, context: Context) {
        let place = self.cursor.as_ref().and_then(|cursor| match context {
            Context::Attribute(name) => place::apart_in_attribute(name, cursor),
            _ => Some(cursor.place(Next::UNKNOWN)),
        });
        let in_script = matches!(context, Context::Script | Context::EventHandler);
        let slot = place
            .as_ref()
            .map(|place| place.slot())
            .filter(|_| in_script);
        if let Some(Slot::ScriptString(..) | Slot::CodeComment) = slot {
            let message = "a value goes into a script as JSON, with its own quotes; move it out \
                           of this string or comment";
            self.error(span, message);
        }
        let is_json = matches!(
            slot,
            Some(Slot::Code | Slot::Identifier | Slot::ScriptString(..) | Slot::CodeComment)
        );
        let place = place
            .filter(|_| !is_json)
            .map(|place| place::expression(&place));

        // Lints pass over tokens that are marked as a macro's. The call and its `?` are marked as
        // the user's, so that an error at run time has the value's line and column.
        let generated = Span::mixed_site().located_at(span);
        let splice = quote_spanned!(generated=> __oriel::Splice(&(#value)));
        let html = quote_spanned!(generated=> &(&#splice).html());
        let out = &self.out;
        let json = quote_spanned!(generated=> &#splice.json(#out));
        self.emit(match context {
            Context::Script | Context::EventHandler if let Some(place) = place => {
                quote_spanned!(span=> __oriel::json_at(#json, #out, #place)?;)
            }
            Context::Attribute(_) if let Some(place) = place => {
                quote_spanned!(span=> __oriel::value_at(#out, #place, #html)?;)
            }
            Context::Content => quote_spanned!(span=> __oriel::content(#out, #html)?;),
            Context::Style => quote_spanned!(span=> __oriel::style(#out, #html)?;),
            Context::Script => quote_spanned!(span=> __oriel::script(#json, #out)?;),
            Context::EventHandler => quote_spanned!(span=> __oriel::event_handler(#json, #out)?;),
            Context::Attribute(name) => {
                let kind = attribute_kind(name);
                quote_spanned!(span=> __oriel::attribute(#out, #kind, #html)?;)
            }
        });
    }
}

pub(super) fn attribute_kind(name: &str) -> TokenStream {
    quote!(const { __oriel::Attribute::of(#name) })
}

/// A variable that the user's code cannot see.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
