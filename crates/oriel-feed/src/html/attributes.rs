//! Finds attributes by HTML's tokenising rules. html5ever gives no offsets, so with it all of an
//! entry would have to be written anew to change one URL.

use std::ops::Range;

/// Elements whose content is not markup.
const RAW_TEXT: [&str; 6] = ["script", "style", "textarea", "title", "xmp", "iframe"];

/// Calls `visit` with each attribute's name and the place of its value, quotes included.
pub(super) fn each(html: &str, mut visit: impl FnMut(&str, Range<usize>)) {
    let mut cursor = Cursor { html, at: 0 };
    while cursor.pass("<") {
        if cursor.rest().starts_with("!--") {
            cursor.pass("-->");
        } else if cursor.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
            let tag = cursor.take_until(ends_name);
            cursor.attributes(&mut visit);
            if RAW_TEXT.iter().any(|raw| raw.eq_ignore_ascii_case(tag)) {
                while cursor.pass("</")
                    && !cursor
                        .take_until(|b| !b.is_ascii_alphabetic())
                        .eq_ignore_ascii_case(tag)
                {}
            }
        }
    }
}

fn ends_name(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>')
}

struct Cursor<'a> {
    html: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn attributes(&mut self, visit: &mut impl FnMut(&str, Range<usize>)) {
        loop {
            self.take_until(|b| !b.is_ascii_whitespace() && b != b'/');
            if self.rest().is_empty() || self.eat('>') {
                return;
            }
            let name = self.take_until(|b| ends_name(b) || b == b'=');
            self.take_until(|b| !b.is_ascii_whitespace());
            if !self.eat('=') {
                continue;
            }
            self.take_until(|b| !b.is_ascii_whitespace());
            let start = self.at;
            let is_whole = if self.eat('"') {
                self.pass("\"")
            } else if self.eat('\'') {
                self.pass("'")
            } else {
                !self
                    .take_until(|b| b.is_ascii_whitespace() || b == b'>')
                    .is_empty()
            };
            if is_whole {
                visit(name, start..self.at);
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.html[self.at..]
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }

    /// Moves past the next `mark`, or to the end if there is none.
    fn pass(&mut self, mark: &str) -> bool {
        let found = self.rest().find(mark);
        self.at = found.map_or(self.html.len(), |offset| self.at + offset + mark.len());
        found.is_some()
    }

    /// `stop` must treat all bytes outside ASCII alike, so that no character is split.
    fn take_until(&mut self, stop: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(stop).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}
