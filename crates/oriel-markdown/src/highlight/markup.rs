//! The lexer for HTML, XML and the template languages written inside them.

use std::ops::Range;

use super::{Class, Painter, through};

/// `in_tag` carries over from one range of a page to the next.
pub(super) fn paint(painter: &mut Painter<'_>, range: Range<usize>, in_tag: &mut bool) {
    let (code, mut at) = (&painter.code[..range.end], range.start);
    while let Some(first) = code[at..].chars().next() {
        let rest = &code[at..];
        let name_end = |from: usize| {
            let ends = |c: char| !c.is_alphanumeric() && !"-_:.".contains(c);
            rest[from..].find(ends).map_or(rest.len(), |len| from + len)
        };
        let (class, len) = match rest.as_bytes() {
            [b'<', b'!', b'-', b'-', ..] => (Some(Class::Comment), through(rest, 4, "-->")),
            [b'{', b'#', b' ', ..] => (Some(Class::Comment), through(rest, 2, "#}")),
            [b'{', b'{', ..] => (Some(Class::Meta), through(rest, 2, "}}")),
            [b'{', b'%', ..] => (Some(Class::Meta), through(rest, 2, "%}")),
            [b'<', b'/' | b'!' | b'?', letter, ..] | [b'<', letter, ..]
                if letter.is_ascii_alphabetic() =>
            {
                *in_tag = true;
                (Some(Class::Keyword), name_end(2))
            }
            [b'>', ..] if *in_tag => {
                *in_tag = false;
                (Some(Class::Keyword), 1)
            }
            [b'"' | b'\'', ..] if *in_tag => (Some(Class::String), through(rest, 1, &rest[..1])),
            _ if *in_tag && first.is_alphabetic() => (Some(Class::Key), name_end(0)),
            _ => (None, first.len_utf8()),
        };
        if let Some(class) = class {
            painter.paint(class, at, at + len);
        }
        at += len;
    }
}
