//! Just enough reading of Rust to find calls and their arguments.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Whether the token is this word or mark.
pub(super) fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    }
}

/// What stands between the `=` and the `;` of the statement that `tokens` start in.
pub(super) fn assigned(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let statement = tokens.split(|it| is(it, ";")).next()?;
    statement.splitn(2, |it| is(it, "=")).nth(1)
}

/// A call's arguments.
pub(super) fn arguments(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let arguments = tokens.split(|it| is(it, ",")).filter(|it| !it.is_empty());
    arguments.map(<[_]>::to_vec).collect()
}

/// Splits after each `;`, and after each `{…}` that nothing continues; arms also after each `,`.
pub(super) fn statements(
    tokens: &[TokenTree],
    are_arms: bool,
) -> impl Iterator<Item = &[TokenTree]> {
    tokens.chunk_by(move |last, next| match (last, next) {
        (TokenTree::Group(group), next) if group.delimiter() == Delimiter::Brace => match next {
            TokenTree::Punct(mark) => mark.as_char() != '#',
            _ => is(next, "else") || is(next, "in"),
        },
        _ => !(is(last, ";") || (are_arms && is(last, ","))),
    })
}

/// Whether an item has `#[cfg(test)]`, `#[test]` or the like.
pub(super) fn is_for_tests(item: &[TokenTree]) -> bool {
    let attributes = item
        .iter()
        .take_while(|it| !matches!(it, TokenTree::Ident(_)));
    attributes
        .map(|it| it.to_string().replace(' ', ""))
        .any(|it| {
            ["[cfg(test)]", "[cfg(all(test,", "[test]"]
                .iter()
                .any(|start| it.starts_with(start))
                || it
                    .split(['(', ']'])
                    .next()
                    .is_some_and(|path| path.ends_with("::test"))
        })
}

/// The names of the methods that are called next, one after the other.
pub(super) fn methods(mut tokens: &[TokenTree]) -> Vec<String> {
    let mut names = Vec::new();
    while let [dot, TokenTree::Ident(name), rest @ ..] = tokens
        && is(dot, ".")
    {
        names.push(name.to_string());
        match rest {
            [TokenTree::Group(_), rest @ ..] => tokens = rest,
            _ => break,
        }
    }
    names
}

/// Whether an expression ends in a name that is usual for a `Db`.
pub(super) fn is_handle(receiver: &[TokenTree]) -> bool {
    let ([.., name, TokenTree::Group(_)] | [.., name]) = receiver else {
        return false;
    };
    let name = name.to_string();
    matches!(name.rsplit('_').next(), Some("db" | "tx" | "database"))
}

pub(super) fn has_word(tokens: &[TokenTree], wanted: &dyn Fn(&str) -> bool) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Ident(word) => wanted(&word.to_string()),
        TokenTree::Group(group) => has_word(&Vec::from_iter(group.stream()), wanted),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

pub(super) fn line(token: &TokenTree) -> usize {
    token.span().start().line
}
