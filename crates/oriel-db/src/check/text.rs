//! The text that a Rust expression stands for, where that can be told from the source.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{TokenStream, TokenTree};

use super::tokens::{arguments, assigned, is};

/// Every `const` and `static` by its name, with its file and its text.
#[derive(Default)]
pub(super) struct Constants(HashMap<String, Vec<(PathBuf, Option<String>)>>);

impl Constants {
    pub(super) fn collect(&mut self, tokens: TokenStream, file: &Path) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [TokenTree::Group(group), ..] => self.collect(group.stream(), file),
                [word, TokenTree::Ident(name), colon, rest @ ..]
                    if (is(word, "const") || is(word, "static")) && is(colon, ":") =>
                {
                    let text = assigned(rest).and_then(|value| literal(value, file));
                    let same_name = self.0.entry(name.to_string()).or_default();
                    same_name.push((file.to_owned(), text));
                }
                _ => {}
            }
        }
    }

    /// The file's own constant of this name, else the only one.
    pub(super) fn text(&self, name: &str, file: Option<&Path>) -> Option<String> {
        let all = self.0.get(name)?;
        let own: Vec<_> = all.iter().filter(|(it, _)| Some(&**it) == file).collect();
        match (&own[..], &all[..]) {
            (&[(_, text)], _) | ([], [(_, text)]) => text.clone(),
            _ => None,
        }
    }
}

/// A string literal, or `concat!` or `include_str!` of such.
pub(super) fn literal(expression: &[TokenTree], file: &Path) -> Option<String> {
    match expression {
        [TokenTree::Literal(literal)] => unquote(&literal.to_string()),
        [name, bang, TokenTree::Group(inside)] if is(bang, "!") => {
            let pieces = arguments(inside.stream());
            let joined: Option<String> = pieces.iter().map(|it| literal(it, file)).collect();
            match &*name.to_string() {
                "concat" => joined,
                "include_str" => fs::read_to_string(file.with_file_name(joined?)).ok(),
                _ => None,
            }
        }
        _ => None,
    }
}

fn unquote(literal: &str) -> Option<String> {
    let is_raw = literal.starts_with('r');
    let quoted = literal.trim_start_matches('r').trim_matches('#');
    let mut rest = quoted.strip_prefix('"')?.strip_suffix('"')?;
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\').filter(|_| !is_raw) {
        text.push_str(plain);
        let (kind, after) = escape.split_at_checked(1)?;
        let numbered = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (meant, after) = match kind {
            "\n" => (None, after.trim_ascii_start()),
            "n" => (Some('\n'), after),
            "r" => (Some('\r'), after),
            "t" => (Some('\t'), after),
            "0" => (Some('\0'), after),
            "x" => (Some(numbered(after.get(..2)?)?), &after[2..]),
            "u" => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (Some(numbered(digits)?), after)
            }
            _ => (kind.chars().next(), after),
        };
        text.extend(meant);
        rest = after;
    }
    Some(text + rest)
}
