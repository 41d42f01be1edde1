//! The lexer for programming and configuration languages.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;

use super::{Class, Painter, through};

/// What sets one language apart.
pub(crate) struct Syntax {
    pub(super) line_comments: &'static [&'static str],
    pub(super) block_comment: Option<(&'static str, &'static str)>,
    /// The delimiters of strings, longest first.
    pub(super) quotes: &'static [&'static str],
    /// Separated by spaces.
    pub(super) keywords: &'static str,
    pub(super) keyword_set: OnceLock<HashSet<&'static str>>,
    pub(super) family: Family,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// Capitalised names are types, and names before `(` are functions.
    Program,
    /// A program with `#include` lines.
    C,
    /// A program with lifetimes, raw strings, attributes and macros.
    Rust,
    /// A program with `$variables`.
    Script,
    Shell,
    /// Keywords in any letter case.
    Sql,
    /// Keys before this byte, as in `key = value`.
    Data(u8),
}

impl Syntax {
    pub(super) fn paint(&self, painter: &mut Painter<'_>, range: Range<usize>) {
        let code = &painter.code[..range.end];
        let mut at = range.start;
        while let Some(first) = code[at..].chars().next() {
            let (class, len) = match first {
                ' ' | '\n' => (None, 1),
                _ => self.token(&code[..at], &code[at..], first),
            };
            if let Some(class) = class {
                painter.paint(class, at, at + len);
            }
            at += len;
        }
    }

    fn token(&self, before: &str, rest: &str, first: char) -> (Option<Class>, usize) {
        if let Some(len) = self.raw_string(rest) {
            return (Some(Class::String), len);
        }
        if first.is_alphanumeric() || first == '_' {
            return self.word(rest, first);
        }
        if let Some(len) = self.comment(before, rest) {
            return (Some(Class::Comment), len);
        }
        if let Some(len) = self.string(before, rest) {
            let class = if self.is_key(&rest[len..]) {
                Class::Key
            } else {
                Class::String
            };
            return (Some(class), len);
        }
        let starts_line = || {
            before
                .trim_end_matches([' ', '\t'])
                .bytes()
                .next_back()
                .is_none_or(|b| b == b'\n')
        };
        let name_len = || 1 + word_len(&rest[1..], "_");
        let meta = match (self.family, first) {
            (Family::Rust, '#') if rest.starts_with("#[") || rest.starts_with("#![") => {
                through(line(rest), 0, "]")
            }
            (Family::Rust, '\'') | (Family::Program | Family::Script, '@') => name_len(),
            (Family::Shell | Family::Script | Family::Sql, '$') => name_len(),
            (Family::C, '#') if starts_line() => name_len(),
            (Family::Data(b'='), '[') if before.is_empty() || before.ends_with('\n') => {
                line(rest).len()
            }
            _ => 0,
        };
        match meta {
            0 | 1 => (None, first.len_utf8()),
            len => (Some(Class::Meta), len),
        }
    }

    fn word(&self, rest: &str, first: char) -> (Option<Class>, usize) {
        let is_loose = matches!(self.family, Family::Data(_) | Family::Shell);
        let len = word_len(rest, if is_loose { "_-./" } else { "_" });
        let (word, after) = rest.split_at(len);
        let class = match self.family {
            _ if self.is_key(after) => Class::Key,
            _ if self.is_keyword(word) => Class::Keyword,
            _ if is_loose && !word.bytes().all(|b| b.is_ascii_digit() || b == b'.') => {
                return (None, len);
            }
            _ if first.is_ascii_digit() => {
                let fraction = after
                    .strip_prefix('.')
                    .filter(|f| f.starts_with(|c: char| c.is_ascii_digit()));
                return (
                    Some(Class::Number),
                    len + fraction.map_or(0, |f| 1 + word_len(f, "_")),
                );
            }
            Family::Rust if after.starts_with('!') && !after.starts_with("!=") => {
                return (Some(Class::Function), len + 1);
            }
            Family::Sql => return (None, len),
            _ if first.is_uppercase() => Class::Type,
            _ if after.starts_with('(') => Class::Function,
            _ => return (None, len),
        };
        (Some(class), len)
    }

    fn is_keyword(&self, word: &str) -> bool {
        let keywords = self
            .keyword_set
            .get_or_init(|| self.keywords.split(' ').collect());
        match self.family {
            Family::Sql => keywords.contains(&*word.to_ascii_lowercase()),
            _ => keywords.contains(word),
        }
    }

    fn is_key(&self, after: &str) -> bool {
        match (self.family, after.trim_start_matches(' ').as_bytes()) {
            (Family::Data(b':'), [b':', b'/', b'/', ..]) => false,
            (Family::Data(separator), [next, ..]) => *next == separator,
            _ => false,
        }
    }

    fn comment(&self, before: &str, rest: &str) -> Option<usize> {
        if let Some((open, close)) = self
            .block_comment
            .filter(|(open, _)| rest.starts_with(open))
        {
            return Some(through(rest, open.len(), close));
        }
        let marker = self
            .line_comments
            .iter()
            .find(|&marker| rest.starts_with(marker))?;
        // Not in `$#`, `page#anchor` or `https://`.
        let is_inside_word = match *marker {
            "#" | ";" => before.ends_with(|c: char| !c.is_whitespace()),
            _ => before.ends_with(':'),
        };
        (!is_inside_word).then(|| line(rest).len())
    }

    fn string(&self, before: &str, rest: &str) -> Option<usize> {
        let quote = *self.quotes.iter().find(|&quote| rest.starts_with(quote))?;
        let spans_lines = match (self.family, quote) {
            (Family::Rust, "'") => {
                let mut inside = rest[1..].chars();
                (inside.next() == Some('\\') || inside.next() == Some('\'')).then_some(false)?
            }
            // An apostrophe in a bare word.
            (Family::Data(_) | Family::Shell, "'") if before.ends_with(char::is_alphanumeric) => {
                return None;
            }
            (Family::Rust | Family::Shell | Family::Sql, _) | (_, "`") => true,
            _ => quote.len() > 1,
        };
        let escapes =
            !(quote == "'" && matches!(self.family, Family::Shell | Family::Sql | Family::Data(_)));
        let (bytes, mut at) = (rest.as_bytes(), quote.len());
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\\' if escapes => at += 2,
                b'\n' if !spans_lines => return Some(at),
                _ if bytes[at..].starts_with(quote.as_bytes()) => return Some(at + quote.len()),
                _ => at += 1,
            }
        }
        Some(rest.len())
    }

    fn raw_string(&self, rest: &str) -> Option<usize> {
        let hashed = rest
            .strip_prefix('r')
            .filter(|_| self.family == Family::Rust)?;
        let inside = hashed.trim_start_matches('#');
        let hashes = &hashed[..hashed.len() - inside.len()];
        inside
            .starts_with('"')
            .then(|| through(rest, hashes.len() + 2, &format!("\"{hashes}")))
    }
}

fn line(text: &str) -> &str {
    // The cap keeps one endless line of attributes from being searched again for each of them.
    let text = &text[..text.floor_char_boundary(2000)];
    text.split('\n').next().unwrap_or(text)
}

pub(super) fn word_len(text: &str, extra: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && !extra.contains(c))
        .unwrap_or(text.len())
}
