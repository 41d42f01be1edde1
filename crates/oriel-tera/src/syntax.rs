//! A forgiving reader of Tera's surface syntax. Tera keeps its own syntax tree private.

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
}

/// Splits a template into text, outputs and tags. Comments are dropped, and `raw` blocks are text.
pub(crate) fn pieces(source: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut at = 0;
    let opens =
        |start: &usize| matches!(source.as_bytes().get(start + 1), Some(b'{' | b'%' | b'#'));
    while let Some(start) = positions(source, at, "{").find(opens) {
        pieces.push(Piece::Text(&source[at..start]));
        at = start + 2;
        match source.as_bytes()[start + 1] {
            b'#' => at = (positions(source, at, "#}").next()).map_or(source.len(), |end| end + 2),
            b'{' => pieces.push(Piece::Output(tokens(source, &mut at, "}}"))),
            _ => match tokens(source, &mut at, "%}") {
                tag if matches!(&tag[..], [word] if word.is("raw")) => {
                    let end = positions(source, at, "{%").find(|start| {
                        let name = source[start + 2..].trim_start_matches('-');
                        name.trim_start().starts_with("endraw")
                    });
                    let end = end.unwrap_or(source.len());
                    pieces.push(Piece::Text(&source[at..end]));
                    at = end;
                }
                tag => pieces.push(Piece::Tag(tag)),
            },
        }
    }
    pieces.push(Piece::Text(&source[at..]));
    pieces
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
