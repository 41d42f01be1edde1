//! What a caller tells of its template.

/// The syntax of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    /// HTML, with any SVG and MathML inside it.
    Html,
    /// XHTML or SVG.
    Xhtml,
    /// Other XML, which has no scripts or styles until it turns to XHTML or SVG.
    Xml,
}

/// The template's own text after a value.
#[derive(Clone, Copy, Debug)]
pub struct Next<'a> {
    /// The first such text.
    pub text: &'a str,
    /// Whether it is certain to follow at once.
    pub is_adjacent: bool,
}

impl Next<'_> {
    /// Anything may follow.
    pub const UNKNOWN: Self = Self {
        text: "",
        is_adjacent: false,
    };
}
