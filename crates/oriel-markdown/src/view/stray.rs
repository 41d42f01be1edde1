//! Template syntax in a Markdown file, which nothing would fill in.

use oriel_view::{Error, ErrorKind, Source};
use pulldown_cmark::{Event, Parser, Tag};

use super::placeholders::key_and_rest;

/// The error for the first `{%`, `{# … #}` or `{{` from `start` on that is no placeholder, and is
/// neither escaped nor shown as code.
pub(super) fn first(file: &Source, start: usize) -> Option<Error> {
    let text = &file.text()[start..];
    let last_comment_end = text.rfind("#}");
    let is_stray = |at: usize| match text.as_bytes().get(at + 1) {
        _ if text[..at].ends_with('\\') => false,
        Some(b'{') => key_and_rest(&text[at..]).is_none(),
        Some(b'%') => true,
        // `{#id}` names a heading.
        Some(b'#') => {
            last_comment_end > Some(at) && !text[at + 2..].starts_with(char::is_alphabetic)
        }
        _ => false,
    };
    let braces = text.match_indices('{').map(|(at, _)| at);
    let mut strays = braces.filter(|&at| is_stray(at)).peekable();
    strays.peek()?;
    for (event, range) in Parser::new(text).into_offset_iter() {
        let is_code = matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_)));
        while is_code && strays.next_if(|at| range.contains(at)).is_some() {}
    }

    let at = strays.next()?;
    let line = text[at..].lines().next()?;
    let after = line[line.find('}').unwrap_or(line.len())..].trim_start_matches('}');
    let tag = &line[..line.len() - after.len()];
    let message = format!(
        "`{tag:.60}` would reach the reader as it stands: a Markdown mail fills in only \
         `{{{{ name }}}}` (for conditions and filters use a Tera template; for a literal `{{`, \
         write `\\{{`)"
    );
    Some(Error::new(ErrorKind::Syntax, message).at(file.place(start + at)))
}
