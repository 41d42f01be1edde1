//! The elements that change how their content is read.

use super::Position;
use super::content::Content;
use crate::place::Begun;
use crate::{Dialect, Kind};

/// HTML elements whose content is not markup.
const RAW: [&str; 9] = [
    "script",
    "style",
    "title",
    "textarea",
    "iframe",
    "noembed",
    "noframes",
    "xmp",
    "plaintext",
];

const FOREIGN: [&str; 2] = ["svg", "math"];

/// SVG and MathML elements whose content is HTML again.
const INTEGRATING: [&str; 8] = [
    "foreignobject",
    "desc",
    "title",
    "mi",
    "mo",
    "mn",
    "ms",
    "mtext",
];

/// HTML elements that close any SVG or MathML left open.
const BREAKING_OUT: &str = "\
    b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li \
    listing menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var";

/// How deep SVG and MathML, or documents inside documents, are followed.
const MAX_DEPTH: u8 = 4;

/// Whether an element of this name, in lower case, runs or loads something or is not read as markup.
pub(crate) fn is_special(name: &str) -> bool {
    const ACTIVE: [&str; 9] = [
        "base", "embed", "frame", "frameset", "link", "meta", "noscript", "object", "template",
    ];
    let name = name.rsplit(':').next().unwrap_or(name);
    RAW.iter()
        .chain(&FOREIGN)
        .chain(&ACTIVE)
        .any(|special| *special == name)
}

/// What is known of the elements around a position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ancestors {
    dialect: Dialect,
    /// The open elements of `FOREIGN` and `INTEGRATING`.
    open: Vec<&'static str>,
    /// How many documents hold this one.
    documents: u8,
}

impl Ancestors {
    pub(super) const fn new(dialect: Dialect, documents: u8) -> Self {
        Self {
            dialect,
            open: Vec::new(),
            documents,
        }
    }

    /// Whether tags are read as in XML.
    pub(super) fn is_foreign(&self) -> bool {
        self.dialect != Dialect::Html || self.open.last().is_some_and(|name| FOREIGN.contains(name))
    }

    pub(super) fn element_begun(&self, start: String) -> Begun {
        match self.dialect {
            Dialect::Html | Dialect::Xhtml => Begun::Element(start),
            Dialect::Xml => Begun::XmlElement(start),
        }
    }

    pub(super) fn starts_name(&self, c: char) -> bool {
        c.is_ascii_alphabetic() || (self.dialect != Dialect::Html && (c == '_' || !c.is_ascii()))
    }

    /// A letter of an element's name, as it counts.
    pub(super) fn fold(&self, c: char) -> char {
        match self.dialect {
            Dialect::Html => c.to_ascii_lowercase(),
            Dialect::Xhtml | Dialect::Xml => c,
        }
    }

    /// The kind that an attribute has here. XML of an unknown vocabulary may call anything `online`.
    pub(super) fn kind(&self, attribute: &str) -> Kind {
        match Kind::of(attribute) {
            kind if self.dialect != Dialect::Xml => kind,
            Kind::Url => Kind::Url,
            _ => Kind::Text,
        }
    }

    pub(super) fn inner_document(&self) -> Content {
        if self.documents == MAX_DEPTH {
            return Content::Unknown;
        }
        let ancestors = Self::new(Dialect::Html, self.documents + 1);
        Content::Document(Box::new(Position::inside(ancestors)))
    }

    /// Takes note of an element's name, before its attributes are read.
    pub(super) fn meet(&mut self, name: &str) {
        match self.dialect {
            Dialect::Xml if matches!(self.local(name), "html" | "svg" | "div") => {
                self.dialect = Dialect::Xhtml;
            }
            Dialect::Html if self.is_foreign() && BREAKING_OUT.split(' ').any(|n| n == name) => {
                while self.is_foreign() {
                    self.open.pop();
                }
            }
            _ => {}
        }
    }

    /// Enters an element. If its content is not markup, gives its name without a prefix.
    pub(super) fn enter(&mut self, name: &str, is_self_closing: bool) -> Option<&'static str> {
        let (name, is_foreign) = (self.local(name), self.is_foreign());
        let among = |names: &[&'static str]| names.iter().copied().find(|known| *known == name);
        if self.dialect == Dialect::Html
            && !is_self_closing
            && self.open.len() < usize::from(2 * MAX_DEPTH)
        {
            let nested = among(&FOREIGN).or(among(&INTEGRATING).filter(|_| is_foreign));
            self.open.extend(nested);
        }
        match is_foreign {
            true if is_self_closing || self.dialect == Dialect::Xml => None,
            true => among(&["script", "style"]),
            false => among(&RAW),
        }
    }

    pub(super) fn leave(&mut self, name: &str) {
        if let Some(at) = self.open.iter().rposition(|open| *open == name) {
            self.open.truncate(at);
        }
    }

    fn local<'a>(&self, name: &'a str) -> &'a str {
        match name.rsplit_once(':') {
            Some((_, local)) if self.dialect != Dialect::Html => local,
            _ => name,
        }
    }
}
