//! Patterns for file names. No two generators agree on what a star matches, so each glob is
//! turned into a regular expression.

use oriel_view::{Error, ErrorKind, Result};
use regex::Regex;

use crate::path;

/// What one `*` matches. Two match anything.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Star {
    Anything,
    InOneFolder,
}

/// Matches whole names, with `*`, `**`, `?`, `[a-z]` and `{a,b}`.
pub(super) fn glob(pattern: &str, star: Star) -> Result<Regex> {
    let any = if star == Star::Anything { "." } else { "[^/]" };
    let (mut expression, mut rest, mut open) = (String::new(), pattern, 0);
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        match next {
            '*' if rest.starts_with("*/") => {
                expression.push_str("(?:.*/)?");
                rest = &rest[2..];
            }
            '*' if rest.starts_with('*') => {
                expression.push_str(".*");
                rest = &rest[1..];
            }
            '*' => expression.extend([any, "*"]),
            '?' => expression.push_str(any),
            '[' if let Some((class, after)) =
                rest.split_once(']').filter(|(class, _)| !class.is_empty()) =>
            {
                let (negation, class) = class
                    .strip_prefix(['!', '^'])
                    .map_or(("", class), |class| ("^", class));
                expression.extend([
                    "[",
                    negation,
                    &regex::escape(class).replace("\\-", "-"),
                    "]",
                ]);
                rest = after;
            }
            '{' if rest.contains('}') => {
                expression.push_str("(?:");
                open += 1;
            }
            ',' if open > 0 => expression.push('|'),
            '}' if open > 0 => {
                expression.push(')');
                open -= 1;
            }
            '\\' if let Some(plain) = rest.chars().next() => {
                expression.push_str(&regex::escape(&plain.to_string()));
                rest = &rest[plain.len_utf8()..];
            }
            plain => expression.push_str(&regex::escape(&plain.to_string())),
        }
    }
    Regex::new(&format!("^(?s:{})$", path::normalise(&expression))).map_err(|_| unreadable(pattern))
}

pub(super) fn globs(patterns: &[String], star: Star) -> Result<Vec<Regex>> {
    patterns.iter().map(|pattern| glob(pattern, star)).collect()
}

pub(super) fn expression(pattern: &str) -> Result<Regex> {
    Regex::new(pattern).map_err(|_| unreadable(pattern))
}

pub(super) fn any_matches(patterns: &[Regex], name: &str) -> bool {
    patterns.iter().any(|pattern| pattern.is_match(name))
}

fn unreadable(pattern: &str) -> Error {
    let message = format!(
        "the pattern `{pattern}` cannot be read, so there is no telling what it hides: write it more simply"
    );
    Error::new(ErrorKind::Config, message)
}

/// Lines as in a `.gitignore`, each with whether it ignores what it matches.
pub(super) struct IgnoreList(Vec<(Regex, bool)>);

impl IgnoreList {
    pub(super) fn new(text: &str) -> Result<Self> {
        let rule = |line: &str| {
            let (line, ignores) = line
                .strip_prefix('!')
                .map_or((line, true), |rest| (rest, false));
            let name = line.trim_end_matches('/');
            let above = if name.contains('/') { "" } else { "**/" };
            let below = if line.ends_with('/') { "/**" } else { "{,/**}" };
            let name = name.trim_start_matches('/').replace('{', "\\{");
            Ok((
                glob(&format!("{above}{name}{below}"), Star::InOneFolder)?,
                ignores,
            ))
        };
        let lines = text
            .lines()
            .map(|line| line.split(" #").next().unwrap_or(line).trim());
        let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines.map(rule).collect::<Result<_>>().map(Self)
    }

    pub(super) fn ignores(&self, name: &str) -> bool {
        let last = self.0.iter().rfind(|(pattern, _)| pattern.is_match(name));
        last.is_some_and(|(_, ignores)| *ignores)
    }
}
