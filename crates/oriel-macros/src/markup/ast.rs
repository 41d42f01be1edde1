//! What stands between the braces of `html!`.

use proc_macro2::{Span, TokenStream};
use syn::{Expr, Pat, Path};

pub(super) struct Fragment {
    /// Whether it borrows the variables that it uses, where it would otherwise move them.
    pub(super) borrows: bool,
    pub(super) nodes: Vec<Node>,
}

pub(super) enum Node {
    Text(String, Span),
    /// `(value)`
    Splice(TokenStream, Span),
    Element(Element),
    /// `@set attributes;` or `@unset attributes;`, as an element of that name.
    Amend(Element),
    Block(Vec<Node>),
    /// `@let …;`, with the keyword and the semicolon.
    Let(TokenStream),
    /// The branches of an `@if`. An `@else` has no condition.
    If(Vec<(Option<Expr>, Vec<Node>)>),
    For(Box<Pat>, Box<Expr>, Vec<Node>),
    /// The value, and each arm's pattern with its guard.
    Match(Box<Expr>, Vec<(TokenStream, Node)>),
    /// `@component(arguments) { children }`
    Call(Path, Vec<Expr>, Vec<Node>),
}

pub(super) struct Element {
    pub(super) name: Name,
    pub(super) attributes: Vec<Attribute>,
    /// `..(pairs)`
    pub(super) spreads: Vec<(TokenStream, Span)>,
    /// `None` if the element ends in `;`.
    pub(super) children: Option<(Vec<Node>, Span)>,
}

pub(super) struct Attribute {
    pub(super) name: Name,
    /// Whether it was written as `.class`, of which there may be several.
    pub(super) is_class_shorthand: bool,
    pub(super) value: Option<Node>,
    /// What follows `if` in the test of whether it is written.
    pub(super) condition: Option<TokenStream>,
}

pub(super) struct Name {
    pub(super) text: String,
    pub(super) span: Span,
}

impl Name {
    pub(super) fn new(text: impl Into<String>, span: Span) -> Self {
        let text = text.into();
        Self { text, span }
    }
}
