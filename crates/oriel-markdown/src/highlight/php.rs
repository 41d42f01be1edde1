//! The lexer for PHP, and for the HTML around its tags.

use super::code::word_len;
use super::{Class, Painter, is_among, markup, quoted, through};

const KEYWORDS: &str = "abstract and array as bool break callable case catch class clone const \
    continue declare default do echo else elseif empty endfor endforeach endif endswitch endwhile \
    enum extends false final finally float fn for foreach function global if implements include \
    include_once instanceof int interface isset list match mixed namespace never new null or parent \
    print private protected public readonly require require_once return self static string switch \
    throw trait true try unset use void while yield";

pub(super) fn paint(painter: &mut Painter<'_>) {
    let (code, mut at, mut in_tag) = (painter.code, 0, false);
    // An excerpt is code from its first line, without a tag to say so.
    let mut in_html = code.trim_start().starts_with('<');
    while at < code.len() {
        if in_html {
            let start = code[at..].find("<?").map_or(code.len(), |len| at + len);
            markup::paint(painter, at..start, &mut in_tag);
            at = start;
        }
        at = painter.tokens(at, token);
        if at < code.len() {
            painter.paint(Class::Meta, at, at + "?>".len());
        }
        (at, in_html) = (at + "?>".len(), true);
    }
}

/// `None` at the tag that ends the code.
fn token(before: &str, rest: &str, first: char) -> Option<(Option<Class>, usize)> {
    let (class, len) = match rest.as_bytes() {
        [b'?', b'>', ..] => return None,
        [b'<', b'?', b'=', ..] => (Class::Meta, 3),
        [b'<', b'?', ..] => (Class::Meta, 2 + word_len(&rest[2..], "")),
        [b'<', b'<', b'<', ..] => (Class::String, here_document(rest)),
        [b'#', b'[', ..] => (Class::Meta, 2 + word_len(&rest[2..], "_\\")),
        [b'/', b'*', ..] => (Class::Comment, through(rest, 2, "*/")),
        [b'#', ..] | [b'/', b'/', ..] => {
            let ends = |&(at, c): &(usize, char)| c == '\n' || rest[at..].starts_with("?>");
            let end = rest.char_indices().find(ends);
            (Class::Comment, end.map_or(rest.len(), |(at, _)| at))
        }
        [b'"' | b'\'', ..] => (Class::String, quoted(rest, Some('\\'))),
        [b'$', ..] => (Class::Meta, 1 + word_len(&rest[1..], "_")),
        [b'0'..=b'9', ..] => (Class::Number, word_len(rest, "_.")),
        _ if first.is_alphabetic() || first == '_' => {
            let (word, after) = rest.split_at(word_len(rest, "_"));
            let class = match after.starts_with('(') {
                _ if !before.ends_with("->") && is_among(KEYWORDS, word) => Some(Class::Keyword),
                _ if first.is_uppercase() => Some(Class::Type),
                is_call => is_call.then_some(Class::Function),
            };
            return Some((class, word.len()));
        }
        _ => return Some((None, first.len_utf8())),
    };
    Some((Some(class), len))
}

/// From `<<<NAME` to the line that starts with that name.
fn here_document(text: &str) -> usize {
    let named = text["<<<".len()..].trim_start_matches([' ', '"', '\'']);
    let name = &named[..word_len(named, "_")];
    let mut lines = text.match_indices('\n').map(|(at, _)| &text[at + 1..]);
    let closing = lines.find_map(|line| {
        let after = line.trim_start_matches([' ', '\t']).strip_prefix(name)?;
        (word_len(after, "_") == 0).then_some(after)
    });
    text.len() - closing.map_or(0, str::len)
}
