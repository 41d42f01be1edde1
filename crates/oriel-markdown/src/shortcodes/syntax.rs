//! `{{< name >}}` and `{{% name %}}`, as Hugo writes them.

use super::{Arguments, Call, Tags};

/// Each form's ending, and the same with the end of a comment.
const ENDINGS: [(&str, &str); 2] = [(">}}", "*/>}}"), ("%}}", "*/%}}")];

/// The shortcodes of a text from `start` on. `{{</* a */>}}` is the text `{{< a >}}`, and what does
/// not parse is text too.
pub fn scan(text: &str, start: usize) -> Tags {
    let (mut tags, mut at) = (Tags::default(), start);
    // An ending that is missing once is not looked for again.
    let mut may_end = [true; 2];
    while let Some(found) = text[at..].find("{{") {
        let opening = at + found;
        let form = match text.as_bytes().get(opening + 2) {
            Some(b'<') => 0,
            Some(b'%') => 1,
            _ => {
                at = opening + 1;
                continue;
            }
        };
        at = opening + "{{<".len();
        if !text[at..].starts_with("/*") {
            let mut rest = &text[at..];
            read_tag(&mut tags, text, opening, &mut rest, form);
            at = text.len() - rest.len();
        } else if may_end[form] {
            match text[at + 2..].find(ENDINGS[form].1) {
                Some(len) => {
                    tags.skip(at..at + 2);
                    at += len + 4;
                    tags.skip(at - 2..at);
                }
                None => may_end[form] = false,
            }
        }
    }
    tags
}

/// Leaves `rest` after the tag, or where it stopped making sense.
fn read_tag(
    tags: &mut Tags,
    text: &str,
    offset: usize,
    rest: &mut &str,
    form: usize,
) -> Option<()> {
    let (ending, _) = ENDINGS[form];
    let take_slash = |rest: &mut &str| {
        let found = rest.trim_start().strip_prefix('/');
        *rest = found.unwrap_or(rest).trim_start();
        found.is_some()
    };
    let closes = take_slash(rest);
    let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_-./".contains(c));
    let name = rest[..rest.len() - after.len()].trim_end_matches('/');
    *rest = &rest[name.len()..];
    name.chars().next()?;

    let is_ending = |rest: &str| {
        let after_slash = rest.strip_prefix('/').map(str::trim_start);
        after_slash.unwrap_or(rest).starts_with(ending)
    };
    let mut arguments = Arguments::default();
    while !is_ending(rest.trim_start()) {
        arguments.read(rest, |rest| {
            is_ending(rest) || rest.starts_with("{{<") || rest.starts_with("{{%")
        })?;
    }
    let closes_itself = take_slash(rest);
    *rest = &rest[ending.len()..];

    let end = text.len() - rest.len();
    let call = || Call {
        name: name.to_owned(),
        arguments,
        is_markdown: form == 1,
        offset,
        end,
    };
    match closes {
        true => tags.close(offset..end, name),
        false => tags.call(offset..end, call(), (!closes_itself).then_some(name)),
    }
    Some(())
}
