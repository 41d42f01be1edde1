//! Values in CSS.

use std::borrow::Cow;

use super::{Spelling, url};

/// Functions that only compute a colour, a length or a transform.
const INERT_FUNCTIONS: &str = "\
    calc clamp color color-mix cubic-bezier hsl hsla hwb lab lch linear-gradient max min minmax \
    oklab oklch radial-gradient repeat rgb rgba rotate scale translate translatex translatey var";

fn is_inert(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, ' ' | '#' | '%' | '.' | ',' | '-' | '+' | '_')
}

/// Escapes all that is not part of a plain colour, length or keyword.
pub fn css_escaped(text: &str, out: &mut String) {
    out.push_str(&Spelling::Css.of(text, |c| !is_inert(c)));
}

/// Like [`css_escaped`], but lets through a value such as `rgb(0 0 0 / 50%)`.
pub fn css_value(text: &str, out: &mut String) {
    match only_computes(text) {
        true => out.push_str(text),
        false => css_escaped(text, out),
    }
}

fn only_computes(text: &str) -> bool {
    let mut depth = 0usize;
    let is_sound = text.char_indices().all(|(at, c)| match c {
        '(' => {
            let is_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
            let name = &text[text[..at].trim_end_matches(is_name).len()..at];
            depth += 1;
            (name.is_empty() && depth > 1)
                || INERT_FUNCTIONS
                    .split(' ')
                    .any(|known| known.eq_ignore_ascii_case(name))
        }
        ')' => depth.checked_sub(1).map(|outer| depth = outer).is_some(),
        // Neither may open or close a comment, even with the text around the value.
        '/' | '*' => at > 0 && text[at + 1..].starts_with(|c| !matches!(c, '/' | '*')),
        _ => is_inert(c),
    });
    is_sound && depth == 0
}

/// For a string or URL that `end` closes.
pub(super) fn in_string(text: &str, end: char, is_raw: bool) -> Cow<'_, str> {
    // CSS loads an SVG as an image, in which no script runs.
    if end == ')' && url::runs_script(text) && !text.starts_with("data:image/") {
        return url::BLOCKED.into();
    }
    Spelling::Css.of(text, |c| match c {
        '"' | '\'' | '(' | ')' | ' ' => c == end || end == ')',
        '<' | '>' | '&' => is_raw,
        _ => c == '\\' || c.is_control(),
    })
}
