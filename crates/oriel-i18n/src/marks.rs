//! Direction marks.

use std::borrow::Cow;
use std::fmt;

const ISOLATE: char = '\u{2068}';
const END_ISOLATE: char = '\u{2069}';

fn is_mark(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The blocks that Unicode keeps for scripts that run from right to left.
fn is_rtl(c: char) -> bool {
    matches!(
        c,
        '\u{590}'..='\u{8ff}'
            | '\u{fb1d}'..='\u{fdff}'
            | '\u{fe70}'..='\u{fefc}'
            | '\u{10800}'..='\u{10fff}'
            | '\u{1e800}'..='\u{1efff}'
    )
}

pub(crate) fn without(text: Cow<'_, str>) -> Cow<'_, str> {
    match !text.is_ascii() && text.contains(is_mark) {
        true => text.replace(is_mark, "").into(),
        false => text,
    }
}

/// Takes a message from Fluent, which would set every value apart, and keeps the marks only round
/// a value that runs against the sentence. So most messages can be compared and searched as text.
pub(crate) struct Isolator {
    text: String,
    is_rtl: bool,
    is_prose: bool,
    /// Where the innermost value began, until one ends. What is round that is the sentence's own.
    start: Option<usize>,
}

impl Isolator {
    pub(crate) fn new(is_rtl: bool, is_prose: bool) -> Self {
        Self {
            text: String::with_capacity(64),
            is_rtl,
            is_prose,
            start: None,
        }
    }

    pub(crate) fn finish(self) -> String {
        match self.is_prose {
            true => self.text,
            false => without(self.text.into()).into_owned(),
        }
    }

    fn runs_against(&self, value: &str) -> bool {
        match self.is_rtl {
            true => value.contains(|c: char| is_mark(c) || (c.is_alphabetic() && !is_rtl(c))),
            false => !value.is_ascii() && value.contains(|c| is_mark(c) || is_rtl(c)),
        }
    }
}

impl fmt::Write for Isolator {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        Ok(())
    }

    /// Fluent writes its marks one by one, and arguments whole.
    fn write_char(&mut self, c: char) -> fmt::Result {
        match c {
            ISOLATE => self.start = Some(self.text.len()),
            END_ISOLATE => {
                if let Some(start) = self.start.take()
                    && self.is_prose
                    && self.runs_against(&self.text[start..])
                {
                    self.text.insert(start, ISOLATE);
                    self.text.push(END_ISOLATE);
                }
            }
            _ => self.text.push(c),
        }
        Ok(())
    }
}
