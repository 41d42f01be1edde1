//! What an attribute or a raw element holds.

use super::Position;
use super::script::Script;
use super::style::Style;
use super::url::Url;
use crate::{Next, Place, Slot};

/// No name, type or character reference that matters is longer.
pub(super) const MAX_WORD: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Content {
    Text,
    /// Text that decides how its element is read, in lower case.
    Word(String),
    Url(Url),
    Script(Script),
    Style(Style),
    Document(Box<Position>),
    Unknown,
}

impl Content {
    pub(super) fn step(&mut self, c: char) {
        match self {
            Self::Word(word) if word.len() < MAX_WORD => word.push(c.to_ascii_lowercase()),
            Self::Url(url) => url.step(c),
            Self::Script(script) => script.step(c),
            Self::Style(style) => style.step(c),
            Self::Document(position) => position.step(c),
            Self::Text | Self::Word(_) | Self::Unknown => {}
        }
    }

    pub(super) fn pass_value(&mut self) {
        match self {
            Self::Word(word) => *word = "*".to_owned(),
            Self::Url(url) => url.pass_value(),
            Self::Script(script) => script.pass_value(),
            Self::Style(style) => style.pass_value(),
            Self::Document(position) => position.pass_value(),
            Self::Text | Self::Unknown => {}
        }
    }

    /// The place, without the layer that holds this content.
    pub(super) fn place(&self, next: Next<'_>) -> Place {
        let slot = match self {
            Self::Url(url) => return url.place(next),
            Self::Document(position) => return position.place(next),
            Self::Text | Self::Word(_) => Slot::Text,
            Self::Script(script) => script.slot(),
            Self::Style(style) => style.slot(),
            Self::Unknown => Slot::Unknown,
        };
        Place::new(slot, &[])
    }
}

/// A character reference that is begun, or nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reference(String);

impl Reference {
    pub(super) fn is_begun(&self) -> bool {
        !self.0.is_empty()
    }

    /// Hands `c` on to `content`, with character references decoded.
    pub(super) fn step(&mut self, c: char, content: &mut Content) {
        let continues = c.is_ascii_alphanumeric() || (c == '#' && self.0 == "&");
        if self.is_begun() && continues && self.0.len() < MAX_WORD {
            return self.0.push(c);
        }
        // Without its semicolon, a name before `=` is taken for part of a query.
        let may_end = c != '=' || self.0.starts_with("&#");
        if let Some(decoded) = self.decoded(c == ';').filter(|_| may_end) {
            self.0.clear();
            content.step(decoded);
            if c == ';' {
                return;
            }
        }
        self.flush(content);
        match c {
            '&' if *content != Content::Text => self.0.push(c),
            _ => content.step(c),
        }
    }

    pub(super) fn flush(&mut self, content: &mut Content) {
        self.0.drain(..).for_each(|c| content.step(c));
    }

    fn decoded(&self, has_semicolon: bool) -> Option<char> {
        // The names of the characters that have a meaning in a script, a style or a URL.
        const NAMES: &str = "\
            &amp &AMP <lt <LT >gt >GT \"quot \"QUOT 'apos `grave `DiacriticalGrave \\bsol /sol \
            :colon ;semi ,comma .period ?quest #num =equals (lpar )rpar {lbrace {lcub }rbrace \
            }rcub [lbrack [lsqb ]rbrack ]rsqb $dollar *ast *midast +plus !excl %percnt \tTab \
            \nNewLine";
        const WITHOUT_SEMICOLON: usize = 8;

        let name = self.0.strip_prefix('&')?;
        if let Some(number) = name.strip_prefix('#') {
            let code = match number.strip_prefix(['x', 'X']) {
                Some(hex) => u32::from_str_radix(hex, 16),
                None => number.parse(),
            };
            return char::from_u32(code.ok()?);
        }
        let count = if has_semicolon {
            usize::MAX
        } else {
            WITHOUT_SEMICOLON
        };
        let entry = NAMES
            .split(' ')
            .take(count)
            .find(|entry| entry[1..] == *name)?;
        entry.chars().next()
    }
}
