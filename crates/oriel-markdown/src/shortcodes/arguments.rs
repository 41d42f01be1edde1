//! A shortcode's arguments, and Hugo's spelling of them.

use serde_json::{Map, Number, Value};

/// The arguments of one call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments {
    /// Those without a name, in order.
    pub positional: Vec<Value>,
    /// Those written `name=value`.
    pub named: Map<String, Value>,
}

impl Arguments {
    /// Reads all of a text such as `"a b" 3 wide=true`, as far as it makes sense.
    pub fn of(mut text: &str) -> Self {
        let mut arguments = Self::default();
        while arguments.read(&mut text, |_| false).is_some() {}
        arguments
    }

    /// The argument with this name, as text.
    pub fn text(&self, name: &str) -> Option<String> {
        self.named.get(name).map(as_text)
    }

    /// The argument with this name, else the one at this position, as text.
    pub fn text_or_at(&self, name: &str, position: usize) -> Option<String> {
        (self.text(name)).or_else(|| self.positional.get(position).map(as_text))
    }

    /// Whether the argument with this name is `true`, `"true"` or `1`.
    pub fn is_on(&self, name: &str) -> bool {
        matches!(self.text(name).as_deref(), Some("true" | "1"))
    }

    /// Takes one argument from the start of `rest`. A bare word ends where `ends` says.
    pub(super) fn read(&mut self, rest: &mut &str, ends: impl Fn(&str) -> bool) -> Option<()> {
        *rest = rest.trim_start();
        let after_name =
            rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_-.".contains(c));
        let name = &rest[..rest.len() - after_name.len()];
        match after_name.trim_start_matches(' ').strip_prefix('=') {
            Some(after) if !name.is_empty() => {
                *rest = after.trim_start_matches(' ');
                self.named.insert(name.to_owned(), value(rest, ends)?);
            }
            _ => self.positional.push(value(rest, ends)?),
        }
        Some(())
    }
}

fn as_text(value: &Value) -> String {
    (value.as_str()).map_or_else(|| value.to_string(), str::to_owned)
}

fn value(rest: &mut &str, ends: impl Fn(&str) -> bool) -> Option<Value> {
    let text = *rest;
    if let Some(inside) = text.strip_prefix('`') {
        let raw;
        (raw, *rest) = inside.split_once('`')?;
        return Some(raw.into());
    }
    if let Some(inside) = text.strip_prefix('"') {
        let is_end = |&(at, _): &(usize, &str)| !inside[..at].ends_with('\\');
        let (end, _) = inside.match_indices('"').find(is_end)?;
        *rest = &inside[end + 1..];
        return Some(inside[..end].replace("\\\"", "\"").into());
    }
    let is_end = |&(at, c): &(usize, char)| c.is_whitespace() || ends(&text[at..]);
    let end = (text.char_indices().find(is_end)).map_or(text.len(), |(at, _)| at);
    let word;
    (word, *rest) = text.split_at(end);
    // Release 1.10 is not the number 1.1.
    let number = (word.parse::<Number>().ok()).filter(|number| number.to_string() == word);
    match word {
        "" => None,
        "true" | "false" => Some((word == "true").into()),
        _ => Some(number.map_or_else(|| word.into(), Value::Number)),
    }
}
