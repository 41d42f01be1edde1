//! The lexer for PowerShell, whose escape is the backtick and whose words ignore letter case.

use super::code::word_len;
use super::{Class, Painter, is_among, quoted, through};

const KEYWORDS: &str = "begin break catch class continue default do else elseif end enum exit \
    filter finally for foreach function if in param process return switch throw trap try until \
    using while";

const OPERATORS: &str = "-and -as -contains -eq -f -ge -gt -in -is -isnot -join -le -like -lt \
    -match -ne -not -notcontains -notin -notlike -notmatch -or -replace -split -xor";

pub(super) fn paint(painter: &mut Painter<'_>) {
    painter.tokens(0, |before, rest, first| Some(token(before, rest, first)));
}

fn token(before: &str, rest: &str, first: char) -> (Option<Class>, usize) {
    let (class, len) = match rest.as_bytes() {
        [b'<', b'#', ..] => (Class::Comment, through(rest, 2, "#>")),
        [b'#', ..] if !before.ends_with(char::is_alphanumeric) => {
            (Class::Comment, rest.find('\n').unwrap_or(rest.len()))
        }
        [b'@', b'"', b'\n', ..] => (Class::String, through(rest, 2, "\n\"@")),
        [b'@', b'\'', b'\n', ..] => (Class::String, through(rest, 2, "\n'@")),
        [b'"', ..] => (Class::String, quoted(rest, Some('`'))),
        [b'\'', ..] => (Class::String, quoted(rest, None)),
        [b'`', ..] => return (None, rest.ceil_char_boundary(2)),
        [b'$', b'{', ..] => (Class::Meta, through(rest, 2, "}")),
        [b'$', ..] => (Class::Meta, 1 + word_len(&rest[1..], "_:")),
        [b'-', b'a'..=b'z' | b'A'..=b'Z', ..] => match &rest[..word_len(rest, "-")] {
            word if is_among(OPERATORS, word) => (Class::Keyword, word.len()),
            word => (Class::Key, word.len()),
        },
        _ if first.is_alphanumeric() => {
            let (word, after) = rest.split_at(word_len(rest, "_-.\\/"));
            return (word_class(before, word, after), word.len());
        }
        _ => return (None, first.len_utf8()),
    };
    (Some(class), len)
}

fn word_class(before: &str, word: &str, after: &str) -> Option<Class> {
    let is_member = before.ends_with(['.', ':', '\\', '/']);
    let is_command = word.contains('-') && word.starts_with(char::is_uppercase);
    match word.parse::<f64>() {
        Ok(_) if word.starts_with(|c: char| c.is_ascii_digit()) => Some(Class::Number),
        _ if before.ends_with('[') => Some(Class::Type),
        _ if !is_member && is_among(KEYWORDS, word) => Some(Class::Keyword),
        _ if after.starts_with('(') || (is_command && !is_member) => Some(Class::Function),
        _ => None,
    }
}
