//! The content of an element that holds no markup, up to its end tag.

use super::content::{Content, MAX_WORD, Reference};
use crate::place::Opener;
use crate::{Layer, Next, Place};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Raw {
    element: String,
    content: Content,
    syntax: Syntax,
    /// The latest `<` and what followed it, in lower case, while that could still become a tag.
    opened: String,
    /// How many `-` or `]` came last, up to two.
    closers: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Syntax {
    Html,
    /// In a script, after `<!--`.
    Escaped,
    /// In a script, after `<!--` and `<script`, where the first end tag does not count.
    DoubleEscaped,
    /// In SVG or XML, where character references count.
    Foreign(Reference),
    Cdata,
}

impl Raw {
    pub(super) fn new(element: &str, is_foreign: bool, content: Content) -> Self {
        Self {
            element: element.to_ascii_lowercase(),
            content,
            syntax: match is_foreign {
                true => Syntax::Foreign(Reference::default()),
                false => Syntax::Html,
            },
            opened: String::new(),
            closers: 0,
        }
    }

    pub(super) fn element(&self) -> &str {
        &self.element
    }

    pub(super) fn is_ended_by(&self, c: char) -> bool {
        self.is_tag("</", c)
            && self.element != "plaintext"
            && !matches!(self.syntax, Syntax::DoubleEscaped | Syntax::Cdata)
    }

    fn is_tag(&self, opener: &str, c: char) -> bool {
        (c.is_ascii_whitespace() || matches!(c, '/' | '>'))
            && self.opened.strip_prefix(opener) == Some(&self.element)
    }

    pub(super) fn step(&mut self, c: char) {
        let closes = c == '>' && self.closers == 2;
        match &mut self.syntax {
            Syntax::Foreign(reference) => match (self.opened.as_str(), c) {
                ("<![cdata", '[') => self.syntax = Syntax::Cdata,
                // Markup inside it is not part of the code.
                ("<", _) if c.is_ascii_alphabetic() => self.content = Content::Unknown,
                ("<!", '-') => self.content = Content::Unknown,
                (opened, _) if opened.starts_with("<!") || (opened, c) == ("<", '!') => {}
                _ => reference.step(c, &mut self.content),
            },
            Syntax::Cdata if closes => self.syntax = Syntax::Foreign(Reference::default()),
            _ => {
                self.content.step(c);
                self.follow_escapes(c, closes);
            }
        }

        let closer = if self.syntax == Syntax::Cdata {
            ']'
        } else {
            '-'
        };
        self.closers = if c == closer {
            (self.closers + 1).min(2)
        } else {
            0
        };
        if c == '<' {
            self.opened.clear();
        } else if self.opened.is_empty() {
            return;
        }
        self.opened.push(c.to_ascii_lowercase());
        if !self.could_open_tag() {
            self.opened.clear();
        }
    }

    fn follow_escapes(&mut self, c: char, closes: bool) {
        self.syntax = match self.syntax {
            Syntax::Html if self.element == "script" && self.opened == "<!-" && c == '-' => {
                Syntax::Escaped
            }
            Syntax::Escaped | Syntax::DoubleEscaped if closes => Syntax::Html,
            Syntax::Escaped if self.is_tag("<", c) => Syntax::DoubleEscaped,
            Syntax::DoubleEscaped if self.is_tag("</", c) => Syntax::Escaped,
            _ => return,
        };
    }

    fn could_open_tag(&self) -> bool {
        let rest = &self.opened[1..];
        let name = rest.strip_prefix('/').unwrap_or(rest);
        rest.len() < MAX_WORD
            && (self.element.starts_with(name)
                || "!-".starts_with(rest)
                || "![cdata".starts_with(rest))
    }

    pub(super) fn pass_value(&mut self) {
        if let Syntax::Foreign(reference) = &mut self.syntax {
            reference.flush(&mut self.content);
        }
        self.content.pass_value();
        self.closers = 0;
        // The value may be empty, which leaves the next one just as near to the `<`.
        self.opened.truncate(self.opened.floor_char_boundary(2));
    }

    pub(super) fn place(&self, next: Next<'_>) -> Place {
        let mut place = self.content.place(next);
        let opener = match (&self.syntax, self.opened.len()) {
            (Syntax::Foreign(reference), _) if reference.is_begun() => Opener::Any,
            (_, 0) => Opener::None,
            (Syntax::Html, 1) => Opener::Angle,
            _ => Opener::Any,
        };
        match self.content {
            // Its own tags are guarded, and its values hold no `<`.
            Content::Document(_) => return place,
            Content::Text => place.layers.push(Layer::Content),
            _ => place.layers.push(Layer::Raw),
        }
        Place { opener, ..place }
    }
}
