//! Splitting SQL into tokens, and finding where each statement starts.

use crate::Dialect;

/// A word, a parameter, a quoted run or a single mark.
#[derive(Clone, Copy, Default)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    /// Where it starts in the SQL.
    pub(super) at: usize,
    /// How many brackets are open around it.
    pub(super) depth: usize,
    pub(super) starts_statement: bool,
}

impl Token<'_> {
    pub(super) fn is(&self, words: &[&str]) -> bool {
        words
            .iter()
            .any(|word| self.text.eq_ignore_ascii_case(word))
    }

    /// Whether it is a word, or a name in double quotes.
    pub(super) fn is_name(&self) -> bool {
        let first = self.text.bytes().next();
        first.is_some_and(|first| first == b'"' || is_word(first))
    }

    pub(super) fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// The number of a parameter such as `$1`.
    pub(super) fn parameter(&self) -> Option<usize> {
        let number = self.text.strip_prefix('$')?.parse().ok();
        number.filter(|number| *number > 0)
    }
}

/// The tokens, without comments, white space and the semicolons between statements.
pub(super) struct Tokens<'a> {
    sql: &'a str,
    dialect: Dialect,
    at: usize,
    depth: usize,
    previous: Token<'a>,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Between,
    Statement,
    /// Before the body of an SQLite trigger, or of a trigger or routine of MySQL.
    Trigger,
    /// The body of a trigger or function holds semicolons of its own, up to its `END`.
    Body,
    /// Inside this many of MySQL's `BEGIN … END`, which nest.
    Blocks(usize),
}

impl<'a> Tokens<'a> {
    pub(super) fn new(sql: &'a str, dialect: Dialect) -> Self {
        Self {
            sql,
            dialect,
            at: 0,
            depth: 0,
            previous: Token::default(),
            place: Place::Between,
        }
    }

    fn place_after(&self, token: Token<'_>) -> Place {
        let follows = |words| self.previous.is(words);
        match (self.place, self.dialect) {
            (Place::Body, _) if token.is(&["END"]) && follows(&[";", "ATOMIC"]) => Place::Statement,
            (Place::Body, _) => Place::Body,
            (Place::Blocks(open), _) if token.is(&["BEGIN"]) => Place::Blocks(open + 1),
            (Place::Blocks(1), _) if self.ends_block(token) => Place::Statement,
            (Place::Blocks(open), _) => Place::Blocks(open - usize::from(self.ends_block(token))),
            _ if token.text == ";" && token.depth == 0 => Place::Between,
            (Place::Between, _) => Place::Statement,
            (Place::Trigger, Dialect::MySql) if token.is(&["BEGIN"]) => Place::Blocks(1),
            (_, Dialect::MySql)
                if token.is(&["TRIGGER", "PROCEDURE"])
                    || (token.is(&["FUNCTION", "EVENT"]) && follows(&["CREATE", "REPLACE"])) =>
            {
                Place::Trigger
            }
            (Place::Trigger, _) if token.is(&["BEGIN"]) => Place::Body,
            (_, Dialect::Sqlite)
                if token.is(&["TRIGGER"]) && follows(&["CREATE", "TEMP", "TEMPORARY"]) =>
            {
                Place::Trigger
            }
            (_, Dialect::Postgres) if token.is(&["ATOMIC"]) && follows(&["BEGIN"]) => Place::Body,
            (place, _) => place,
        }
    }

    /// Whether it is the `END` of a `BEGIN`, and not of an `IF`, a loop or a `CASE`.
    fn ends_block(&self, token: Token<'_>) -> bool {
        let others = ["IF", "CASE", "FOR", "LOOP", "WHILE"];
        token.is(&["END"]) && self.previous.is(&[";", "BEGIN"]) && {
            let rest = self.sql[token.end()..].trim_ascii_start();
            let next = &rest[..self.token_length(rest).unwrap_or(0)];
            !others.iter().any(|word| next.eq_ignore_ascii_case(word))
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let rest = self.sql[self.at..].trim_ascii_start();
            let token = Token {
                text: &rest[..self.token_length(rest)?],
                at: self.sql.len() - rest.len(),
                depth: self.depth,
                starts_statement: self.place == Place::Between,
            };
            self.at = token.end();
            match token.text.as_bytes() {
                // MySQL runs what these comments hold.
                [b'/', b'*', b'!', ..] | [b'/', b'*', b'M', b'!', ..]
                    if self.dialect == Dialect::MySql => {}
                [b'#', ..] if self.dialect == Dialect::MySql => continue,
                [b'-', b'-', ..] | [b'/', b'*', ..] => continue,
                b"(" => self.depth += 1,
                b")" => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            (self.place, self.previous) = (self.place_after(token), token);
            if self.place != Place::Between {
                return Some(token);
            }
        }
    }
}

impl Tokens<'_> {
    fn token_length(&self, text: &str) -> Option<usize> {
        let postgres = self.dialect == Dialect::Postgres;
        let mysql = self.dialect == Dialect::MySql;
        let through = |from: usize, end: &str| {
            text[from..]
                .find(end)
                .map_or(text.len(), |at| from + at + end.len())
        };
        let word_end = |from: usize, dollars: bool| {
            let in_word = |b: &u8| is_word(*b) || (dollars && *b == b'$');
            from + text.bytes().skip(from).take_while(in_word).count()
        };
        Some(match text.as_bytes() {
            [] => return None,
            [b'-', b'-', ..] if postgres => text.find(['\n', '\r']).unwrap_or(text.len()),
            [b'-', b'-', next, ..] if mysql && *next > b' ' => 1,
            [b'#', ..] if mysql => through(1, "\n"),
            [b'-', b'-', ..] => through(2, "\n"),
            [b'/', b'*', ..] if postgres => nested_comment_length(text),
            [b'/', b'*', ..] => through(2, "*/"),
            [b'e' | b'E', b'\'', ..] if postgres => escape_string_length(text),
            [b'\'' | b'"', ..] => through(1, &text[..1]),
            [b'`', ..] if !postgres => through(1, "`"),
            [b'[', ..] if !postgres && !mysql => through(1, "]"),
            [b'$', next, ..] if postgres && !next.is_ascii_digit() => match word_end(1, false) {
                end if text[end..].starts_with('$') => through(end + 1, &text[..=end]),
                end => end,
            },
            [b'$', ..] => word_end(1, false),
            [first, ..] if is_word(*first) => word_end(0, true),
            _ => 1,
        })
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn nested_comment_length(text: &str) -> usize {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        match &text.as_bytes()[at..] {
            [] => break,
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    at
}

fn escape_string_length(text: &str) -> usize {
    let mut at = 2;
    loop {
        match &text.as_bytes()[at..] {
            [] => return at,
            [b'\\', _, ..] | [b'\'', b'\'', ..] => at += 2,
            [b'\'', ..] => return at + 1,
            _ => at += 1,
        }
    }
}
