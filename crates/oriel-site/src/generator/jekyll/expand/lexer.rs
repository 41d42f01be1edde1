//! A template as text, outputs and tags.

use std::ops::Range;

use crate::generator::expansion::jinja::end_of_raw;

pub(super) enum Token<'a> {
    Text(Range<usize>),
    /// What stands inside `{{ }}`, and where they open.
    Output(&'a str, usize),
    Tag(Tag<'a>),
    /// A `{{` or a `{%` that is never closed.
    Unclosed(usize),
}

pub(super) struct Tag<'a> {
    pub(super) name: &'a str,
    /// What follows the name.
    pub(super) markup: &'a str,
    pub(super) offset: usize,
}

impl<'a> Tag<'a> {
    fn new(inside: &'a str, offset: usize) -> Self {
        let inside = inside.trim();
        let markup = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        Self {
            name: &inside[..inside.len() - markup.len()],
            markup: markup.trim_start(),
            offset,
        }
    }
}

/// The tokens in a range of a text, without its comments and the white space that `-` takes away.
pub(super) fn tokens(text: &str, range: Range<usize>) -> Vec<Token<'_>> {
    let text = &text[..range.end];
    let (mut tokens, mut copied, mut at) = (Vec::new(), range.start, range.start);
    // An ending that is missing once is not looked for again.
    let (mut endings, mut comments) = ([Some("}}"), Some("%}")], 0usize);
    while let Some(start) = text[at..].find('{').map(|found| at + found) {
        at = start + 1;
        let is_tag = match text.as_bytes().get(at) {
            Some(b'{') => false,
            Some(b'%') => true,
            _ => continue,
        };
        let ending = &mut endings[usize::from(is_tag)];
        let Some((inside, after)) = ending.and_then(|ending| text[start + 2..].split_once(ending))
        else {
            tokens.extend(ending.take().map(|_| Token::Unclosed(start)));
            continue;
        };
        let before = match inside.starts_with('-') {
            true => copied + text[copied..start].trim_ascii_end().len(),
            false => start,
        };
        let after = if inside.ends_with('-') {
            after.trim_ascii_start()
        } else {
            after
        };
        let (kept, inside) = (tokens.len(), inside.strip_suffix('-').unwrap_or(inside));
        let inside = inside.strip_prefix('-').unwrap_or(inside);
        tokens.push(Token::Text(copied..before));
        at = text.len() - after.len();
        copied = at;

        let (tag, was_comment) = (Tag::new(inside, start), comments > 0);
        match tag.name {
            _ if !is_tag => tokens.push(Token::Output(inside, start)),
            "comment" => comments += 1,
            "endcomment" => comments = comments.saturating_sub(1),
            "raw" => at = end_of_raw(text, at).unwrap_or(text.len()),
            "endraw" | "" => {}
            "liquid" => {
                let tags = tag.markup.lines().map(|line| Tag::new(line, start));
                tokens.extend(tags.filter(|tag| !tag.name.is_empty()).map(Token::Tag));
            }
            _ => tokens.push(Token::Tag(tag)),
        }
        if was_comment {
            tokens.truncate(kept);
        }
    }
    tokens.extend((comments == 0).then_some(Token::Text(copied..text.len())));
    tokens
}
