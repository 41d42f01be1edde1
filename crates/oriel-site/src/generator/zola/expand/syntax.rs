//! `{{ name(a=1) }}`, `{% name(a=1) %}…{% end %}`, and both inside `/* … */`.

use oriel_markdown::shortcodes::{Arguments, Call, Tags};
use serde_json::Value;

const END: &str = "end";

pub(super) fn scan(text: &str, start: usize) -> Tags {
    let (mut tags, mut at) = (Tags::default(), start);
    while let Some(opening) = text[at..].find('{').map(|found| at + found) {
        at = opening + 1;
        let ending = match text.as_bytes().get(at) {
            Some(b'{') => "}}",
            Some(b'%') => "%}",
            _ => continue,
        };
        let mut rest = &text[opening + 2..];
        let is_ignored = rest.starts_with("/*") && take(&mut rest, "/*");
        let found = read_call(&mut rest, ending == "%}")
            .filter(|_| (!is_ignored || take(&mut rest, "*/")) && take(&mut rest, ending));
        let end = text.len() - rest.len();
        if end > opening + 2 {
            at = end;
        }
        match found {
            None => {}
            Some(_) if is_ignored => {
                let closing = text[..end].rfind("*/").unwrap_or(end);
                tags.skip(opening + 2..opening + 4);
                tags.skip(closing..closing + 2);
            }
            Some((END, None)) if tags.is_open(END) => tags.close(opening..end, END),
            Some((_, None)) => {}
            Some((name, Some(arguments))) => {
                let call = Call {
                    end,
                    ..Call::new(name, arguments, opening)
                };
                tags.call(opening..end, call, (ending == "%}").then_some(END));
            }
        }
    }
    tags
}

/// A name with its arguments, or `end`, which has none.
fn read_call<'a>(rest: &mut &'a str, may_end: bool) -> Option<(&'a str, Option<Arguments>)> {
    let name = word(rest)?;
    if !take(rest, "(") {
        return (may_end && name == END).then_some((END, None));
    }
    let mut arguments = Arguments::default();
    while !take(rest, ")") {
        let key = word(rest).filter(|_| take(rest, "="))?;
        arguments.named.insert(key.to_owned(), value(rest, 0)?);
        take(rest, ",");
    }
    Some((name, Some(arguments)))
}

fn value(rest: &mut &str, depth: usize) -> Option<Value> {
    const DEEPEST: usize = 8;
    if depth < DEEPEST && take(rest, "[") {
        let mut items = Vec::new();
        while !take(rest, "]") {
            items.push(value(rest, depth + 1)?);
            take(rest, ",");
        }
        return Some(items.into());
    }
    if let Some(quote) = ["\"", "'", "`"].into_iter().find(|quote| take(rest, quote)) {
        let text;
        (text, *rest) = rest.split_once(quote)?;
        return Some(text.into());
    }
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-.".contains(c));
    let written = &rest[..rest.len() - after.len()];
    *rest = after;
    written.to_lowercase().parse().ok()
}

fn word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    *rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    Some(&text[..text.len() - rest.len()]).filter(|word| !word.is_empty())
}

/// Passes white space, and then `mark` if that is next.
fn take(rest: &mut &str, mark: &str) -> bool {
    *rest = rest.trim_start();
    let after = rest.strip_prefix(mark);
    *rest = after.unwrap_or(rest);
    after.is_some()
}
