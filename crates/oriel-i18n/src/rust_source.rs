//! Uses of messages in an application's Rust: `t("id")` and `c.t("id")`, in templates and actions.

use oriel_view::{Error, Files};

use crate::catalog::Catalog;
use crate::check;

struct Use<'a> {
    offset: usize,
    id: &'a str,
    /// `None` if the text may be given more of them elsewhere.
    arguments: Option<Vec<&'a str>>,
}

pub(crate) fn check(sources: &Files, catalog: &Catalog) -> Vec<Error> {
    let names = sources.list().unwrap_or_default();
    let files = names.iter().filter(|name| name.ends_with(".rs"));
    let mut faults = Vec::new();
    for source in files.filter_map(|name| sources.source(name).ok()) {
        for found in uses(source.text()) {
            let fault = check::usage(catalog, found.id, found.arguments.as_deref()).err();
            faults.extend(fault.map(|fault| fault.at(source.place(found.offset))));
        }
    }
    faults
}

fn uses(source: &str) -> Vec<Use<'_>> {
    let tokens = tokens(source);
    let texts: Vec<_> = tokens.iter().map(|(_, text)| *text).collect();
    let read = |at: usize| {
        let ["t", "(", id, ")", after @ ..] = &texts[at..] else {
            return None;
        };
        let (mut rest, mut arguments) = (after, Some(Vec::new()));
        while let [".", "with", "(", name, ..] = rest {
            arguments = arguments.zip(string(name)).map(|(mut names, name)| {
                names.push(name);
                names
            });
            rest = past_brackets(&rest[2..]);
        }
        // With its own English, it needs no message.
        if let [".", "or", ..] = rest {
            return None;
        }
        Some(Use {
            offset: tokens[at].0,
            id: string(id)?,
            arguments: arguments.filter(|_| matches!(rest, [")", ..])),
        })
    };
    (0..tokens.len()).filter_map(read).collect()
}

fn string(token: &str) -> Option<&str> {
    token.strip_prefix('"')?.strip_suffix('"')
}

fn past_brackets<'a, 'b>(tokens: &'a [&'b str]) -> &'a [&'b str] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(*token == "(") - i32::from(*token == ")");
        depth == 0
    });
    end.map_or(&[], |end| &tokens[end + 1..])
}

/// Words, literals and marks with their offsets, less comments.
fn tokens(source: &str) -> Vec<(usize, &str)> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let through = |from: usize, end: &str| {
            (rest[from..].find(end)).map_or(rest.len(), |at| from + at + end.len())
        };
        let hashes = (rest.strip_prefix('r').or(rest.strip_prefix("br"))).and_then(|raw| {
            Some(
                &raw[..raw
                    .find(|c| c != '#')
                    .filter(|at| raw[*at..].starts_with('"'))?],
            )
        });
        let length = match (first, hashes) {
            (_, Some(hashes)) => through(through(0, "\""), &format!("\"{hashes}")),
            _ if rest.starts_with("//") => through(2, "\n"),
            _ if rest.starts_with("/*") => through(2, "*/"),
            _ if rest.starts_with("'\"'") => 3,
            _ if rest.starts_with("'\\\"'") => 4,
            ('"', _) => quoted_length(rest),
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if first != '/' {
            tokens.push((source.len() - rest.len(), &rest[..length]));
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

fn quoted_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let ends = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    });
    end.map_or(text.len(), |end| end + 1)
}
