//! A forgiving reader of Tera's surface syntax. Tera keeps its own syntax tree private.

use std::borrow::Cow;

pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// `{{ … }}`
    Output(Vec<Token<'a>>),
    /// `{% … %}`
    Tag(Vec<Token<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    /// For a string, what stands between its quotes.
    pub(crate) text: &'a str,
    pub(crate) offset: usize,
    /// How many brackets are open around it. A bracket is outside of itself.
    pub(crate) depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    String,
    Mark,
}

impl Token<'_> {
    /// Whether this is the given word or punctuation mark.
    pub(crate) fn is(&self, text: &str) -> bool {
        self.kind != Kind::String && self.text == text
    }

    /// The offset after it.
    pub(crate) fn end(&self) -> usize {
        let quotes = if self.kind == Kind::String { 2 } else { 0 };
        self.offset + self.text.len() + quotes
    }
}

/// Splits a template into text, outputs and tags. Comments are dropped, `raw` blocks are text, and
/// text is trimmed as the dashes beside it ask.
pub(crate) fn pieces(source: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let (mut at, mut trims) = (0, false);
    let opens =
        |start: &usize| matches!(source.as_bytes().get(start + 1), Some(b'{' | b'%' | b'#'));
    let mut next = positions(source, at, "{").find(opens);
    loop {
        let mut text = &source[at..next.unwrap_or(source.len())];
        // Trimming reaches across a comment that follows at once.
        let still_trims = trims && text.is_empty();
        if trims {
            text = text.trim_start();
        }
        if next.is_some_and(|start| source[start + 2..].starts_with('-')) {
            text = text.trim_end();
        }
        pieces.push(Piece::Text(text));
        let Some(start) = next else { return pieces };

        at = start + 2;
        let (mut is_raw, opener) = (false, source.as_bytes()[start + 1]);
        match opener {
            b'#' => at = (positions(source, at, "#}").next()).map_or(source.len(), |end| end + 2),
            b'{' => pieces.push(Piece::Output(tokens(source, &mut at, "}}"))),
            _ => match tokens(source, &mut at, "%}") {
                tag if matches!(&tag[..], [word] if word.is("raw")) => is_raw = true,
                tag => pieces.push(Piece::Tag(tag)),
            },
        }
        let inside = &source.as_bytes()[start + 2..at];
        let inside = inside.strip_prefix(b"-").unwrap_or(inside);
        trims = inside.iter().nth_back(2) == Some(&b'-') || (opener == b'#' && still_trims);
        next = match is_raw {
            true => positions(source, at, "{%").find(|start| ends_raw(&source[start + 2..])),
            false => positions(source, at, "{").find(opens),
        };
    }
}

fn ends_raw(tag: &str) -> bool {
    let name = tag.strip_prefix('-').unwrap_or(tag).trim_start();
    let end = name.strip_prefix("endraw").map(str::trim_start);
    end.is_some_and(|end| end.starts_with("%}") || end.starts_with("-%}"))
}

/// The text that stands between a string's quotes, without its backslashes.
pub(crate) fn unescaped(string: &str) -> Cow<'_, str> {
    if !string.contains('\\') {
        return string.into();
    }
    let mut chars = string.chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|c| match c {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            _ => c,
        }),
        c => Some(c),
    };
    std::iter::from_fn(next).collect()
}

fn positions(source: &str, from: usize, pattern: &'static str) -> impl Iterator<Item = usize> {
    (source[from..].match_indices(pattern)).map(move |(at, _)| from + at)
}

/// Reads up to and past `end`.
fn tokens<'a>(source: &'a str, at: &mut usize, end: &str) -> Vec<Token<'a>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    let mut depth = 0usize;
    *at += usize::from(source[*at..].starts_with('-'));
    loop {
        let rest = source[*at..].trim_start();
        let offset = source.len() - rest.len();
        let after_end = rest.strip_prefix('-').unwrap_or(rest).strip_prefix(end);
        let (None, Some(first)) = (after_end, rest.chars().next()) else {
            *at = source.len() - after_end.map_or(0, str::len);
            return tokens;
        };
        let word = || &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())];
        let (kind, text) = match first {
            '"' | '\'' | '`' => (Kind::String, string(&rest[1..], first)),
            '0'..='9' => (Kind::Number, word()),
            _ if is_word(first) => (Kind::Word, word()),
            _ => (Kind::Mark, &rest[..first.len_utf8()]),
        };
        depth = depth.saturating_sub(usize::from(matches!(first, ')' | ']' | '}')));
        tokens.push(Token {
            kind,
            text,
            offset,
            depth,
        });
        depth += usize::from(matches!(first, '(' | '[' | '{'));
        let quotes = if kind == Kind::String { 2 } else { 0 };
        *at = source.len().min(offset + text.len() + quotes);
    }
}

fn string(rest: &str, quote: char) -> &str {
    let mut escaped = false;
    let end = rest.find(|c| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    &rest[..end.unwrap_or(rest.len())]
}
