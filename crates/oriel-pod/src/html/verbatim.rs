//! Indented paragraphs.

use std::borrow::Cow;

use oriel_view::escape;

const TAB_STOP: usize = 8;

pub(super) fn write(text: &str, strips_indent: bool, out: &mut String) {
    let text = without_tabs(text);
    out.push_str("<pre><code>");
    if strips_indent {
        let indent = |line: &str| line.bytes().position(|byte| byte != b' ');
        let shared = text.lines().filter_map(indent).min().unwrap_or(0);
        for (number, line) in text.lines().enumerate() {
            out.extend((number > 0).then_some('\n'));
            escape::html(line.get(shared..).unwrap_or(""), out);
        }
    } else {
        escape::html(&text, out);
    }
    out.push_str("</code></pre>\n");
}

fn without_tabs(text: &str) -> Cow<'_, str> {
    if !text.contains('\t') {
        return text.into();
    }
    let (mut spaced, mut column) = (String::with_capacity(text.len()), 0);
    for c in text.chars() {
        let (c, width) = match c {
            '\t' => (' ', TAB_STOP - column % TAB_STOP),
            _ => (c, 1),
        };
        spaced.extend(std::iter::repeat_n(c, width));
        column = if c == '\n' { 0 } else { column + width };
    }
    spaced.into()
}
