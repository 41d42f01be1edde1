//! Values in JavaScript and JSON. Every escape is of the `\u` form, which both understand.

use std::borrow::Cow;

use super::Spelling;

/// Ends a line in a script, or cannot stand in XML.
fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\0'..='\x1f' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}'
    )
}

fn is_markup(c: char) -> bool {
    matches!(c, '<' | '>' | '&')
}

/// The same JSON, spelt so that it cannot end a `<script>`, open a comment, or leave a
/// single-quoted or template string.
pub fn harden_json(json: &str) -> Cow<'_, str> {
    Spelling::Script.of(json, |c| {
        is_markup(c) || matches!(c, '\'' | '`' | '$') || (is_invisible(c) && !c.is_ascii())
    })
}

/// The text as a hardened JSON string.
pub(super) fn quoted(text: &str) -> String {
    let mut json = String::with_capacity(text.len() + 2);
    json.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            '\n' => json.push_str("\\n"),
            '\r' => json.push_str("\\r"),
            '\t' => json.push_str("\\t"),
            '\x08' => json.push_str("\\b"),
            '\x0c' => json.push_str("\\f"),
            _ => json.push(c),
        }
    }
    json.push('"');
    Spelling::Script
        .of(&harden_json(&json), is_invisible)
        .into_owned()
}

pub(super) fn in_string(text: &str, quote: char, is_raw: bool) -> Cow<'_, str> {
    Spelling::Script.of(text, |c| match c {
        '"' | '\'' | '`' | '$' | '{' => c == quote || quote == '`',
        _ => c == '\\' || is_invisible(c) || (is_raw && is_markup(c)),
    })
}

pub(super) fn in_regex(text: &str) -> Cow<'_, str> {
    Spelling::Script.of(text, |c| {
        is_invisible(c) || is_markup(c) || r"\^$.*+?()[]{}|/-".contains(c)
    })
}

pub(super) fn in_comment(text: &str) -> Cow<'_, str> {
    // A slash can end the comment only after a star, and so only as the first character.
    let has_slash_first = text.starts_with('/');
    Spelling::Script.of(text, |c| {
        is_invisible(c) || is_markup(c) || c == '*' || (c == '/' && has_slash_first)
    })
}

/// Leaves no character that has a meaning in a script, or in any other part of a page.
pub(super) fn identifier(text: &str) -> Cow<'_, str> {
    Spelling::Script.of(text, |c| !c.is_alphanumeric() && c != '_')
}

/// What stands between the quotes, if the JSON is one string.
pub(super) fn string_content(json: &str) -> Option<&str> {
    let rest = json.strip_prefix('"')?;
    let (content, after) = split_string(rest)?;
    after.is_empty().then_some(content)
}

/// Splits what follows an opening quote at the closing one.
fn split_string(rest: &str) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    let end = rest.find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    })?;
    Some((&rest[..end], &rest[end + 1..]))
}

/// Whether the text is an object or an array of JSON's tokens alone, which can run nothing.
pub(super) fn is_data(text: &str) -> bool {
    let mut rest = text.trim();
    if !(rest.starts_with(['{', '[']) && rest.ends_with(['}', ']'])) {
        return false;
    }
    // Brackets straight after a value would look up a property.
    let mut is_after_value = false;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match c {
            '{' | '[' | '"' if is_after_value => return false,
            '{' | '[' | '}' | ']' | ',' | ':' => after,
            '"' => match split_string(after) {
                Some((_, after)) => after,
                None => return false,
            },
            _ => {
                let is_word = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
                let (word, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
                let is_number = word.ends_with(char::is_numeric) && word.parse::<f64>().is_ok();
                if !is_number && !matches!(word, "true" | "false" | "null") {
                    return false;
                }
                after
            }
        }
        .trim_start();
        is_after_value = !matches!(c, '{' | '[' | ',' | ':');
    }
    true
}
