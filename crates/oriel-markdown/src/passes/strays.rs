//! End tags that close nothing in their page, and so would close the layout around it.

use std::ops::Range;

use memchr::memmem;

use crate::tags::{self, Token};

/// What a layout wraps a page in.
const WRAPPERS: [&str; 4] = ["div", "section", "article", "main"];
/// The other elements whose end tag closes all that is open inside them.
const CONTAINERS: [&str; 12] = [
    "aside",
    "blockquote",
    "dd",
    "details",
    "dl",
    "figure",
    "li",
    "nav",
    "ol",
    "table",
    "td",
    "ul",
];

pub(super) fn find(html: &str) -> Vec<Range<usize>> {
    let ends_wrapper = |at: usize| {
        let rest = &html.as_bytes()[at + "</".len()..];
        // Most end tags are these.
        !matches!(
            rest,
            [b'a' | b'p', b'>', ..] | [b's', b'p', ..] | [b'c' | b'l', ..]
        ) && WRAPPERS.iter().any(|name| tags::starts_with(rest, name))
    };
    if !memmem::find_iter(html.as_bytes(), "</").any(ends_wrapper) {
        return Vec::new();
    }
    let kind = |name: &str| {
        (WRAPPERS.iter().chain(&CONTAINERS)).position(|known| known.eq_ignore_ascii_case(name))
    };
    let (mut open, mut strays) = (Vec::new(), Vec::new());
    let mut counts = [0_usize; WRAPPERS.len() + CONTAINERS.len()];
    for token in tags::scan(html) {
        match token {
            Token::Open(tag) if let Some(kind) = kind(tag.name) => {
                open.push(kind);
                counts[kind] += 1;
            }
            Token::Close(name) => match kind(name) {
                Some(kind) if counts[kind] > 0 => {
                    while let Some(inner) = open.pop() {
                        counts[inner] -= 1;
                        if inner == kind {
                            break;
                        }
                    }
                }
                Some(kind) if kind < WRAPPERS.len() => {
                    let at = name.as_ptr().addr() - html.as_ptr().addr();
                    let end = html[at..].find('>').map_or(html.len(), |end| at + end + 1);
                    strays.push(at - "</".len()..end);
                }
                _ => {}
            },
            _ => {}
        }
    }
    strays
}
