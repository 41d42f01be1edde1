//! Follows CSS far enough to tell values from strings, URLs and comments.

use std::mem;

use crate::Slot;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Style {
    mode: Mode,
    is_after_backslash: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mode {
    #[default]
    Code,
    /// After this many letters of `url`.
    Letters(u8),
    /// After `url(`.
    UrlStart,
    Slash,
    /// In a string or URL that this character ends.
    String(char),
    Comment,
    /// After a `*` in a comment.
    Star,
}

impl Style {
    pub(super) fn step(&mut self, c: char) {
        if mem::take(&mut self.is_after_backslash) {
            return;
        }
        self.mode = match (self.mode, c.to_ascii_lowercase()) {
            (Mode::Comment | Mode::Star, '*') => Mode::Star,
            (Mode::Star, '/') => Mode::Code,
            (Mode::Comment | Mode::Star, _) | (Mode::Slash, '*') => Mode::Comment,
            (mode, '\\') => {
                self.is_after_backslash = true;
                mode
            }
            (Mode::String(end), _) if c == end => Mode::Code,
            (Mode::String('"' | '\''), '\n') | (Mode::UrlStart, ')') => Mode::Code,
            (Mode::String(_), _) => return,
            (_, '"' | '\'') => Mode::String(c),
            (Mode::UrlStart, _) if c.is_ascii_whitespace() => return,
            (Mode::UrlStart, _) => Mode::String(')'),
            (_, '/') => Mode::Slash,
            (_, 'u') => Mode::Letters(1),
            (Mode::Letters(1), 'r') => Mode::Letters(2),
            (Mode::Letters(2), 'l') => Mode::Letters(3),
            (Mode::Letters(3), '(') => Mode::UrlStart,
            _ => Mode::Code,
        };
    }

    pub(super) fn slot(&self) -> Slot {
        match self.mode {
            _ if self.is_after_backslash => Slot::Unknown,
            Mode::Code | Mode::Letters(_) | Mode::Slash => Slot::CssValue,
            Mode::UrlStart => Slot::CssString(')'),
            Mode::String(end) => Slot::CssString(end),
            Mode::Comment | Mode::Star => Slot::CodeComment,
        }
    }

    pub(super) fn pass_value(&mut self) {
        self.step('x');
    }
}
